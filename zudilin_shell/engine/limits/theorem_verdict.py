"""Verdicts on a limit whose existence and value a theorem gives. The recurrences are asked only for the rest."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from flint import arb

from ...errors import ZudilinError
from ..constants.decimals import Enclosure, log2_of
from ..constants.named_constants import Constant
from ..evidence import Evidence
from .cone_verdict import InCone
from .sources import ProvedLimit
from .verdicts import ConstantRatio, Rate, Verdict, is_tight, undecided

_MOST_PSI_BITS = 4000
_FAULT = "the value contradicts a theorem. This is a fault in the shell: please report it"

Measure = Callable[[Enclosure, Enclosure], Rate | None]
"""The rate, from the base of B's growth and the limit."""


def by_theorem(proved: ProvedLimit, by_recurrences: Callable[[], Verdict], measure: Measure) -> Verdict:
    """The recurrences are not followed at all if the error provably falls like a power of n, or its rate is plain."""
    reason = "the terms near the peak outweigh all others"
    if proved.speed == "slow":
        return ByTheorem("slow", Evidence.PROVED, reason, proved, by_recurrences)
    if proved.base is not None and not _holds_psi(proved):
        alone = ByTheorem("exponential", Evidence.PROVED, reason, proved, by_recurrences)
        if (rate := measure(proved.base, alone.enclose)) is not None:
            return alone.with_rate(rate)
    verdict = by_recurrences()
    if verdict.evidence is Evidence.PROVED:
        if not verdict.converges:
            raise ZudilinError(_FAULT)
        require_agreement(proved, verdict.glance() if isinstance(verdict, InCone) else verdict.enclose(64), 64)
    if isinstance(verdict, ConstantRatio):
        return replace(verdict, evidence=Evidence.PROVED)
    if proved.speed is not None:
        return ByTheorem(proved.speed, Evidence.PROVED, reason, proved, by_recurrences)
    if verdict.converges:
        return ByTheorem(verdict.kind, verdict.evidence, reason, proved, by_recurrences)
    return undecided("A/B has a limit, but the terms do not show how fast it is approached")


def _holds_psi(proved: ProvedLimit) -> bool:
    """Arb's digits of that function cost more than those of a recurrence."""
    terms = proved.form.terms if proved.form else ()
    return any(isinstance(symbol, Constant) and symbol.name == "psi" for key, _ in terms for symbol, _ in key)


def require_agreement(proved: ProvedLimit, ball: arb, bits: int) -> None:
    """With an enclosure that is proved too."""
    if ball.is_finite() and not ball.overlaps(proved.enclose(bits + 64)):
        raise ZudilinError(_FAULT)


@dataclass(frozen=True)
class ByTheorem(Verdict):
    """`evidence` is that of the kind. The value is proved in any case."""

    proved: ProvedLimit
    by_recurrences: Callable[[], Verdict]
    measured: Rate | None = None

    def with_rate(self, rate: Rate) -> ByTheorem:
        """It keeps the digits that were computed for measuring the rate."""
        verdict = replace(self, measured=rate)
        verdict._best.extend(self._best)
        return verdict

    def _enclose(self, bits: int) -> arb:
        is_costly = bits > _MOST_PSI_BITS and self.kind == "exponential" and _holds_psi(self.proved)
        if is_costly and isinstance(verdict := self.by_recurrences(), InCone):
            return verdict.enclose(bits)
        spare = 32
        while not is_tight(ball := self.proved.enclose(bits + spare), bits):
            spare *= 4
        return ball

    def depth(self) -> int:
        """A formula is cheap to tell from 0, but where it seems to be 0 the recurrences say how far to look."""
        ball = self.enclose(256)
        if not ball.contains(0):
            return math.ceil(max(0.0, -log2_of(ball)))
        return 0 if self.proved.form is not None and not self.proved.form.terms else self.by_recurrences().depth()

    def settled(self) -> float:
        verdict = self.by_recurrences()
        return verdict.settled() if verdict.converges else math.inf

    def rate(self) -> Rate | None:
        if self.measured is not None:
            return self.measured
        verdict = self.by_recurrences()
        return verdict.rate() if verdict.kind == "exponential" else None
