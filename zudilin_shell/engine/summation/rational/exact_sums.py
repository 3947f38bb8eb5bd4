"""The sum of z^k R^(j)(k)/j! over k >= start, for one rational function R with integer poles, by partial fractions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import accumulate, pairwise

from flint import fmpq, fmpq_poly, fmpz

from ...algebra.series import divide_dense_series, exponential_series
from ...constants.named_constants import Constant
from ...constants.periods import Period
from ...constants.zeta_values import lerch_value


def _partial_sums(z: fmpq, power: int, last: int) -> list[fmpq]:
    """Of z^m/m^power, for m = 0..last."""
    return list(accumulate((z**m / fmpz(m) ** power for m in range(1, last + 1)), initial=fmpq(0)))


def _product(factors: Sequence[fmpq_poly]) -> fmpq_poly:
    if len(factors) < 2:
        return factors[0] if factors else fmpq_poly([1])
    return _product(factors[::2]) * _product(factors[1::2])


def polynomial_tail(poly: fmpq_poly, z: fmpq, j: int, start: int) -> fmpq:
    """By continuation in z. At z = 1 it is the value that a Barnes integral gives, with Bernoulli numbers.

    >>> t = fmpq_poly([0, 1])
    >>> polynomial_tail(t, fmpq(1, 2), 0, 0), polynomial_tail(t**2, fmpq(1), 1, 0)
    (2, -1/6)
    """
    for i in range(1, j + 1):
        poly = poly.derivative() / i if i > 1 or z != 1 else poly
    if z == 1:
        moved = (poly if j else poly.integral())(fmpq_poly([start, 1]))
        return -sum((c * fmpq.bernoulli(m) for m, c in enumerate(moved.coeffs())), fmpq(0))
    moved = poly(fmpq_poly([start, 1]))
    factorials = [fmpz.fac_ui(fmpz(m)) for m in range(moved.length())]
    below = 1 - fmpq_poly([z / x for x in factorials])
    moments = divide_dense_series(fmpq_poly([1]), below, len(factorials)) if factorials else moved
    return z**start * sum((c * moments[m] * factorials[m] for m, c in enumerate(moved.coeffs())), fmpq(0))


class IntegerFraction:
    """polynomial(t) times the product of (t - u)^order(u). The order at u is the sum of the jumps up to u.

    >>> gutnik = IntegerFraction([(-1, -2), (1, 4), (2, -2)], fmpq_poly([1]))  # ((t - 1)/(t (t + 1)))^2
    >>> gutnik.value(fmpq(1), 1, 1).real_parts()
    {(): 12, (Constant(name='zeta', arguments=(3,)),): -10}
    """

    def __init__(self, jumps: Sequence[tuple[int, int]], polynomial: fmpq_poly) -> None:
        self._jumps, self._polynomial = sorted(jumps), polynomial
        levels = accumulate(jump for _, jump in self._jumps)
        stretches = zip(pairwise(place for place, _ in self._jumps), levels, strict=False)
        self.orders = {u: order for (low, high), order in stretches if order for u in range(low, high)}
        width = self._jumps[-1][0] - self._jumps[0][0] if self._jumps else 0
        self._harmonic = cache(lambda power: _partial_sums(fmpq(1), power, width))

    def _unit(self, u: int) -> fmpq:
        """The product of the linear factors but t - u, at u."""
        value = fmpq(1)
        for place, jump in self._jumps:
            gap = u - place
            value *= (
                fmpq(fmpz.fac_ui(fmpz(gap))) if gap >= 0 else fmpq(1 if gap % 2 else -1, fmpz.fac_ui(fmpz(-gap - 1)))
            ) ** jump
        return value

    def leading(self, u: int) -> fmpq:
        """The coefficient of (t - u)^order(u)."""
        return self._unit(u) * self._polynomial(u)

    def at(self, t: fmpq) -> fmpq | None:
        """None at a pole."""
        if t.q == 1 and self.orders.get(int(t), 0) < 0:
            return None
        return math.prod(((t - u) ** order for u, order in self.orders.items()), start=self._polynomial(t))

    def _polar_part(self, u: int) -> list[fmpq]:
        size, slopes = -self.orders[u], []
        for power in range(1, size):
            table, sign = self._harmonic(power), (-1) ** (power - 1)
            parts = (jump * (sign * table[u - x] if x <= u else table[x - u - 1]) for x, jump in self._jumps)
            slopes.append(sum(parts, fmpq(0)))
        series = fmpq_poly(exponential_series(slopes, fmpq(1))) * self._polynomial(fmpq_poly([u, 1]))
        unit = self._unit(u)
        return [unit * series[size - i] for i in range(1, size + 1)]

    @cached_property
    def polar_parts(self) -> dict[int, list[fmpq]]:
        """For each pole u, the coefficients of 1/(t - u), 1/(t - u)^2 and so on."""
        return {u: self._polar_part(u) for u, order in self.orders.items() if order < 0}

    @cached_property
    def polynomial_part(self) -> fmpq_poly:
        if sum(self.orders.values()) + self._polynomial.degree() < 0:
            return fmpq_poly()
        above, below = (
            _product([fmpq_poly([-u, 1]) ** (side * e) for u, e in self.orders.items() if side * e > 0])
            for side in (1, -1)
        )
        return above * self._polynomial // below

    def polar_sum(self, z: fmpq, i: int) -> fmpq:
        """Of z^u times the coefficient of 1/(t - u)^i."""
        return sum((part[i - 1] * z**u for u, part in self.polar_parts.items() if i <= len(part)), fmpq(0))

    def rational_part(self, z: fmpq, j: int, start: int) -> fmpq:
        """All poles lie below the start. At z = 1 and j = 0 only the polar parts count."""
        total = polynomial_tail(self.polynomial_part, z, j, start) if j or z != 1 else fmpq(0)
        for i in range(1, 1 - min([0, *self.orders.values()])):
            table = _partial_sums(z, i + j, start - 1 - min(self.polar_parts))
            terms = (
                part[i - 1] * z**u * table[start - 1 - u] for u, part in self.polar_parts.items() if i <= len(part)
            )
            total -= polar_weight(i, j) * sum(terms, fmpq(0))
        return total

    def value(self, z: fmpq, j: int, start: int) -> Period:
        sums = ((i, self.polar_sum(z, i)) for i in range(1, 1 - min([0, *self.orders.values()])))
        constants = (polylogarithm(i + j, z) * (polar_weight(i, j) * total) for i, total in sums if total)
        return Period.total([Period.of(self.rational_part(z, j, start)), *constants])


def polar_weight(i: int, j: int) -> int:
    """The j-th derivative of t^-i, over j!, is this times t^(-i-j)."""
    return int((-1) ** j * math.comb(i + j - 1, j))


def polylogarithm(s: int, z: fmpq) -> Period:
    """For z <= 1."""
    if s == 1:
        return Period.logarithm(1 - z) * -1
    named = lerch_value(z, s, fmpq(1)) if abs(z) == 1 else None
    return Period.of(1, Constant("polylog", (s, z))) if named is None else named * z
