"""Formal solutions as asymptotic series, with their logarithms and fractional powers, by Frobenius's method."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq

from ..constants.decimals import log2_of
from ..sequences.operators import Operator
from .growth import Growth
from .newton_polygons import Branch, branches
from .power_images import Images, power_images

_TAIL_TERMS = 4
_SAFETY_BITS = 12


@dataclass(frozen=True)
class FormalSolution:
    """growth(n) / ln(n)^logs * sum_j ln(n)^j series[j](x), where x = n^(-1/ramification)."""

    growth: Growth
    ramification: int
    series: list[list[acb]]

    def conjugate(self) -> FormalSolution:
        series = [[c.conjugate() for c in row] for row in self.series]
        return FormalSolution(self.growth.conjugate(), self.ramification, series)

    def window(self, n: int, operator: Operator) -> tuple[list[acb], arb]:
        """Its values from n on, over growth(n), and an estimate of their relative error."""
        length, error = self._best_length(n, operator)
        polys = [acb_poly(row[:length]) for row in self.series]
        values = []
        for shift in range(operator.order):
            x = acb(1 / arb(n + shift).root(self.ramification))
            logarithm = acb(n + shift).log() if len(polys) > 1 else acb(0)
            values.append(acb_poly([poly(x) for poly in polys])(logarithm) * self.growth.step(n, shift))
        scale = arb(n).log() ** self.growth.logs
        return [value / scale for value in values], arb(2) ** (math.ceil(error) + _SAFETY_BITS)

    @cached_property
    def _sizes(self) -> list[list[float]]:
        with ctx.workprec(64):
            return [[log2_of(c.abs_upper()) for c in row] for row in self.series]

    def _best_length(self, n: int, operator: Operator) -> tuple[int, float]:
        """The series diverges, so it is cut where its terms are least. Also log2 of their size."""
        q, log_bits = self.ramification, math.log2(math.log(n))
        sizes = [
            max(size + (j - self.growth.logs) * log_bits for j, size in enumerate(column)) - index / q * math.log2(n)
            for index, column in enumerate(zip(*self._sizes, strict=True))
        ]

        def tail(length: int) -> float:
            # The coefficients' lower powers of n show only in later terms, so early zeros promise nothing.
            unseen = length / q * math.log2(operator.root_scale / n) if length < operator.degree * q else -math.inf
            return max(*sizes[length : length + _TAIL_TERMS * q], unseen, -self.growth.precision)

        length = min(range(1, len(sizes) - _TAIL_TERMS * q + 1), key=tail)
        return length, tail(length)


def formal_solutions(operator: Operator, terms: int) -> list[FormalSolution]:
    """A basis, with that many powers of 1/n in each series, at the working precision.

    >>> from ..sequences.operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> (solution,) = formal_solutions((n + 1) * N - (4 * n + 2), 3)  # binomial(2n, n)
    >>> [round(float(c.real), 9) for c in solution.series[0][:3]]
    [1.0, -0.125, 0.0078125]
    """
    return FormalSeries(operator, terms, terms).solutions


class _Group(NamedTuple):
    """The solutions of one branch."""

    terms: int
    solutions: list[FormalSolution]


class FormalSeries:
    """A basis whose series have `at_first` terms or more, until one turns out to matter and gets all its `terms`.

    The series of an `earlier` basis serve at first. They are less precise, so the `growths` are kept apart.
    """

    def __init__(self, operator: Operator, terms: int, at_first: int, earlier: FormalSeries | None = None) -> None:
        self._operator, self.terms, self.precision = operator, terms, ctx.prec
        self._branches = [branch for branch in branches(operator) if not branch.seed.base.imag < 0]
        known = [group for group in (earlier._groups if earlier else ()) if at_first <= group.terms < terms]
        self._groups: list[_Group] = [
            _group_of(branch, known) or _Group(at_first, _along(operator, branch, at_first))
            for branch in self._branches
        ]
        own = [(i, growth) for i, branch in enumerate(self._branches) for growth in branch.growths]
        self._mirrored = [j for j, (_, growth) in enumerate(own) if growth.base.imag > 0]
        self._homes = [i for i, _ in own] + [own[j][0] for j in self._mirrored]
        self.growths = [growth for _, growth in own] + [own[j][1].conjugate() for j in self._mirrored]
        self._gather()

    def _gather(self) -> None:
        own = [solution for group in self._groups for solution in group.solutions]
        self.solutions = own + [own[j].conjugate() for j in self._mirrored]

    def is_short(self, j: int) -> bool:
        return self._groups[self._homes[j]].terms < self.terms

    def lengthen(self, j: int) -> None:
        """Solution j, and the others of its branch."""
        home = self._homes[j]
        with ctx.workprec(self.precision):
            self._groups[home] = _Group(self.terms, _along(self._operator, self._branches[home], self.terms))
            self._gather()


def _group_of(branch: Branch, groups: list[_Group]) -> _Group | None:
    """The only one with its growths, in their order."""
    growths = branch.growths
    fitting = [
        group
        for group in groups
        if len(group.solutions) == len(growths)
        and all(each.growth.is_same(growth) for each, growth in zip(group.solutions, growths, strict=True))
    ]
    return fitting[0] if len(fitting) == 1 else None


def _along(operator: Operator, branch: Branch, terms: int) -> list[FormalSolution]:
    """Powers that lie a few steps of x apart share the images of the highest."""
    q, powers = branch.ramification, [power for power, _ in branch.powers]
    length = (terms + _TAIL_TERMS) * q
    steps = [[_steps_down(high, low, q, length) for low in powers] for high in powers]
    # A term whose power is itself a root of the indicial equation brings in more logarithms.
    resonances = [
        [
            sum(count for step, (_, count) in zip(row, branch.powers, strict=True) if step == index)
            for index in range(length)
        ]
        for row in steps
    ]
    tops = [max((row[j], i) for i, row in enumerate(steps) if row[j] is not None) for j in range(len(powers))]
    shared: dict[int, Images] = {}
    for top in {top for _, top in tops}:
        members = [(offset, sum(own)) for (offset, its), own in zip(tops, resonances, strict=True) if its == top]
        deepest, derivatives = map(max, zip(*members, strict=True))
        shared[top] = power_images(operator, branch, powers[top], length + deepest, derivatives)
    return [
        FormalSolution(replace(branch.seed, power=power, logs=logs), q, _solved(shared[top][offset:], own, logs))
        for (power, repeats), (offset, top), own in zip(branch.powers, tops, resonances, strict=True)
        for logs in range(repeats)
    ]


def _steps_down(high: acb, low: acb, q: int, length: int) -> int | None:
    """The index below `length` at which a series that starts with n^high has n^low."""
    return next((index for index in range(length) if (high - low - fmpq(index, q)).contains(0)), None)


def _solved(images: Images, resonances: list[int], logs: int) -> list[list[acb]]:
    """The series that starts with ln(n)^logs. It is found in the powers ln(n)^j/j!, in which shifts act simply."""
    size = sum(resonances)
    residuals = [acb_poly([])] * size
    columns = []
    for index, (image, resonance) in enumerate(zip(images, resonances, strict=False)):
        column = [acb(math.factorial(logs) if (index, j) == (0, logs) else 0) for j in range(size)]
        for j in reversed(range(size - resonance)) if index else ():
            known = sum((image[h][0] * column[j + h] for h in range(resonance + 1, size - j)), residuals[j][0])
            column[j + resonance] = -known / image[resonance][0]
        for j, weight in enumerate(column):
            for h in range(j + 1) if not weight.is_zero() else ():
                residuals[j - h] += image[h] * weight
        residuals = [residual.right_shift(1) for residual in residuals]
        columns.append(column)
    return [[column[j] / math.factorial(j) for column in columns] for j in range(size)]
