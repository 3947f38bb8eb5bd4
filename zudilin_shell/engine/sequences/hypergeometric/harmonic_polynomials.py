"""Polynomials in harmonic numbers, over the rational functions of n."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import prod
from typing import NamedTuple

from flint import fmpq

from ...algebra.polynomials import degree
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Ring, variable
from .shift_classes import at

_FARTHEST_OFFSET = 4


class HarmonicNumber(NamedTuple):
    """The sum of 1/j^weight over j = 1..slope*n + offset."""

    weight: int
    slope: int
    offset: int = 0

    def rise(self, count: int, ring: Ring) -> Ratio:
        """What that many more terms add to it. The count may be negative."""
        last = Ratio.of(variable(ring, N) * self.slope + self.offset)
        terms = ((last + j) ** -self.weight for j in range(min(0, count) + 1, max(0, count) + 1))
        return sum(terms, last * 0) * (1 if count > 0 else -1)

    def at(self, n: int) -> fmpq:
        return sum((fmpq(1, j**self.weight) for j in range(1, self.slope * n + self.offset + 1)), fmpq(0))


HarmonicProduct = tuple[HarmonicNumber, ...]
"""Sorted, with repetitions."""
HarmonicPolynomial = dict[HarmonicProduct, Ratio]


def collected(terms: Iterable[tuple[HarmonicProduct, Ratio]]) -> HarmonicPolynomial:
    total: HarmonicPolynomial = {}
    for key, value in terms:
        total[key] = total[key] + value if key in total else value
    return {key: value for key, value in total.items() if value}


def combination(parts: Iterable[tuple[Ratio, HarmonicPolynomial]]) -> HarmonicPolynomial:
    return collected((key, value * weight) for weight, part in parts if weight for key, value in part.items())


def value_at(polynomial: HarmonicPolynomial, n: int, ring: Ring) -> Ratio:
    terms = (at(value, n) * prod((each.at(n) for each in key), start=fmpq(1)) for key, value in polynomial.items())
    return sum(terms, Ratio.constant(0, ring))


def _replaced(
    polynomial: HarmonicPolynomial, images: Mapping[HarmonicNumber, tuple[HarmonicNumber, Ratio]]
) -> HarmonicPolynomial:
    """With the sum of each image's two parts for that number."""
    total = []
    for key, value in polynomial.items():
        terms: list[tuple[HarmonicProduct, Ratio]] = [((), value)]
        for number in key:
            new, rest = images.get(number, (number, value * 0))
            terms = [(tuple(sorted((*x, new))), c) for x, c in terms] + [(x, c * rest) for x, c in terms if rest]
        total += terms
    return collected(total)


def next_term(polynomial: HarmonicPolynomial, ring: Ring) -> HarmonicPolynomial:
    """At n + 1.

    >>> from ...algebra.rings import ring_of
    >>> ring, H = ring_of(N), HarmonicNumber(1, 1)
    >>> print(*next_term({(H, H): Ratio.constant(1, ring)}, ring).values(), sep=";  ")
    1;  (2)/(n + 1);  (1)/(n^2 + 2*n + 1)
    """
    images = {number: (number, number.rise(number.slope, ring)) for key in polynomial for number in key}
    return _replaced({key: value.shifted(N, 1) for key, value in polynomial.items()}, images)


def shortened(polynomial: HarmonicPolynomial, ring: Ring, start: int) -> HarmonicPolynomial:
    """With H(n+1) for H(n) + 1/(n+1), and the like. No argument is made negative at n = start."""

    def size(each: HarmonicPolynomial) -> int:
        return sum(1 + degree(value.num, N) + 2 * degree(value.den, N) for value in each.values())

    while True:
        choices = [
            _replaced(polynomial, {number: (number._replace(offset=number.offset + step), -number.rise(step, ring))})
            for number in sorted({number for key in polynomial for number in key})
            for step in sorted(range(-_FARTHEST_OFFSET, _FARTHEST_OFFSET + 1), key=abs)
            if step > 0 or (step < 0 <= number.slope * start + number.offset + step)
        ]
        if size(best := min([polynomial, *choices], key=size)) == size(polynomial):
            return polynomial
        polynomial = best
