"""Contours in the upper half plane, for quotients of rising factorials in t = n*x."""

from __future__ import annotations

import cmath
import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from flint import acb, arb, ctx, fmpq, fmpz_poly

from ...algebra.algebraic_numbers import complex_roots
from ...algebra.gaussians import Gaussian
from ...evidence import NoProofError
from .landscapes import BITS, Contour, Gap, Landscape, Polygon, as_complex

Interval = tuple[float, float]
"""Of the real axis. Its finite ends are among the marks."""
UP, RIGHT = Gaussian(fmpq(0), fmpq(1)), Gaussian(fmpq(1))
_TOP = complex(0, math.inf)


def _is_within(x: complex, interval: Interval) -> bool:
    return not x.imag and interval[0] <= x.real <= interval[1]


class HalfPlane(Landscape):
    """The real part of the sum of jump*(x - mark)*ln(x - mark), plus x*(ln(size) + I*Pi*sines).

    >>> gutnik = HalfPlane([(-1, -2), (0, 4), (1, -2)], fmpq(1), 2)
    >>> float(gutnik.upwards((0, 1)).log().exp())  # (sqrt(2) - 1)^4  # doctest: +ELLIPSIS
    0.0294372515...
    """

    def __init__(self, jumps: Sequence[tuple[int, int]], size: fmpq, sines: int) -> None:
        """A jump may be 0, to mark where a contour can begin."""
        total = Counter[int]()
        for mark, jump in jumps:
            total[mark] += jump
        self.marks, self.size, self.sines = sorted(total), size, sines
        self.jumps = sorted(item for item in total.items() if item[1])
        self.singular = [complex(mark) for mark, _ in self.jumps]
        self.degree = -sum(mark * jump for mark, jump in self.jumps)
        self._width = max(1, self.marks[-1] - self.marks[0])
        self.steepness = self._width * max(1, sum(abs(jump) for _, jump in self.jumps))
        self._linear = complex(math.log(size.p) - math.log(size.q), math.pi * sines)

    @property
    def sides(self) -> tuple[fmpz_poly, fmpz_poly]:
        """The slope's exponential is their quotient, up to its sign."""
        above, below = (
            math.prod((fmpz_poly([-x, 1]) ** (side * e) for x, e in self.jumps if side * e > 0), start=fmpz_poly([c]))
            for side, c in ((1, self.size.p), (-1, self.size.q))
        )
        return above, below

    def height(self, x: complex) -> float:
        x = complex(x.real, max(x.imag, 0.0) + 0.0)
        return (
            sum(e * (x - mark) * cmath.log(x - mark) for mark, e in self.jumps if x != mark) + x * self._linear
        ).real

    def slope(self, x: complex) -> complex:
        return sum((e * cmath.log(x - mark) for mark, e in self.jumps), self._linear)

    def _ball(self, x: acb) -> arb:
        total = x.real * arb(self.size).log() - x.imag * arb.pi() * self.sines
        for mark, jump in self.jumps:
            w = x - mark
            if (radius := w.abs_upper()) < 0.25 and not w.abs_lower() > radius / 4:
                total += arb(0, (abs(jump) * radius * (4 - radius.log())).upper()) if radius > 0 else 0
            else:  # Turned by a right angle, the half plane is clear of the cut.
                total += jump * ((w * (w * acb(0, -1)).log()).real - w.imag * arb.pi() / 2)
        return total

    def most_on(self, p: acb, q: acb) -> arb:
        half, middle = abs(q - p) / 2, (p + q) / 2
        distances = [(jump, abs(middle - mark) - half) for mark, jump in self.jumps]
        if not all(distance > half for _, distance in distances):
            return self._ball(p.union(q))
        # A function whose second derivative is at most M lies at most M*half^2/2 above its chord.
        curvature = sum((abs(jump) / distance for jump, distance in distances), arb(0))
        return self._ball(p).max(self._ball(q)) + curvature * half**2 / 2

    def critical_points(self) -> list[tuple[acb | None, arb]]:
        above, below = self.sides
        roots = [
            root for poly in (above - below, above + below) if poly.degree() > 0 for root, _ in complex_roots(poly)
        ]
        points = [*map(acb, self.marks), *(root for root in roots if not root.imag < 0)]
        is_level = self.degree == 0 and self.size == 1
        return [*((point, self._ball(point)) for point in points), *([(None, arb(0))] if is_level else [])]

    def leeway(self, x: complex) -> float:
        return 0.1 * min(self.clearance(x), x.imag or math.inf, *(abs(x - mark) for mark in self.marks))

    def _falls_upwards(self, x: Gaussian) -> bool:
        """Above x, each argument lies between its value at x and Pi/2, so the height falls at a fixed rate or more."""
        with ctx.workprec(BITS):
            angles = (((x.ball() - mark) * acb(0, -1)).arg() * jump for mark, jump in self.jumps)
            return bool(sum((angle.min(arb(0)) for angle in angles), arb.pi() * self.sines) > 0)

    def _is_high(self, x: complex) -> bool:
        angles = (jump * (cmath.phase(x - mark) - math.pi / 2) for mark, jump in self.jumps)
        return sum(min(angle, 0) for angle in angles) + math.pi * self.sines > 0.3

    def _routes(self) -> dict[complex, list[list[complex]]]:
        """From each critical point, the ways down into the half plane, and along the real axis."""
        with ctx.workprec(BITS):
            points = {complex(point) for point, _ in self.critical_points() if point is not None}
        trails = []

        def is_done(x: complex) -> bool:
            return x.imag <= 0 or abs(x) > 1e4 * self._width + abs(self.marks[0]) or self._is_high(x)

        for point in points:
            radius = 0.01 * min((abs(point - other) for other in points - {point}), default=1)
            for start in self.valleys(point, min(radius, point.imag / 2)) if point.imag else [point + radius * 1j]:
                *trail, last = self.descent(start, radius, is_done)
                end = _TOP if last.imag > 0 and self._is_high(last) else complex(last.real)
                trails.append([point, *trail, *[last] * (last.imag > 0), end])
        axis = sorted({x.real for trail in trails for x in (trail[0], trail[-1]) if not x.imag} | {*self.marks})
        axis = sorted({*axis, *(point.real for point in points if not point.imag)})
        routes = defaultdict(list)
        for trail in (*trails, *([complex(a), complex(b)] for a, b in pairwise(axis))):
            routes[trail[0]].append(trail)
            routes[trail[-1]].append(trail[::-1])
        return routes

    def _lowest_way(self, source: Interval, target: Interval | None) -> list[complex]:
        """By Dijkstra's method, on the greatest height and then the number of points."""
        routes = self._routes()
        starts = (x for x in routes if _is_within(x, source))
        waiting, seen = [(self.height(x), 1, i, [x]) for i, x in enumerate(starts)], set()
        heapq.heapify(waiting)
        while waiting:
            top, _, _, way = heapq.heappop(waiting)
            end = way[-1]
            if _is_within(end, target) if target else end == _TOP:
                return way
            if end not in seen and end != _TOP:
                seen.add(end)
                for trail in routes[end]:
                    highest = max(top, *(self.height(x) for x in trail if x != _TOP))
                    heapq.heappush(waiting, (highest, len(way) + len(trail), id(trail), way + trail[1:]))
        raise NoProofError("no contour was found")

    def _contour(self, source: Interval, target: Interval | None) -> Contour:
        way = [x for x in self._lowest_way(source, target) if x != _TOP]
        highest = max(map(self.height, way))
        for gap in (gap for gap in self.gaps() if highest < gap.part(0.5)):
            if (points := self._checked(way, gap, source, target)) is not None:
                return Contour(self, gap.ceiling, (Polygon(fmpq(1), tuple(points), None if target else UP),))
        raise NoProofError("no contour was found")

    def _checked(
        self, way: list[complex], gap: Gap, source: Interval, target: Interval | None
    ) -> list[Gaussian] | None:
        points = [self.vertex(x, gap) for x in way]
        ends = [(points[0], source), *([(points[-1], target)] if target else [])]
        if any(end.im or not _is_within(as_complex(end), interval) for end, interval in ends):
            return None
        if any(point.parts[1] < 0 for point in points) or not (target or self._falls_upwards(points[-1])):
            return None
        return self.straightened([points[0], *points], gap, lambda _: True)

    def upwards(self, source: Interval) -> Contour:
        """From the interval to I*infinity. The sines must make the height fall there."""
        return self._contour(source, None)

    def across(self, left: int, right: int) -> Contour:
        """From the real axis at or below `left` to the real axis at or above `right`."""
        return self._contour((-math.inf, left), (right, math.inf))

    def rightwards(self, start: int) -> Contour:
        """Along the real axis, on which the height must tend to -infinity. It is monotonic between critical points."""
        if not (self.size < 1 or (self.size == 1 and self.degree < 0)):
            raise NoProofError("the terms of the series do not fall exponentially")
        with ctx.workprec(BITS):
            beyond = [h for x, h in self.critical_points() if x is not None and x.imag.is_zero() and not x.real < start]
        gap = next(gap for gap in self.gaps() if all(height < gap.ceiling for height in beyond))
        return Contour(self, gap.ceiling, (Polygon(fmpq(1), (Gaussian(fmpq(start)),), RIGHT),))
