"""What the recurrences tell about their denominators beforehand: where a law can step, and how late it can break."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from flint import fmpz, fmpz_poly

from ..algebra.valuations import prime_factors
from ..limits.guards import guard_bits
from ..limits.ratio_limits import RatioLimit
from ..sequences.recurrences import numbers

_STEEPEST = 64
_STEEP_REACH = 8
_LARGEST_OFFSET = 24


class Landmarks:
    """A prime enters or leaves the terms only where it divides an outer coefficient of their recurrence.

    For a factor a n + b, that is where n/p is near a multiple of 1/a.
    """

    def __init__(self, limit: RatioLimit) -> None:
        sequences = (limit.A, limit.B)
        self.operators = [limit.B.operator] + [limit.A.operator] * (limit.A.operator != limit.B.operator)
        self.order = max(operator.order for operator in self.operators)
        self.first = max(0, *(each.start + len(each.initial) for each in sequences))
        self._initial = [value for each in sequences for value in numbers(each.initial)]
        self.guard = max(guard_bits(operator, self._initial) for operator in self.operators)
        self._outer = [poly for each in self.operators for poly in (each.dense[-1], next(filter(None, each.dense)))]
        lines = [(int(abs(f[1])), Fraction(int(-f[0]), int(f[1]))) for f in self._factors() if f.degree() == 1]
        near = [(a, root) for a, root in lines if a <= _STEEPEST and abs(root) <= _LARGEST_OFFSET]
        self.slopes = {1} | {a for a, _ in near}
        self.reach = max(self.slopes)
        roots = [Fraction(0), *(root for _, root in near)]
        # A step at n/p = u is taken at some n in u p + offsets.
        self.offsets = range(math.floor(min(roots)), math.ceil(max(roots)) + self.order + 1)

    def _factors(self) -> Iterator[fmpz_poly]:
        return (factor for poly in self._outer for factor, _ in poly.factor()[1])

    @cached_property
    def cuts(self) -> list[Fraction]:
        """The places in [0, 1) at which a law can step."""
        return sorted({Fraction(k, a) for a in self.slopes for k in range(a)})

    @cached_property
    def special_primes(self) -> set[int]:
        """Those whose exponent can grow like n, however large they are."""
        return {p for poly in self._outer for p in prime_factors(poly.leading_coefficient()) or ()}

    def is_small(self, p: int, n: int) -> bool:
        """Whether the step function does not govern p at this n."""
        return p * p <= self.reach * (n + _LARGEST_OFFSET) or p in self.special_primes

    @property
    def is_steep(self) -> bool:
        """Whether one step is as much as many of a usual recurrence, so that fewer make as good a test."""
        return len(self.operators) == 1 and self.operators[0].is_steep and self.reach >= _STEEP_REACH

    @property
    def horizon(self) -> int:
        """An n well past the singularities, and past all that a long number in the input could hide."""
        hidden = self.guard
        if self.is_steep:  # Each linear factor adds to the height of a coefficient, without any long number.
            hidden -= 2 * self.operators[0].degree * (4 * self.reach).bit_length()
        return max(8 * self.first, 2 * hidden, *(8 * operator.root_scale for operator in self.operators))

    def passing_factor(self, n: int) -> fmpz:
        """What may divide the terms at n without a law: a constant, and the last few outer coefficients."""
        places = [*range(self.first - 2 * self.order, self.first + 1), *range(n - self.order, n + 1)]
        values = [poly(m) or fmpz(1) for poly in self._outer for m in places]
        return math.prod([*values, *(value.q for value in self._initial)], start=fmpz(1))
