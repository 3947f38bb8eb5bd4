"""Verdicts on A(n)/B(n), each with the means to enclose the limit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from flint import acb, arb, ctx, fmpq, fmpz_poly

from ..algebra.algebraic_numbers import refined_root
from ..constants.decimals import DecimalFloat, log2_of, to_decimal
from ..evidence import Evidence

Kind = Literal["exponential", "subexponential", "slow", "none", "undecided"]


@dataclass(frozen=True)
class Rate:
    """|larger/smaller|^(1/period), for two roots of a polynomial. Without roots, the rate is infinite."""

    evidence: Evidence
    polynomial: fmpz_poly = field(default_factory=fmpz_poly)
    roots: tuple[acb, ...] = ()
    period: int = 1

    def ball(self, bits: int) -> arb:
        if not self.roots:
            return arb.pos_inf()
        with ctx.workprec(bits + 64 + 2 * self.polynomial.height_bits()):
            larger, smaller = (refined_root(self.polynomial, root) for root in self.roots)
            return abs(larger / smaller).root(self.period)

    def decimal(self, digits: int) -> DecimalFloat | None:
        """None for an infinite rate."""
        patience = 256 + 4 * self.polynomial.height_bits()
        return to_decimal(self.ball, digits, patience, "the rate") if self.roots else None


@dataclass(frozen=True)
class Verdict:
    """A verdict without a limit. The subclasses have one."""

    kind: Kind
    evidence: Evidence
    reason: str
    _best: list[arb] = field(default_factory=list, init=False)

    @property
    def converges(self) -> bool:
        return self.kind not in ("none", "undecided")

    def enclose(self, bits: int) -> arb:
        """A ball around the limit, if possible of radius 2^-bits * max(1, |limit|)."""
        if not (self._best and is_tight(self._best[0], bits)):
            self._best[:] = [self._enclose(bits)]
        return self._best[0]

    def _enclose(self, bits: int) -> arb:
        return arb.nan()

    def depth(self) -> int:
        """How many bits the recurrence's own early course could make a limit small by."""
        return 0

    def settled(self) -> float:
        """An n past which the error keeps falling."""
        return 0

    def rate(self) -> Rate | None:
        """For an exponential verdict. None if it could not be told."""
        return None


def undecided(reason: str) -> Verdict:
    return Verdict("undecided", Evidence.OPEN, reason)


def is_tight(ball: arb, bits: int) -> bool:
    return ball.is_finite() and log2_of(ball.rad()) <= max(0.0, log2_of(ball)) - bits


@dataclass(frozen=True)
class ConstantRatio(Verdict):
    value: fmpq
    since: int

    def _enclose(self, bits: int) -> arb:
        with ctx.workprec(bits + 8):
            return arb(self.value)

    def settled(self) -> float:
        return self.since

    def rate(self) -> Rate:
        return Rate(self.evidence)
