"""The ways in which solutions of a recurrence can grow, from its Newton polygons.

Source: Wimp and Zeilberger, "Resurrecting the asymptotics of linear recurrences" (1985).
Series are in x = n^(-1/q), where q is the ramification.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import acb, acb_poly, acb_series, arb, ctx, fmpz_poly

from ..algebra.algebraic_numbers import complex_roots
from ..algebra.series import series_length
from ..sequences.operators import Operator
from ..sequences.orbits import OutOfReachError
from .growth import Growth, real


@dataclass(frozen=True)
class Branch:
    """The formal solutions that differ from `seed` by powers of n and ln(n) alone.

    With the seed divided out, the operator takes n^s to a multiple of n^s x^depth. `powers` are the s
    at which that multiple vanishes, with their multiplicities.
    """

    seed: Growth
    ramification: int
    depth: int
    powers: tuple[tuple[acb, int], ...]

    @property
    def growths(self) -> list[Growth]:
        return [replace(self.seed, power=power, logs=j) for power, repeats in self.powers for j in range(repeats)]


def branches(operator: Operator) -> list[Branch]:
    """At the working precision, for an operator whose lowest coefficient is not 0.

    >>> from ..sequences.operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> (branch,) = branches((n + 1) * N - (4 * n + 2))  # binomial(2n, n) is about 4^n/sqrt(n).
    >>> float(branch.seed.base.real), float(branch.powers[0][0].real)
    (4.0, -0.5)
    """
    polys = operator.dense
    found: list[Branch] = []
    for descent, on_edge in _edges({i: Fraction(-poly.degree()) for i, poly in enumerate(polys) if poly}):
        leads = [polys[i].leading_coefficient() if i in on_edge else 0 for i in range(on_edge[0], on_edge[-1] + 1)]
        characteristic = fmpz_poly(leads)
        for base, multiplicity in complex_roots(characteristic):
            seed = Growth(-descent, base, characteristic, (), acb(0), 0, ctx.prec)
            found += _refined(operator, seed, descent.denominator, multiplicity, multiplicity)
    if len([growth for branch in found for growth in branch.growths]) != operator.order:
        raise OutOfReachError
    return found


def spread(coefficients: list[acb], ramification: int) -> list[acb]:
    """A series in 1/n as one in x."""
    series = [acb(0)] * max(0, ramification * (len(coefficients) - 1) + 1)
    series[::ramification] = coefficients
    return series


def shift_logarithm(shift: int, ramification: int) -> acb_series:
    """ln(1 + shift/n)."""
    return acb_series(spread([acb(1), acb(shift)], ramification)).log()


def twisted(operator: Operator, seed: Growth, q: int) -> list[acb_series]:
    """The coefficients of the operator for u(n)/seed(n), over their largest power of n."""
    sizes = [poly.degree() * q + int(seed.factorial * q) * i for i, poly in enumerate(operator.dense)]
    top = max(size for size, poly in zip(sizes, operator.dense, strict=True) if poly)
    coefficients = []
    for i, (poly, size) in enumerate(zip(operator.dense, sizes, strict=True)):
        leading = acb_poly(poly.right_shift(max(0, len(poly) - ctx.cap))).coeffs()[::-1]
        own = [acb(0)] * (top - size) + spread(leading, q)
        coefficients.append(acb_series(own[: ctx.cap]) * seed.base**i)
    if not (seed.factorial or seed.exponentials):
        return coefficients
    return [c * x.exp() for c, x in zip(coefficients, _exponents(seed, q), strict=False)]


def _exponents(seed: Growth, q: int) -> Iterator[acb_series]:
    """ln seed(n + i)/seed(n) for i = 0, 1, ..., without the base and the power of n."""
    factorials = acb_series([])
    for i in itertools.count():
        factorials += shift_logarithm(i, q) * acb(real(seed.factorial))
        exponent = factorials
        for tau, c in seed.exponentials:  # c (n + i)^tau - c n^tau
            lost = int(tau * q)
            with series_length(ctx.cap + lost):
                difference = (shift_logarithm(i, q) * acb(real(tau))).exp() - 1
            exponent = exponent + acb_series(difference.coeffs()[lost:]) * c
        yield exponent


def _edges(points: dict[int, Fraction]) -> Iterator[tuple[Fraction, list[int]]]:
    """The lower convex hull of (i, points[i]), from the right: each edge's descent and its points."""
    right = max(points)
    while right > min(points):
        descents = {i: (points[i] - points[right]) / (right - i) for i in points if i < right}
        descent = min(descents.values())
        on_edge = sorted([right, *(i for i in descents if descents[i] == descent)])
        yield descent, on_edge
        right = on_edge[0]


def _refined(operator: Operator, seed: Growth, q: int, count: int, multiplicity: int) -> Iterator[Branch]:
    """Split the `count` solutions that agree with `seed` so far, by the polygon of the operator in N - 1."""
    length = q * multiplicity + 1
    with series_length(length):
        series = twisted(operator, seed, q)
    leading: dict[int, acb] = {}
    orders: dict[int, Fraction] = {}
    for j in range(count + 1):
        column = (sum((s[m] * math.comb(i, j) for i, s in enumerate(series)), acb(0)) for m in range(length))
        if first := next(((m, c) for m, c in enumerate(column) if not c.contains(0)), None):
            orders[j], leading[j] = Fraction(first[0], q), first[1]
    if count not in orders:
        raise OutOfReachError
    lowest = min(order + j for j, order in orders.items())
    falling = [acb_poly.from_roots(list(range(j))) * leading[j] for j in orders if orders[j] + j == lowest]
    if powers := tuple(_roots(sum(falling, acb_poly([])))):
        yield Branch(seed, q, int(lowest * q), powers)
    for descent, on_edge in _edges(orders):
        if descent >= 1:
            break
        tau = 1 - descent
        edge = acb_poly([leading[j] if j in on_edge else 0 for j in range(on_edge[0], on_edge[-1] + 1)])
        for slope, repeats in _roots(edge):
            finer = replace(seed, exponentials=(*seed.exponentials, (tau, slope / real(tau))))
            yield from _refined(operator, finer, math.lcm(q, descent.denominator), repeats, multiplicity)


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
    for root in _simple_roots(poly // common):
        multiplicity, derivative = 1, poly.derivative()
        while multiplicity < poly.degree() and derivative(root).contains(0):
            multiplicity, derivative = multiplicity + 1, derivative.derivative()
        yield root, multiplicity


def _simple_roots(poly: acb_poly) -> Iterator[acb]:
    """FLINT isolates them, and Newton's rule narrows them. Some root is within degree * |p/p'| of any point."""
    slope = poly.derivative()
    for root in _isolated(poly) if poly.degree() > 1 else [acb(0)]:
        for _ in range(ctx.prec.bit_length() + 2):
            root = (root.mid() - poly(root.mid()) / slope(root.mid())).mid()
        radius = (poly(root) / slope(root)).abs_upper() * poly.degree()
        if not radius.is_finite():
            raise OutOfReachError
        yield acb(root.real + arb(0, radius), 0 if abs(root.imag) <= radius else root.imag + arb(0, radius))


def _isolated(poly: acb_poly) -> list[acb]:
    """At the least precision that will do. At a high one, FLINT's iteration often fails to converge."""
    precision, most = 64, 2 * ctx.prec
    while precision < most:
        with suppress(ValueError), ctx.workprec(precision):
            return poly.roots(tol=arb(2) ** -(precision // 2), maxprec=4 * precision)
        precision *= 2
    raise OutOfReachError
