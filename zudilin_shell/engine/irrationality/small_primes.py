"""The primes whose exponent in D(n) grows like a multiple of n."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from statistics import linear_regression, median

from flint import fmpq

from ..algebra.valuations import primes_to, valuation
from .landmarks import Landmarks
from .laws import Law, NoLawError, nonzero

_LARGEST_DENOMINATOR = 24
_MOST_SAMPLES = 48

Surplus = dict[int, dict[int, float]]
"""For each prime and each n, its exponent in D(n) less that in a law."""


def small_primes(marks: Landmarks, n: int) -> list[int]:
    return sorted({p for p in primes_to(n) if marks.is_small(p, n)} | marks.special_primes)


def surplus(law: Law, denominators: Mapping[int, fmpq], primes: list[int]) -> Surplus:
    chosen = list(denominators)[:: 1 + (len(denominators) - 1) // _MOST_SAMPLES]
    rests, slopes = {n: law.without_factorial(denominators[n], n) for n in chosen}, dict(law.powers)
    return {
        p: {n: valuation(rest, p) - law.exponent(n, p) - float(slopes.get(p, 0)) * n for n, rest in rests.items()}
        for p in primes
    }


def with_powers(law: Law, denominators: Mapping[int, fmpq], marks: Landmarks) -> Law:
    exponents = surplus(law, denominators, small_primes(marks, max(denominators)))
    return replace(law, powers=nonzero({p: _slope(p, row, law.height) for p, row in exponents.items()}))


def _slope(p: int, row: Mapping[int, float], height: int) -> Fraction:
    """The simplest fraction that the scatter allows. A factorial brings in the denominator p - 1."""
    slope = linear_regression(list(row), list(row.values())).slope
    scatter = [value - slope * n for n, value in row.items()]
    doubt = (max(scatter) - min(scatter) + _drift(p, height, max(row) / min(row))) / (max(row) - min(row))
    for size in range(1, _LARGEST_DENOMINATOR + 1):
        for denominator in (size, size * (p - 1)):
            if abs((candidate := Fraction(round(slope * denominator), denominator)) - slope) <= doubt:
                return candidate
    raise NoLawError(f"up to n = {max(row):,}, no simple multiple of n fits the exponent of {p}")


def _drift(p: int, height: int, stretch: float) -> float:
    """What the further powers of p can add while n grows by that factor."""
    return height * (1 + math.log(stretch, p))


def stray_prime(law: Law, read: Mapping[int, fmpq], unread: Mapping[int, fmpq], marks: Landmarks) -> int | None:
    """A small prime whose exponent, in terms that were not read, leaves the line that the law gives it."""
    primes = small_primes(marks, max(unread))
    before, after = surplus(law, read, primes), surplus(law, unread, primes)
    for p in primes:
        early, late = list(before[p].values()), list(after[p].values())
        allowed = (max(early) - min(early)) / 2 + _drift(p, law.height, max(unread) / median(read)) + 1
        if abs(median(late) - median(early)) > allowed:
            return p
    return None
