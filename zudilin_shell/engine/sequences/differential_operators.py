"""The recurrence of the power series that solves a differential equation."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from ...errors import ZudilinError
from ..algebra.polynomials import integer_roots, shift
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly
from .initial_value_problems import given_recurrence
from .recurrences import RecurrentSequence


def series_solution(polys: Sequence[Poly]) -> RecurrentSequence:
    """The coefficients of the solution 1 + O(z) of sum z^j polys[j](theta). The polynomials are given in n.

    theta takes z^n to n z^n, so the coefficient of z^n says that sum polys[j](n - j) u(n - j) = 0.

    >>> from .operators import index_and_shift
    >>> n, _ = index_and_shift()
    >>> series_solution([n, -4 * n - 2]).terms(0, 4)  # 1/sqrt(1 - 4z)
    [1, 2, 6, 20, 70]
    """
    polys = polys[next(j for j, poly in enumerate(polys) if poly) :]
    order, exponents = len(polys) - 1, integer_roots(polys[0], N)
    if 0 not in exponents:
        raise ZudilinError(
            "there is no solution 1 + O(z): the terms with the lowest power of z must vanish at theta = 0"
        )
    if exponents[-1] > 0:
        raise ZudilinError(
            f"the operator does not fix a solution 1 + O(z): the terms with the lowest power of z vanish at theta = "
            f"{exponents[-1]} too. Give Recurrence the coefficients through that power"
        )
    coefficients = [Ratio.of(shift(poly, N, i)) for i, poly in enumerate(reversed(polys))]
    # The zeros before z^0 let the recurrence give the first terms too.
    first = given_recurrence(coefficients, [*[fmpq(0)] * order, fmpq(1)], -order).terms(0, order)
    return given_recurrence(coefficients, first, 0)
