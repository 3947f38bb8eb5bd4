"""What contours in the plane and in the half plane share. They serve Lemmas I5 and S7 of docs/proofs.md."""

from __future__ import annotations

import cmath
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from ...algebra.gaussians import Gaussian

BITS = 96
_SAME_HEIGHT = 1e-9
"""Critical values that are relatively closer than this count as one."""
_MOST_PIECES = 4000
_MOST_STEPS = 3000
_TWIST = cmath.exp(0.13j)  # A descent that is not the steepest runs into no further saddle.


class Gap(NamedTuple):
    """No critical value lies between `floor` and `ceiling`, by a margin."""

    floor: float
    ceiling: fmpq

    def part(self, share: float) -> float:
        return self.floor + share * (float(self.ceiling) - self.floor)


class Landscape(ABC):
    """The height is the logarithm of a modulus, so the real part of a function whose derivative is `slope`."""

    singular: Sequence[complex]
    """Where the slope is infinite."""
    steepness: int
    """The sum of the exponents' sizes, with which all heights scale."""

    @abstractmethod
    def height(self, x: complex) -> float: ...

    @abstractmethod
    def slope(self, x: complex) -> complex: ...

    @abstractmethod
    def most_on(self, p: acb, q: acb) -> arb:
        """An upper bound on the height along the segment, which is sharp for short ones."""

    @abstractmethod
    def critical_points(self) -> list[tuple[acb | None, arb]]:
        """Each with its height, at the working precision. None is the point at infinity."""

    def clearance(self, x: complex) -> float:
        return min((abs(x - point) for point in self.singular), default=1 + abs(x))

    def gaps(self) -> Iterator[Gap]:
        """From the lowest up. Each ceiling is a short decimal near the middle."""
        with ctx.workprec(BITS):
            heights = sorted(float(height) for _, height in self.critical_points())
        for low, high in pairwise([*heights, *(height + self.steepness for height in heights[-1:])]):
            if high - low > _SAME_HEIGHT * self.steepness:
                middle = (low + high) / 2
                yield Gap(low, next(x for x in _roundings(middle) if abs(float(x) - middle) < (high - low) / 4))

    def level(self, ceiling: fmpq) -> arb:
        """The largest critical value that may lie below the ceiling."""
        first, *rest = (height for _, height in self.critical_points() if not height > ceiling)
        for height in rest:
            first = first.max(height)
        return first

    def is_below(self, p: Gaussian, q: Gaussian, gap: Gap) -> bool:
        """Whether balls prove that the whole segment lies below the ceiling."""
        a, b = as_complex(p), as_complex(q)
        if any(self.height(a + (b - a) * i / 16) > gap.part(0.9) for i in range(17)):
            return False
        with ctx.workprec(BITS):
            waiting = [(p.ball(), q.ball())]
            for _ in range(_MOST_PIECES):
                start, end = waiting.pop()
                if not self.most_on(start, end) < gap.ceiling:
                    waiting += [(start, (start + end) / 2), ((start + end) / 2, end)]
                if not waiting:
                    return True
        return False

    def descent(self, start: complex, step: float, is_done: Callable[[complex], bool]) -> list[complex]:
        """Points that go downhill from the start."""
        points, height = [start], self.height(start)
        for _ in range(_MOST_STEPS):
            here = points[-1]
            if is_done(here) or not (slope := self.slope(here)):
                break
            step = min(1.5 * step, 0.25 * self.clearance(here))
            there = here - step * _TWIST * slope.conjugate() / abs(slope)
            if (lower := self.height(there)) < height:
                points.append(there)
                height = lower
            else:
                step /= 3
        return points

    def valleys(self, centre: complex, radius: float) -> list[complex]:
        """The points of a circle that lie lower than their neighbours on it."""
        points = [centre + cmath.rect(radius, (i + 0.3) * cmath.tau / 48) for i in range(48)]
        heights = list(map(self.height, points))
        return [x for i, x in enumerate(points) if heights[i - 1] > heights[i] <= heights[(i + 1) % 48]]

    def vertex(self, x: complex, gap: Gap) -> Gaussian:
        """A point with short decimals that is near x, and hardly higher."""
        allowed, reach = max(self.height(x), gap.floor) + gap.part(0.2) - gap.floor, self.leeway(x)
        for re, im in zip(_roundings(x.real), _roundings(x.imag), strict=True):
            near = complex(float(re), float(im))
            if near == x or (abs(near - x) <= reach and self.height(near) <= allowed):
                return Gaussian(re, im)
        raise AssertionError

    def leeway(self, x: complex) -> float:
        return 0.1 * self.clearance(x)

    def straightened(
        self, points: Sequence[Gaussian], gap: Gap, is_alike: Callable[[Sequence[Gaussian]], bool]
    ) -> list[Gaussian] | None:
        """Some of the points, joined by segments that are proved to lie below the ceiling."""
        if is_alike(points) and self.is_below(points[0], points[-1], gap):
            return [points[0], points[-1]]
        if len(points) < 3:
            return None
        middle = len(points) // 2
        first = self.straightened(points[: middle + 1], gap, is_alike)
        second = first and self.straightened(points[middle:], gap, is_alike)
        if not first or not second:
            return None
        joined = [*first, *second[1:]]
        corner = joined[len(first) - 2 : len(first) + 1]
        is_idle = is_alike(corner) and self.is_below(corner[0], corner[-1], gap)
        return [*first[:-1], *second[1:]] if is_idle else joined


class Polygon(NamedTuple):
    """With a `ray`, it goes on from its last point to infinity in that direction."""

    weight: fmpq
    points: tuple[Gaussian, ...]
    ray: Gaussian | None = None


@dataclass(frozen=True)
class Contour:
    """A sum of polygons that lie below the ceiling."""

    landscape: Landscape
    ceiling: fmpq
    polygons: tuple[Polygon, ...]

    def log(self) -> arb:
        """The level down to which it can be pushed, at the working precision."""
        with ctx.workprec(ctx.prec + 32 + 2 * self.landscape.steepness.bit_length()):
            return self.landscape.level(self.ceiling)


def as_complex(point: Gaussian) -> complex:
    return complex(*map(float, point.parts))


def _roundings(x: float) -> Iterator[fmpq]:
    exact = fmpq(*x.as_integer_ratio())
    return (fmpq((exact * 10**digits + fmpq(1, 2)).floor(), 10**digits) for digits in count())
