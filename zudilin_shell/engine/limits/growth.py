"""The size and phase of a formal solution, and how two of them compare.

The arithmetic is in balls, and a ball that holds 0 counts as 0. So what follows from this module is
only ever reported as checked numerically.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from flint import acb, arb, ctx, fmpq, fmpz_poly

Speed = Literal["exponential", "subexponential", "slow"]
_LONGEST_PERIOD = 10_000


def real(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


@dataclass(frozen=True)
class Growth:
    """n!^factorial * base^n * exp(sum c n^tau) * n^power * ln(n)^logs. `base` is a root of `characteristic`."""

    factorial: Fraction
    base: acb
    characteristic: fmpz_poly
    exponentials: tuple[tuple[Fraction, acb], ...]
    power: acb
    logs: int
    precision: int

    def step(self, n: int, shift: int) -> acb:
        """The value at n + shift over the value at n, without the logarithms."""
        exponent = sum((c * (arb(n + shift) ** real(t) - arb(n) ** real(t)) for t, c in self.exponentials), acb(0))
        if self.factorial:
            exponent += real(self.factorial) * arb(n + 1).rising(shift).log()
        return self.base**shift * acb(fmpq(n + shift, n)) ** self.power * exponent.exp()

    def ball(self, n: int) -> acb:
        exponent = sum((c * arb(n) ** real(tau) for tau, c in self.exponentials), self.power * arb(n).log())
        return self.base**n * (exponent + real(self.factorial) * arb(n + 1).lgamma()).exp() * arb(n).log() ** self.logs

    def conjugate(self) -> Growth:
        exponentials = tuple((tau, c.conjugate()) for tau, c in self.exponentials)
        return replace(self, base=self.base.conjugate(), exponentials=exponentials, power=self.power.conjugate())

    def twists_like(self, other: Growth) -> bool:
        """Whether the phases agree, apart from those of the bases."""
        mine, theirs = dict(self.exponentials), dict(other.exponentials)
        pairs = [(mine.get(tau, acb(0)), theirs.get(tau, acb(0))) for tau in {*mine, *theirs}]
        return all(x.imag.overlaps(y.imag) for x, y in [*pairs, (self.power, other.power)])

    def is_same(self, other: Growth) -> bool:
        if self.logs != other.logs or not (self.base.overlaps(other.base) and self.power.overlaps(other.power)):
            return False
        return self is other or (compare(self, other).sign == 0 and self.twists_like(other))


@dataclass(frozen=True)
class Quotient:
    """The size of one growth over another's: its sign in the long run, and the speed at which they part."""

    sign: int
    speed: Speed | None
    factorial: float
    powers: tuple[tuple[float, float], ...]
    power: float
    logs: int

    def bits(self, first: int, last: int) -> float:
        """log2 of the factor by which the quotient changes from n = first to n = last."""
        return (self._logarithm(last) - self._logarithm(first)) / math.log(2)

    def _logarithm(self, n: int) -> float:
        slow = self.power * math.log(n) + self.logs * math.log(math.log(n))
        return self.factorial * math.lgamma(n + 1) + sum(c * float(n**tau) for tau, c in self.powers) + slow


def compare(left: Growth, right: Growth) -> Quotient:
    mine, theirs = dict(left.exponentials), dict(right.exponentials)
    with ctx.workprec(max(left.precision, right.precision)):
        powers = {Fraction(1): abs(left.base / right.base) - 1}
        for tau in sorted({*mine, *theirs}, reverse=True):
            powers[tau] = (mine.get(tau, acb(0)) - theirs.get(tau, acb(0))).real
        power = (left.power - right.power).real
    factorial, logs = left.factorial - right.factorial, left.logs - right.logs
    differences: list[tuple[arb, Speed]] = [
        (real(factorial), "exponential"),
        *((c, "exponential" if tau == 1 else "subexponential") for tau, c in powers.items()),
        (power, "slow"),
        (arb(logs), "slow"),
    ]
    sign, speed = next((((1 if d > 0 else -1), speed) for d, speed in differences if not d.contains(0)), (0, None))
    with ctx.workprec(64):
        excess = powers[Fraction(1)]
        powers[Fraction(1)] = excess.log1p() if abs(excess) < 0.5 else abs(left.base / right.base).log()
    terms = tuple((float(tau), float(c)) for tau, c in powers.items() if not c.contains(0))
    return Quotient(sign, speed, float(factorial), terms, float(power), logs)


def relative_period(left: Growth, right: Growth) -> int | None:
    """The period of left/right, for growths of one size, if it has one."""
    if not left.twists_like(right):
        return None
    with ctx.workprec(max(left.precision, right.precision)):
        ratio = left.base / right.base
        turn = math.atan2(float(ratio.imag), float(ratio.real)) / (2 * math.pi)
        period = Fraction(turn).limit_denominator(_LONGEST_PERIOD).denominator
        return period if (ratio**period - 1).contains(0) else None


def largest(growths: Iterable[Growth]) -> list[Growth]:
    """Those that no other outgrows. With more than one of them, a solution can oscillate."""
    best: list[Growth] = []
    for growth in growths:
        sign = compare(growth, best[0]).sign if best else 1
        best = [growth] if sign > 0 else [*best, growth] if sign == 0 else best
    return best
