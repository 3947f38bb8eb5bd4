"""Contours for the integral of R(x) F(x)^n, where F is a product of powers of polynomials.

Two sums of paths give one integral if they have the same ends and wind alike around each pole. So the lowest contour is
found by linear algebra, among the ways down from the critical points.
"""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise, permutations

from flint import acb, arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ...algebra.algebraic_numbers import complex_roots
from ...algebra.gaussians import Gaussian
from ...constants.rational_integrals import at_point
from ...evidence import NoProofError
from .landscapes import BITS, Contour, Gap, Landscape, Polygon, as_complex

_NEAR, _FAR = 30, 10**6
"""Multiples of the largest point. Past the first, descent is left; the square of the second stands for infinity."""
_TOO_CLOSE = "two poles lie too close together for a contour"


def _roots(poly: fmpz_poly) -> list[acb]:
    return [root for root, _ in complex_roots(poly)] if poly.degree() > 0 else []


def saddle_polynomial(factors: Sequence[tuple[fmpz_poly, int]]) -> fmpz_poly:
    """The numerator of F'/F."""
    whole = math.prod(poly for poly, _ in factors)
    total = sum((whole // poly * poly.derivative() * slope for poly, slope in factors), fmpz_poly())
    return total // total.content()


def square(centre: Gaussian, half: fmpq) -> tuple[Gaussian, ...]:
    """Anticlockwise, from its upper right corner and back."""
    return tuple(centre + Gaussian(half * re, half * im) for re, im in ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)))


class Plane(Landscape):
    """ln|F| for F = scale * the product of factor^slope. The `poles` are those of the whole integrand.

    >>> x = fmpz_poly([0, 1])
    >>> ends = (Gaussian(fmpq(0)), Gaussian(fmpq(1)))
    >>> plane = Plane([(x, 1), (1 - x, 1), (1 + x, -1)], fmpq(1), [1 + x], ends)
    >>> [round(float(plane.lowest(path).log().exp()), 4) for path in ([Polygon(fmpq(1), ends)], *plane.loops())]
    [0.1716, 5.8284]
    """

    def __init__(
        self,
        factors: Sequence[tuple[fmpz_poly, int]],
        scale: fmpq,
        poles: Sequence[fmpz_poly],
        ends: Sequence[Gaussian],
        *,
        is_regular_at_infinity: bool = False,
    ) -> None:
        self.factors, self.scale = [item for item in factors if item[1]], scale
        self._poles, self._ends, self._is_regular = list(poles), list(ends), is_regular_at_infinity
        self.degree = sum(poly.degree() * slope for poly, slope in self.factors)
        self.steepness = sum(poly.degree() * abs(slope) for poly, slope in self.factors)
        with ctx.workprec(BITS):
            self._roots = [(root, slope) for poly, slope in self.factors for root in _roots(poly)]
            self._pole_balls = [root for poly in poles for root in _roots(poly)]
            self._lead = self._constant()
        self._floats, self._lead_float = [(complex(root), slope) for root, slope in self._roots], float(self._lead)
        self.poles = list(map(complex, self._pole_balls))
        self.singular = [*(root for root, _ in self._floats), *self.poles]

    def _constant(self) -> arb:
        leads = (abs(arb(poly.leading_coefficient())).log() * slope for poly, slope in self.factors)
        return sum(leads, abs(arb(self.scale)).log())

    @cached_property
    def saddle_polynomial(self) -> fmpz_poly:
        return saddle_polynomial(self.factors)

    def height(self, x: complex) -> float:
        return self._lead_float + sum(slope * math.log(abs(x - root) or 1e-300) for root, slope in self._floats)

    def slope(self, x: complex) -> complex:
        return sum((slope / (x - root) for root, slope in self._floats), 0j)

    def most_on(self, p: acb, q: acb) -> arb:
        half, middle = abs(q - p) / 2, (p + q) / 2
        if not all(abs(middle - pole) > half for pole in self._pole_balls):
            return arb.pos_inf()
        start, end, bend = self._lead, self._lead, arb(0)
        for root, slope in self._roots:
            if (distance := abs(middle - root) - half) > half:
                start, end = start + slope * abs(p - root).log(), end + slope * abs(q - root).log()
                bend += abs(slope) * (half / distance) ** 2 / 2  # How far the term can rise above its chord.
            elif slope > 0:
                bend += slope * (abs(middle - root) + half).upper().max(arb(2) ** -BITS).log()
            else:
                bend += slope * distance.log()
        return start.max(end) + bend

    def _far_bound(self, radius: fmpq) -> arb:
        """On the height outside that circle."""
        parts = (-abs(slope) * (1 - abs(root) / radius).log() for root, slope in self._roots)
        return sum(parts, self._lead + self.degree * arb(radius).log()) if self.degree <= 0 else arb.pos_inf()

    def critical_points(self) -> list[tuple[acb | None, arb]]:
        """The saddles, the ends, the poles of R, and infinity: those at which F is finite and not 0."""
        others = [poly for poly in self._poles if all(poly != factor for factor, _ in self.factors)]
        points = [root for poly in (self.saddle_polynomial, *others) for root in _roots(poly)]
        points += [end.ball() for end in self._ends if all(_at(poly, end) for poly, _ in self.factors)]
        scale = abs(arb(self.scale)).log()
        found: list[tuple[acb | None, arb]] = [
            (x, sum((abs(poly(x)).log() * slope for poly, slope in self.factors), scale)) for x in points
        ]
        return found + [(None, self._constant())] * (self.degree == 0)

    def leeway(self, x: complex) -> float:
        return 0.1 * min((abs(x - pole) for pole in self.poles), default=1)

    @cached_property
    def _places(self) -> list[complex]:
        with ctx.workprec(BITS):
            points = [complex(point) for point, _ in self.critical_points() if point is not None]
        return list(dict.fromkeys([*points, *self.singular, *map(as_complex, self._ends)]))

    def _room(self, x: complex) -> float:
        distances = (abs(x - other) for other in self._places)
        return min((distance for distance in distances if distance > 1e-13 * self._size), default=self._size)

    @cached_property
    def _size(self) -> int:
        return int(10 ** math.ceil(math.log10(max(1.0, *map(abs, self._places)))))

    @cached_property
    def _outer_square(self) -> tuple[Gaussian, ...]:
        return square(Gaussian(fmpq(0)), fmpq(self._size * (_FAR if self.degree == 0 else 2 * _NEAR)))

    def _small_square(self, pole: complex, share: float) -> tuple[Gaussian, ...]:
        unit = fmpq(10) ** math.floor(math.log10(share * self._room(pole)))
        re, im = (unit / 10 * round(part * 10 / float(unit)) for part in (pole.real, pole.imag))
        return square(Gaussian(re, im), unit)

    def loops(self) -> list[list[Polygon]]:
        """One around each pole, and around no other."""
        found = [Polygon(fmpq(1), self._small_square(pole, 0.2)) for pole in self.poles]
        if [self.pole_inside(loop.points) for loop in found] != list(range(len(found))):
            raise NoProofError(_TOO_CLOSE)
        return [[loop] for loop in found]

    def pole_inside(self, loop: tuple[Gaussian, ...]) -> int:
        """The index of the one pole that balls prove it to go round."""
        with ctx.workprec(BITS):
            turns = [_turns([Polygon(fmpq(1), loop)], pole).unique_fmpz() for pole in self._pole_balls]
        inside = [i for i, count in enumerate(turns) if count != 0]
        if len(inside) != 1 or turns[inside[0]] != 1:
            raise NoProofError(_TOO_CLOSE)
        return inside[0]

    def _to_the_corner(self, x: complex) -> list[complex]:
        """Outwards to the outer square, and along it."""
        corners = list(map(as_complex, self._outer_square))
        side = int((cmath.phase(x) - math.pi / 4) % math.tau // (math.pi / 2))
        return [x * corners[0].real / max(abs(x.real), abs(x.imag)), *corners[side::-1]]

    def _trails(self) -> Iterator[list[complex]]:
        """Each leads from a critical point to a zero or to the outer square, or is a loop."""
        sinks = {root: 0.02 * self._room(root) for root, slope in self._floats if slope > 0}

        def is_done(x: complex) -> bool:
            return abs(x) > _NEAR * self._size or any(abs(x - sink) < reach for sink, reach in sinks.items())

        def down(way: list[complex], step: float) -> Iterator[list[complex]]:
            way = [*way[:-1], *self.descent(way[-1], step, is_done)]
            if is_done(last := way[-1]):
                nearest = min(sinks, key=lambda sink: abs(last - sink), default=0)
                yield way + (self._to_the_corner(last) if abs(last) > _NEAR * self._size else [nearest])

        for point in self._places:
            if any(abs(point - root) <= 1e-13 * self._size for root, _ in self._floats):
                continue
            radius, hub = 0.02 * self._room(point), point
            if point in self.poles:
                yield (ring := list(map(as_complex, self._small_square(point, 1e-4))))
                hub = ring[0]
            for start in self.valleys(point, radius):
                yield from down([hub, start], radius)
        if self.degree <= 0:
            yield list(map(as_complex, self._outer_square))
        for start in self.valleys(0, (_NEAR - 1) * self._size) if self.degree == 0 else ():
            yield from down([*self._to_the_corner(start)[::-1], start], self._size)

    def _class(self, points: Sequence[complex]) -> Counter[Hashable]:
        """Its ends, and how often it crosses the cut of the logarithm at each pole."""
        found = Counter[Hashable]({self._node(points[-1]): 1})
        found[self._node(points[0])] -= 1
        for i, pole in enumerate(self.poles):
            angle = sum(cmath.phase((q - pole) / (p - pole)) for p, q in pairwise(points))
            before, after = (cmath.phase((x - pole) * cmath.exp(1j)) for x in (points[0], points[-1]))
            found["pole", i] = round((angle - after + before) / math.tau)
        return found

    def _node(self, x: complex) -> Hashable:
        return next((i for i, place in enumerate(self._places) if abs(x - place) <= 1e-13 * self._size), x)

    @cached_property
    def _ways(self) -> list[tuple[float, list[complex], Counter[Hashable]]]:
        ways = ((max(map(self.height, trail)), trail, self._class(trail)) for trail in self._trails())
        return sorted(ways, key=lambda way: way[0])

    def _closed_off(self, path: Polygon) -> Polygon:
        """A ray ends at the corner of the outer square, where the way to infinity begins."""
        if path.ray is None:
            return path
        corners = self._outer_square
        rest = corners[:1] if path.ray.parts[0] > 0 else corners[1::-1]
        return Polygon(path.weight, (*path.points, path.ray * corners[0].re, *rest))

    def lowest(self, paths: Sequence[Polygon]) -> Contour:
        """One that gives the same integral as these paths. Their rays are real."""
        target = [self._closed_off(path) for path in paths]
        is_endless = sum(path.weight for path in paths if path.ray) != 0
        for gap in self.gaps():
            with ctx.workprec(BITS):
                if is_endless and not self._far_bound(self._outer_square[0].parts[0]) < gap.ceiling:
                    continue
            for polygons in (paths if not any(path.ray for path in paths) else None, self._combination(target, gap)):
                if polygons is not None and self._is_sound(polygons, target, gap):
                    weight = sum((path.weight for path in paths if path.ray), fmpq(0))
                    tail = [Polygon(weight, self._outer_square[:1], Gaussian(fmpq(1)))] * is_endless
                    return Contour(self, gap.ceiling, (*polygons, *tail))
        raise NoProofError("no contour was found")

    def _combination(self, target: Sequence[Polygon], gap: Gap) -> list[Polygon] | None:
        ways = [way for way in self._ways if way[0] < gap.part(0.5)]
        free = [Counter[Hashable]({("pole", i): 1 for i in range(len(self.poles))})] * self._is_regular
        wanted = [(path.weight, self._class(list(map(as_complex, path.points)))) for path in target]
        columns = [*free, *(found for _, _, found in ways)]
        keys = list({key for column in (*columns, *(found for _, found in wanted)) for key in column})
        rows = [[*(x[key] for x in columns), sum(weight * found[key] for weight, found in wanted)] for key in keys]
        echelon, rank = fmpq_mat(rows).rref()
        weights = {next(j for j, x in enumerate(row) if x): row[-1] for row in echelon.tolist()[:rank]}
        if len(columns) in weights:
            return None
        exact = {self._node(as_complex(x)): x for x in (*self._ends, *self._outer_square)}
        polygons = []
        for j, weight in weights.items():
            if weight and j >= len(free):
                trail = ways[j - len(free)][1]
                points = [exact[node] if (node := self._node(x)) in exact else self.vertex(x, gap) for x in trail]
                polygons.append(Polygon(weight, tuple(points)))
        straight = [(x.weight, self.straightened(x.points, gap, self._encloses_no_pole)) for x in joined(polygons)]
        return [Polygon(weight, tuple(x)) for weight, x in straight if x] if all(x for _, x in straight) else None

    def _encloses_no_pole(self, points: Sequence[Gaussian]) -> bool:
        closed = [*map(as_complex, points), as_complex(points[0])]
        return not any(pole in closed for pole in self.poles) and not any(self._class(closed).values())

    def _is_sound(self, polygons: Sequence[Polygon], target: Sequence[Polygon], gap: Gap) -> bool:
        """The check, which relies on no float: same ends, same windings, and all below the ceiling."""
        difference = [*polygons, *(Polygon(-path.weight, path.points) for path in target)]
        ends = {point: fmpq(0) for path in difference for point in (path.points[0], path.points[-1])}
        for weight, points, _ in difference:
            ends[points[0]] -= weight
            ends[points[-1]] += weight
        if any(ends.values()) or not all(self.is_below(*x, gap) for y in polygons for x in pairwise(y.points)):
            return False
        steps = math.lcm(*(int(path.weight.q) for path in difference))
        with ctx.workprec(BITS):
            windings = {(_turns(difference, pole) * steps).unique_fmpz() for pole in self._pole_balls}
        return None not in windings and (len(windings) <= 1 if self._is_regular else windings <= {0})


def _turns(polygons: Sequence[Polygon], pole: acb) -> arb:
    total = arb(0)
    for weight, points, _ in polygons:
        total += weight * sum((((q.ball() - pole) / (p.ball() - pole)).arg() for p, q in pairwise(points)), arb(0))
    return total / (2 * arb.pi())


def joined(polygons: list[Polygon]) -> list[Polygon]:
    """The same sum, with positive weights, and with one polygon wherever another goes on from its end."""
    polygons = [x if x.weight > 0 or x.ray else Polygon(-x.weight, x.points[::-1]) for x in polygons]
    for (i, first), (j, second) in permutations(enumerate(polygons), 2):
        if not (first.ray or second.ray) and (first.weight, first.points[-1]) == (second.weight, second.points[0]):
            rest = [each for place, each in enumerate(polygons) if place not in (i, j)]
            return joined([Polygon(first.weight, first.points + second.points[1:]), *rest])
    return polygons


def _at(poly: fmpz_poly, point: Gaussian) -> Gaussian:
    return at_point(fmpq_poly(poly), point)
