"""The t-transformed term along a line, on which n and k are linear in m: a kernel times a Laurent series in t.

The index m is the ring's n.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..algebra.polynomials import Factors, past_roots
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly, Ring, T, variable, without
from .laurent_expansions import Series, Truncated
from .summands import Linear, Term
from .taylor_coefficients import Kernel, KernelFactor


class Point(NamedTuple):
    """weight(m) times the term, with `rational` in the place of its rational factor, where m = 0 is at (n, k)."""

    weight: Poly
    rational: Ratio
    n: int
    k: int


class Expansion(NamedTuple):
    """Coefficients by power of t. They are those of the function at each integer m >= since."""

    coefficients: dict[int, Ratio]
    since: int


class _Rising:
    """RF(z, slope*m + count)^power = (RF(z, slope*m) RF(z + slope*m, count))^power. This is its second factor."""

    def __init__(self, argument: Linear, power: int, slope: int, ring: Ring) -> None:
        self.argument, self.power, self._slope = argument, power, slope
        self._start = argument.origin.polynomial(ring) + argument.b * variable(ring, T) + slope * variable(ring, N)
        self._meets_zero = argument.is_integral and not slope

    def valuation(self, count: int) -> int:
        return -self.power if self._meets_zero and count < 0 else 0

    def regular_from(self, count: int) -> int:
        """An m from which none of its denominators vanishes at t = 0, unless it always does."""
        if not (self._slope and self.argument.is_integral):
            return 0
        if self._slope < 0:
            return max(count, 0) // -self._slope + 1
        return (-count - 1) // self._slope + 1 if self.power > 0 else 0

    def between(self, one: int, other: int) -> list[Poly]:
        """The factors that it has at the larger count and lacks at the smaller. One that is b t counts as b."""
        steps = range(min(one, other), max(one, other))
        factors = [self._start.derivative(T) if self._meets_zero and j == -1 else self._start + j for j in steps]
        return factors * abs(self.power)


class _Share(NamedTuple):
    point: Point
    counts: list[int]
    valuation: int
    above: Series
    below: Series


class TermOnLine:
    """With n = n_slope*m + const and k = k_slope*m + const. The ring is that of t, m and the parameters."""

    def __init__(self, term: Term, n_slope: int, k_slope: int, ring: Ring) -> None:
        self._term, self._slopes, self._ring = term, (n_slope, k_slope), ring
        slopes = [argument.a * n_slope + argument.b * k_slope for argument, _ in term.factorials]
        self._risings = [_Rising(*each, slope, ring) for each, slope in zip(term.factorials, slopes, strict=True)]
        base = (term.x**k_slope * term.y**n_slope).in_ring(without(ring, T))
        self.kernel, beside = _kernel(base, term, slopes, ring)
        self._beside = [(Series.of(factor), power) for factor, power in beside]

    def expand(self, points: Sequence[Point], top: int) -> Expansion:
        """The sum of these over the kernel, through t^top. Most begin with a higher power, and cost next to nothing."""
        m, (n_slope, k_slope) = variable(self._ring, N), self._slopes
        shared = sum(series.valuation * power for series, power in self._beside)
        since, shares = 0, []
        for point in points:
            counts = [rising.argument.count(point.n, point.k) for rising in self._risings]
            line = (k_slope * m + point.k, n_slope * m + point.n)
            below = Series.on_line(point.rational.den, line)
            since = past_roots(below.lead, N, max([since, *map(_Rising.regular_from, self._risings, counts)]))
            valuation = shared + sum(map(_Rising.valuation, self._risings, counts)) - below.valuation
            if valuation <= top and valuation + (above := Series.on_line(point.rational.num, line)).valuation <= top:
                shares.append(_Share(point, counts, valuation + above.valuation, above, below))
        if not shares:
            return Expansion({}, since)
        lowest = min(share.valuation for share in shares)
        return Expansion(dict(enumerate(self._sum(shares, lowest, top + 1 - lowest), lowest)), since)

    def _sum(self, shares: Sequence[_Share], lowest: int, length: int) -> list[Ratio]:
        """The risings are taken out at counts from which every share has only a polynomial more."""
        term, ring, t = self._term, self._ring, variable(self._ring, T)
        columns = zip(self._risings, zip(*(share.counts for share in shares), strict=True), strict=True)
        common = [min(counts) if rising.power > 0 else max(counts) for rising, counts in columns]
        terms = []
        for point, counts, valuation, numerator, denominator in shares:
            own = length - (valuation - lowest)
            constant = (term.x**point.k * term.y**point.n).in_ring(ring)
            more = (factor for each in map(_Rising.between, self._risings, common, counts) for factor in each)
            above = [point.weight * constant.num, numerator.unit(own), *more]
            series, scale = Truncated.quotient(above, [denominator.unit(own)], t**own)
            terms.append(Truncated(series * t ** (valuation - lowest), scale * constant.den))
        total = Truncated.sum(terms)
        sides: dict[bool, list[Poly]] = {True: [], False: []}
        for rising, count in zip(self._risings, common, strict=True):
            sides[(count >= 0) == (rising.power > 0)] += rising.between(0, count)
        for each, power in self._beside:
            sides[power > 0] += [each.unit(length)] * abs(power)
        series, scale = Truncated.quotient([*sides[True], total.above], sides[False], t**length)
        return Truncated(series, scale * total.scale).coefficients(length)


def _kernel(base: Ratio, term: Term, slopes: Sequence[int], ring: Ring) -> tuple[Kernel, Factors]:
    """base^m times the RF(z, slope*m) of the term's factorials, as a kernel and some factors beside it."""
    t, m = variable(ring, T), variable(ring, N)
    beside: Factors = []
    risings: Counter[KernelFactor] = Counter()
    number = fmpq(1)
    for (argument, power), slope in zip(term.factorials, slopes, strict=True):
        if slope == 0:
            continue
        origin, b = argument.origin, argument.b
        number *= fmpq(slope) ** (slope * power)
        if slope < 0:
            # RF(z, -j) = (-1)^j / RF(1 - z, j), and a start 1 - z without a constant must be moved up by 1.
            if origin.c == 1:
                z = origin.polynomial(ring) + b * t
                beside += [(1 - z, -power), (1 - z - slope * m, power)]
            origin, b, slope, power = (-origin).origin, -b, -slope, -power
        for j in range(slope):  # Gauss's multiplication formula
            start = Linear(0, 0, (origin.c + j) / slope, tuple((x, p / slope) for x, p in origin.parameters))
            risings[KernelFactor(start, fmpq(b, slope))] += power
    return Kernel.of(base * number, risings), beside
