"""The sum of the t-transform from its definition, where the summand may hold parameters."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from ..algebra.polynomials import substitute
from ..algebra.rational_functions import Ratio, Scalar, scalar_of
from ..algebra.rings import K, N, T, names_of, variable, with_leading, without
from ..summation.laurent_expansions import coefficient_of_product
from ..summation.ranges import Span
from ..summation.summands import Summand, Term, rising_factors
from .definition import TransformedSum, transformed_term


def transformed_sum(summand: Summand, span: Span, r: int) -> Callable[[int], Scalar]:
    """n -> [t^r] of the sum of the t-transform."""
    if all(set(names_of(product.rational.ring)) <= {K, N} for product in summand):
        return TransformedSum(summand, span, r)

    def total(n: int) -> Scalar:
        chosen = [transformed_term(product, n) for product in summand] if span.at(n) else []
        parts = [_coefficient(term, n, k, r) for term, vanishes in chosen if not vanishes for k in span.at(n)]
        return scalar_of(sum(parts[1:], parts[0])) if parts else fmpq(0)

    return total


def _coefficient(term: Term, n: int, k: int, r: int) -> Ratio:
    small = without(term.ring, K)
    ring, zero = with_leading(small, T), Ratio.constant(0, small)
    t = variable(ring, T)
    above, below = (substitute(poly, {K: t + k, N: t * 0 + n}) for poly in (term.rational.num, term.rational.den))
    if not above:
        return zero
    factors = [(above, 1), (below, -1)]
    for argument, power in term.factorials:
        factors += rising_factors(argument.origin.polynomial(ring) + argument.b * t, argument.count(n, k), power)
    return (coefficient_of_product(factors, r) or zero) * (term.x**k * term.y**n).in_ring(small)
