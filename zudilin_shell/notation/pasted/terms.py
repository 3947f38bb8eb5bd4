"""Formula(line, n): the term of the sequence that a line defines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp
from flint import fmpq
from sympy.core.function import AppliedUndef

from ...errors import ZudilinError
from ...names import shortened
from ...symbolic.calculus.substitution import activated, substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.inert import has_forms
from ...symbolic.expressions.printing import describe
from ...symbolic.functions import building
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from .brackets import outside_brackets
from .caveats import first_index, initial_values, require_plain_words
from .cited import Sequences
from .cleaning import Notation, cleaned
from .generating_functions import is_about_series, term_of_series
from .habits import in_plain_forms, runs_forward
from .labels import DOUBT, begins_series
from .layout import PastedLine, line_of
from .members import OWN_TERM, LineTerm, first_defined, is_prose, isolated, one_chain
from .prose import CONCLUSION, DENIAL, in_standard_form, require_no_retraction
from .remarks import Remarks
from .sides import LineSide, SideReader

_PAUSE = re.compile(r"(?<!\.)(?:[.;:,]|,? (?:and|then|or))\s+")
_OPENING = re.compile(f"{_PAUSE.pattern}|{CONCLUSION}")
_OWN_HEAD = re.compile(r"(?:[A-Z][a-z]+, )?a\(n(?: ?[-+] ?\d+)?\) ?[=~]")
_HALF_HEAD = re.compile(r"a\(2 ?\*? ?n(?: ?([-+] ?[12]))?\) ?=")
_OTHER_HEAD = re.compile(r"([A-Za-z]|A\d{6})(?: ?[(\[]|_\{?) ?([j-n](?: ?[-+] ?\d+)?) ?[)\]}]?")
_SUPPOSITION = re.compile(r"(?i)\b(?:if|let|given(?! in | by )|define|suppose|when|consider|cf|compare|case)\b")
_MOST_STATEMENTS = 6
_LATEST_VALUE = 10


def term(text: str, n: sp.Symbol, sequences: Sequences) -> Quantity:
    """
    >>> describe(term("G.f.: 1/(1-2*z).", sp.Symbol("m"), {}))
    'coeftayl(1/(1-2*z), z = 0, m)'
    """
    notation, plain = cleaned(text)
    require_no_retraction(text)
    remarks = Remarks()
    text = in_standard_form(plain, remarks) if notation == "OEIS" else plain
    if halves := _halves(text):
        value = _interlaced(halves, notation, n, sequences)
    else:
        value = _first_statement(text, notation, n, sequences)
    remarks.tell()
    return value


def _first_statement(text: str, notation: Notation, n: sp.Symbol, sequences: Sequences) -> Quantity:
    errors = []
    for start in _starts(text, notation):
        try:
            line = line_of(text[start:], is_program=notation == "Mathematica", before=text[:start])
            found = _term(line, notation, sequences)
            value = _in_name(found, line, n)
        except ZeroDivisionError:
            errors.append(ZudilinError("division by zero"))
        except ZudilinError as error:
            errors.append(error)
        else:
            found.remarks.tell()
            return value
    raise errors[0]


def _halves(text: str) -> list[tuple[int, str]]:
    """The c and the formula for a(n), in a line that gives a(2n + c) for an even c and for an odd one."""
    starts = [0, *(found.end() for found in outside_brackets(_PAUSE, text))]
    heads = [found for place in starts if (found := _HALF_HEAD.match(text, place))]
    offsets = [int((head[1] or "0").replace(" ", "")) for head in heads]
    if len(heads) != 2 or heads[0].start() or (offsets[0] - offsets[1]) % 2 == 0:
        return []
    first = re.sub(r"(?:,? and|[,;.])\s*$", "", text[heads[0].end() : heads[1].start()])
    return [(offsets[0], f"a(n) = {first}"), (offsets[1], f"a(n) = {text[heads[1].end() :]}")]


def _interlaced(halves: list[tuple[int, str]], notation: Notation, n: sp.Symbol, sequences: Sequences) -> Quantity:
    remarks, total, first = Remarks(), sp.S.Zero, 0
    lines = [line_of(text, is_program=False) for _, text in halves]
    for (offset, _), line in zip(halves, lines, strict=True):
        found = _term(
            replace(line, left_out="; ".join(each.left_out for each in lines if each.left_out)), notation, sequences
        )
        half = substitute(found.value, {found.index: sp.floor(n / 2) - offset // 2}, DEFAULT_DIGITS)
        total += (1 + (-1) ** (offset % 2) * (-1) ** n) / 2 * to_sympy(half)
        remarks.include(found.remarks)
        remarks.leave_out(line.left_out)
        first = max(first, 2 * (max(first_index(each.after) or 0 for each in lines) + offset // 2))
    if first:
        remarks.start_at(first, describe(n))
    remarks.tell()
    return total


def _starts(text: str, notation: Notation) -> Iterator[int]:
    """The places where a statement about the sequence may begin. They all describe it, so any will do."""
    pauses = (found.end() for found in outside_brackets(_OPENING, text)) if notation != "LaTeX" else ()
    later = [place for place in pauses if _OWN_HEAD.match(text, place) or _begins_own_series(text, place)]
    later = [place for place in later if not (_SUPPOSITION.search(text[:place]) or DENIAL.search(text[:place]))]
    if not later or begins_series(text) or re.search(r"a\(n[^()]*\) ?[=~]|[Ss]um.*\ba\(n.*=", text[: later[0]]):
        yield 0
    yield from later[:_MOST_STATEMENTS]


def _begins_own_series(text: str, place: int) -> bool:
    """Within a sentence, "g.f." may be that of another sequence which it speaks of."""
    is_apart = text[place - 2] in ".;" and text[place].isupper() and place > 4
    is_apart |= text[place - 2] == ";" and begins_series(text) and bool(re.match(r"(?:[eo]\.)?g\.f\.:", text[place:]))
    return (is_apart or bool(re.fullmatch(r"(?:a\(\d\) ?= ?-?\d*[,;: ]*)+", text[:place]))) and begins_series(
        text[place:]
    )


def _term(line: PastedLine, notation: Notation, sequences: Sequences) -> LineTerm:
    reader = SideReader(line, notation, sequences)
    if is_about_series(line):
        found = term_of_series(reader)
        require_plain_words(line, found.remarks)
    else:
        found = _term_of_formula(reader)
        require_plain_words(line, found.remarks, found.index.name)
    is_forward = found.first is not None and runs_forward(found.value, found.index, found.first)
    return (
        replace(found, value=in_plain_forms(found.value))
        if is_forward or not found.remarks.has_backward_range
        else found
    )


def _term_of_formula(reader: SideReader) -> LineTerm:
    line = reader.line
    first, *others = line.sides
    if not others:
        return _bare_term(reader)
    if not any(map(OWN_TERM.search, [*line.sides, line.left_out])) and (defined := _OTHER_HEAD.fullmatch(first)):
        reader = replace(reader, kept=frozenset([defined[1]]), line=replace(line, sides=[f"a({defined[2]})", *others]))
    texts = reader.line.sides
    own = [text for text in texts if OWN_TERM.search(text)]
    if not own:
        raise ZudilinError("the line gives neither a(n) nor a generating function: Formula(text) reads any equation")
    head = reader.side(min(own, key=len))
    if any(map(is_prose, texts[: texts.index(head.text)])):
        raise ZudilinError(f"cannot read the words before {shortened(head.text)}")
    call, index = _own_call(head)
    reader = replace(reader, parameters=frozenset([index.name]))
    texts = one_chain(texts)
    if {*texts} <= {*own}:
        raise ZudilinError(f"cannot read the words in {shortened(texts[-1])}") if is_prose(texts[-1]) else _recurrence()
    side = first_defined(reader, [text for text in texts if text not in own], index.name, len(texts) > 2)
    side.remarks.include(head.remarks)
    value = isolated(to_sympy(head.value), call, to_sympy(side.value))
    if value is None or value.free_symbols - {index}:
        raise ZudilinError(f"the line gives {shortened(head.text)}, and not the term itself")
    stated = first_index(f"{line.before}; {line.own_sentence}", index.name)
    return LineTerm(value, index, int(call.args[0] - index), stated, side.remarks)


def _recurrence() -> ZudilinError:
    return ZudilinError(
        "the line is a recurrence, which gives no formula for the term: try Recurrence(Formula(text), n, N, [...])"
    )


def _own_call(head: LineSide) -> tuple[sp.Expr, sp.Symbol]:
    value = to_sympy(head.value)
    calls = [call for call in value.atoms(AppliedUndef) if call.func.__name__ == "a"]
    if len(calls) > 1:
        raise _recurrence()
    if not calls or len(calls[0].args) != 1 or len(names := calls[0].free_symbols & value.free_symbols) != 1:
        raise ZudilinError(f"the line gives {shortened(head.text)}, which is not the term of a sequence")
    index = names.pop()
    if not (calls[0].args[0] - index).is_Integer:
        raise ZudilinError(
            f"{describe(calls[0])} alone does not define the sequence: Formula reads a({index}) and its shifts"
        )
    return calls[0], index


def _bare_term(reader: SideReader) -> LineTerm:
    """A formula with no left side."""
    line = reader.line
    if re.search(r"[A-Za-z]{4,}", line.before):
        raise ZudilinError(f"the words do not say that the formula is the term: {shortened(line.before)}")
    listed = re.search(r"\{ ?([a-z])[ ,][^{}]*\} ?\]$", line.sides[0]) if line.sides[0].startswith("Table[") else None
    index = listed[1] if listed else "n"
    side = first_defined(replace(reader, parameters=frozenset([index])), line.sides, index, False)
    stated = first_index(f"{line.before}; {line.own_sentence}", index)
    return LineTerm(to_sympy(side.value), sp.Symbol(index), 0, stated, side.remarks)


def _in_name(found: LineTerm, line: PastedLine, n: sp.Symbol) -> Quantity:
    """With the line's initial values, and with notes on where it holds."""
    remarks = found.remarks
    value = substitute(found.value, {found.index: n - found.shift}, DEFAULT_DIGITS)
    first = found.shift + (found.first or 0) if found.first is not None or found.shift > 0 else None
    if line.is_estimate:
        remarks.add("this is only an estimate of the term: a recurrence for it is not one for the sequence")
    else:
        value, first = _with_initial_values(value, n, first, line, found)
    if line.label.is_conjecture or DOUBT.search(f"{line.before} {line.own_sentence}"):
        remarks.add("the line is a conjecture: what is proved of the formula need not hold for the sequence")
    if first is not None and first > 0:
        remarks.start_at(first, describe(n))
    remarks.leave_out(line.left_out)
    return value


def _value_at(value: Quantity, n: sp.Symbol, index: int) -> sp.Expr:
    """nan at a pole, and where it may be long to work out."""
    with suppress(ZudilinError, ZeroDivisionError):
        if index <= _LATEST_VALUE:
            return to_sympy(activated(substitute(to_sympy(value), {n: fmpq(index)}, DEFAULT_DIGITS), DEFAULT_DIGITS))
    return sp.nan


def _with_initial_values(
    value: Quantity, n: sp.Symbol, first: int | None, line: PastedLine, found: LineTerm
) -> tuple[Quantity, int | None]:
    """One that the formula misses is put right by a multiple of binomial(0, n - i), which is 1 at n = i alone."""
    given, held = initial_values(f"{line.before}; {line.own_sentence}"), set()
    for index, stated in sorted(given.items()):
        gap = sp.expand(stated - _value_at(value, n, index))
        is_sure = not (found.remarks.has_backward_range or (index < found.shift and has_forms(value)))
        if gap == 0 and is_sure:
            held.add(index)
        elif gap.is_Rational and is_sure:
            spike = to_sympy(building.apply("binomial", [fmpq(0), n - index], DEFAULT_DIGITS))
            value = to_sympy(value) + gap * spike
            found.remarks.add(f"the formula misses a({index}) = {stated}, so {describe(gap * spike)} was added")
            held.add(index)
        else:
            first = max(first or 0, index + 1)
    while first is not None and first - 1 in held:
        first -= 1
    return value, first
