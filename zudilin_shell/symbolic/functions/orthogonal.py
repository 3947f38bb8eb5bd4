"""The classical orthogonal polynomials, by sums that hold for all values of their parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import sympy as sp
from flint import fmpq, fmpz

from ...engine.algebra.rational_functions import Ratio, Scalar
from ...errors import ZudilinError
from ...sizes import MAX_DEGREE
from ..expressions.atoms import NAMES, Binomial, Orthogonal
from ..expressions.conversion import to_sympy
from ..expressions.expansion_size import require_small_fraction
from ..expressions.inert import InertSum
from ..expressions.variables import Variables

_HALF = fmpq(1, 2)
_Element = TypeVar("_Element", fmpq, Ratio)


def _binomials(top: Scalar, count: int) -> list[Scalar]:
    """binomial(top, j) for j = 0..count."""
    row = [top**0]
    for j in range(count):
        row.append(row[-1] * (top - j) / (j + 1))
    return row


def _horner(weights: Sequence[Scalar], x: Scalar) -> Scalar:
    """The first weight goes with the highest power."""
    total = x * 0
    for weight in weights:
        total = total * x + weight
    return total


def _gegenbauer(n: int, a: Scalar, x: Scalar) -> Scalar:
    """The coefficient of t^n in (1 - 2 x t + t^2)^(-a)."""
    row = _binomials(-a, n)
    weights = [row[n - k] * fmpq(fmpz.bin_uiui(n - k, k)) for k in range(n // 2 + 1)]
    return _horner(weights, x * x * 4) * (x * -2) ** (n % 2)


def _jacobi(n: int, a: Scalar, b: Scalar, x: Scalar) -> Scalar:
    first, second, total, power = _binomials(a + n, n), _binomials(b + n, n), x * 0, x**0
    for k in range(n + 1):
        total = total * (x + 1) / 2 + first[n - k] * second[k] * power
        power = power * (x - 1) / 2
    return total


def _laguerre(n: int, a: Scalar, x: Scalar) -> Scalar:
    total = x * 0
    for j, weight in enumerate(_binomials(a + n, n)):
        total = total * -x / (n - j + 1) + weight
    return total


def _hermite(n: int, x: _Element) -> _Element:
    before, now = x * 0, x**0
    for j in range(n):
        before, now = now, (now * x - before * j) * 2
    return now


def _chebyshev(n: int, x: _Element, before: _Element) -> _Element:
    """`before` is the value at degree -1. The recurrence runs backwards just as it does forwards."""
    now = x**0
    if n < 0:
        before, now, n = now, before, -n - 1
    for _ in range(n):
        before, now = now, now * x * 2 - before
    return now


_POLYNOMIALS: dict[str, Callable[..., Any]] = {
    "LegendreP": lambda n, x: _gegenbauer(max(n, -n - 1), _HALF, x),
    "GegenbauerC": lambda n, a, x: _gegenbauer(n, a, x) if n >= 0 else fmpq(0),
    "JacobiP": lambda n, a, b, x: _jacobi(n, a, b, x) if n >= 0 else fmpq(0),
    "LaguerreL": lambda n, *rest: _laguerre(n, *(fmpq(0), *rest)[-2:]) if n >= 0 else None,
    "HermiteH": lambda n, x: _hermite(n, x) if n >= 0 else None,
    "ChebyshevT": lambda n, x: _chebyshev(n, x, x),
    "ChebyshevU": lambda n, x: _chebyshev(n, x, x * 0),
}


def orthogonal_polynomial(name: str, degree: sp.Expr, *arguments: sp.Expr) -> sp.Expr | None:
    """Multiplied out, or None where the call is no polynomial.

    >>> orthogonal_polynomial("LegendreP", sp.Integer(2), sp.Symbol("x"))
    3*x**2/2 - 1/2
    """
    if not degree.is_Integer:
        return None
    if abs(degree) > MAX_DEGREE:
        raise ZudilinError(f"the degree of {name} is limited to {MAX_DEGREE:,}")
    if all(x.is_Rational for x in arguments):
        number = _POLYNOMIALS[name](int(degree), *(fmpq(x.p, x.q) for x in arguments))
        return None if number is None else to_sympy(number)
    require_small_fraction(sp.Mul(*((x + 1) ** abs(degree) for x in arguments if not x.is_Rational)))
    variables = Variables.covering({}, arguments)
    value = _POLYNOMIALS[name](int(degree), *map(variables.ratio, arguments))
    return None if value is None else to_sympy(variables.value(value))


def _summand(name: str, k: sp.Expr, n: sp.Expr, *rest: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """With the last k."""
    *parameters, x = rest
    if name == "LaguerreL":
        return Binomial(n + sum(parameters), n - k) * (-x) ** k / sp.factorial(k), n
    # At a quotient such as (1+x)/(1-x), the powers of x - 1 are the simpler ones.
    if name == "JacobiP" or (name == "LegendreP" and x.as_numer_denom()[1].free_symbols):
        a, b = parameters or (sp.S.Zero, sp.S.Zero)
        return Binomial(n + a, n - k) * Binomial(n + a + b + k, k) * ((x - 1) / 2) ** k, n
    if name == "ChebyshevT":
        return Binomial(n, 2 * k) * (x**2 - 1) ** k * x ** (n - 2 * k), sp.floor(n / 2)
    if name == "HermiteH":
        weight = (-1) ** k * sp.factorial(n) / (sp.factorial(k) * sp.factorial(n - 2 * k))
    else:
        a = parameters[0] if parameters else sp.S.Half if name == "LegendreP" else sp.S.One
        weight = (-1) ** n * Binomial(-a, n - k) * Binomial(n - k, k)
    return weight * (2 * x) ** (n - 2 * k), sp.floor(n / 2)


def sum_by_degree(call: sp.Expr) -> sp.Expr:
    """A binomial sum that is the polynomial at every whole degree from 0 up, and is empty at the negative ones."""
    taken = {symbol.name for symbol in call.atoms(sp.Symbol)}
    k = next(symbol for symbol in sp.numbered_symbols("k") if symbol.name not in taken)
    term, last = _summand(NAMES[call.func], k, *call.args)
    return InertSum(term, (k, 0, last))


def at_negative_degree(call: Orthogonal) -> sp.Expr | None:
    """What is the call at negative whole degrees, and 0 at the others. None if it is no polynomial there."""
    degree, *rest = call.args
    match NAMES[call.func]:
        case "LegendreP":
            return sum_by_degree(call.func(-degree - 1, *rest))
        case "ChebyshevT":
            return sum_by_degree(call.func(-degree, *rest)) - Binomial(0, degree)
        case "ChebyshevU":
            return -sum_by_degree(call.func(-degree - 2, *rest))
        case "GegenbauerC" | "JacobiP":
            return sp.S.Zero
    return None
