"""The power series that solves sum_i p_i y^(i) = q, where the p_i and q are series themselves."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

from flint import fmpq

from ...errors import ZudilinError
from ..algebra.laurent_series import Coefficient, Laurent


class SeriesEquation:
    """The first term of each p_i is not 0. x^m in y first shows at x^(m + shift), with the weight `indicial(m)`.

    >>> one, zero = (Laurent.of(0, terms, math.inf, 9) for terms in ([1], []))
    >>> SeriesEquation([one, zero, one], zero, lambda c: not c).terms({1: fmpq(1)}, 6)  # y + y'' = 0
    [0, 1, 0, -1/6, 0, 1/120]
    """

    def __init__(self, coefficients: Sequence[Laurent], right: Laurent, is_zero: Callable[[Coefficient], bool]) -> None:
        self._coefficients, self._right, self._is_zero = coefficients, right, is_zero
        self.shift = min(p.low - i for i, p in enumerate(coefficients) if p.terms)

    @property
    def known_terms(self) -> float:
        """How many terms of y the known ones of the equation fix."""
        return min(self._right.order, *(p.order - i for i, p in enumerate(self._coefficients))) - self.shift

    @property
    def indicial_weights(self) -> list[Coefficient]:
        """Those of 1, m, m(m - 1) and so on."""
        return [p[self.shift + i] for i, p in enumerate(self._coefficients)]

    def terms(self, given: Mapping[int, Coefficient], count: int) -> list[Coefficient]:
        """A coefficient that is free and is not given is 0."""
        if any(not self._is_zero(self._right[j]) for j in range(self._right.low, self.shift)):
            raise ZudilinError("no power series solves the differential equation")
        found: list[Coefficient] = []
        for m in range(count):
            rest, weight = self._rest(found), self._weight(m, m)
            is_free = self._is_zero(weight)
            found.append(given.get(m, fmpq(0)) if is_free else rest / weight)
            if not self._is_zero(rest if is_free else found[-1] + -given.get(m, found[-1])):
                raise ZudilinError(
                    f"no power series with those first terms solves the equation: it fails at the power {m}"
                )
        return found

    def _weight(self, j: int, m: int) -> Coefficient:
        """With which x^j in y shows at x^(m + shift)."""
        parts = (p[m + self.shift + i - j] * math.perm(j, i) for i, p in enumerate(self._coefficients))
        return sum(parts, fmpq(0))

    def _rest(self, found: Sequence[Coefficient]) -> Coefficient:
        m = len(found)
        reach = max(p.low + len(p.terms) for p in self._coefficients) - self.shift
        earlier = (self._weight(j, m) * found[j] for j in range(max(0, m - reach), m) if found[j])
        return -sum(earlier, fmpq(0)) + self._right[m + self.shift]
