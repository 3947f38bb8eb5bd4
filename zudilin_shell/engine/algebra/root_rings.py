"""Rational functions over Q(sqrt(d)), in a ring that has a variable named for that root.

Arithmetic takes the root for a parameter, which is sound, and `reduced` then gives the normal form: the denominator is
free of the root, and the numerator is linear in it. So a zero of the denominator need not be a pole.

>>> from .rings import ring_of
>>> x, root = map(Ratio.of, ring_of("x", root_name(2)).gens())
>>> print(reduced(1 / (x - root)))
(x + sqrt(2))/(x^2 - 2)
"""

from __future__ import annotations

from functools import cache

from flint import fmpq

from .gaussians import Quadratic
from .polynomials import coefficient, degree, factors_of
from .rational_functions import Ratio, scalar_of
from .rings import Poly, Ring, names_of, ring_of, variable


def root_name(square: int) -> str:
    return f"sqrt({square})"


@cache
def square_of(ring: Ring) -> int | None:
    return next((int(name[5:-1]) for name in names_of(ring) if name.startswith("sqrt(")), None)


def with_root(ring: Ring, square: int) -> Ring:
    return ring if square_of(ring) == square else ring_of(*names_of(ring), root_name(square))


def root_parts(poly: Poly) -> tuple[Poly, Poly]:
    """The a and the b of a + b sqrt(d)."""
    square = square_of(poly.context())
    if square is None or degree(poly, name := root_name(square)) < 1:
        return poly, poly * 0
    poly %= variable(poly.context(), name) ** 2 - square
    return coefficient(poly, name, 0), coefficient(poly, name, 1)


def reduced(value: Ratio) -> Ratio:
    square = square_of(value.ring)
    if square is None or (degree(value.num, name := root_name(square)) < 2 and degree(value.den, name) < 1):
        return value
    (a, b), (c, d), root = root_parts(value.num), root_parts(value.den), variable(value.ring, name)
    if not d:
        return Ratio.of(a + b * root, c)
    return Ratio.of(a * c - b * d * square + (b * c - a * d) * root, c * c - d * d * square)


def as_quadratic(value: Ratio, ring: Ring | None = None) -> Quadratic:
    """Its parts are fractions, or else lie in that ring."""
    value = reduced(value)
    re, im = (scalar_of(Ratio.of(part, value.den).in_ring(ring or value.ring)) for part in root_parts(value.num))
    return Quadratic(re, im, square_of(value.ring) or -1)


def in_root_ring(number: Quadratic, ring: Ring) -> Ratio:
    re, im = number.parts
    return Ratio.of(variable(ring, root_name(number.square)) * im + re) if im else Ratio.constant(re, ring)


def fraction_root(value: fmpq) -> fmpq | None:
    return value.sqrt() if value >= 0 and (value.p * value.q).is_square() else None


def top_coefficient(value: Ratio, name: str) -> Ratio:
    above, below = (coefficient(poly, name, degree(poly, name)) for poly in (value.num, value.den))
    return Ratio.of(above, below)


def monic_factors_over_root(poly: Poly, name: str) -> list[Ratio]:
    """The distinct factors of a polynomial over Q in that variable. Only the quadratic ones are split further."""
    ring, found = poly.context(), []
    square, x = square_of(ring), Ratio.of(variable(ring, name))
    for factor in (Ratio.of(factor / factor.leading_coefficient()) for factor, _ in factors_of(poly)):
        found.append(factor)
        if square is not None and degree(factor.num, name) == 2:
            last, middle = (coefficient(factor.num, name, i).coeffs() or [fmpq(0)] for i in (0, 1))
            if (width := fraction_root((middle[0] ** 2 / 4 - last[0]) / square)) is not None:
                roots = (Quadratic(-middle[0] / 2, width * side, square) for side in (1, -1))
                found[-1:] = [x - in_root_ring(root, ring) for root in roots]
    return found


def divisor(value: Ratio, name: str) -> dict[Ratio, int]:
    """Monic polynomials with the powers whose product is a constant times the value, which holds no other variable."""
    value = reduced(value)
    a, b = root_parts(value.num)
    norm = a * a - b * b * (square_of(value.ring) or 0) if b else a
    powers: dict[Ratio, int] = {}
    for sign, poly, multiple in ((1, value.num, norm), (-1, value.den, value.den)):
        rest = Ratio.of(poly)
        for factor in monic_factors_over_root(multiple, name):
            while (quotient := reduced(rest / factor)).den.is_one():
                rest, powers[factor] = quotient, powers.get(factor, 0) + sign
        if degree(rest.num, name) > 0:
            powers[reduced(rest / top_coefficient(rest, name))] = sign
    return {factor: power for factor, power in powers.items() if power}
