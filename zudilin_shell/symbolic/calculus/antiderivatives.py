"""Integrals that have no special cases: of polynomials, of series, and indefinite ones of rational functions."""

from __future__ import annotations

import math

import sympy as sp
from sympy.integrals.rationaltools import ratint

from ...engine.algebra import polynomials
from ...engine.algebra.rational_functions import Ratio
from ..algebra.manipulation import by_powers, flattened
from ..expressions.variables import Variables
from ..series.values import exponent_of, moved_to_zero, written

_HIGHEST_DENOMINATOR = 12  # SymPy's partial fractions are slow past this degree.


def _as_ratio(integrand: sp.Expr, x: sp.Symbol) -> tuple[Variables, Ratio] | None:
    variables = Variables.covering({"x": x}, [integrand])
    is_rational = not any(x in part.free_symbols for part in variables.parameters)
    return (variables, variables.ratio(integrand)) if is_rational else None


def of_polynomial(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """The antiderivative that is 0 at 0, or None if it is no polynomial in x.

    >>> x, a = sp.symbols("x a")
    >>> of_polynomial(3 * x**2 / a, x)
    x**3/a
    """
    if (read := _as_ratio(integrand, x)) is None or polynomials.degree(read[1].den, "x") > 0:
        return None
    variables, value = read
    return variables.expanded(value.num.integral("x")) / variables.expanded(value.den)


def antiderivative(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    if integrand.has(sp.Order):
        series = flattened(integrand)
        order = series.getO()  # There is none if it stands within a sum that waits.
        return None if order is None else _of_series(series, order, x)
    polynomial = of_polynomial(integrand, x)
    return _of_fraction(integrand, x) if polynomial is None else polynomial


def _of_series(integrand: sp.Expr, order: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    exponent, point = exponent_of(order), order.point[0] if order.point else sp.S.Zero
    if not exponent.is_Rational or (order.expr != 1 and (order.expr != (x - point) ** exponent or exponent <= -1)):
        return None
    terms = _by_rational_powers(moved_to_zero(integrand, x, point), x)
    logarithm = terms.pop(-1, 0) * sp.log(x - point)
    return written([(0, logarithm), *((j + 1, c / (j + 1)) for j, c in terms.items())], x, exponent + 1, point)


def _by_rational_powers(series: sp.Expr, x: sp.Symbol) -> dict[sp.Expr | int, sp.Expr]:
    """A series in a root of x is one in whole powers of that root."""
    powers = [part for part in series.removeO().atoms(sp.Pow) if part.base == x and part.exp.is_Rational]
    degree = math.lcm(*(part.exp.q for part in powers))
    if degree == 1:
        return dict(by_powers(series, x).items())
    root = sp.Dummy(x.name)
    whole = series.removeO().xreplace({x: root**degree, **{part: root ** (part.exp * degree) for part in powers}})
    return {sp.Rational(j, degree): c for j, c in by_powers(whole, root).items()}


def _of_fraction(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """Only with poles of degree 1 or 2 over the fractions, which give logarithms and arctangents."""
    if (read := _as_ratio(integrand, x)) is None:
        return None
    variables, value = read
    constant, fraction = integrand.as_independent(x, as_Add=False)
    if Variables.covering({"x": x}, [fraction]).parameters or polynomials.degree(value.den, "x") > _HIGHEST_DENOMINATOR:
        return None
    if any(polynomials.degree(factor, "x") > 2 for factor, _ in value.den.factor()[1]):
        return None
    found = ratint(sp.cancel(fraction), x)
    is_right = not found.has(sp.RootSum) and sp.cancel(found.diff(x) - fraction, extension=True) == 0
    return constant * found if is_right else None
