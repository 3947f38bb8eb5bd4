"""Linear differential equations, and the series of their solutions."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp

from ...engine.algebra.laurent_series import Laurent
from ...engine.functions.series_solutions import SeriesEquation
from ...errors import ZudilinError
from ..expressions.atoms import SeriesSolution
from ..expressions.printing import describe
from ..expressions.unknowns import derivatives_in
from .coefficient_fields import Domain, TooShortError
from .derivatives import with_derivatives_taken

MAX_ORDER = 100


def linear_equation(equation: sp.Expr, unknown: sp.Expr) -> tuple[list[sp.Expr], sp.Expr]:
    """The p_i and q for which `equation` = 0 says that sum_i p_i y^(i) = q. The unknown is the call y(x)."""
    equation = with_derivatives_taken(equation)
    orders = derivatives_in(equation, unknown.func.__name__)
    if not orders:
        raise ZudilinError(f"the equation does not hold {describe(unknown)}")
    if stray := [call for call in orders if call.args != unknown.args]:
        raise ZudilinError(
            f"the equation may hold only {describe(unknown)} and its derivatives, not {describe(stray[0])}"
        )
    if max(orders.values()) > MAX_ORDER:
        raise ZudilinError(f"the order of a differential equation is limited to {MAX_ORDER}")
    names = [sp.Dummy() for _ in range(max(orders.values()) + 1)]
    plain = equation.xreplace({call: names[i] for call, i in orders.items()})
    coefficients = [plain.diff(name) for name in names]
    if any(each.has(*names) for each in coefficients):
        raise ZudilinError("the differential equation is not linear")
    return coefficients, -plain.xreplace(dict.fromkeys(names, 0)) + sp.S.Zero


def series_equation(
    coefficients: Sequence[sp.Expr], right: sp.Expr, domain: Domain, expand: Callable[[sp.Expr], Laurent]
) -> SeriesEquation:
    series = [domain.trimmed(expand(each)) for each in coefficients]
    if not any(each.terms for each in series):
        raise TooShortError
    equation = SeriesEquation(series, expand(right), lambda c: not domain.trimmed(series[0].constant(c)).terms)
    if equation.known_terms <= 0:
        raise TooShortError
    return equation


def solution_series(call: SeriesSolution, domain: Domain, expand: Callable[[sp.Expr], Laurent]) -> Laurent:
    """In the variable _Z, which `expand` takes for that of the series."""
    equation = series_equation(call.coefficients, call.right, domain, expand)
    given = {j: domain.scalar(c) for j, c in enumerate(call.first_terms)}
    if (count := int(min(equation.known_terms, domain.length))) < len(given):
        raise TooShortError
    return Laurent.of(0, equation.terms(given, count), count, domain.length)
