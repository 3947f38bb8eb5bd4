"""What the Newton polygon at infinity allows of a solution: its power of n!, its base, and its power of n."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from math import comb

from flint import fmpq

from ...algebra.polynomials import coefficient, coefficients, degree, factors_of, in_ring, shift
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, Ring, names_of, ring_of, variable, without
from ..operators import Operator
from .shift_classes import leading, sample

ROOT = "root"
_LONGEST_PERIOD = 12


def with_root(ring: Ring) -> Ring:
    """In this order, % by a monic polynomial in the root reduces fully."""
    return ring_of(N, ROOT, *names_of(without(ring, N)))


@dataclass(frozen=True)
class Base:
    """scale * root, for a root of the modulus, which is monic and irreducible. It is root - 1 for a plain base."""

    scale: Ratio
    modulus: Poly

    @property
    def degree(self) -> int:
        return degree(self.modulus, ROOT)

    def trace(self, element: Poly) -> Poly:
        """The sum over all the roots, in the ring without them."""
        root = variable(element.context(), ROOT)
        parts = (coefficient(element * root**j % self.modulus, ROOT, j) for j in range(self.degree))
        return in_ring(sum(parts, root * 0), self.scale.ring)


@dataclass(frozen=True)
class Behaviour:
    """n!^slope * base^n * n^c, for c up to one of the exponents by whole steps. These are samples."""

    slope: int
    base: Base
    exponents: tuple[fmpq, ...]


def _edges(operator: Operator) -> Iterator[tuple[fmpq, Poly]]:
    """Each slope, with its characteristic polynomial in the root."""
    ring = with_root(operator.ring)
    sizes = {i: degree(poly, N) for i, poly in enumerate(operator.coefficients) if poly}
    for slope in sorted({fmpq(sizes[i] - sizes[j], j - i) for i, j in combinations(sizes, 2)}):
        top = max(size + slope * i for i, size in sizes.items())
        first, *rest = edge = [i for i, size in sizes.items() if size + slope * i == top]
        if rest:
            terms = (in_ring(leading(operator.coefficients[i]), ring) * ring.gen(1) ** (i - first) for i in edge)
            yield slope, sum(terms, ring.constant(0))


def behaviours(operator: Operator) -> list[Behaviour]:
    """Those with plain bases come first.

    >>> from ..examples import delannoy
    >>> [(each.slope, each.base.modulus, each.exponents) for each in behaviours(delannoy())]
    [(0, root^2 - 6*root + 1, (-1/2,))]
    """
    n, found = Ratio.of(variable(operator.ring, N)), []
    for slope, characteristic in _edges(operator):
        for factor, _ in factors_of(characteristic) if slope.q == 1 else ():
            if degree(factor, ROOT) > 0:
                base = _base(factor, operator.ring)
                exponents = _exponents(twisted(operator, base.scale * n ** int(slope), base.modulus), operator.ring)
                found += [Behaviour(int(slope), base, exponents)] * bool(exponents)
    return sorted(found, key=lambda each: each.base.degree)


def _base(factor: Poly, ring: Ring) -> Base:
    *rest, lead = coefficients(factor, ROOT)
    root, size = variable(factor.context(), ROOT), len(rest)
    if size == 1:
        return Base(Ratio.of(-rest[0], lead).in_ring(ring), root - 1)
    modulus = sum((poly * lead ** (size - 1 - i) * root**i for i, poly in enumerate(rest)), root**size)
    return Base(1 / Ratio.of(in_ring(lead, ring)), modulus)


def twisted(operator: Operator, quotient: Ratio, modulus: Poly) -> list[Poly]:
    """The coefficients of the recurrence for y, where u = h y and h(n+1)/h(n) = quotient * root."""
    ring, polys, above = modulus.context(), list[Poly](), operator.ring.constant(1)
    for i, poly in enumerate(operator.coefficients):
        below = shift(quotient.den, N, i - 1)
        polys = [*(each * below for each in polys), poly * above]
        above = above * shift(quotient.num, N, i)
    return [in_ring(poly, ring) * (variable(ring, ROOT) ** i % modulus) for i, poly in enumerate(polys)]


def indicial(polys: Sequence[Poly]) -> tuple[int, Poly]:
    """(b, p) such that the operator with these coefficients takes n^c to p(c) n^(c+b) + ..."""
    n = variable(polys[0].context(), N)
    by_difference = [sum((comb(i, k) * poly for i, poly in enumerate(polys)), n * 0) for k in range(len(polys))]
    top = max(degree(poly, N) - k for k, poly in enumerate(by_difference) if poly)
    total, falling = n * 0, n * 0 + 1
    for k, poly in enumerate(by_difference):
        if poly and degree(poly, N) - k == top:
            total += leading(poly) * falling
        falling = falling * (n - k)
    return top, total


def _exponents(polys: Sequence[Poly], ring: Ring) -> tuple[fmpq, ...]:
    """The roots of the indicial polynomial that need no extension: the largest in each class modulo 1."""
    shared = reduce(Poly.gcd, coefficients(indicial(polys)[1], ROOT))
    lines = (coefficients(factor, N) for factor, _ in factors_of(shared))
    roots = sorted(sample(Ratio.of(-line[0], line[1]).in_ring(ring)) for line in lines if len(line) == 2)
    return tuple({root - root.floor(): root for root in roots}.values())


def periods(operator: Operator) -> list[int]:
    """The p for which two bases first become one in their p-th powers, as in a sequence that has p interlaced parts.

    >>> from ..operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> periods(N**3 - n), periods(N**2 - N - 1)
    ([3], [])
    """
    edges, ring = [poly for _, poly in _edges(operator)], with_root(operator.ring)

    def distinct(period: int) -> int:
        powers = (poly.resultant(variable(ring, ROOT) ** period - variable(ring, N), ROOT) for poly in edges)
        return sum(max(0, degree(factor, N)) for poly in powers for factor, _ in poly.factor_squarefree()[1])

    counts = {period: distinct(period) for period in range(1, _LONGEST_PERIOD + 1)}
    return [p for p in counts if p > 1 and all(counts[p] < counts[d] for d in range(1, p) if p % d == 0)]
