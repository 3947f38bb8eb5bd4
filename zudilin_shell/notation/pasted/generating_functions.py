"""The term that a generating function defines, whether the line gives that function or an equation for it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from ...errors import ZudilinError
from ...names import shortened
from ...symbolic.calculus.substitution import form_over, substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.inert import BoundForm
from ...symbolic.expressions.unknowns import derivatives_in
from ...symbolic.numbers import DEFAULT_DIGITS
from ...symbolic.series.expansions import expansion
from .brackets import pieces
from .caveats import initial_values, values_at_zero
from .clauses import clauses_in
from .labels import SERIES_LETTERS
from .layout import EQUALS, PastedLine
from .members import OWN_TERM, LineTerm, first_defined, isolated, one_chain, require_defined
from .remarks import Remarks
from .series_forms import composed, only_variable, reversion, solution, vanishes_at_zero
from .shown_terms import require_coefficients, shown_coefficients
from .sides import LineSide, SideReader
from .trees import Tree, filled

_N = sp.Symbol("n")
_TERMS_SEEN = 10
_HEAD = re.compile(r"([A-Za-z])(?:\(([a-z])\))?")
_OWN_SERIES = re.compile(r"(?i:sum).*(?<![A-Za-z]{2})a ?[(_].*[xztq]\)?\^|(?i:sum).*[xztq]\^.*(?<![A-Za-z])a[(_]")
_UNLABELLED = re.compile(r"A\([xz](?:\^\d)?\)|[Gg]\([xz]\)")
_NEXT_STATEMENT = re.compile(r"[;,] (?:and )?also,? a\(n\) ?=.*|; a\(n\) ?=(?!.*(?:\[[xzt]\^|coefficient)).*")
_WEIGHTS = {"ordinary": sp.S.One, "exponential": 1 / sp.factorial(_N), "logarithmic": 1 / _N}


@dataclass(frozen=True)
class _Series:
    """The sum of weight*a(n + shift)*x^power from n = `first` on is `total`. `function` stands for the line's."""

    weight: sp.Expr
    power: sp.Expr = _N
    shift: int = 0
    first: int | None = None
    function: sp.Symbol = sp.Dummy("F")
    total: sp.Expr = function
    variable: str = ""


def is_about_series(line: PastedLine) -> bool:
    if line.label.kind:
        return True
    if any(re.fullmatch(r"a\(n[^()]*\)", side) for side in line.sides):
        return False
    if any(map(OWN_TERM.search, line.sides)):
        return any(map(_OWN_SERIES.search, line.sides))
    text = " = ".join(line.sides)
    if "0" in line.sides:
        return bool(re.search(r"\bA\([xz]\)|\bx\b.*\by\b|[A-Z]'\(x\)", text))
    if line.sides[1:] and _UNLABELLED.fullmatch(line.sides[0]):
        return True
    return len(line.sides) > 1 and "'" not in text and bool(re.search(r"\bA\([xz]\)", text))


def term_of_series(reader: SideReader) -> LineTerm:
    line, remarks = replace(reader.line, sides=one_chain(reader.line.sides)), Remarks()
    if line.is_estimate:
        raise ZudilinError("an estimate of a generating function gives no terms")
    if re.search(r"[A-Za-z]{3,}", re.sub(r"\b(?:with|and)\b", "", line.opening)):
        raise ZudilinError(f"the words do not say that this is the sequence's own series: {shortened(line.opening)}")
    if any("in powers of" in side for side in line.sides):
        raise ZudilinError("an expansion is read only in powers of one variable")
    names, variable = _own_names(line)
    if not (names or line.label.kind or any(map(OWN_TERM.search, line.sides))):
        raise ZudilinError("the line does not say which letter is the generating function")
    reader = replace(reader, line=line, kept=names)
    series, texts = _series_and_members(reader, names, remarks)
    variable = series.variable or variable
    function, x, step = _function(reader, texts, names, variable, series, remarks)
    if step > 1 and series.total != series.function:
        raise ZudilinError(f"the equation gives the series only at {x}^{step}")
    if not line.label.kind and not series.variable:
        if "A" not in names and re.search(r"[A-Za-z]{3}|A\d{6}", remarks.without_definitions(line.left_out)):
            raise ZudilinError(f"the line does not say that {min(names)} is the generating function: put G.f.: first")
        if any(isinstance(part, (sp.exp, sp.log, sp.Integral)) for part in sp.preorder_traversal(function)):
            raise ZudilinError("the line does not say which generating function this is: put G.f.: or E.g.f.: first")
        remarks.add(f"{min(names)} was taken to be the ordinary generating function")
    if line.label.is_only_expansion and not series.variable and _has_fractions(function, x):
        raise ZudilinError("the coefficients are not integers, so it may be an e.g.f.: put G.f.: or E.g.f.: first")
    total = series.total.xreplace({series.function: function})
    coefficient = form_over("coeftayl", total, [x.name], [step * series.power], DEFAULT_DIGITS)
    return LineTerm(to_sympy(coefficient) / series.weight, _N, series.shift, series.first, remarks)


def _has_fractions(function: sp.Expr, x: sp.Symbol) -> bool:
    """Older entries say "Expansion of" for an exponential generating function too."""
    found = expansion(function, x, _TERMS_SEEN)
    return found is not None and not all(found.coefficient(power).is_Integer for power in range(_TERMS_SEEN))


def _own_names(line: PastedLine) -> tuple[frozenset[str], str]:
    """The letters that stand for the generating function, and its variable if the line names it."""
    label, text = line.label, " = ".join(line.sides)
    defined = {clause.name for clause, _ in clauses_in(line.left_out)}
    letters = {*re.findall(r"(?<![A-Za-z_])[xz]?([A-Zfgy])(?![A-Za-z\d_])", text)} - defined - {"I"}
    head = _HEAD.fullmatch(line.sides[0]) if line.sides[1:] and label.kind else None
    if label.names:
        names = {*label.names}
    elif "A" in letters and line.sides[1:]:
        names = {"A", *([head[1]] if head and line.sides[1].startswith("A(") and head[1] == "y" else [])}
    elif head and head[1] not in defined and (head[2] or head[1] not in "xzt"):
        names = {head[1]}
    else:
        names = letters if (label.is_equation or not label.kind) and len(letters) == 1 else set()
    called = (found[1] for name in sorted(names) if (found := re.search(rf"{name}'*\(([a-z])\)", text)))
    return frozenset(names), label.variable or next(called, "")


def _mentions(text: str, names: frozenset[str]) -> bool:
    return any(re.search(rf"(?<![A-Za-z_])[xzt]?{name}(?![A-Za-z\d_])", text) for name in names)


def _is_head(text: str, names: frozenset[str]) -> bool:
    return (head := _HEAD.fullmatch(text)) is not None and head[1] in names


def _series_and_members(reader: SideReader, names: frozenset[str], remarks: Remarks) -> tuple[_Series, list[str]]:
    """A sum of the terms, wherever the line has one, overrules its label."""
    line = reader.line
    own = [text for text in line.sides if OWN_TERM.search(text)]
    others = [text for text in line.sides if text not in own]
    if line.label.series:
        own = pieces(EQUALS, line.label.series)[:1]
    elif not own:
        later = re.search(
            r"(?:where|with|Here) [A-Za-z]\(\w\) ?= ?([Ss]um[^,;]*?a\(.*?)(?=[,;]|\.?$|\. )", line.left_out
        )
        own = [later[1]] if later and _is_head(later[0].split()[1].split("=")[0], names | {"A"}) else []
    if own:
        side = reader.side(own[0])
        remarks.include(side.remarks)
        return _series_of(side), others
    if OWN_TERM.search(re.sub(r"a\(\d+\)|of a\(n\)", "", _NEXT_STATEMENT.sub("", line.own_sentence))):
        raise ZudilinError(f"cannot read what the line says of the terms: {shortened(line.own_sentence)}")
    kind = line.label.kind or "ordinary"
    return _Series(_WEIGHTS[kind], first=1 if kind == "logarithmic" else None), others


def _series_of(side: LineSide) -> _Series:
    refusal = ZudilinError(
        f"{shortened(side.text)} is not a power series whose coefficients are multiples of the terms"
    )
    value = to_sympy(side.value)
    sums, calls = [*value.atoms(sp.Sum)], [*value.atoms(AppliedUndef)]
    if len(sums) != 1 or len(calls) != 1 or len(value.free_symbols) != 1 or not sums[0].has(calls[0]):
        raise refusal
    form, (x,) = BoundForm.of(sums[0]), value.free_symbols
    shift, (low, high) = calls[0].args[0] - form.variable, form.ends
    weight, power = sp.S.One, sp.S.Zero
    for factor in sp.Mul.make_args(form.body / calls[0]):
        base, exponent = factor.as_base_exp()
        scale, degree = base.as_coeff_exponent(x)
        weight, power = weight * (scale**exponent if degree else factor), power + degree * exponent
    step = sp.expand(power).coeff(form.variable)
    is_linear = step.is_Integer and step > 0 and sp.expand(power - step * form.variable).is_Integer
    if not (is_linear and shift.is_Integer and low.is_Integer and high == sp.oo) or weight.has(x, calls[0]):
        raise refusal
    function = _Series.function
    if isinstance(value, sp.exp):
        total = isolated(value.args[0], sums[0], sp.log(function))
    else:
        total = isolated(value, sums[0], function)
    if total is None:
        raise refusal
    weight, power = (to_sympy(substitute(each, {form.variable: _N}, DEFAULT_DIGITS)) for each in (weight, power))
    return _Series(weight, power, int(shift), int(low), total=total, variable=x.name)


def _function(
    reader: SideReader, texts: list[str], names: frozenset[str], variable: str, series: _Series, remarks: Remarks
) -> tuple[sp.Expr, sp.Symbol, int]:
    """From the first member that gives it outright, or else from the first equation that determines it.

    With its variable x, and the m for which it is the generating function at x^m.
    """
    line = reader.line
    implicit = [text for text in texts if _mentions(text, names)]
    explicit = [text for text in texts if text not in implicit]
    is_summed_here = bool(series.variable) and len(texts) < len(line.sides) and not line.label.series
    is_outright = is_summed_here or any(_is_head(text, names) for text in texts)
    is_outright |= not implicit and not line.label.is_equation
    stated = values_at_zero(line.left_out, names) if names else {}
    for text in (line.label.shown, *(explicit if is_outright else ())):
        stated |= shown_coefficients(reader, text)
    errors = []
    if explicit and is_outright:
        try:
            side = first_defined(reader, explicit, variable or None, len(texts) - len(implicit) > 1)
        except ZudilinError as error:
            errors.append(error)
        else:
            remarks.include(side.remarks)
            function = to_sympy(_with_other_indices(reader, side).value)
            x = sp.Symbol(variable) if variable else only_variable(function, "a generating function")
            require_coefficients(function, x, stated)
            return function, x, 1
    if is_summed_here and not any(_is_head(text, names) for text in texts):
        implicit = []
    for other in (text for text in texts if implicit and text != implicit[0]):
        try:
            first = _first_coefficients(line, series) | stated
            function, x, step = _solved(reader, (implicit[0], other), names, variable, first, remarks)
        except ZudilinError as error:
            errors.append(error)
        else:
            spread = {power: sp.S.Zero for power in range(_TERMS_SEEN) if power % step}
            require_coefficients(function, x, spread | {step * power: value for power, value in stated.items()})
            return function, x, step
    raise errors[0] if errors else ZudilinError("the line gives no formula or equation for the generating function")


def _with_other_indices(reader: SideReader, side: LineSide) -> LineSide:
    """The sums in it may run over n, which is about to be the power."""
    if not any(part.text == "n" for part in side.tree.walk()):
        return side
    return reader.side(side.text, lambda tree: filled(tree, {"n": Tree("name", "n")}))


def _solved(
    reader: SideReader,
    texts: tuple[str, str],
    names: frozenset[str],
    variable: str,
    first: dict[int, sp.Expr],
    remarks: Remarks,
) -> tuple[sp.Expr, sp.Symbol, int]:
    letters = {*re.findall(r"[a-z]", re.sub(r"[a-z]{2,}", "", " ".join(texts)))} - names
    x = sp.Symbol(variable or next((letter for letter in SERIES_LETTERS if letter in letters), "x"))
    name = min(names)

    def called(tree: Tree) -> Tree:
        if tree.kind in ("name", "unknown") and tree.text in names:
            return Tree("unknown", name, tuple(map(called, tree.parts)) or (Tree("name", x.name),))
        return replace(tree, parts=tuple(map(called, tree.parts)))

    left, right = (reader.side(text, called) for text in texts)
    for side in (left, right):
        require_defined(side, reader, [name, x.name])
    equation = to_sympy(left.value) - to_sympy(right.value)
    orders = derivatives_in(equation, name)
    calls = [sp.Function(name)(*arguments) for arguments in {call.args for call in orders}]
    if len(calls) != 1 or len(calls[0].args) != 1 or (any(orders.values()) and calls[0].args != (x,)):
        raise ZudilinError("the equation is neither algebraic nor a linear differential equation")
    found, inner = Remarks(), calls[0].args[0]
    base, exponent = inner.as_base_exp()
    step = int(exponent) if base == x and exponent.is_Integer and exponent > 0 else 1
    if inner == x**step:
        function = solution(equation, calls[0], x, {step * power: value for power, value in first.items()}, found)
    elif vanishes_at_zero(inner, x):
        function = to_sympy(composed(solution(equation, calls[0], x, {}, found), x, reversion(inner, x)))
    else:
        raise ZudilinError(f"the equation gives the series only at {shortened(str(inner))}, away from 0")
    for each in (left.remarks, right.remarks, found):
        remarks.include(each)
    return function, x, step


def _first_coefficients(line: PastedLine, series: _Series) -> dict[int, sp.Expr]:
    first = {}
    for index, value in initial_values(line.left_out).items() if series.total == series.function else ():
        at = {_N: sp.Integer(index - series.shift)}
        if index - series.shift >= (series.first or 0):
            first[int(series.power.xreplace(at))] = value * to_sympy(substitute(series.weight, at, DEFAULT_DIGITS))
    return first
