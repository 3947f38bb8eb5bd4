"""Read the law of the denominators from some terms, and test it on others."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpz

from ..algebra.valuations import primes_to, split, valuations
from ..limits.ratio_limits import RatioLimit
from .denominators import Denominators
from .landmarks import Landmarks
from .laws import Law, NoLawError
from .small_primes import small_primes, stray_prime, with_powers
from .steps import step_law

_FIRST_TRY = 1000
_FARTHEST = 40_000
_READ, _UNREAD = 96, 7
_MOST_CANCELLED = 0.1


class Reading(NamedTuple):
    """The law came from terms up to n = `last`, and held on later ones up to `farthest`."""

    law: Law
    last: int
    farthest: int


def spread(first: int, last: int, count: int) -> list[int]:
    """That many n, at uneven distances so that they meet every residue class."""
    gap = (last - first) // count
    return [last - i * gap - i * i * 7 // 3 % gap for i in reversed(range(count))]


def read_law(limit: RatioLimit, marks: Landmarks) -> Reading:
    """A conjecture. If the first reading fails, there is a second, of later terms.

    >>> from ..sequences.examples import delannoy, solution
    >>> limit = RatioLimit(solution(delannoy(), 0, 1), solution(delannoy(), 1, 3), solution(delannoy() ** 0))
    >>> [(int(lcm.reach), lcm.power) for lcm in read_law(limit, Landmarks(limit)).law.lcms]
    [(1, 1)]
    """
    last, denominators = max(_FIRST_TRY, 4 * marks.first), Denominators(limit)
    try:
        return _attempt(denominators, marks, last)
    except NoLawError as first_failure:
        try:
            return _attempt(denominators, marks, max(3 * last, marks.horizon))
        except NoLawError:
            raise first_failure from None


def farthest_test(marks: Landmarks, last: int) -> int:
    """The n to which a law must hold, if it was read from the terms up to `last`."""
    farthest = max((2 if marks.is_steep else 4) * last, marks.horizon)
    if farthest > _FARTHEST:
        raise NoLawError(f"with these recurrences a law could break as late as n = {farthest:,}, which is out of reach")
    return farthest


def _attempt(denominators: Denominators, marks: Landmarks, last: int) -> Reading:
    farthest = farthest_test(marks, last)
    read = denominators.at(spread(last // 4, last, _READ))
    if len(read) < _READ // 2:
        raise NoLawError("too many terms are 0")
    law = with_powers(step_law(read, marks), read, marks)
    farthest = max(farthest, min(_FARTHEST, 8 * max(marks.special_primes, default=0)) if law.factorial else 0)
    unread = denominators.at(spread(farthest * 3 // 4, farthest, _UNREAD))
    if fault := law_fault(law, read, unread, marks):
        raise NoLawError(f"the law that fits them up to n = {last:,} breaks later: {fault}")
    return Reading(law, last, farthest)


def law_fault(law: Law, read: Mapping[int, fmpq], unread: Mapping[int, fmpq], marks: Landmarks) -> str | None:
    """Why the law is not that of the unread terms. The others only fix the constant factor that it leaves open."""
    for n, denominator in unread.items():
        if fault := _large_prime_fault(law, n, denominator, marks):
            return f"at n = {n:,}, {fault}"
    if (p := stray_prime(law, read, unread, marks)) is not None:
        return f"near n = {max(unread):,}, it has the wrong power of {p}"
    return None


def _large_prime_fault(law: Law, n: int, denominator: fmpq, marks: Landmarks) -> str | None:
    rest = law.without_factorial(denominator, n)
    above, below = rest.p, rest.q
    for p in small_primes(marks, n):
        above, below = split(above, p)[1], split(below, p)[1]
    missing, cancelled = fmpz(1), 0
    reached = primes_to(int(max(law.reach, Fraction(marks.reach)) * (n - marks.offsets[0])))
    large = [p for p in reached if not marks.is_small(p, n)]
    exponents = dict(zip(large, valuations(rest, large), strict=True))
    above //= _product([fmpz(p) ** e for p, e in exponents.items() if e > 0])
    below //= _product([fmpz(p) ** -e for p, e in exponents.items() if e < 0])
    for p, exponent in exponents.items():
        if exponent != law.exponent(n, p):
            near = [_with_factorial(law, n - offset, n, p) for offset in marks.offsets]
            missing *= fmpz(p) ** max(0, exponent - max(near))
            cancelled += exponent < min(near)
    passing = marks.passing_factor(n) ** 2
    if passing % (missing * above):
        return "it lacks primes that the terms need"
    if cancelled > _MOST_CANCELLED * len(primes_to(n)) or below.bit_length() > marks.guard + passing.bit_length():
        return "it has many primes that the terms do not need"
    return None


def _product(factors: list[fmpz]) -> fmpz:
    half = len(factors) // 2
    return _product(factors[:half]) * _product(factors[half:]) if half > 8 else math.prod(factors, start=fmpz(1))


def _with_factorial(law: Law, m: int, n: int, p: int) -> int:
    """The law's exponent at m, less that of its factorial at n."""
    return law.exponent(m, p) + law.factorial * (m // (law.period * p) - n // (law.period * p))
