"""Linear recurrence operators with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq, fmpz_poly

from ..algebra.rational import (
    N,
    Poly,
    Ratio,
    Ring,
    Scalar,
    clear_denominators,
    degree,
    has_parameters,
    integer_roots,
    make_primitive,
    scalar_of,
    shift,
    to_univariate,
    value_at,
)


@dataclass(frozen=True)
class Operator:
    """sum_i coefficients[i](n) N^i, with coefficients in Z[n, parameters]."""

    coefficients: tuple[Poly, ...]

    @staticmethod
    def one(ring: Ring) -> Operator:
        return Operator((ring.constant(1),))

    @staticmethod
    def normalised(coefficients: Sequence[Ratio]) -> tuple[Operator, Ratio]:
        """The operator with coprime coefficients, and the factor that turns the given one into it."""
        polys = make_primitive(clear_denominators(coefficients)[0])
        return Operator(tuple(polys)), Ratio.of(polys[-1]) / coefficients[-1]

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def degree(self) -> int:
        return max(degree(poly, N) for poly in self.coefficients)

    @property
    def ring(self) -> Ring:
        return self.coefficients[0].context()

    @cached_property
    def is_numeric(self) -> bool:
        return not any(map(has_parameters, self.coefficients))

    @cached_property
    def dense(self) -> tuple[fmpz_poly, ...]:
        """The coefficients of an operator without parameters."""
        polys = [to_univariate(poly) for poly in self.coefficients]
        assert all(poly.denom() == 1 for poly in polys)
        return tuple(poly.numer() for poly in polys)

    @cached_property
    def singularities(self) -> list[int]:
        """The n at which the recurrence does not give the next term."""
        return integer_roots(self.coefficients[-1])

    def regular_from(self, least: int) -> int:
        return max([least, *(n + 1 for n in self.singularities)])

    def at(self, n: int) -> list[Scalar]:
        if self.is_numeric:
            return [fmpq(poly(n)) for poly in self.dense]
        return [value_at(poly, n) for poly in self.coefficients]

    def apply(self, n: int, window: Sequence[Scalar]) -> Scalar:
        """The value at n of the operator applied to a sequence with these terms from n on."""
        total: Scalar = fmpq(0)
        for weight, term in zip(self.at(n), window, strict=False):
            total = total + weight * term
        return scalar_of(total) if isinstance(total, Ratio) else total

    def after(self, inner: Operator) -> tuple[Operator, Ratio]:
        """The product self * inner, as `normalised` returns it."""
        sums = [self.ring.constant(0)] * (self.order + inner.order + 1)
        for i, outer_poly in enumerate(self.coefficients):
            for j, inner_poly in enumerate(inner.coefficients):
                sums[i + j] = sums[i + j] + outer_poly * shift(inner_poly, N, i)
        return Operator.normalised([Ratio.of(poly) for poly in sums])

    def without_right_shift(self) -> Operator:
        """The M with self = N^j M whose lowest coefficient is not 0."""
        lowest = next(i for i, poly in enumerate(self.coefficients) if poly)
        return Operator(tuple(shift(poly, N, -lowest) for poly in self.coefficients[lowest:])) if lowest else self

    def remainders(self) -> Iterator[list[Ratio]]:
        """N^0, N^1, ... modulo this operator: each far term of a solution in terms of its window."""
        zero = Ratio.constant(0, self.ring)
        vector = [zero + int(i == 0) for i in range(self.order)]
        while True:
            yield vector
            vector = self.next_remainder(vector)

    def next_remainder(self, vector: Sequence[Ratio]) -> list[Ratio]:
        *moved, top = [vector[0] * 0, *(entry.shifted(N, 1) for entry in vector)]
        top /= self.coefficients[-1]
        return [entry - top * poly for entry, poly in zip(moved, self.coefficients, strict=False)]

    def remainder_of(self, other: Operator) -> list[Ratio]:
        """`other` modulo this operator, of order at least 1. It is zero for a left multiple."""
        total = [Ratio.constant(0, self.ring)] * self.order
        for poly, vector in zip(other.coefficients, self.remainders(), strict=False):
            total = [x + y * poly for x, y in zip(total, vector, strict=True)]
        return total

    @cached_property
    def root_scale(self) -> int:
        """About the size of the largest singularity, past which growth settles.

        A large factor that the two outer coefficients share up to a shift is only an apparent one.
        """
        lead, last = self.dense[-1], next(poly for poly in self.dense if poly)
        for step in range(-self.order, self.order + 1):
            shared = last.gcd(lead(fmpz_poly([step, 1])))
            if shared.degree() > 3:
                lead, last = lead // shared(fmpz_poly([-step, 1])), last // shared
        return int(2 ** min(60, max(map(_log_root_size, (lead, last))))) + 1


def _log_root_size(poly: fmpz_poly) -> float:
    """Fujiwara's estimate, after Graeffe's squaring of the roots has taken out most of its slack."""
    for _ in range(3):
        poly = fmpz_poly((poly * poly(fmpz_poly([0, -1]))).coeffs()[::2])
    lead, *rest = [c.bit_length() for c in reversed(poly.coeffs())] or [0]
    return max(((size - lead) / (8 * i) for i, size in enumerate(rest, 1) if size), default=0)
