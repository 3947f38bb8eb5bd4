"""The ways in which solutions of a recurrence can grow, from its Newton polygons.

Source: Wimp and Zeilberger, "Resurrecting the asymptotics of linear recurrences" (1985). The
arithmetic is in balls, and a ball that holds 0 counts as 0, so what follows from this module is
only ever reported as checked numerically.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly

from .algebraic import complex_roots
from .operators import Operator

Gap = Literal["exponential", "subexponential", "slow"]
Series = list[acb]
_LONGEST_PERIOD = 60


@dataclass(frozen=True)
class Growth:
    """n!^factorial * base^n * exp(sum c n^tau) * n^power, times ln(n)^j for j = 0..logs."""

    factorial: Fraction
    base: acb
    characteristic: fmpz_poly
    exponentials: tuple[tuple[Fraction, acb], ...]
    power: acb
    logs: int
    ramification: int

    @cached_property
    def _floats(self) -> tuple[float, list[tuple[float, float]], float]:
        terms = [(float(tau), float(c.real)) for tau, c in self.exponentials]
        return float(abs(self.base).log()), terms, float(self.power.real)

    def log_size(self, n: int) -> float:
        """ln of the modulus at n, without the logarithms."""
        log_base, terms, power = self._floats
        middle = sum(c * n**tau for tau, c in terms)
        return float(self.factorial) * math.lgamma(n + 1) + n * log_base + middle + power * math.log(n)

    def ball(self, n: int) -> acb:
        value = arb.fac_ui(n) ** _real(self.factorial) * self.base**n * acb(n) ** self.power
        return value * sum((c * arb(n) ** _real(tau) for tau, c in self.exponentials), acb(0)).exp()


def _real(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def compare(left: Growth, right: Growth) -> tuple[int, Gap | None]:
    """The sign of the difference in size, and its kind. Logarithms are not counted."""
    if left.factorial != right.factorial:
        return (1 if left.factorial > right.factorial else -1), "exponential"
    mine, theirs = dict(left.exponentials), dict(right.exponentials)
    with ctx.workprec(max(64, left.base.bits(), right.base.bits())):
        differences: list[tuple[arb, Gap]] = [(abs(left.base) - abs(right.base), "exponential")]
        for tau in sorted({*mine, *theirs}, reverse=True):
            differences.append(((mine.get(tau, acb(0)) - theirs.get(tau, acb(0))).real, "subexponential"))
        differences.append(((left.power - right.power).real, "slow"))
    return next((((1 if d > 0 else -1), gap) for d, gap in differences if not d.contains(0)), (0, None))


def common_period(growths: Sequence[Growth], main: Growth) -> int | None:
    """A step along which growths with one modulus keep in phase, if their bases differ by roots of unity."""
    with ctx.workprec(max(64, main.base.bits())):
        twists = [(g.power - main.power).imag for g in growths]
        twists += [c.imag for g in (main, *growths) for _, c in g.exponentials]
        steps = range(1, _LONGEST_PERIOD + 1) if all(twist.contains(0) for twist in twists) else ()
        return next((m for m in steps if all(((g.base / main.base) ** m - 1).contains(0) for g in growths)), None)


@dataclass(frozen=True)
class Band:
    """The growths of one size. With more than one of them, solutions can oscillate."""

    members: tuple[Growth, ...]

    @property
    def growth(self) -> Growth:
        return self.members[0]

    @property
    def logs(self) -> int:
        return max(member.logs for member in self.members)

    @property
    def oscillates(self) -> bool:
        return len(self.members) > 1


def growth_bands(operator: Operator, bits: int = 256) -> list[Band]:
    groups: list[list[Growth]] = []
    with ctx.workprec(2 * bits + 64 * operator.order + 8 * max(p.height_bits() for p in operator.dense)):
        for growth in _growths(operator):
            home = next((group for group in groups if compare(group[0], growth)[0] == 0), None)
            if home is None:
                groups.append([growth])
            else:
                home.append(growth)
    return [Band(tuple(group)) for group in groups]


def _edges(points: dict[int, Fraction]) -> Iterator[tuple[Fraction, list[int]]]:
    """The lower convex hull of (i, points[i]), from the right: each edge's descent and its points."""
    right = max(points)
    while right > min(points):
        descents = {i: (points[i] - points[right]) / (right - i) for i in points if i < right}
        descent = min(descents.values())
        on_edge = sorted([right, *(i for i in descents if descents[i] == descent)])
        yield descent, on_edge
        right = on_edge[0]


def _growths(operator: Operator) -> Iterator[Growth]:
    polys = operator.dense
    for descent, on_edge in _edges({i: Fraction(-poly.degree()) for i, poly in enumerate(polys) if poly}):
        factorial, low, high = -descent, on_edge[0], on_edge[-1]
        leads = [polys[i][polys[i].degree()] if i in on_edge else 0 for i in range(low, high + 1)]
        characteristic, q = fmpz_poly(leads), factorial.denominator
        top = polys[high].degree() + factorial * high
        for base, multiplicity in complex_roots(characteristic):
            length = q * multiplicity + 1
            series = []
            for i, poly in enumerate(polys):
                # p_i(n) base^i ((n+1)...(n+i))^factorial / n^top, in powers of n^(-1/q)
                gap = int((top - poly.degree() - factorial * i) * q) if poly else length
                own = [acb(0)] * gap + _ramify([acb(c) for c in reversed(poly.coeffs())], q)
                logarithm = [acb(0)] + [
                    acb(_real(-factorial * sum((-j) ** m for j in range(1, i + 1)) / m)) for m in range(1, length)
                ]
                series.append(_times([c * base**i for c in own], _exp(_ramify(logarithm, q)[:length])))
            seed = Growth(factorial, base, characteristic, (), acb(0), 0, q)
            yield from _refine(seed, series, multiplicity)


def _refine(seed: Growth, series: list[Series], multiplicity: int) -> Iterator[Growth]:
    """Split the solutions that agree with `seed` so far, by the polygon of the operator in N - 1."""
    q, length = seed.ramification, len(series[0])
    leading: dict[int, acb] = {}
    orders: dict[int, Fraction] = {}
    for j in range(multiplicity + 1):
        column = (sum((s[m] * math.comb(i, j) for i, s in enumerate(series)), acb(0)) for m in range(length))
        if first := next(((m, c) for m, c in enumerate(column) if not c.contains(0)), None):
            orders[j], leading[j] = Fraction(first[0], q), first[1]
    lowest = min(order + j for j, order in orders.items())
    indicial = acb_poly([])
    for j in orders:
        if orders[j] + j == lowest:
            indicial += acb_poly.from_roots(list(range(j))) * leading[j]
    for power, repeats in _roots(indicial):
        yield replace(seed, power=power, logs=repeats - 1)
    for descent, on_edge in _edges(orders):
        if descent >= 1:
            break
        tau, finer = 1 - descent, math.lcm(q, descent.denominator)
        edge = acb_poly([leading[j] if j in on_edge else 0 for j in range(on_edge[0], on_edge[-1] + 1)])
        for slope, repeats in _roots(edge):
            c = slope / _real(tau)
            twisted = [_twist(_ramify(s, finer // q), i, c, tau, finer) for i, s in enumerate(series)]
            branch = replace(seed, exponentials=(*seed.exponentials, (tau, c)), ramification=finer)
            yield from _refine(branch, twisted, repeats)


def _twist(series: Series, shift: int, c: acb, tau: Fraction, q: int) -> Series:
    """Multiply by exp(c (n + shift)^tau - c n^tau)."""
    logarithm, weight = [acb(0)] * len(series), Fraction(1)
    for m in range(1, len(series)):
        weight *= (tau - m + 1) * shift / m
        if (index := int((m - tau) * q)) < len(series):
            logarithm[index] = c * _real(weight)
    return _times(series, _exp(logarithm))


def _ramify(series: Series, factor: int) -> Series:
    spread = [acb(0)] * max(0, factor * (len(series) - 1) + 1)
    spread[::factor] = series
    return spread


def _times(left: Series, right: Series) -> Series:
    """The product, as long as `right`."""
    return [sum((x * right[m - i] for i, x in enumerate(left[: m + 1])), acb(0)) for m in range(len(right))]


def _exp(series: Series) -> Series:
    result = [acb(1)]
    for m in range(1, len(series)):
        result.append(sum((series[i] * i * result[m - i] for i in range(1, m + 1)), acb(0)) / m)
    return result


def _trimmed(poly: acb_poly) -> acb_poly:
    coefficients = poly.coeffs()
    while coefficients and coefficients[-1].contains(0):
        coefficients.pop()
    return acb_poly(coefficients)


def _roots(poly: acb_poly) -> Iterator[tuple[acb, int]]:
    """The roots, with their multiplicities."""
    if poly.degree() < 1:
        return
    common, rest = poly, poly.derivative()
    while rest.degree() >= 0:
        common, rest = rest, _trimmed(common % rest)
    simple = poly // common
    linear = simple.degree() == 1
    for root in (
        [-simple[0] / simple[1]] if linear else simple.roots(tol=arb(2) ** -(ctx.prec // 2), maxprec=4 * ctx.prec)
    ):
        multiplicity, derivative = 1, poly.derivative()
        while multiplicity < poly.degree() and derivative(root).contains(0):
            multiplicity, derivative = multiplicity + 1, derivative.derivative()
        yield root, multiplicity
