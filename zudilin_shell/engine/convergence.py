"""Verdicts on A(n)/B(n), each with the means to enclose the limit."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

from flint import acb, arb, arb_mat, ctx, fmpq, fmpz_poly

from .algebraic import refined_root
from .decimals import log2_of
from .dominance import Cone
from .evidence import Evidence
from .growth import Growth
from .splitting import Orbit

Kind = Literal["exponential", "subexponential", "slow", "none", "undecided"]


@dataclass(frozen=True)
class Rate:
    """|larger/smaller|, for two roots of a characteristic polynomial."""

    polynomial: fmpz_poly
    larger: acb
    smaller: acb
    evidence: Evidence

    def ball(self, bits: int) -> arb:
        with ctx.workprec(bits + 64):
            return abs(refined_root(self.polynomial, self.larger) / refined_root(self.polynomial, self.smaller))


@dataclass(frozen=True)
class Verdict:
    """A verdict without a limit. The subclasses have one."""

    kind: Kind
    evidence: Evidence
    reason: str
    _best: list[arb] = field(default_factory=list, init=False)

    def enclose(self, bits: int) -> arb:
        """A ball around the limit, if possible of radius 2^-bits * max(1, |limit|)."""
        if not (self._best and _tight(self._best[0], bits)):
            self._best[:] = [self._enclose(bits)]
        return self._best[0]

    def _enclose(self, bits: int) -> arb:
        return arb.nan()

    def depth(self) -> int:
        """How many bits the recurrence's own early course could make a limit small by."""
        return 0

    def rate(self) -> Rate | None:
        """None for an exponential verdict means faster than any exponential."""
        return None


@dataclass(frozen=True)
class ConstantRatio(Verdict):
    value: fmpq

    def _enclose(self, bits: int) -> arb:
        with ctx.workprec(bits + 8):
            return arb(self.value)


@dataclass(frozen=True)
class Extrapolated(Verdict):
    ball: arb

    def _enclose(self, bits: int) -> arb:
        return self.ball


def _tight(ball: arb, bits: int) -> bool:
    return ball.is_finite() and log2_of(ball.rad()) <= max(0.0, log2_of(ball)) - bits


@dataclass(frozen=True)
class InCone(Verdict):
    """B is in the cone from `entry` on. `loss` is the precision that it cost to get there."""

    orbit: Orbit
    cone: Cone
    entry: int
    loss: int

    def _enclose(self, bits: int) -> arb:
        loss, spare = self.loss, 16
        while not _tight(ball := self._run(bits, spare, bits + bits // 100 + loss + 64), bits):
            loss, spare = 2 * loss + bits // 2 + 64, 2 * spare
        return ball

    def depth(self) -> int:
        return 512 + math.ceil(self.entry * min(self.cone.bits_per_term, 16))

    def _run(self, bits: int, spare: int, precision: int) -> arb:
        """Go on until the ball is tight, or rounding errors keep it from shrinking."""
        gain, n, ball = self.cone.bits_per_term, self.orbit.first, arb.nan()
        target = self.entry + math.ceil((bits + spare) / gain)
        with ctx.workprec(precision):
            state = self.orbit.initial_balls()
            while True:
                state, n = self.orbit.stepper.advance(state, n, target), target
                earlier, ball = ball, self.cone.enclose(state, n)
                if not ball.is_finite() or (earlier.is_finite() and not ball.rad() < earlier.rad()):
                    return earlier
                if _tight(ball, bits):
                    return ball
                missing = log2_of(ball.rad()) + bits + spare
                target = n + (n // 2 + 1 if math.isinf(gain) else math.ceil(missing / gain) + 8)

    def rate(self) -> Rate | None:
        cone = self.cone
        roots = [root for root in cone.others if root != 0]
        if not roots:
            return None
        if len(cone.others) == 1:
            return Rate(cone.characteristic, cone.dominant, roots[0], Evidence.PROVED)
        # The error need not hold the second largest root, so measure which one it follows.
        gains = [log2_of(abs(cone.dominant / root)) for root in roots]
        gaps = [abs(x - y) for x in gains for y in gains if abs(x - y) > 1e-9]
        n = max(self.entry, self.orbit.operator.root_scale, min(4096, math.ceil(64 / min([1.0, *gaps]))))
        precision = math.ceil(4 * n * max(gains)) + self.loss + 256
        points = (n, 2 * n)
        with ctx.workprec(precision):
            balls = map(cone.enclose, self.orbit.states_at(points), points)
            radii = [log2_of(ball.rad()) if ball.is_finite() else 0.0 for ball in balls]
        measured = (radii[0] - radii[1]) / n
        if len(roots) < len(cone.others) and not measured < 1.2 * max(gains) + 0.5:
            return None
        nearest = min(range(len(roots)), key=lambda i: abs(gains[i] - measured))
        return Rate(cone.characteristic, cone.dominant, roots[nearest], Evidence.DERIVED)


@dataclass(frozen=True)
class Observed(Verdict):
    """B follows the growth `main`, and A - cB the smaller growth `error`: |A/B - c| ~ e^offset error/main."""

    orbit: Orbit
    main: Growth
    error: Growth
    offset: float
    since: int

    def depth(self) -> int:
        gain = [self.main.log_size(n) - self.error.log_size(n) for n in (self.since, 16 * self.since)]
        return math.ceil(gain[1] - gain[0])

    def _reach(self, bits: float) -> int:
        """An n at which the error is expected to be below 2^-bits."""
        n = self.since
        while self.offset + self.error.log_size(n) - self.main.log_size(n) > -bits * math.log(2):
            n += n // 32 + 1
        return n

    def _ratio(self, state: arb_mat, n: int) -> arb:
        """A/B where B is largest in its window, since B may oscillate."""
        sizes = [log2_of(state[i, 1]) * math.log(2) - self.main.log_size(n + i) for i in range(state.nrows())]
        row = sizes.index(max(sizes))
        return state[row, 0] / state[row, 1]

    def _enclose(self, bits: int) -> arb:
        """The ratio far out, with twice its largest distance from three earlier ratios as radius."""
        spare, precision = 4, bits + 256
        while True:
            points = [self._reach(bits + spare + extra) for extra in (0, 3, 7, 14)]
            points = [n + i * (self.since // 4 + 1) for i, n in enumerate(points)]
            with ctx.workprec(precision):
                ratios = list(map(self._ratio, self.orbit.states_at(points), points))
                ball = ratios[-1] + arb(0, 2 * max((ratio - ratios[-1]).abs_upper() for ratio in ratios))
            if not all(_tight(ratio, bits + 8) for ratio in ratios):
                precision *= 2
            elif _tight(ball, bits):
                return ball
            else:
                spare *= 2

    def rate(self) -> Rate | None:
        if self.kind != "exponential" or self.main.factorial != self.error.factorial:
            return None
        polynomial = self.main.characteristic * self.error.characteristic
        return Rate(polynomial, self.main.base, self.error.base, Evidence.DERIVED)
