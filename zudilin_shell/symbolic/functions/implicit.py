"""The power series that an equation and its first terms define, as a RootOf or a SeriesSolution."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

import sympy as sp
from flint import fmpq

from ...engine.algebra import polynomials
from ...engine.algebra.laurent_series import EXACT, Laurent
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, Poly, T, variable
from ...errors import ZudilinError
from ...notes import note
from ..balls.radicals import is_zero
from ..expressions.atoms import DERIVATIVE_VARIABLE, ROOT_VARIABLE, AnyRoot, SeriesSolution
from ..expressions.printing import describe
from ..expressions.variables import Variables
from ..series.coefficient_fields import CrowdedError, Domain, FinerPowersError, NoSeriesError, TooShortError
from ..series.equations import linear_equation, series_equation
from ..series.expansions import Expander, expansion

_Y = "y"
_DEEPEST = 40
_COMPARED_TERMS = 12
_LATEST_GIVEN = 200
_ROOM = 8
_SPARE_TERMS = 64


def series_root(equation: sp.Expr, unknown: sp.Symbol, x: sp.Symbol, first: Mapping[int, sp.Expr]) -> sp.Expr:
    """The power series in x that solves equation = 0, and has the given coefficients.

    Of several, it is the only one that is not constant and has no negative first terms, with a note.

    >>> x, y = sp.symbols("x y")
    >>> describe(series_root(y**2 - x**2 * (1 + y), y, x, {1: sp.Integer(-1)}))
    'x*RootOf(_Z^2-_Z*x-1,-1)'
    """
    _require_early(first)
    _require_no_capture(equation, unknown)
    function = equation.xreplace({unknown: ROOT_VARIABLE})
    if ROOT_VARIABLE not in function.free_symbols:
        raise ZudilinError("the equation does not hold its unknown")
    length, found = max([_COMPARED_TERMS, *(j + 1 for j in first)]), {}
    for root in _roots(function, x, first):
        terms = _terms(root, x, length)
        if terms is not None and all(is_zero(terms[j] - value) for j, value in first.items()):
            found[root] = terms
    if not found:
        which = " with those first terms" * bool(first)
        raise ZudilinError(f"no power series{which} was found that solves {describe(equation)} = 0")
    below = function.as_numer_denom()[1].subs(x, 0)  # Clearing it brings in roots that the equation does not mean.
    found = {root: terms for root, terms in found.items() if below.subs(ROOT_VARIABLE, terms[0]) != 0} or found
    if len(found) == 1:
        return next(iter(found))
    starts = {root: _start_text(terms, x) for root, terms in found.items()}
    counting = [root for root, terms in found.items() if any(terms[1:]) and all(c.is_nonnegative for c in terms)]
    if len(counting) != 1:
        raise ZudilinError(f"several series solve the equation: {', '.join(starts.values())}. Give the first term")
    note(f"several series solve the equation. This is {starts[counting[0]]}, the one without negative first terms")
    return counting[0]


def _require_early(first: Mapping[int, sp.Expr]) -> None:
    if any(not 0 <= j <= _LATEST_GIVEN for j in first):
        raise ZudilinError(f"the first terms of a power series are given for powers from 0 to {_LATEST_GIVEN}")


def _require_no_capture(equation: sp.Expr, name: sp.Symbol) -> None:
    """The name is to become _Z, which these bind already."""
    if any(name in call.free_symbols for call in equation.atoms(AnyRoot, SeriesSolution)):
        raise ZudilinError("an equation for a series cannot hold another series that only an equation defines")


def _start_text(terms: list[sp.Expr], x: sp.Symbol) -> str:
    shown = [describe(c * x**j) for j, c in enumerate(terms) if c][:3]
    return "+".join([*shown, "..."]).replace("+-", "-") if shown else "0"


def _terms(function: sp.Expr, x: sp.Symbol, count: int) -> list[sp.Expr] | None:
    with suppress(ZudilinError, ZeroDivisionError):
        if (found := expansion(function, x, count)) is not None and found.series.valuation >= 0:
            return list(map(found.coefficient, range(count)))
    return None


def _roots(function: sp.Expr, x: sp.Symbol, first: Mapping[int, sp.Expr]) -> Iterator[sp.Expr]:
    """Candidates. One that is no simple root has no series, and so drops out."""
    variables = Variables.covering({_Y: ROOT_VARIABLE, T: x}, [function])
    if not any(part.has(ROOT_VARIABLE, x) for part in variables.parameters):
        for factor, _ in polynomials.factors_of(variables.ratio(function).num):
            yield from _branches(factor, variables, _DEEPEST)
        return
    starts = [first[0]] if 0 in first else [*_starts(function, x), sp.S.Zero, sp.S.One]
    yield from (AnyRoot(function, start) for start in dict.fromkeys(starts) if start.is_Rational)


def _starts(function: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    at_zero = function.subs(x, 0)
    variables = Variables.covering({_Y: ROOT_VARIABLE}, [at_zero])
    if not variables.parameters and at_zero != 0:
        yield from (variables.factored(root) for root, _ in _linear_roots(variables.ratio(at_zero).num))


def _linear_roots(poly: Poly) -> Iterator[tuple[Ratio, int]]:
    for factor, power in polynomials.factors_of(poly):
        if polynomials.degree(factor, _Y) == 1:
            low, high = polynomials.coefficients(factor, _Y)
            yield Ratio.of(-low, high), power


def _branches(poly: Poly, variables: Variables, depth: int) -> Iterator[sp.Expr]:
    """The series with rational coefficients. At a multiple root c, y becomes c + x y until the roots part."""
    x, y = (variable(variables.ring, name) for name in (T, _Y))
    if polynomials.degree(poly, _Y) <= 1:
        yield from (variables.factored(root) for root, _ in _linear_roots(poly))
        return
    poly = poly / x ** polynomials.multiplicity(poly, x)
    for root, power in _linear_roots(polynomials.coefficient(poly, T, 0)):
        if (start := variables.factored(root)).is_Rational and power == 1:
            yield AnyRoot(variables.expanded(poly), start)
        elif depth and root.den.is_one():
            moved = polynomials.substitute(poly, {_Y: root.num + x * y})
            yield from (start + variables.symbols[T] * rest for rest in _branches(moved, variables, depth - 1))


def series_solution(equation: sp.Expr, unknown: sp.Expr, x: sp.Symbol, first: Mapping[int, sp.Expr]) -> sp.Expr:
    """The power series that solves a linear differential equation in `unknown`, y(x), and has those coefficients.

    >>> x, y = sp.Symbol("x"), sp.Function("y")
    >>> from ..series.derivatives import derivative
    >>> describe(series_solution(derivative(y(x), x) - 2 * y(x), y(x), x, {0: sp.Integer(3)}))
    'SeriesSolution(_D-2,0,3,x)'
    """
    _require_early(first)
    _require_no_capture(equation, x)
    coefficients, right = linear_equation(equation, unknown)
    domain = Domain(x, 1, max(first, default=0) + _SPARE_TERMS, _ROOM)
    try:
        expander = Expander(domain, {x: Laurent.of(1, [fmpq(1)], EXACT, domain.length)})
        known = series_equation(coefficients, right, domain, expander)
        weights = list(map(domain.expression, known.indicial_weights))
        if missing := [j for j in _free_powers(weights) if j not in first]:
            term = f"coefficient of {describe(x ** missing[0])}" if missing[0] else "constant term"
            raise ZudilinError(f"the differential equation leaves the {term} free: give it as an initial value")
        if (count := max(first, default=0) + 1) > known.known_terms:
            raise TooShortError
        terms = known.terms({j: domain.scalar(value) for j, value in first.items()}, count)
    except (CrowdedError, FinerPowersError, NoSeriesError, TooShortError):
        raise ZudilinError("the coefficients of the differential equation need series in whole powers") from None
    operator = sp.Add(*(p * DERIVATIVE_VARIABLE**i for i, p in enumerate(coefficients)))
    start = sp.Add(*(domain.expression(c) * x**j for j, c in enumerate(terms)))
    return SeriesSolution(*(part.xreplace({x: ROOT_VARIABLE}) for part in (operator, right, start)), x)


def _free_powers(weights: list[sp.Expr]) -> list[int]:
    m = sp.Dummy()
    indicial = sp.Add(*(weight * sp.Mul(*(m - j for j in range(i))) for i, weight in enumerate(weights)))
    roots = polynomials.integer_roots(Variables.covering({N: m}, [indicial]).ratio(indicial).num, N)
    return [root for root in roots if root >= 0]


def checked_solution(*parts: sp.Expr) -> sp.Expr:
    """SeriesSolution, from its four arguments."""
    operator, right, start, _ = parts
    names = {ROOT_VARIABLE, DERIVATIVE_VARIABLE}
    if not operator.is_polynomial(DERIVATIVE_VARIABLE) or operator == 0 or right.has(DERIVATIVE_VARIABLE):
        raise ZudilinError("the operator must be a polynomial in _D that is not 0, and the right side is free of _D")
    if not start.is_polynomial(ROOT_VARIABLE) or start.has(DERIVATIVE_VARIABLE) or parts[-1].free_symbols & names:
        raise ZudilinError("the first terms must be a polynomial in _Z, and the argument is free of _Z and _D")
    powers = (power for part in (operator, start) for power in part.atoms(sp.Pow) if power.exp.is_Integer)
    if any(power.exp > _LATEST_GIVEN and power.has(*names) for power in powers):
        raise ZudilinError(f"powers of _D and _Z are limited to {_LATEST_GIVEN} here")
    return SeriesSolution(*parts)
