"""The fields of the hypergeometric series and of Meijer's G, which act on the row (F, theta F, ...), theta = z d/dz.

A unit step in a parameter applies some (theta + c)/d to F. That commutes with theta, so it acts on the row as
(T + c)/d, where T is theta modulo the differential equation at z. The conventions are those of ramanujantools.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

from ...errors import ZudilinError
from ..algebra.matrices import RatioMatrix
from ..algebra.rational_functions import Ratio
from ..algebra.rings import Poly
from .paths import MatrixField, Point, moved


@dataclass(frozen=True)
class _Contiguous(MatrixField):
    """A point has the `upper` upper parameters first, and then the lower ones."""

    z: Ratio
    upper: int

    @abstractmethod
    def _sides(self, point: Point) -> tuple[list[Poly], list[Poly], int]:
        """The c, the c' and the sign in the equation prod(theta + c) = sign z prod(theta + c')."""

    @abstractmethod
    def _usual_sign(self, axis: int) -> int:
        """The way in which an operator of first order moves that parameter."""

    @abstractmethod
    def _operator(self, point: Point, axis: int) -> tuple[Poly, Poly]:
        """c and d of that step."""

    def _equation(self, point: Point) -> list[Poly]:
        """The coefficients of 1, theta, ..., without a top one that cancels for all parameters."""
        left, right, sign = self._sides(point)
        pairs = zip_longest(_expanded(left, self.z.den), _expanded(right, sign * self.z.num), fillvalue=0 * self.z.den)
        coefficients = [x - y for x, y in pairs]
        return coefficients if coefficients[-1] else coefficients[:-1]

    def identity(self, point: Point) -> RatioMatrix:
        *rest, lead = self._equation(point) or [self.z.den]
        if not rest:
            raise ZudilinError("the function's equation has rank 0 at this z, so there is no matrix")
        if not lead:
            raise ZudilinError("the trajectory is singular: for all n, the equation at this z loses one more term")
        return RatioMatrix.identity(len(rest), self.z.ring)

    def step(self, point: Point, axis: int, sign: int) -> RatioMatrix:
        here, there = self._equation(point), self._equation(target := moved(point, axis, sign))
        if not there[-1]:
            raise ZeroDivisionError("the rank drops")
        if sign == self._usual_sign(axis):
            return _forward(here, *self._operator(point, axis))
        return _backward(there, *self._operator(target, axis))


class SeriesField(_Contiguous):
    """theta prod(theta + y - 1) = z prod(theta + x). The steps x + 1 and y - 1 are 1 + theta/x and 1 + theta/(y - 1).

    >>> from ..algebra.rings import ring_of
    >>> (x,) = (ring := ring_of("x")).gens()
    >>> SeriesField(Ratio.constant(3, ring) / 4, 1).step((x,), 0, 1).rows  # (1 - z)^-x
    ((4,),)
    """

    def _sides(self, point: Point) -> tuple[list[Poly], list[Poly], int]:
        return [0 * self.z.den, *(y - 1 for y in point[self.upper :])], [*point[: self.upper]], 1

    def _usual_sign(self, axis: int) -> int:
        return 1 if axis < self.upper else -1

    def _operator(self, point: Point, axis: int) -> tuple[Poly, Poly]:
        c = point[axis] - int(axis >= self.upper)
        return c, c


@dataclass(frozen=True)
class MeijerField(_Contiguous):
    """prod(theta - b) = (-1)^(p - m - n) z prod(theta - a + 1), for the orders m, n and p = `upper`.

    The step a - 1 is theta - a + 1, negated past the first n. The step b + 1 is theta - b, negated for the first m.
    """

    m: int
    n: int

    def _sides(self, point: Point) -> tuple[list[Poly], list[Poly], int]:
        sign = -1 if (self.upper - self.m - self.n) % 2 else 1
        return [-b for b in point[self.upper :]], [1 - a for a in point[: self.upper]], sign

    def _usual_sign(self, axis: int) -> int:
        return -1 if axis < self.upper else 1

    def _operator(self, point: Point, axis: int) -> tuple[Poly, Poly]:
        is_negated = self.n <= axis < self.upper + self.m
        return int(axis < self.upper) - point[axis], self.z.ring.constant(-1 if is_negated else 1)


def _expanded(constants: Iterable[Poly], scale: Poly) -> list[Poly]:
    """The coefficients of scale * prod(theta + c)."""
    coefficients = [scale]
    for c in constants:
        coefficients = [c * x + y for x, y in zip([*coefficients, 0 * c], [0 * c, *coefficients], strict=True)]
    return coefficients


def _forward(equation: list[Poly], c: Poly, d: Poly) -> RatioMatrix:
    """(T + c)/d."""
    *rest, lead = equation
    size, diagonal = len(rest), c * lead
    rows = [[diagonal if i == j else lead if i == j + 1 else 0 * c for j in range(size)] for i in range(size)]
    for row, coefficient in zip(rows, rest, strict=True):
        row[-1] = row[-1] - coefficient
    return RatioMatrix.of(rows, lead * d)


def _backward(equation: list[Poly], c: Poly, d: Poly) -> RatioMatrix:
    """d/(T + c). If the equation is (theta + c) q + r, then 1/(theta + c) is -q/r, and theta times it is 1 + c q/r."""
    if not d:
        raise ZeroDivisionError("the opposite step does not exist")
    horner = [equation[-1]]
    for coefficient in reversed(equation[:-1]):
        horner.append(coefficient - c * horner[-1])
    remainder, *quotient = reversed(horner)
    columns = [[-d * x for x in quotient]]
    for j in range(len(quotient) - 1):
        columns.append([d * remainder - c * x if i == j else -c * x for i, x in enumerate(columns[-1])])
    return RatioMatrix.of(columns, remainder).transposed()
