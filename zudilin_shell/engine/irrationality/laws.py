"""Laws for the denominators D(n): products of a factorial, powers, lcm(1..Mn), and primes chosen by n/p."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..limits.growth import real


class Residue(NamedTuple):
    """The primes that are `value` modulo `modulus`."""

    value: int = 0
    modulus: int = 1

    @property
    def density(self) -> Fraction:
        return Fraction(1, len(units(self.modulus)))


def units(modulus: int) -> list[int]:
    return [r for r in range(modulus) if math.gcd(r, modulus) == 1]


class Lcm(NamedTuple):
    """lcm(1..reach*n)^power, or its part at one class of primes."""

    reach: Fraction
    power: int
    primes: Residue = Residue()


class Window(NamedTuple):
    """A power of the product of the primes with low <= n/p < high, modulo the law's period. 0 < low."""

    low: Fraction
    high: Fraction
    power: int
    primes: Residue = Residue()


@dataclass(frozen=True)
class Law:
    """floor(n/period)!^factorial, times the lcms and windows, times p^(s n) for each (p, s) of `powers`.

    It holds if the law's value, times an integer that is e^o(n), is a whole multiple of D(n).

    >>> saving = Window(Fraction(1, 2), Fraction(2, 3), -1)
    >>> law = Law((Lcm(Fraction(4), 1),), (saving,), ((2, Fraction(-5, 2)),))  # Zeilberger and Zudilin's.
    >>> [law.exponent(100, p) for p in (101, 151, 397, 401)], law.rate().str(12, radius=False)
    ([1, 0, 1, 0], '1.62185643837')
    """

    lcms: tuple[Lcm, ...] = ()
    windows: tuple[Window, ...] = ()
    powers: tuple[tuple[int, Fraction], ...] = ()
    factorial: int = 0
    period: int = 1

    @staticmethod
    def plain(reach: Fraction, power: int, slopes: Mapping[int, Fraction]) -> Law:
        """One lcm, and powers."""
        return Law((Lcm(reach, power),) if reach and power else (), (), nonzero(slopes))

    @property
    def factorial_power(self) -> Fraction:
        return Fraction(self.factorial, self.period)

    @property
    def reach(self) -> Fraction:
        """No prime past reach*n occurs, but for those of `powers`."""
        return max([Fraction(1), *(lcm.reach for lcm in self.lcms), *(1 / window.low for window in self.windows)])

    @property
    def height(self) -> int:
        """How much each power of a small prime can move its exponent by."""
        return (
            1 + max((abs(x.power) for x in self.lcms), default=0) + max((abs(x.power) for x in self.windows), default=0)
        )

    def exponent(self, n: int, p: int) -> int:
        """That of p in the lcms and windows."""
        total = 0
        for reach, power, (residue, modulus) in self.lcms:
            top, level = reach.numerator * n // reach.denominator, p
            while level <= top and p % modulus == residue:
                total, level = total + power, level * p
        place = n % (self.period * p)
        for a, b, c, d, power, (residue, modulus) in self._integer_windows:
            if a * p <= place * b and place * d < c * p:
                total += power * (p % modulus == residue)
        return total

    @cached_property
    def _integer_windows(self) -> list[tuple[int, int, int, int, int, Residue]]:
        """Reading a Fraction's parts costs more than using them."""
        return [(*x.low.as_integer_ratio(), *x.high.as_integer_ratio(), x.power, x.primes) for x in self.windows]

    def without_factorial(self, denominator: fmpq, n: int) -> fmpq:
        return denominator / fmpq(math.factorial(n // self.period)) ** self.factorial if self.factorial else denominator

    def rate(self) -> arb:
        """The g for which the law's value is n!^factorial_power e^(g n + o(n)), by the prime number theorem."""
        known: dict[int, arb] = vars(self).setdefault("_rate", {})
        if max(known, default=0) < ctx.prec:  # There may be very many windows.
            known[ctx.prec] = self._new_rate()
        return known[max(known)]

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def _new_rate(self) -> arb:
        total = -real(self.factorial_power) * arb(self.period).log()
        for p, slope in self.powers:
            total += real(slope) * arb(p).log()
        for lcm in self.lcms:
            total += real(lcm.reach * lcm.power * lcm.primes.density)
        for window in self.windows:
            low, high = (real(end / self.period).digamma() for end in (window.low, window.high))
            total += (high - low) * real(window.power * window.primes.density / self.period)
        return total


def in_order(factors: Sequence[Lcm | Window]) -> tuple[tuple[Lcm, ...], tuple[Window, ...]]:
    """As a law holds them, so that equal laws compare equal."""
    lcms = sorted((x for x in factors if isinstance(x, Lcm)), key=lambda x: (x.primes[::-1], -x.reach))
    windows = sorted((x for x in factors if isinstance(x, Window)), key=lambda x: (x.primes[::-1], x.low))
    return tuple(lcms), tuple(windows)


def nonzero(slopes: Mapping[int, Fraction]) -> tuple[tuple[int, Fraction], ...]:
    return tuple(sorted((p, slope) for p, slope in slopes.items() if slope))


class NoLawError(Exception):
    """No law could be read, though there may be one. The message says why."""
