"""Verdicts from the coordinates of B, and of the error A - cB, in the formal solutions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from flint import acb, arb, ctx

from ..constants.decimals import log2_of
from ..evidence import Evidence
from ..sequences.driven_orbits import DrivenOrbit
from ..sequences.orbits import Orbit, OutOfReachError
from .coordinates import Components, FormalBasis, Ladder
from .growth import Growth, Quotient, Speed, compare, relative_period
from .verdicts import Rate, Verdict, is_tight, undecided

_FARTHEST = 2**34


class SmallInSomeClass(NamedTuple):
    """B's leading terms cancel in a residue class modulo `period`, so each class must be judged apart."""

    period: int
    error: Components

    def error_growth(self, residue: int) -> Growth | None:
        """The size in m that A - cB keeps reaching at n = period*m + residue, if its leading terms show one."""
        error, (own, classes) = self.error, _leading_terms_by_class(self.error)
        shared = math.gcd(own, self.period)
        met = (terms for i, terms in enumerate(classes) if (error.basis.n + i - residue) % shared == 0)
        stays = any(not term.contains(0) for terms in met for term in terms)
        if not stays or error.main.factorial or error.main.exponentials:
            return None
        with ctx.workprec(error.main.precision):
            return replace(error.main, base=error.main.base**self.period)


def formal_verdict(orbit: Orbit, guard: int) -> Verdict | SmallInSomeClass:
    if orbit.merges:
        return undecided(f"solutions merge at n = {orbit.merges[-1]}, which is too far to follow them")
    ladder = Ladder(orbit, guard)
    growths = ladder.growths()
    if growths and all(compare(growth, growths[0]).sign == 0 for growth in growths):
        return Verdict("none", Evidence.DERIVED, "all solutions are of one size and out of phase, so A/B oscillates")
    with suppress(OutOfReachError):
        for basis in ladder:
            if (outcome := _outcome(basis, ladder)) is not None:
                return outcome
    return undecided("as far as they could be followed, the terms do not settle the matter")


def _outcome(basis: FormalBasis, ladder: Ladder) -> Verdict | SmallInSomeClass | None:
    """The cases, in order. None means that this basis is not accurate enough to tell."""
    b = _denominator(basis)
    if not b.is_settled:
        _aim_at(b.unsure, b, ladder)
        return None
    _, error = _limit_and_error(b, b.main)
    if not error.leading:
        return None
    quotient = compare(error.main, b.main)
    if quotient.sign > 0:
        return Verdict("none", Evidence.NUMERICAL, "A outgrows B")
    if quotient.speed is None:
        return Verdict("none", Evidence.NUMERICAL, "A/B keeps oscillating")
    period, classes = _leading_terms_by_class(b)
    if any(all(term.contains(0) for term in terms) for terms in classes):
        return SmallInSomeClass(period, error)
    worse = (growth for growth in basis.growths if _would_be_worse(growth, error.main, b.main))
    if unsure := [growth for growth in worse if not error.lacks(growth)]:
        _aim_at(unsure, error, ladder)
        return None
    if quotient.speed != "exponential" and not all(map(_one_dominates, classes)):
        return undecided("B oscillates without a period, and may come closer to 0 than the error does")
    reason = "the error follows a formal solution that is smaller than B"
    return InFormalBasis(quotient.speed, Evidence.NUMERICAL, reason, ladder, b, error)


def _aim_at(unsure: list[Growth], components: Components, ladder: Ladder) -> None:
    """Where only the accuracy can tell, and not the growths' parting, it is known how much more it takes.

    Where the guard is out of reach, a faint part that was planted in given terms can still show on the way. A sum's
    guard is long for another reason, its operator's apparent singularities, and so its ladder stops at once.
    """
    if unsure and all(compare(growth, components.main).speed == "slow" for growth in unsure):
        is_of_a_sum = isinstance(components.basis.orbit, DrivenOrbit)
        ladder.aim(max(map(components.shortfall, unsure)), all_or_nothing=is_of_a_sum)


def _denominator(basis: FormalBasis, cancellation: int = 0) -> Components:
    return basis.components(lambda: basis.orbit.window(basis.n, 1), cancellation)


def _limit_and_error(b: Components, main: Growth, cancellation: int = 0) -> tuple[arb, Components]:
    """The c for which A - cB lacks B's main growth, and the components of A - cB.

    Taking out A/B at n first lets an error show that is far smaller than the series' own.
    """
    basis, ratios = b.basis, []

    def nearly_the_error() -> list[arb]:
        pairs = list(zip(basis.orbit.window(basis.n, 0), basis.orbit.window(basis.n, 1), strict=True))
        with ctx.workprec(64):
            row = max(range(len(pairs)), key=lambda i: log2_of(abs(pairs[i][1] / main.step(basis.n, i))))
        ratios.append((pairs[row][0] / pairs[row][1]).mid())
        return [x - ratios[-1] * y for x, y in pairs]

    rough = basis.components(nearly_the_error, cancellation)
    with ctx.workprec(basis.precision):
        correction = (rough.share(main) / b.share(main)).real
        shares = [x - correction * y for x, y in zip(rough.shares, b.shares, strict=True)]
    with ctx.workprec(basis.precision + ratios[-1].bits()):
        return ratios[-1] + correction, Components(basis, shares)


def _leading_terms_by_class(b: Components) -> tuple[int, list[list[acb]]]:
    """Leading growths whose quotient is periodic add up to one term in each residue class. Their period, and those."""
    groups: list[list[Growth]] = []
    for growth in b.leading:
        home = next((group for group in groups if relative_period(growth, group[0])), None)
        if home is None:
            groups.append([growth])
        else:
            home.append(growth)
    period = math.lcm(*(relative_period(growth, group[0]) or 1 for group in groups for growth in group))
    with ctx.workprec(b.basis.precision):
        terms = [[(b.share(growth), growth.base / group[0].base) for growth in group] for group in groups]
        return period, [[sum((x * turn**rho for x, turn in each), acb(0)) for each in terms] for rho in range(period)]


def _one_dominates(terms: list[acb]) -> bool:
    """Whether their sum stays clear of 0, whatever their phases."""
    sizes = [abs(term) for term in terms]
    return any(2 * size > sum(sizes, arb(0)) for size in sizes)


def _would_be_worse(hidden: Growth, error: Growth, main: Growth) -> bool:
    """Whether the verdict or the rate would change if the error held this growth too."""
    quotient = compare(hidden, error)
    return compare(hidden, main).sign >= 0 or (quotient.sign > 0 and quotient.speed != "slow")


@dataclass(frozen=True)
class InFormalBasis(Verdict):
    """The error's main growth is smaller than B's."""

    kind: Speed
    ladder: Ladder
    b: Components
    error: Components
    _limits: dict[tuple[int, int], arb] = field(default_factory=dict, init=False)

    def _error_bits(self, n: int) -> float:
        """log2 of the size that |A/B - c| is expected to have at n."""
        at_first, quotient = self._error_law
        return at_first + quotient.bits(self.b.basis.n, n)

    @cached_property
    def _error_law(self) -> tuple[float, Quotient]:
        error, b = self.error, self.b
        return log2_of(abs(error.share(error.main))) - log2_of(abs(b.share(b.main))), compare(error.main, b.main)

    def depth(self) -> int:
        return math.ceil(max(0.0, -self._error_bits(self.b.basis.n)))

    def settled(self) -> float:
        n = self.b.basis.n // 8
        while n < _FARTHEST and not (self._main_has_taken_over(n) and self._error_bits(2 * n) < self._error_bits(n)):
            n *= 2
        gain = self._error_bits(n) - self._error_bits(2 * n)
        return n if n < _FARTHEST and gain > 0.01 else math.inf

    def _main_has_taken_over(self, n: int) -> bool:
        b = self.b
        size = log2_of(abs(b.share(b.main)))
        others = [(compare(growth, b.main), x) for growth, x in zip(b.basis.growths, b.shares, strict=True)]
        return all(q.sign >= 0 or log2_of(x.abs_upper()) + q.bits(b.basis.n, n) < size - 3 for q, x in others)

    def _bases(self, bits: int) -> Iterator[FormalBasis]:
        """Far enough out, any basis gives the limit. Short of that, longer series must."""
        far = self.b.basis.n
        while far < _FARTHEST and self._error_bits(far) > -bits:
            far += far // 16
        if self.kind == "slow" or far > self.ladder.farthest:
            yield from self.ladder
        while self.kind != "slow" and far < _FARTHEST:
            yield self.b.basis.at(far)
            far += far // 2

    def _enclose(self, bits: int) -> arb:
        """The limit is solved for at two n, whose series are cut differently, and the ball holds both."""
        best = self._best[0] if self._best else arb.nan()
        with suppress(OutOfReachError):
            for basis in self._bases(bits):
                near, far = (self._limit_in(basis, n) for n in (basis.n, basis.n + basis.n // 8))
                with ctx.workprec(max(near.bits(), far.bits(), 64)):
                    ball = near.union(far)
                if ball.is_finite() and not (best.is_finite() and best.rad() < ball.rad()):
                    best = ball
                if is_tight(best, bits):
                    break
                if self.kind == "slow" and ball.is_finite():
                    self.ladder.aim(log2_of(ball.rad()) + bits - max(0.0, log2_of(ball)))
        return best

    def _limit_in(self, basis: FormalBasis, n: int) -> arb:
        """With the series of that basis. It is kept, since a request for more bits begins at the same rung."""
        if (key := (basis.series.terms, n)) not in self._limits:
            cancellation = math.ceil(max(0.0, -self._error_bits(n)))
            b = _denominator(basis if n == basis.n else basis.at(n), cancellation)
            self._limits[key] = _limit_and_error(b, self.b.main, cancellation)[0]
        return self._limits[key]

    def rate(self) -> Rate | None:
        main, error = self.b.main, self.error.main
        if self.kind != "exponential":
            return None
        if main.factorial != error.factorial:
            return Rate(Evidence.DERIVED)
        return Rate(Evidence.DERIVED, main.characteristic, (main.base, error.base))
