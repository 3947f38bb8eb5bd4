"""The power series of a quotient of polynomials in several variables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from operator import sub

from flint import fmpq

from ...sizes import WorkBudget
from .polynomials import constant_of
from .rational_functions import Ratio
from .rings import Poly


class QuotientSeries:
    """The denominator has a constant term. The coefficients are kept, in a box that grows.

    >>> from ..evidence import NoProofError
    >>> from .rings import ring_of
    >>> x, y = ring_of("x", "y").gens()
    >>> QuotientSeries(Ratio.of(x**0, 1 - x - y), WorkBudget(100, NoProofError, "")).coefficient((3, 2))
    10
    """

    def __init__(self, quotient: Ratio, budget: WorkBudget) -> None:
        unit, self._budget = constant_of(quotient.den), budget
        self._above, self._steps = _terms(quotient.num / unit), _terms(1 - quotient.den / unit).items()
        self._sides = [0] * quotient.ring.nvars()
        self._known: dict[tuple[int, ...], fmpq] = {}

    def coefficient(self, powers: Sequence[int]) -> fmpq:
        for axis, power in enumerate(powers):
            while self._sides[axis] <= power:
                self._extend(axis)
        return self._known.get(tuple(powers), fmpq(0))

    def _extend(self, axis: int) -> None:
        ranges = [range(side, side + 1) if i == axis else range(side) for i, side in enumerate(self._sides)]
        self._budget.spend(1 + math.prod(map(len, ranges)) * (1 + len(self._steps)))
        known, zero = self._known, fmpq(0)
        for point in product(*ranges):
            total = self._above.get(point, zero)
            for step, weight in self._steps:
                if (earlier := known.get(tuple(map(sub, point, step)))) is not None:
                    total += weight * earlier
            if total:
                known[point] = total
        self._sides[axis] += 1


def _terms(poly: Poly) -> dict[tuple[int, ...], fmpq]:
    return {tuple(map(int, powers)): value for powers, value in poly.terms()}
