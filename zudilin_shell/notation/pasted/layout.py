"""The formula within a pasted line, apart from its label, its conditions and its initial values."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...errors import ZudilinError
from .brackets import FULL_STOP, outside_brackets, split
from .labels import Label, labelled

_ASIDES = (
    r"[Cc]f\.|Eq\.|(?!Pi\b|Catalan\b)[A-Z][a-z]+(?:(?:-| & )[A-Z][a-zà-ž]{2,})*[,\])]"
    r"|(?:guessed|empirical|Catalan numbers?|A\d{6})[)\]]"
    r"|(?!(?i:sum|prod|int|sin|cos|tan|cot|sec|csc|arc|log|exp|sqrt|gamma|catalan|[a-z]+of ))"
    r"(?:[A-Za-z]{3,} [A-Za-z\d]|a [a-z]{4})[^()]*[)\]]\s*(?:[.,;]|$)"
    r"|[A-Z][a-z]+'s [a-z]|[Cc]onjectur|[Cc]orrected|[Oo]ffset|Theorem"
    r"|(?:[Ss]ee|[Ff]rom|[Ww]ith|[Ff]or|[Ii][fn]|after|by|where|[Tt]his|[Tt]he)\s"
    r"|(?:[Aa]pply|[Uu]se|[Uu]sing|[Pp]roved|[Vv]erified|[Ff]ollows|[Dd]ue to)\s"
)
"""What follows a bracket that holds words, and no factor."""
_BREAK = re.compile(
    r"[,;]|(?<!\.)\.(?=\s|$|\[)|(?=\bis (?:an? |the )?(?:moment|integral) (?:[a-z]+ )?rep)"
    r"|(?<![\\\w])(?=(?:[Ff]or|with|where|[Ii]f|when|and|else)\s|at \w ?=|otherwise|as n ?->"
    r"|(?:in|using) (?:Maple|Mathematica))"
    r"|(?<= )(?=i\.e\.|(?:by|from|via|using) (?:[A-Z][a-z]+(?:'s| [a-z]{4})|the [A-Z])|which (?:follows|can be)|holds\b"
    r"|is the (?:number of|n-th) )"
    r"|(?<=[a-z]{2}):(?!=)|:(?= a\(n\) ?=)"
    rf"|(?<=\s)(?=\(\s*[a-z]\s*[<>](?:[^()]|\(\d\))*\)\s*(?:[.,;]|$)|[(\[](?:{_ASIDES}))"
)
_PREAMBLE = re.compile(
    r"(?:(?:and|with)\s+)?(?:\w(?:[(\[]\s*-?\d+\s*[)\]]|_\{?\d+\}?)\s*=\s*)+[-\d/ ]+|[Ff]or\s.*|[Ii]f\s.*"
    r"|(?:[A-Z][a-zà-ÿ]+(?:-like)?|in|and)(?: [A-Za-zà-ÿ'-]{2,})*"
)
"""Initial values, conditions and mere words."""
_ESTIMATE = re.compile(r"~=?|\\(?:sim|approx)\b|\bis asymptotic(?:ally equal)? to\b")
_ROUGHLY = re.compile(r"(?i)approximat|asymptotic|roughly|\bas \w ?->")
EQUALS = re.compile(r"(?<![<>=])=(?!=)")
_DEFINES = re.compile(r"(?<![<>=:])(?::=|==?)")
_HARMLESS = re.compile(
    r"[(\[]?\s*(?:[A-Za-z]{2,}|\d\) [^.]*=|a [a-z]{4}|[A-Za-z]\."
    r"|\w\s*(?:[<>=]|\\in)|\d+\s*<|\w[(\[_].*=|\w\(\w\) [a-z]|\|\w\| ?<)"
)
_CASES = re.compile(r"\b(?:otherwise|else|even|odd|prime|mod|divided|times|multiplied|plus|minus)\b")


@dataclass(frozen=True)
class PastedLine:
    sides: list[str]
    """The members of the chain a = b = c."""
    left_out: str
    conditions: str
    """The part of that which is in the formula's own sentence, and defines nothing."""
    label: Label
    is_estimate: bool
    before: str
    """What was left out before the formula, and after it."""
    after: str
    opening: str
    """The part of `before` that follows the label."""

    @property
    def own_sentence(self) -> str:
        """What follows the formula in its sentence."""
        return FULL_STOP.split(self.after)[0]


def line_of(text: str, *, is_program: bool, before: str = "") -> PastedLine:
    """`before` is the part of the line that comes before this statement.

    >>> line = line_of("Conjecture: a(0) = 1; a(n) = n*a(n-1) for n > 0.", is_program=False)
    >>> line.sides, line.left_out
    (['a(n)', 'n*a(n-1)'], 'a(0) = 1; for n > 0')
    """
    label, text = labelled(text)
    if re.search(r"\\equiv\b|\( ?mod ", re.split(r"[;,]\s|\.\s", text)[0]):
        raise ZudilinError("this is a congruence, not an equation")
    if re.search(r"\\frac\s*\{\s*d[^{}]*(?:\{\w\})?\}\s*\{\s*d", text):
        raise ZudilinError("derivatives are not read in LaTeX: apply diff to the formula instead")
    pieces = [(start, stop) for start, stop in split(_BREAK, text) if text[start:stop].strip()]
    if not pieces:
        raise ZudilinError("the text holds no formula")
    start, stop = next((span for span in pieces if not _PREAMBLE.fullmatch(text[slice(*span)].strip())), pieces[0])
    ahead = _joined(before, label.aside, text[:start])
    left_out = _joined(ahead, text[stop:])
    conditions = text[:start] + re.split(r"\.\s|\bwhere\b|\b(?:Table|Array)\[|;\s*\w\([^=]*=", text[stop:])[0]
    if case := _CASES.search(conditions):
        raise ZudilinError(f'the words around the formula change it ("{case[0]}"): paste one formula that stands alone')
    after = text[stop:].strip(" ,;.")
    is_listed = text[start:stop].startswith("diagonalof") and text[stop:].startswith(", 1/")
    if after and not (_HARMLESS.match(after) or is_listed or re.match(r"\. ?(?:[A-Z]|[(\[]\w|- )", text[stop:])):
        raise ZudilinError(f"cannot read what follows the formula: {after[:60]}")
    formula = re.sub(r"^\s*(?:and|then)\s", "", text[start:stop])
    if is_program:
        _require_plain_listing("" if formula.lstrip().startswith("a(n") and "[" not in after else after)
        formula = re.sub(r"(?<=\w)_(?:Integer)?(?:\?\w+)?(?=\s*[,\]])", "", formula)
    if estimate := next(outside_brackets(_ESTIMATE, formula), None):
        formula = f"{formula[: estimate.start()].split('=')[0]} = {formula[estimate.end() :].replace('~', '=')}"
    sides = [formula[a:b].strip() for a, b in split(_DEFINES if is_program else EQUALS, formula)]
    sides = list(dict.fromkeys(sides)) if is_program else sides
    is_estimate = bool(estimate or label.is_estimate or _ROUGHLY.search(f"{before} {conditions}"))
    return PastedLine(sides, left_out, conditions, label, is_estimate, ahead, text[stop:], text[:start])


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, (" ".join(part.strip(" ,;.").split()) for part in parts)))


def _require_plain_listing(rest: str) -> None:
    """In a program, what follows a definition may only list its values or give more of them."""
    listing = r"(?:Table\[\s*\w+\[[\w, ]+\]\s*,[^\[\]]*\]|Array\[\s*\w+\s*,[^\[\]]*\]|\w+\[\s*-?\d+\s*\]\s*:?=[^;]*)"
    if not all(re.fullmatch(rf"{listing}|(?:for|with|\w\s*>).*|", part.strip()) for part in rest.split(";")):
        raise ZudilinError(f"Formula reads one formula, not a program: it cannot follow {rest[:60]}")
