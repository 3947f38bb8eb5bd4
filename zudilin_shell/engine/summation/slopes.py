"""The multiples of named variables in a linear form: the arithmetic that `Linear` and `Affine` share."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from ..algebra.polynomials import constant_of, names_in
from ..algebra.rings import Poly, Ring, variable

Slopes = tuple[tuple[str, fmpq], ...]
"""Sorted by name, and none of them 0."""


def slopes_of(poly: Poly) -> Slopes:
    """For a polynomial of degree at most 1."""
    return tuple((name, constant_of(poly.derivative(name))) for name in sorted(names_in(poly)))


def added(left: Slopes, right: Slopes) -> Slopes:
    if not (left and right):
        return left or right
    sums = dict(left)
    for name, slope in right:
        sums[name] = slope + sums.get(name, 0)
    return tuple(sorted(item for item in sums.items() if item[1]))


def scaled(slopes: Slopes, factor: int | fmpq) -> Slopes:
    return tuple([(name, slope * factor) for name, slope in slopes]) if factor else ()


def linear_polynomial(slopes: Iterable[tuple[str, int | fmpq]], constant: fmpq, ring: Ring) -> Poly:
    """The ring need not have a name whose multiple is 0."""
    return sum([variable(ring, name) * slope for name, slope in slopes if slope], ring.constant(constant))
