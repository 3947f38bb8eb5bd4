"""Quotients of rising factorials as rational functions of t, by their order at each integer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...algebra.polynomials import degree, factors_of, make_primitive, names_in, specialise, substitute, to_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.rings import K, N, Poly, variable
from ...evidence import NoProofError
from ..summands import Linear, Term


class Mark(NamedTuple):
    """The integer slope*n + offset. Marks compare as they do for large n."""

    slope: int
    offset: int

    def at(self, n: int) -> int:
        return self.slope * n + self.offset

    @property
    def mirrored(self) -> Mark:
        """The first integer of -t, where t runs below this mark."""
        return Mark(-self.slope, 1 - self.offset)


class Band(NamedTuple):
    """The integers from `low` up to, and without, `high`."""

    low: Mark
    high: Mark
    order: int


Jumps = tuple[tuple[Mark, int], ...]
"""The order at an integer is the sum of the jumps at the marks up to it. They add up to 0."""


def collected(jumps: Iterable[tuple[Mark, int]]) -> Jumps:
    total = Counter[Mark]()
    for mark, jump in jumps:
        total[mark] += jump
    return tuple(sorted(item for item in total.items() if item[1]))


def bands_of(jumps: Jumps) -> list[Band]:
    orders = accumulate(jump for _, jump in jumps)
    return [Band(low, high, order) for ((low, _), (high, _)), order in zip(pairwise(jumps), orders, strict=False)]


@dataclass(frozen=True)
class RationalTerm:
    """R(n,t) = polynomial(n,t) times the product of (t - u)^order(u) over the integers u. t is the ring's k.

    >>> from ..examples import RING
    >>> k, n = RING.gens()
    >>> gutnik = RationalTerm(collected([(Mark(-1, 0), -2), (Mark(0, 1), 4), (Mark(1, 1), -2)]), k**0)
    >>> [band.order for band in gutnik.bands], gutnik.degree
    ([-2, 2], Mark(slope=0, offset=-2))
    """

    jumps: Jumps
    polynomial: Poly

    @staticmethod
    def split(term: Term) -> tuple[RationalTerm, Term]:
        """Its part in k, but for x^k, and the part that is free of k. The polynomial has coprime integers."""
        moving = [(line, power) for line, power in term.factorials if line.b]
        if any(line.b != 1 or not line.is_integral for line, _ in moving) or sum(e for _, e in moving) != 0:
            raise NoProofError("the factorials do not make a rational function whose zeros and poles are integers")
        jumps = [(Mark(-line.a, -int(line.c)), power) for line, power in moving]
        polynomial, rest = term.rational.num**0, term.rational
        for side, poly in ((1, term.rational.num), (-1, term.rational.den)):
            for factor, times in (each for each in factors_of(poly) if K in names_in(each[0])):
                if (root := _integer_root(factor)) is not None:
                    jumps += [(root, side * times), (root._replace(offset=root.offset + 1), -side * times)]
                    factor = factor / factor.derivative(K)
                elif side > 0:
                    factor = make_primitive([factor**0, factor])[1]
                    polynomial *= factor**times
                else:
                    raise NoProofError("the term has a pole that is no integer")
                rest /= Ratio.of(factor) ** (side * times)
        fixed = tuple(item for item in term.factorials if not item[0].b)
        return RationalTerm(collected(jumps), polynomial), replace(term, rational=rest, x=rest**0, factorials=fixed)

    @cached_property
    def bands(self) -> list[Band]:
        return bands_of(self.jumps)

    @property
    def poles(self) -> list[Band]:
        return [band for band in self.bands if band.order < 0]

    @property
    def degree(self) -> Mark:
        """For all but finitely many n. At those it is smaller."""
        offset = degree(self.polynomial, K) - sum(jump * mark.offset for mark, jump in self.jumps)
        return Mark(-sum(jump * mark.slope for mark, jump in self.jumps), offset)

    @property
    def factor_count(self) -> int:
        """How many linear factors each step of n adds."""
        return sum(abs(band.order) * (band.high.slope - band.low.slope) for band in self.bands)

    def settled_from(self, *others: Mark) -> int:
        """An n from which all the marks lie in their final order."""
        marks = sorted({*(mark for mark, _ in self.jumps), *others})
        gaps = ((high.slope - low.slope, low.offset - high.offset) for low, high in pairwise(marks))
        return max([0, *(-(-lag // gain) for gain, lag in gaps if gain)])

    def jumps_at(self, n: int) -> list[tuple[int, int]]:
        return [(mark.at(n), jump) for mark, jump in self.jumps]

    def polynomial_at(self, n: int) -> fmpq_poly:
        return to_univariate(specialise(self.polynomial, {N: n}), K)

    def zone(self, start: Mark, least: int) -> tuple[Mark, Mark]:
        """How far the start of a sum can move over zeros of at least that order."""
        low = high = start
        for band in reversed(self.bands):
            low = band.low if band.order >= least and band.low < low <= band.high else low
        for band in self.bands:
            high = band.high if band.order >= least and band.low <= high < band.high else high
        return low, high

    @property
    def mirror_sign(self) -> int:
        """If R(c - t) is R(t) or -R(t) for an integer c, the sign where the degree of its product is even. Else 0."""
        if not self.jumps:
            return 0
        first, last = self.jumps[0][0], self.jumps[-1][0]
        slope, offset = first.slope + last.slope, first.offset + last.offset
        if collected((Mark(slope - x.slope, offset - x.offset), -jump) for x, jump in self.jumps) != self.jumps:
            return 0
        k, n = (variable(self.polynomial.context(), name) for name in (K, N))
        image = substitute(self.polynomial, {K: slope * n + offset - 1 - k, N: n})
        return 1 if image == self.polynomial else -1 if image == -self.polynomial else 0


def _integer_root(factor: Poly) -> Mark | None:
    if factor.total_degree() != 1:
        return None
    monic = factor / factor.derivative(K)
    if any(fmpq(c).q != 1 for c in monic.coeffs()):
        return None
    line = Linear.of(monic)
    return Mark(-line.a, -int(line.c))
