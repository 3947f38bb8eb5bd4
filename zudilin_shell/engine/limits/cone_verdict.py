"""Proved verdicts: B is in the cone of a dominant root, or A is and B cannot be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from flint import acb, arb, arb_mat, ctx, fmpq

from ..constants.decimals import log2_of
from ..evidence import Evidence
from ..sequences.operators import Operator
from ..sequences.orbits import Orbit, OutOfReachError
from .cone import Cone, find_cone
from .formal_verdict import formal_verdict
from .verdicts import Rate, Verdict, is_tight

_LEAST_GAIN = 2**-17
_LEAST_JOINT_BITS = 400
_SPARE_BITS = 512
_SHORT_WAY = 48
_FARTHEST_MEASURE = 4096
_MOST_MEASURED_BITS = 2**22


def usable_cone(orbit: Orbit) -> Cone | None:
    """None also where its enclosures would take too many terms."""
    cone = find_cone(orbit.operator, orbit.first, orbit.stepper.affordable_steps)
    return None if cone is None or cone.bits_per_term < _LEAST_GAIN else cone


def cone_verdict(orbit: Orbit, cone: Cone, b_operator: Operator, guard: int) -> Verdict | None:
    # A faint dominant part shows by this n. One that is missed costs the proof, not the verdict.
    last = min(orbit.stepper.affordable_steps, 4 * cone.since + 64 + math.ceil(guard / cone.bits_per_term))
    if cone.excludes(b_operator):
        return Verdict("none", Evidence.PROVED, "A outgrows B") if _entry(orbit, cone, 0, last) else None
    if (entry := _entry(orbit, cone, 1, last)) is None:
        return None
    return InCone("exponential", Evidence.PROVED, "one root dominates, and B follows it", orbit, cone, guard, *entry)


def _entry(orbit: Orbit, cone: Cone, column: int, last: int) -> tuple[int, int] | None:
    """An n at which one solution is in the cone, and the precision that it cost to get there."""
    n = cone.since
    with suppress(OutOfReachError):
        while any(orbit.exact_window(column)):
            # The terms in one window can differ by a power of n each.
            if cone.holds(orbit.accurately(partial(orbit.window, n, column), n, 64 + 48 * orbit.operator.order), n):
                return n, orbit.loss(n)
            if n >= last:
                break
            n = min(2 * n, last)
    return None


@dataclass(frozen=True)
class InCone(Verdict):
    """B is in the cone from `entry` on. `loss` is the precision that it cost to get there."""

    orbit: Orbit
    cone: Cone
    guard: int
    entry: int
    loss: int

    def _enclose(self, bits: int) -> arb:
        # The way to the cone has to be gone anyway, and a little more of it may save going twice.
        bits = max(bits, min(_SPARE_BITS, int(self.entry * min(self.cone.bits_per_term, 1) / 4)))
        loss, spare = self.loss, 16
        while not is_tight(ball := self._run(bits, spare, bits + bits // 100 + loss + 64), bits):
            loss, spare = 2 * loss + bits // 2 + 64, 2 * spare
        return ball

    def glance(self) -> arb:
        """A rough enclosure, from no more of the way than has been gone, unless that is very short."""
        orbit, n = self.orbit, max(self.entry, _SHORT_WAY)
        with suppress(OutOfReachError):
            terms = orbit.accurately(lambda: [*orbit.window(n, 0), *orbit.window(n, 1)], n, 64)
            with ctx.workprec(self.cone.precision):
                return self.cone.enclose(arb_mat(2, orbit.operator.order, terms).transpose(), n)
        return arb.nan()

    def limits_of(self, windows: Sequence[Sequence[fmpq]], bits: int) -> list[arb]:
        """The limits of other solutions over B, from their windows at the orbit's first n, in one run.

        They have about that many bits, or as many as a search can afford.
        """
        orbit, gain = self.orbit, min(self.cone.bits_per_term, 64)
        steps = min(math.ceil(bits / gain), max(orbit.stepper.affordable_steps, math.ceil(_LEAST_JOINT_BITS / gain)))
        joint = Orbit(orbit.operator, orbit.first, [*windows, orbit.exact_window(1)])
        with ctx.workprec(math.ceil(steps * gain) + 2 * self.loss + 256 + 32 * orbit.operator.order):
            *columns, b = next(joint.states_at([self.entry + steps])).transpose().tolist()
            return [self.cone.enclose(arb_mat([a, b]).transpose(), self.entry + steps) for a in columns]

    def depth(self) -> int:
        orbit, n, early = self.orbit, self.entry, 0.0
        with suppress(OutOfReachError):
            a, b = (max(map(log2_of, orbit.accurately(partial(orbit.window, n, i), n, 8))) for i in (0, 1))
            early = b - a
        return 512 + math.ceil(max(0.0, early) + n * min(self.cone.bits_per_term, 16))

    def settled(self) -> float:
        return max(self.entry, 1 / self.cone.bits_per_term)

    def _run(self, bits: int, spare: int, precision: int) -> arb:
        """Go on until the ball is tight, or rounding errors keep it from shrinking."""
        gain, ball = self.cone.bits_per_term, arb.nan()
        n = self.entry + math.ceil((bits + spare) / gain)
        with ctx.workprec(precision):
            state_at = self.orbit.walk()
            while True:
                earlier, ball = ball, self.cone.enclose(state_at(n), n)
                if not ball.is_finite() or (earlier.is_finite() and not ball.rad() < earlier.rad()):
                    return earlier
                if is_tight(ball, bits):
                    return ball
                missing = log2_of(ball.rad()) + bits + spare
                n += n // 2 + 1 if math.isinf(gain) else math.ceil(missing / gain) + 8

    def rate(self) -> Rate | None:
        cone = self.cone
        roots = [root for root in cone.others if root != 0]
        # At order 2, where the lowest coefficient vanishes, A - cB becomes 0 for good. At a higher order it need not.
        if not roots or (self.orbit.operator.order == 2 and self.orbit.merges):
            return Rate(Evidence.PROVED if len(cone.others) == 1 else Evidence.DERIVED)
        # By Perron's theorem, a solution that does not end in zeros grows as one of the roots does.
        if len(cone.others) == 1 and not self.orbit.merges:
            return Rate(Evidence.PROVED, cone.characteristic, (cone.dominant, roots[0]))
        if self._follows(roots[0]):
            return Rate(Evidence.DERIVED, cone.characteristic, (cone.dominant, roots[0]))
        # The error seems to lack the second root, so a faint multiple of that must be ruled out.
        verdict = formal_verdict(self.orbit, self.guard)
        return verdict.rate() if isinstance(verdict, Verdict) else None

    def _follows(self, second: acb) -> bool:
        """Whether the enclosures plainly shrink as the second largest root says, and not as a smaller one does."""
        cone = self.cone
        with ctx.workprec(cone.precision):
            gain = cone.bits_per_term
            smaller = [root for root in cone.others if abs(root) < abs(second)]
            gap = min([1.0, *(float(abs(second / root).log_base(2)) for root in smaller if root != 0)])
        if gap * _FARTHEST_MEASURE < 64:
            return False
        n = max(self.entry, self.orbit.operator.root_scale, math.ceil(64 / gap))
        precision, points = math.ceil(4 * n * gain) + self.loss + 256, (n, 2 * n)
        if precision > _MOST_MEASURED_BITS or 2 * n > self.orbit.stepper.affordable_steps:
            return False
        with ctx.workprec(precision):
            balls = map(cone.enclose, self.orbit.states_at(points), points)
            radii = [log2_of(ball.rad()) if ball.is_finite() else math.nan for ball in balls]
        return abs((radii[0] - radii[1]) / n - gain) < gap / 3
