"""Constant terms and Taylor coefficients. Each function gives None while its form must wait."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import sympy as sp

from ...engine.algebra import polynomials
from ...engine.algebra.rational_functions import Ratio
from ...errors import ZudilinError
from ...notes import note, notes_to
from ..algebra.manipulation import coefficient, series
from ..balls.radicals import is_zero
from ..expressions.conversion import to_sympy
from ..expressions.inert import FORM_NAMES, is_form, shielded
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from ..numbers import DEFAULT_DIGITS
from ..series.expansions import ExpandedSeries
from ..series.expansions import expansion as fast_expansion
from ..series.rational_coefficients import rational_coefficient
from ..series.values import MAX_ORDER
from .formal_sums import Substitution, formal_expansion

_MIRRORED_TERMS = 3
_STRIDE, _SHARED_POWERS = 20, range(20, 400)
"""Coefficients are mostly asked for one after another, so those within a stride share one expansion."""


def _has_symbolic_exponent(part: sp.Expr, names: set[sp.Symbol]) -> bool:
    return bool(part.is_Pow and part.exp.free_symbols and not part.exp.free_symbols & names)


def _obstacles(expression: sp.Expr, names: set[sp.Symbol]) -> list[sp.Expr]:
    """The parts that keep it from being a rational function of the names."""
    return [part for part in generators(expression) if part not in names and part.free_symbols & names]


def _may_become_rational(part: sp.Expr, names: set[sp.Symbol]) -> bool:
    if _has_symbolic_exponent(part, names):
        return all(_may_become_rational(inner, names) for inner in _obstacles(part.base, names))
    return is_form(part)


def constant_term(laurent: sp.Expr, names: Sequence[sp.Symbol]) -> sp.Expr | None:
    """
    >>> x, y = sp.symbols("x y")
    >>> constant_term((x + y + 1 / (x * y)) ** 6, [x, y])
    90
    """
    refusal = f"{describe(laurent)} is not a Laurent polynomial in {', '.join(map(describe, names))}"
    if obstacles := _obstacles(laurent, set(names)):
        if all(_may_become_rational(part, set(names)) for part in obstacles):
            return None
        raise ZudilinError(refusal)
    roles = {f"x{i}": name for i, name in enumerate(names)}
    variables = Variables.covering(roles, [laurent])
    value = variables.ratio(laurent)
    above, below = value.num, value.den
    for role in roles:
        power = polynomials.degree(below, role)
        if any(polynomials.coefficients(below, role)[:power]):
            raise ZudilinError(refusal)
        above, below = (polynomials.coefficient(part, role, power) for part in (above, below))
    return to_sympy(variables.value(Ratio.of(above, below)))


def taylor_coefficient(
    function: sp.Expr, x: sp.Symbol, power: sp.Expr, at: Substitution | None = None
) -> sp.Expr | None:
    """At a pole it is the coefficient in the Laurent series. With `at`, infinite sums are taken formally.

    >>> x = sp.Symbol("x")
    >>> taylor_coefficient(1 / (1 - x - x**2), x, sp.Integer(10))
    89
    """
    if power.free_symbols:
        return None
    if not power.is_Integer or abs(power) > MAX_ORDER:
        raise ZudilinError(f"the power must be an integer of size at most {MAX_ORDER:,}, not {describe(power)}")
    if any(x in form.free_symbols for form in function.atoms(*FORM_NAMES)):
        found = None if at is None else formal_expansion(function, x, int(power) + 1, at)
        if found is None or not found.has_whole_powers:
            return None
        return found.coefficient(int(power))
    if _has_unknown_order(function, x):
        return None
    factor, rest = function.as_independent(x, as_Add=False)
    if rest.free_symbols == {x} and not rest.has(sp.Order) and (number := _fraction(rest, x, int(power))) is not None:
        return factor * number
    if (fraction := rational_coefficient(function, x, int(power))) is not None:
        return fraction

    def extract(plain: sp.Expr) -> sp.Expr:
        length = max(0, int(power)) + 1
        expansion = plain if plain.has(sp.Order) else to_sympy(series(plain, x, length, DEFAULT_DIGITS))
        if _obstacles(expansion.removeO(), {x}) or _differs_on_the_left(plain, x, expansion, length):
            raise ZudilinError(f"{describe(function)} has no series in whole powers of {describe(x)}")
        return to_sympy(coefficient(expansion, x, int(power)))

    return shielded(extract, function)


@lru_cache(maxsize=8)
def _kept_expansion(function: sp.Expr, x: sp.Symbol, order: int) -> tuple[ExpandedSeries | None, list[str]]:
    notes: list[str] = []
    with notes_to(notes.append):
        return fast_expansion(function, x, order), notes


def _fraction(function: sp.Expr, x: sp.Symbol, power: int) -> sp.Expr | None:
    """The coefficient, if it is a fraction and the fast rules find it."""
    order = power - power % _STRIDE + _STRIDE
    found, notes = _kept_expansion(function, x, order) if power in _SHARED_POWERS else (None, [])
    for text in notes:
        note(text, once=True)
    if found is None or not found.has_whole_powers:
        found = fast_expansion(function, x, power + 1)
    if found is None or not found.has_whole_powers:
        return None
    if _kinks(function, x) or found.domain.root > 1:
        gap = fast_expansion(function.xreplace({x: -x}), x, power + 1)
        if gap is None or not gap.has_whole_powers:
            return None
        lowest = min(each.series.low // each.domain.root for each in (found, gap))
        if not all(
            is_zero(gap.coefficient(j) - (-1) ** abs(j) * found.coefficient(j)) for j in range(lowest, power + 1)
        ):
            return None
    value = found.coefficient(power)
    return value if value.is_Rational else None


def require_two_sided(function: sp.Expr, x: sp.Symbol) -> None:
    """A function such as sqrt(x^2) has another series on the left of 0, and so no coefficients."""
    if _kinks(function, x) and not function.has(*FORM_NAMES):
        taylor_coefficient(function, x, sp.Integer(_MIRRORED_TERMS))


def _kinks(function: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    roots = (part for part in function.atoms(sp.Pow) if not part.exp.is_Integer)
    kinks = [*function.atoms(sp.Abs, sp.floor, sp.ceiling), *(root for root in roots if _is_singular(root.base, x))]
    return [part for part in kinks if part.has(x)]


def _differs_on_the_left(function: sp.Expr, x: sp.Symbol, expansion: sp.Expr, length: int) -> bool:
    """Series are for x > 0, where abs(x) and sqrt(x^2) are x, and arctan(1/x) starts at Pi/2."""
    if not _kinks(function, x) and (function.is_rational_function(x) or fast_expansion(function, x, 1) is not None):
        return False
    mirrored = to_sympy(series(function.xreplace({x: -x}), x, length, DEFAULT_DIGITS))
    return bool(sp.expand(mirrored.removeO().xreplace({x: -x}) - expansion.removeO()) != 0)


def _is_singular(base: sp.Expr, x: sp.Symbol) -> bool:
    at_zero = base.subs(x, 0)
    return bool(at_zero == 0 or at_zero.has(sp.nan, sp.zoo))


def _has_unknown_order(function: sp.Expr, x: sp.Symbol) -> bool:
    """Whether it holds a power such as x^n, of a base that may vanish or have a pole at 0."""
    return any(_has_symbolic_exponent(part, {x}) and _is_singular(part.base, x) for part in function.atoms(sp.Pow))
