"""A normal form for hypergeometric terms modulo differences in k.

Source: Chen, Huang, Kauers and Li, "A modified Abramov-Petkovsek reduction and creative
telescoping for hypergeometric terms" (ISSAC 2015).

Throughout, the argument k is the name of the summation variable. All other variables are parameters.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from ..algebra.polynomial_images import PolynomialImage
from ..algebra.polynomials import (
    coefficient,
    coefficients,
    degree,
    divide,
    factors_of,
    multiplicity,
    names_in,
    shift,
    split_off,
)
from ..algebra.rational_functions import Ratio
from ..algebra.rings import Poly, variable

FAR_POLE = 32
_SHORT = 40
_LONGEST_SHELL = 80


def is_integer_linear(factor: Poly, k: str, n: str) -> bool:
    """Whether the factor depends on n and k through one combination a*n + b*k alone."""
    return Ratio.of(factor.derivative(n), factor.derivative(k)).as_number() is not None


def _orbit(factor: Poly, k: str) -> tuple[str, int]:
    """A name for the factor's orbit under k -> k+1, and the factor's position in it."""
    size = degree(factor, k)
    mean = Ratio.of(coefficient(factor, k, size - 1), coefficient(factor, k, size) * size)
    position = int(mean.num[mean.den.monomial(0)].floor())
    base = shift(factor, k, -position)
    return str(base / base.leading_coefficient()), position


def located_factors(poly: Poly, k: str) -> list[tuple[Poly, int, str, int]]:
    """Those that hold k. The rest of a long polynomial is often most of it, and slow to factor."""
    factors = factors_of(split_off(poly, k)[0] if len(poly) > _SHORT else poly)
    return [(factor, power, *_orbit(factor, k)) for factor, power in factors if degree(factor, k) > 0]


def _split_shell(quotient: Ratio, k: str, is_short: bool) -> tuple[Ratio, Ratio]:
    """S and the kernel quotient * S/S(k+1), in which no orbit meets both numerator and denominator.

    If S `is_short`, factors in k alone that lie far apart stay in the kernel, as in (k + 300)!/k!.
    """
    shell = Ratio.constant(1, quotient.ring)
    while True:
        below = located_factors(quotient.den, k)[::-1]
        shared = [
            (factor, position - at)
            for factor, _, orbit, at in located_factors(quotient.num, k)
            for _, _, other, position in below
            if other == orbit and not (is_short and abs(position - at) > _LONGEST_SHELL and names_in(factor) == {k})
        ]
        if not shared:
            return shell, quotient
        factor, distance = shared[0]
        steps = [(j, -1) for j in range(distance)] + [(j, 1) for j in range(distance, 0)]
        part = Ratio.product([(shift(factor, k, j), power) for j, power in steps], quotient.ring)
        shell, quotient = shell * part, quotient * part / part.shifted(k, 1)


def _divide(value: Ratio, modulus: Poly, k: str) -> tuple[Ratio, Ratio]:
    """Quotient and remainder in k, for a value whose denominator is free of k."""
    scale, quotient, remainder = divide(value.num, modulus, k)
    return Ratio.of(quotient, value.den * scale), Ratio.of(remainder, value.den * scale)


def _remainder(value: Ratio, modulus: Poly, k: str) -> Ratio:
    return _divide(value, modulus, k)[1]


def _inverse(value: Poly, factor: Poly, power: int, k: str) -> Ratio:
    """1/value modulo factor^power, by Euclid's algorithm and then Newton's iteration."""
    one = Ratio.constant(1, value.context())
    rows = [(Ratio.of(factor), one * 0), (_remainder(Ratio.of(value), factor, k), one)]
    while degree(rows[1][0].num, k) > 0:
        (older, older_weight), (newer, newer_weight) = rows
        quotient, remainder = _divide(older, newer.num, k)
        rows = [rows[1], (remainder, older_weight - quotient * newer.den * newer_weight)]
    inverse, reached = rows[1][1] / rows[1][0], 1
    while reached < power:
        reached = min(2 * reached, power)
        modulus = factor**reached
        error = _remainder(inverse * _remainder(Ratio.of(value), modulus, k), modulus, k) - 1
        inverse = _remainder(inverse - inverse * error, modulus, k)
    return inverse


def _kernel_homes(up: Poly, down: Poly, k: str) -> dict[str, dict[int, int]]:
    """By orbit and position of the kernel's factors: where the poles that are nearest to that factor gather."""
    sides = ((up, True), (down, False))
    places = sorted((orbit, at, is_up) for side, is_up in sides for _, _, orbit, at in located_factors(side, k))
    homes: dict[str, dict[int, int]] = {}
    for (orbit, is_up), run in groupby(places, key=lambda place: place[::2]):
        positions = [at for _, at, _ in run]
        homes.setdefault(orbit, {}).update(dict.fromkeys(positions, positions[-1 if is_up else 0]))
    return homes


class Reducer:
    """Reduces f*H, where f is rational and H = T/shell for the term T with the given k-quotient.

    With H(k+1)/H(k) = up(k)/down(k+1), the summable terms are the `difference(g) * H`.

    With H = j!, j*H is the difference of H, and j^2*H is -H plus the difference of (j - 1)*H:

    >>> from ..algebra.rings import ring_of
    >>> (j,) = map(Ratio.of, ring_of("j").gens())
    >>> reducer = Reducer(j + 1, "j")
    >>> print(*reducer.reduce(j), sep=", ")
    0, 1
    >>> print(*reducer.reduce(j**2), sep=", ")
    -1, j - 1
    """

    def __init__(self, quotient: Ratio, k: str, *, has_short_shell: bool = False) -> None:
        """With a short shell, a summable term may leave a remainder."""
        self._k = k
        self.shell, kernel = _split_shell(quotient, k, has_short_shell)
        self._up, self._down = kernel.num, shift(kernel.den, k, -1)
        self._zero = kernel * 0
        # Poles gather at one place in each orbit: one to which they can move from either side.
        self._homes = _kernel_homes(self._up, self._down, k)
        self._far_homes: dict[str, list[int]] = {}
        size, gap, special = max(degree(self._up, k), degree(self._down, k)), self._down - self._up, None
        if size > 0 and degree(gap, k) < size:  # For at most one power of k the next coefficient cancels as well.
            special = Ratio.of(coefficient(gap, k, size - 1), coefficient(self._up, k, size))
        self._differences = PolynomialImage(self._difference, gap, k, size - 1, special)
        self._inverses: dict[tuple[str, str, int], Ratio] = {}
        self._factors: dict[str, list[tuple[Poly, int, str, int]]] = {}

    def leave_far_poles(self, denominator: Poly) -> None:
        """Those of its poles that lie far from the rest of their orbit get homes of their own.

        A summable term may then leave a remainder.
        """
        for _, _, orbit, position in located_factors(denominator, self._k):
            taken = [*self._homes.get(orbit, ()), *self._far_homes.get(orbit, ())]
            if not taken:
                self._homes[orbit] = {position: position}
            elif all(abs(position - at) > FAR_POLE for at in taken):
                self._far_homes.setdefault(orbit, []).append(position)

    def _home(self, orbit: str, position: int) -> int:
        near = (home for home in self._far_homes.get(orbit, ()) if 2 * abs(position - home) <= FAR_POLE)
        homes = self._homes.setdefault(orbit, {position: position})
        return next(near, homes[min(homes, key=lambda at: abs(position - at))])

    def reduce(self, value: Ratio) -> tuple[Ratio, Ratio]:
        """(r, g) with value*H = r*H + Delta(g*H). r is linear in value, and 0 iff value*H is summable."""
        value, pole_part = self._gather_poles(value)
        poles, scale = split_off(value.den, self._k)
        whole, fraction = _divide(Ratio.of(value.num, scale), poles, self._k)
        whole, polynomial_part = self._differences.reduce(whole)
        return whole + fraction / poles, (pole_part + polynomial_part) * self._down

    def simple_fractions(self, remainder: Ratio) -> Iterator[tuple[Ratio, Ratio]]:
        """A remainder as a sum of weight * k^i/factor^j, where the weight is free of k."""
        k = self._k
        poles, scale = split_off(remainder.den, k)
        whole, fraction = _divide(Ratio.of(remainder.num, scale), poles, k)
        parts = [(whole, poles**0)]
        for factor, power in factors_of(poles):
            pole = factor**power
            local = _remainder(fraction * self._cached_inverse(poles / pole, factor, power), pole, k)
            for j in range(power, 0, -1):
                local, digit = _divide(local, factor, k)
                parts.append((digit, factor**j))
        for above, below in parts:
            for i, weight in enumerate(coefficients(above.num, k)):
                if weight:
                    yield Ratio.of(weight, above.den), Ratio.of(variable(below.context(), k) ** i, below)

    def _difference(self, g: Ratio) -> Ratio:
        return g.shifted(self._k, 1) * self._up - g * self._down

    def _gather_poles(self, value: Ratio) -> tuple[Ratio, Ratio]:
        """A step changes the orders of one pole and its neighbour alone, so the denominator is factored only once."""
        k, total = self._k, self._zero
        poles = split_off(value.den, k)[0]
        orders = {(orbit, position): (factor, power) for factor, power, orbit, position in self._located(poles)}
        while True:
            distances = {place: place[1] - self._home(*place) for place in orders}
            if not any(distances.values()):
                return value, total
            orbit, position = place = max(distances, key=lambda each: abs(distances[each]))
            (factor, power), step = orders.pop(place), -1 if distances[place] > 0 else 1
            pole, scale = factor**power, value.den / poles
            poles /= pole
            inverse = self._cached_inverse(poles * (self._up if step < 0 else -self._down), factor, power)
            g = _remainder(_remainder(Ratio.of(value.num), pole, k) * inverse, pole, k) / (pole * scale)
            g = g.shifted(k, -1) if step < 0 else g
            value, total = value - self._difference(g), total + g
            neighbour, before = orders.pop((orbit, position + step), (shift(factor, k, step), 0))
            if after := multiplicity(value.den, neighbour):
                orders[orbit, position + step] = neighbour, after
            poles = poles / neighbour**before * neighbour**after

    def _located(self, poles: Poly) -> list[tuple[Poly, int, str, int]]:
        if (key := str(poles)) not in self._factors:
            self._factors[key] = located_factors(poles, self._k)
        return self._factors[key]

    def _cached_inverse(self, value: Poly, factor: Poly, power: int) -> Ratio:
        key = (str(value), str(factor), power)
        if key not in self._inverses:
            self._inverses[key] = _inverse(value, factor, power, self._k)
        return self._inverses[key]
