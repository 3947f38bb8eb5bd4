"""The continued fraction whose convergents are the A(n)/B(n) of an order-2 limit."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from ...errors import ZudilinError
from ..algebra.polynomials import past_roots, shift
from ..algebra.rings import N, Poly
from ..sequences.recurrences import numbers
from .ratio_limits import RatioLimit


@dataclass(frozen=True)
class PolynomialFraction:
    """b0 + a1/(b1 + a(2)/(b(2) + a(3)/(b(3) + ...))). Cut after b(j), it is A/B at n = first + j."""

    b0: fmpq
    a1: fmpq
    b1: fmpq
    a: Poly
    b: Poly
    first: int


def continued_fraction(limit: RatioLimit) -> PolynomialFraction:
    """Here ln(2)/2 = 1/(3 - 1/(9 - 4/(15 - 9/(21 - ...)))).

    >>> from ..sequences.examples import delannoy, solution
    >>> A, B = solution(delannoy(), 0, 1), solution(delannoy(), 1, 3)
    >>> continued_fraction(RatioLimit(A, B, solution(delannoy() ** 0)))
    PolynomialFraction(b0=0, a1=1, b1=3, a=-n^2 + 2*n - 1, b=6*n - 3, first=0)
    """
    operator = limit.B.operator
    if operator.order != 2:
        raise ZudilinError(
            f"a continued fraction needs a recurrence of order 2, and this one has order {operator.order}"
        )
    if limit.C.operator.order:
        raise ZudilinError("a continued fraction needs A and B to solve one recurrence, and here C is not 0")
    if not limit.converges:
        raise ZudilinError(f"a continued fraction needs a limit, and the convergence is {limit.conclusion.kind}")
    p0, p1, p2 = operator.coefficients
    first = past_roots(shift(p2, N, -1), N, max(limit.B.valid_from, limit.C.valid_from))
    while not limit.B.term(first):
        first += 1
    (a0, a1), (b0, b1) = (numbers(each.terms(first, first + 1)) for each in (limit.A, limit.B))
    scale = operator.dense[2](first - 1)
    numerator = -shift(p0, N, first - 2) * shift(p2, N, first - 3)
    return PolynomialFraction(
        a0 / b0, scale * (a1 * b0 - a0 * b1) / b0**2, scale * b1 / b0, numerator, -shift(p1, N, first - 2), first
    )
