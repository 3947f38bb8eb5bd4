"""Linear differential equations with polynomial coefficients, and their way to recurrences and back."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from ..algebra.polynomials import (
    coefficients,
    degree,
    in_ring,
    make_primitive,
    past_roots,
    shift,
    specialise,
    to_univariate,
)
from ..algebra.rational_functions import Ratio, Scalar, clear_denominators
from ..algebra.rings import N, Poly, variable, with_leading, without
from ..sequences.operators import Operator

X = "x"


@dataclass(frozen=True)
class LinearEquation:
    """sum_i coefficients[i](x) y^(i) = right(x). The ring has x and then the parameters."""

    coefficients: tuple[Poly, ...]
    right: Poly

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def lowest_shift(self) -> int:
        return min(i - degree(poly, X) for i, poly in enumerate(self.coefficients) if poly)

    def on_coefficients(self) -> Operator:
        """At each n, it gives the coefficient of x^(n - lowest_shift) in the left side, from those of y.

        >>> from ..algebra.rings import ring_of
        >>> (x,) = ring_of("x").gens()
        >>> print(LinearEquation((x * 0 - 2, 1 - 4 * x), x * 0).on_coefficients())
        (n + 1)*N + (-4*n - 2)
        """
        ring, lowest = with_leading(without(self.right.context(), X), N), self.lowest_shift
        n, sums = variable(ring, N), dict[int, Poly]()
        for i, poly in enumerate(self.coefficients):
            for j, weight in enumerate(coefficients(poly, X)):
                if weight:  # x^j D^i takes x^m to m (m - 1) ... (m - i + 1) x^(m - i + j).
                    step = i - j - lowest
                    term = math.prod((n + step - back for back in range(i)), start=in_ring(weight, ring))
                    sums[step] = sums.get(step, n * 0) + term
        return Operator(tuple(sums.get(step, n * 0) for step in range(max(sums) + 1)))

    @property
    def exponents(self) -> list[fmpq]:
        """Without a right side or parameters: the lowest power in a solution is one of these."""
        operator = self.on_coefficients()
        return [root + operator.order for root, _ in to_univariate(operator.coefficients[-1], N).roots()]

    def recurrence(self, start: int) -> tuple[Operator, int]:
        """An operator for the coefficients of any solution, and an n >= start from which it holds."""
        operator, factor = self.on_coefficients().primitive()
        since = max(start, degree(self.right, X) + self.lowest_shift + 1) if self.right else start
        return operator, past_roots(factor.den, N, since)


def generating_equation(operator: Operator, first: Sequence[Scalar]) -> LinearEquation:
    """For the sum of u(n) x^n over n >= 0. The operator annihilates u wherever it reaches past the first terms.

    >>> from ..sequences.operators import index_and_shift
    >>> _, N = index_and_shift()
    >>> generating_equation(N**2 - N - 1, [fmpq(0), fmpq(1)])
    LinearEquation(coefficients=(x^2 + x - 1,), right=-x)
    """
    ring, order = with_leading(without(operator.ring, N), X), operator.order
    x, zero = variable(ring, X), Ratio.constant(0, operator.ring)
    weights = [zero.in_ring(ring)] * (operator.degree + 1)
    for step, poly in enumerate(operator.coefficients):
        poly = shift(poly, N, -step)  # In theta = x D, Newton's differences give the weights of the x^i D^i.
        for i in range(degree(poly, N) + 1):
            weights[i] += in_ring(specialise(poly, {N: 0}), ring) * x ** (order - step + i) / math.factorial(i)
            poly = shift(poly, N, 1) - poly
    right, padded = weights[0] * 0, [*[zero] * order, *first]
    for j in range(len(first)):
        right += (zero + operator.apply(j - order, padded[j:])).in_ring(ring) * x**j
    right_side, *polys = make_primitive(clear_denominators([right, *weights])[0])
    return LinearEquation(tuple(polys), right_side)
