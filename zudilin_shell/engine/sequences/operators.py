"""Linear recurrence operators with polynomial coefficients, and their arithmetic."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import count, zip_longest
from typing import Any

from flint import fmpq, fmpz, fmpz_poly, nmod_poly

from ..algebra.dense_polynomials import composed, without_common_factor
from ..algebra.polynomials import (
    degree,
    from_univariate,
    integer_roots,
    make_primitive,
    names_in,
    past_roots,
    shift,
    to_univariate,
)
from ..algebra.rational_functions import Ratio, Scalar, clear_denominators, scalar_of, value_at
from ..algebra.rings import N, Poly, Ring, ring_of, variable

_LONG = 16
_EARLY = 40
_STEEP_DEGREE = 64


@dataclass(frozen=True)
class Operator:
    """sum_i coefficients[i](n) N^i, where N shifts the index n. The ring has that index and the parameters alone.

    The product is composition, so N*n = (n + 1)*N. Only the operator 0 has the leading coefficient 0.

    >>> n, N = index_and_shift()
    >>> print(N * n - n * N)
    N
    >>> print((N - 1) * (N - n))
    N^2 + (-n - 2)*N + (n)
    """

    coefficients: tuple[Poly, ...]
    index: str = N

    @staticmethod
    def one(ring: Ring, index: str = N) -> Operator:
        return Operator((ring.constant(1),), index)

    @staticmethod
    def of_dense(polys: Sequence[fmpz_poly], ring: Ring, index: str = N) -> Operator:
        operator = Operator(tuple(from_univariate(poly, ring, index) for poly in polys), index)
        vars(operator)["dense"] = tuple(polys)
        return operator

    @staticmethod
    def normalised(coefficients: Sequence[Ratio], index: str = N) -> tuple[Operator, Ratio]:
        """The operator with coprime coefficients over Z, and the factor that turns the given one into it."""
        polys = make_primitive(clear_denominators(coefficients)[0])
        return Operator(tuple(polys), index), Ratio.of(polys[-1]) / coefficients[-1]

    def primitive(self) -> tuple[Operator, Ratio]:
        """As `normalised`, for an operator that is not 0."""
        return Operator.normalised([Ratio.of(poly) for poly in self.coefficients], self.index)

    def primitive_product(self, inner: Operator, least: int) -> tuple[Operator, int]:
        """The primitive part of self * inner, both over Z, and an n >= least past the roots of the factor it lacks."""
        if not (self.is_numeric and inner.is_numeric):
            product, scale = (self * inner).primitive()
            return product, past_roots(scale.den, self.index, least)
        sums = composed(self.dense, inner.dense)
        polys = without_common_factor(sums)
        if polys[-1].leading_coefficient() < 0:
            polys = [-poly for poly in polys]
        roots = _integer_roots(sums[-1] // polys[-1], least >= 0)
        return Operator.of_dense(polys, self.ring, self.index), max([least, *(n + 1 for n in roots)])

    def with_coefficients(self, polys: Sequence[Poly]) -> Operator:
        """An operator in the same index, without leading zeros."""
        order = max((i for i, poly in enumerate(polys) if poly), default=0)
        return Operator(tuple(polys[: order + 1]), self.index)

    def __reduce__(self) -> tuple[Any, ...]:
        """Dense coefficients are several times as quick to write, and nothing else that was cached is needed."""
        if "dense" in vars(self):
            return Operator.of_dense, (self.dense, self.ring, self.index)
        return Operator, (self.coefficients, self.index)

    def _lift(self, other: Operator | Poly | int) -> Operator:
        if not isinstance(other, Operator):
            return Operator((self.ring.constant(0) + other,), self.index)
        if other.index != self.index:
            raise ValueError(f"one operator shifts {self.index}, and the other {other.index}")
        return other

    def __bool__(self) -> bool:
        return any(self.coefficients)

    def __neg__(self) -> Operator:
        return self.with_coefficients([-poly for poly in self.coefficients])

    def __add__(self, other: Operator | Poly | int) -> Operator:
        pairs = zip_longest(self.coefficients, self._lift(other).coefficients, fillvalue=self.ring.constant(0))
        return self.with_coefficients([mine + theirs for mine, theirs in pairs])

    __radd__ = __add__

    def __sub__(self, other: Operator | Poly | int) -> Operator:
        return self + -other

    def __rsub__(self, other: Poly | int) -> Operator:
        return -self + other

    def __mul__(self, other: Operator | Poly | int) -> Operator:
        inner = self._lift(other)
        sums = [self.ring.constant(0)] * (self.order + inner.order + 1)
        for i, outer_poly in enumerate(self.coefficients):
            for j, inner_poly in enumerate(inner.coefficients if outer_poly else ()):
                sums[i + j] = sums[i + j] + outer_poly * shift(inner_poly, self.index, i)
        return self.with_coefficients(sums)

    def __rmul__(self, other: Poly | int) -> Operator:
        return self._lift(other) * self

    def __pow__(self, power: int) -> Operator:
        if power < 0:
            raise ValueError("an operator has no inverse")
        return reduce(Operator.__mul__, [self] * power, self._lift(1))

    def __str__(self) -> str:
        terms = []
        for i, poly in enumerate(self.coefficients):
            factors = [f"({poly})"] * (not poly.is_one()) + ["N" if i == 1 else f"N^{i}"] * (i > 0)
            terms += ["*".join(factors) or "1"] if poly else []
        return " + ".join(reversed(terms)) or "0"

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @cached_property
    def degree(self) -> int:
        return max(degree(poly, self.index) for poly in self.coefficients)

    @property
    def is_steep(self) -> bool:
        """Whether its terms are long, and most of each step cancels, as in a long direction of a matrix field."""
        return self.degree >= _STEEP_DEGREE

    @property
    def ring(self) -> Ring:
        return self.coefficients[0].context()

    @cached_property
    def is_numeric(self) -> bool:
        return all(names_in(poly) <= {self.index} for poly in self.coefficients)

    @cached_property
    def dense(self) -> tuple[fmpz_poly, ...]:
        """The coefficients of an operator over Z without parameters."""
        polys = [to_univariate(poly, self.index) for poly in self.coefficients]
        assert all(poly.denom() == 1 for poly in polys)
        return tuple(poly.numer() for poly in polys)

    @cached_property
    def singularities(self) -> list[int]:
        """The n at which the recurrence does not give the next term."""
        return self._roots(-1, natural=False)

    @cached_property
    def _natural_singularities(self) -> list[int]:
        return self.roots_from(-1, 0)

    def roots_from(self, i: int, least: int) -> list[int]:
        """The integers, from `least` on, at which one coefficient vanishes."""
        return [n for n in self._roots(i, natural=least >= 0) if n >= least]

    def _roots(self, i: int, *, natural: bool) -> list[int]:
        poly = self.coefficients[i]
        if not self.is_numeric or len(poly) < _LONG:
            return integer_roots(poly, self.index)
        dense = self.dense[i] if "dense" in vars(self) else to_univariate(poly, self.index).numer()
        return _integer_roots(dense, natural)

    def regular_from(self, least: int) -> int:
        return max([least, *(n + 1 for n in (self._natural_singularities if least >= 0 else self.singularities))])

    def at(self, n: int) -> list[Scalar]:
        if self.is_numeric:
            return [fmpq(poly(n)) for poly in self.dense]
        return [value_at(poly, {self.index: n}) for poly in self.coefficients]

    def apply(self, n: int, window: Sequence[Scalar]) -> Scalar:
        """The value at n of the operator applied to a sequence with these terms from n on."""
        total: Scalar = fmpq(0)
        for weight, term in zip(self.at(n), window, strict=False):
            total = total + weight * term
        return scalar_of(total) if isinstance(total, Ratio) else total

    def without_right_shift(self) -> Operator:
        """The M with self = N^j M whose lowest coefficient is not 0."""
        lowest = next(i for i, poly in enumerate(self.coefficients) if poly)
        if not lowest:
            return self
        return self.with_coefficients([shift(poly, self.index, -lowest) for poly in self.coefficients[lowest:]])

    def remainders(self) -> Iterator[list[Ratio]]:
        """N^0, N^1, ... modulo this operator: each far term of a solution in terms of its window."""
        zero = Ratio.constant(0, self.ring)
        vector = [zero + int(i == 0) for i in range(self.order)]
        while True:
            yield vector
            vector = self.next_remainder(vector)

    def next_remainder(self, vector: Sequence[Ratio]) -> list[Ratio]:
        *moved, top = [vector[0] * 0, *(entry.shifted(self.index, 1) for entry in vector)]
        top /= self.coefficients[-1]
        return [entry - top * poly for entry, poly in zip(moved, self.coefficients, strict=False)]

    def remainder_of(self, other: Operator) -> list[Ratio]:
        """`other` applied to a solution of this operator, of order at least 1, in terms of its window."""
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


def index_and_shift(ring: Ring | None = None, index: str = N) -> tuple[Poly, Operator]:
    """n and N, from which every operator is made."""
    ring = ring_of(index) if ring is None else ring
    return variable(ring, index), Operator((ring.constant(0), ring.constant(1)), index)


def _integer_roots(poly: fmpz_poly, natural: bool) -> list[int]:
    """Without factoring: they are among the roots modulo a prime above twice Fujiwara's bound."""
    if natural and len({c > 0 for c in poly(fmpz_poly([_EARLY, 1])).coeffs() if c}) == 1:  # Descartes' rule of signs
        return [n for n in range(_EARLY + 1) if not poly(n)]
    lead, *rest = [c.bit_length() for c in reversed(poly.coeffs())]
    bits = 2 + max([0, *(math.ceil((size - lead + 1) / i) for i, size in enumerate(rest, 1))])
    if bits > 60:
        return sorted(int(root) for root, _ in poly.roots())
    prime = next(p for p in count(2**bits + 1, 2) if fmpz(p).is_prime() and poly.leading_coefficient() % p)
    residues = (int(root) for root, _ in nmod_poly(poly, prime).roots())
    return sorted(n for n in (r - prime if 2 * r > prime else r for r in residues) if not poly(n))


def _log_root_size(poly: fmpz_poly) -> float:
    """Fujiwara's estimate, after Graeffe's squaring of the roots has taken out most of its slack."""
    for _ in range(3):
        poly = fmpz_poly((poly * poly(fmpz_poly([0, -1]))).coeffs()[::2])
    lead, *rest = [c.bit_length() for c in reversed(poly.coeffs())] or [0]
    return max(((size - lead) / (8 * i) for i, size in enumerate(rest, 1) if size), default=0)
