"""A field that is given by one matrix for each of its variables."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

from ..algebra.matrices import RatioMatrix
from .paths import MatrixField, Point, moved


@dataclass(frozen=True)
class GivenField(MatrixField):
    """matrices[i] is the step that adds 1 to the variable names[i]."""

    matrices: tuple[RatioMatrix, ...]
    names: tuple[str, ...]

    def curl(self) -> tuple[int, int] | None:
        """Two axes for which X(x, y) Y(x + 1, y) is not Y(x, y) X(x, y + 1). Any two paths differ by such squares."""
        for i, j in combinations(range(len(self.names)), 2):
            X, Y = self.matrices[i], self.matrices[j]
            if X @ Y.shifted(self.names[i], 1) != Y @ X.shifted(self.names[j], 1):
                return i, j
        return None

    def identity(self, point: Point) -> RatioMatrix:
        return self.matrices[0] ** 0

    def step(self, point: Point, axis: int, sign: int) -> RatioMatrix:
        lower = point if sign > 0 else moved(point, axis, sign)
        matrix = self.matrices[axis].substituted(dict(zip(self.names, lower, strict=True)))
        return matrix if sign > 0 else matrix.inverse()
