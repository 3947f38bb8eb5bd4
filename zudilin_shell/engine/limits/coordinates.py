"""A solution's coordinates in the formal solutions, from its window at one large n.

The truncation errors are estimated, not bounded, so what follows is only ever checked numerically.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from flint import acb, acb_mat, arb, arb_mat, ctx

from ..constants.decimals import log2_of
from ..sequences.orbits import Orbit, OutOfReachError
from .formal_solutions import FormalSeries
from .growth import Growth, compare, largest
from .newton_polygons import branches

_CLEAR_BITS = 8
_FARTHEST_RETRY = 2**19
_SERIES_BUDGET = 0.6
_NEGLIGIBLE = 2**16
_SPARE_BITS = 8
_OUT_OF_REACH = 1000


class FormalBasis:
    """The formal solutions at one n. `guard` is how faint, in bits, a component may be and still be looked for.

    3*2^n + 5 has the coordinates 3 and 5 in the solutions 2^n and 1:

    >>> from ..sequences.examples import solution
    >>> from ..sequences.operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> orbit = solution((N - 1) * (N - 2), 8, 11).orbit()
    >>> with ctx.workprec(200):
    ...     basis = FormalBasis(orbit, FormalSeries(orbit.operator, 8, 8), 20, guard=64)
    >>> u = basis.components(lambda: orbit.window(20, 0))
    >>> sorted((float(g.base.real), round(float((u.share(g) / g.ball(20)).real), 9)) for g in basis.growths)
    [(1.0, 5.0), (2.0, 3.0)]
    """

    def __init__(self, orbit: Orbit, series: FormalSeries, n: int, guard: int) -> None:
        self.orbit, self.n, self.guard, self.series = orbit, n, guard, series
        self.growths = series.growths
        self.precision = series.precision
        self._windows: dict[tuple[int, bool], tuple[list[acb], arb]] = {}

    def at(self, n: int) -> FormalBasis:
        return FormalBasis(self.orbit, self.series, n, self.guard)

    def _refresh(self) -> None:
        """Bring the matrix of the solutions' windows, its inverse and their errors up to the series' lengths."""
        size = self.orbit.operator.order
        keys = [(j, self.series.is_short(j)) for j in range(size)]
        if missing := [key for key in keys if key not in self._windows]:
            for key in missing:
                self._windows[key] = self.series.solutions[key[0]].window(self.n, self.orbit.operator)
            columns, self._errors = zip(*(self._windows[key] for key in keys), strict=True)
            self._matrix = acb_mat(list(columns)).transpose()
            self._inverse = self._matrix.mid().solve(acb_mat(size, size, 1), nonstop=True, algorithm="approx").mid()

    def _shares(self, column: acb_mat) -> tuple[acb_mat, list[arb]]:
        """And the error that each brings in. Short series are lengthened until theirs count for nothing."""
        while True:
            self._refresh()
            shares = (self._inverse * column).mid()
            weights = [abs(share) * error for share, error in zip(shares, self._errors, strict=True)]
            short = [j for j in range(len(weights)) if self.series.is_short(j)]
            level = sum((weight for j, weight in enumerate(weights) if j not in short), arb(0)) / _NEGLIGIBLE
            if all(weights[j] < level for j in short):
                return shares, weights
            self.series.lengthen(max(short, key=lambda j: weights[j].mid()))

    def components(self, window: Callable[[], list[arb]], cancellation: int = 0) -> Components:
        """`window` gives a solution's terms from n on. It is expected to lose `cancellation` bits."""
        values = self.orbit.accurately(window, self.n, self.precision, cancellation)
        with ctx.workprec(self.precision):
            column = acb_mat([[value] for value in values])
            shares, weights = self._shares(column)
            residuals = _sizes(column - self._matrix * shares) + _sizes(self._matrix) * arb_mat([[w] for w in weights])
            radii = (2 * _sizes(self._inverse) * residuals).entries()
            return Components(self, [x + acb(arb(0, r), arb(0, r)) for x, r in zip(shares, radii, strict=True)])


def _sizes(matrix: acb_mat) -> arb_mat:
    return arb_mat([[entry.abs_upper() for entry in row] for row in matrix.tolist()])


@dataclass(frozen=True)
class Components:
    """A solution is the sum of shares[j] * (formal solution j)/growths[j](n)."""

    basis: FormalBasis
    shares: list[acb]

    def share(self, growth: Growth) -> acb:
        return next(x for each, x in zip(self.basis.growths, self.shares, strict=True) if each.is_same(growth))

    @cached_property
    def leading(self) -> list[Growth]:
        """The largest growths that clearly occur."""
        pairs = zip(self.basis.growths, self.shares, strict=True)
        return largest(growth for growth, x in pairs if x.is_finite() and x.rel_accuracy_bits() > _CLEAR_BITS)

    @cached_property
    def main(self) -> Growth:
        """The leading growth with the largest share."""
        return max(self.leading, key=lambda growth: log2_of(abs(self.share(growth))))

    def shortfall(self, growth: Growth) -> float:
        """The bits of accuracy that it would still take to tell that it `lacks` the growth."""
        basis, bound = self.basis, self.share(growth).abs_upper()
        early = max(3, basis.orbit.first, basis.orbit.operator.root_scale)
        gain = compare(growth, self.main).bits(early, basis.n)
        size = log2_of(bound) if bound.is_finite() else math.inf
        return size - log2_of(abs(self.share(self.main))) - gain + basis.guard

    def lacks(self, growth: Growth) -> bool:
        """Whether a multiple of it that was only 2^-guard of the solution at first would have shown by now."""
        return self.shortfall(growth) < 0

    @cached_property
    def unsure(self) -> list[Growth]:
        """Larger growths than the leading ones that may still be hiding."""
        larger = (g for g in self.basis.growths if self.leading and compare(g, self.main).sign > 0)
        return [growth for growth in larger if not self.lacks(growth)]

    @property
    def is_settled(self) -> bool:
        """Whether the leading growths lead for good."""
        return bool(self.leading) and not self.unsure


class Ladder:
    """Ever more accurate bases, by longer series or a larger n, whichever costs less, until the budget ends.

    Costs are counted in work, as shares of the steps that a search can afford, so that verdicts do not vary.
    """

    def __init__(self, orbit: Orbit, guard: int) -> None:
        self._orbit, self._guard = orbit, guard
        self._n, self._terms = max(256, 2 * orbit.first, 16 * orbit.operator.root_scale), 8
        self.farthest = min(orbit.stepper.affordable_steps, max(_FARTHEST_RETRY, 4 * self._n))
        self._series: FormalSeries | None = None
        self._earlier: FormalSeries | None = None
        self._rung: FormalBasis | None = None
        self._aim: tuple[float, bool] | None = None

    def aim(self, missing: float, *, all_or_nothing: bool = False) -> None:
        """Tell it how many bits the last rung fell short by, so that the next is no higher than it has to be.

        With `all_or_nothing`, it takes no steps that would plainly leave it short.
        """
        self._aim = (missing, all_or_nothing) if 0 <= missing < math.inf else None

    def _precision(self, terms: int) -> int:
        operator = self._orbit.operator
        # What is longer than the guard comes from apparent singularities, and does not cancel.
        height = min(max(poly.height_bits() for poly in operator.dense), self._guard)
        return max(16 * terms, self._guard) + 32 * operator.order + height + 64

    def growths(self) -> list[Growth]:
        """None at all, if they cannot be told apart."""
        with suppress(OutOfReachError), ctx.workprec(self._precision(self._terms)):
            return [growth for branch in branches(self._orbit.operator) for growth in branch.growths]
        return []

    def __iter__(self) -> Iterator[FormalBasis]:
        """From the last rung that was reached."""
        while self._n <= self.farthest:
            if not self._series:
                at_first = max(8, self._terms // 8)
                with suppress(OutOfReachError), ctx.workprec(self._precision(self._terms)):
                    self._series = FormalSeries(self._orbit.operator, self._terms, at_first, self._earlier)
            if self._series:
                self._rung = self._rung or FormalBasis(self._orbit, self._series, self._n, self._guard)
                yield self._rung
            if not self._climb():
                return

    def _next_n(self) -> tuple[int, float]:
        """And how many times the cost of going there may be spent on longer series instead."""
        aim, self._aim = self._aim, None
        if aim is None:
            return min(4 * self._n, self.farthest), 3  # Longer series gain about three times as many bits.
        missing, all_or_nothing = aim
        doublings = (missing + _SPARE_BITS) / self._terms  # Each gains a bit for every term.
        if doublings > math.log2(self.farthest / self._n):
            is_hopeless = all_or_nothing and doublings > math.log2(self.farthest / self._n) + 1
            return self._n if is_hopeless else self.farthest, _OUT_OF_REACH
        return min(self.farthest, math.ceil(self._n * max(1.25, 2**doublings))), 1

    def _climb(self) -> bool:
        order, terms = self._orbit.operator.order, 2 * self._terms
        lengths = sum(len(s.series) * s.ramification**2 for s in self._series.solutions) if self._series else order**2
        series_cost = lengths * (order + 2) * terms**2 * (1 + (self._precision(terms) / 2500) ** 1.5) / 10**7
        n, worth = self._next_n()
        steps_cost = worth * n / self._orbit.stepper.affordable_steps if self._series and n > self._n else math.inf
        if series_cost < min(steps_cost, _SERIES_BUDGET):
            self._terms, self._earlier, self._series = terms, self._series, None
        elif steps_cost < math.inf:
            self._n = n
        else:
            return False
        self._rung = None
        return True
