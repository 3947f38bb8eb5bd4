"""The exponent of a large prime in the forms of a series: Lemmas S1 to S4 of docs/proofs.md.

The level of a residue class is the sum of R's orders over it. Classes between neighbouring marks make an arc.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations, groupby
from typing import NamedTuple

from flint import fmpq

from ...algebra.valuations import valuation
from ...summation.rational.bands import Jumps, Mark, RationalTerm, bands_of, collected
from ..prefactors import Prefactor, factored
from ..step_laws import Exponents, Stretch, stretches


def smoothed(jumps: Jumps) -> Jumps:
    """Among marks of one slope, the least order is kept throughout. The zeros that go join the polynomial."""
    found, order = [], 0
    for _, group in groupby(jumps, key=lambda item: item[0].slope):
        marks, sizes = zip(*group, strict=True)
        orders = list(accumulate(sizes, initial=order))
        found += [(marks[0], min(orders) - order), (marks[-1], orders[-1] - min(orders))]
        order = orders[-1]
    return collected(found)


class Reason(NamedTuple):
    """The valuation of the prefactor, the least level, the gain, and the best bound with Lemma S4."""

    front: int
    level: int
    gain: int
    best: int


class SeriesSavings:
    """Lower bounds on the valuation of the rational part of the sum of z^k R^(j)(k)/j! over k >= start.

    >>> from ...summation.examples import RING
    >>> jumps = collected([(Mark(-1, 0), -2), (Mark(0, 1), 4), (Mark(1, 1), -2)])  # Gutnik's.
    >>> SeriesSavings(RationalTerm(jumps, RING.constant(1)), Mark(0, 1), fmpq(1), 1, Prefactor()).steps()
    [(Fraction(0, 1), Exponents(periodic=3, first=0))]
    """

    def __init__(self, function: RationalTerm, start: Mark, z: fmpq, j: int, prefactor: Prefactor) -> None:
        self.z, self.j, self.prefactor, self.degree = z, j, prefactor, function.degree
        self.jumps, self.zone = smoothed(function.jumps), function.zone(start, j + 1)
        self._poles = [band for band in bands_of(self.jumps) if band.order < 0]
        self.may_gain = z == 1 and self.zone[0].slope < self.zone[1].slope
        self._scale = 4 * (self.margin + max(abs(mark.offset) for mark in self.marks))

    @property
    def marks(self) -> list[Mark]:
        return [*(mark for mark, _ in self.jumps), *self.zone]

    @property
    def slopes(self) -> set[int]:
        """The bounds change only where one of these times n/p is an integer."""
        gaps = {a.slope - b.slope for a, b in combinations(self.marks, 2)}
        return {*gaps, self.degree.slope, *(slope for slope, _ in self.prefactor.factorials)} - {0}

    @property
    def margin(self) -> int:
        """How far the offsets can move such a place, in residues modulo p."""
        offsets = [mark.offset for mark in self.marks]
        return max(max(offsets) - min(offsets), abs(self.degree.offset) + self.j + 2)

    def arcs(self, n: int, p: int) -> list[tuple[int, int]]:
        """The first residue and the level of each, round the circle."""
        places = [(mark.at(n), jump) for mark, jump in self.jumps]
        level, found = sum(jump * ((-1 - place) // p) for place, jump in places), []
        for residue, jump in sorted((place % p, jump) for place, jump in places):
            level += jump
            found.append((residue, level))
        return found or [(0, 0)]

    def gain(self, levels: list[int], n: int, p: int) -> int:
        """Lemmas S2 and S3: what cancels between the classes."""
        lowest = min(levels)
        if not self.may_gain or levels.count(lowest) > 1 or self.degree.at(n) - p * lowest > p - 2:
            return 0
        rises = sum(before <= 0 < after for before, after in zip(levels, levels[1:] + levels[:1], strict=True))
        return 2 if self.degree.slope == 0 and lowest == -1 and self.j > 0 and rises == 1 else 1

    def termwise(self, arcs: list[tuple[int, int]], n: int, p: int) -> int:
        """Lemma S4: a pole within p of the start brings no p into its harmonic numbers."""
        start, bounds = self.zone[0].at(n), []
        level_at_start = max((arc for arc in arcs if arc[0] <= start % p), default=arcs[-1])[1]
        poles = [(band.low.at(n), band.high.at(n)) for band in self._poles]
        for residue, level in (*arcs, (start % p, level_at_start)):
            inside = [pole for low, high in poles if (pole := low + (residue - low) % p) < high]
            if inside:
                bounds.append(level - self.j if min(inside) < start - p else max(level + 1, 0))
        if (degree := self.degree.at(n)) >= 0:
            has_bernoulli = self.z == 1 and degree - self.j + 1 >= p - 1
            bounds.append(max(min(level for _, level in arcs) - self.j, -int(has_bernoulli)))
        return min(bounds, default=0)

    def _reason(self, a: int, b: int) -> Reason:
        """At n/p = a/b, for large n."""
        n, p = self._scale * a, self._scale * b
        arcs = self.arcs(n, p)
        levels = [level for _, level in arcs]
        lowest, gain = min(levels), self.gain(levels, n, p)
        return Reason(self.prefactor.level(n, p), lowest, gain, max(lowest - self.j + gain, self.termwise(arcs, n, p)))

    @cached_property
    def reasons(self) -> list[Stretch[Reason]]:
        return stretches(self.slopes, self._reason)

    def exponents(self, reason: Reason) -> Exponents:
        return Exponents(self.j - reason.front - reason.level - reason.gain, -reason.front - reason.best)

    def steps(self) -> list[Stretch[Exponents]]:
        return [(low, self.exponents(reason)) for low, reason in self.reasons]

    def powers(self) -> dict[int, Fraction]:
        """Lemma S5, for the primes in z and 1 - z."""
        z, found = self.z, {}
        for p in factored(z.p * z.q * (z.q - z.p)) if z != 1 else ():
            step, pole = valuation(z, p), valuation(z / (1 - z), p)
            ends = []
            for start in self.zone:
                slopes = [start.slope * step, *(band.low.slope * step for band in self._poles[:1])]
                ends.append(min(*slopes, start.slope * step + max(0, self.degree.slope) * pole))
            found[p] = Fraction(-max(ends))
        return self.prefactor.cleared(found)
