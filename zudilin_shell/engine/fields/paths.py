"""A field has a matrix for each unit step in a lattice, and their product depends only on the ends of the path."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...errors import SizeError, ZudilinError
from ...sizes import WorkBudget
from ..algebra.matrices import RatioMatrix, tree_product
from ..algebra.rings import Poly

MOST_STEPS = 2000
_SPARE_TRIES = 20_000
_NO_PATH = "the trajectory is singular: no path from n to n + 1 was found on which no step divides by zero for all n"

Point = tuple[Poly, ...]
Offsets = tuple[int, ...]


class MatrixField(ABC):
    """Matrices act on the right, so those of a path multiply in the order in which it takes them."""

    @abstractmethod
    def identity(self, point: Point) -> RatioMatrix: ...

    @abstractmethod
    def step(self, point: Point, axis: int, sign: int) -> RatioMatrix:
        """From the point to the one whose coordinate `axis` is greater by `sign`. It may raise ZeroDivisionError."""


def moved(point: Point, axis: int, sign: int) -> Point:
    return (*point[:axis], point[axis] + sign, *point[axis + 1 :])


def trajectory(field: MatrixField, start: Point, direction: Sequence[int]) -> RatioMatrix:
    """The matrix from `start` to start + direction. A search in depth goes round the steps that do not exist."""
    length = sum(map(abs, direction))
    if length > MOST_STEPS:
        raise SizeError(f"the direction is too long: it has {length:,} unit steps, and the limit is {MOST_STEPS:,}")
    budget, seen = WorkBudget(length + _SPARE_TRIES, ZudilinError, _NO_PATH), set[Offsets]()

    def onward(point: Point, done: Offsets) -> Iterator[tuple[RatioMatrix, Point, Offsets]]:
        # Near the straight line, steps up and down cancel soonest.
        axes = (i for i, slope in enumerate(direction) if done[i] != slope)
        for axis in sorted(axes, key=lambda i: Fraction(2 * abs(done[i]) + 1, abs(direction[i]))):
            sign = 1 if direction[axis] > 0 else -1
            if (reached := (*done[:axis], done[axis] + sign, *done[axis + 1 :])) in seen:
                continue
            budget.spend(1)
            try:
                matrix = field.step(point, axis, sign)
            except ZeroDivisionError:
                continue
            seen.add(reached)
            yield matrix, moved(point, axis, sign), reached

    path = [(field.identity(start), onward(start, (0,) * len(direction)))]
    while 0 < len(path) <= length:
        if (found := next(path[-1][1], None)) is None:
            path.pop()
        else:
            path.append((found[0], onward(*found[1:])))
    if not path:
        raise ZudilinError(_NO_PATH)
    return tree_product([matrix for matrix, _ in path])
