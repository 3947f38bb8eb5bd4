"""Laurent expansions in t with coefficients in Q(m), where the index m is the ring's n."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, chain, islice, repeat
from typing import NamedTuple

from ..algebra.polynomials import Factors, coefficients, in_ring, lcm, substitute
from ..algebra.rational_functions import Ratio, clear_denominators
from ..algebra.rings import K, N, Poly, T, variable, without
from ..algebra.series import divide_series
from .summands import Linear


class Series:
    """A polynomial in t that is not 0. Its coefficients are computed only as far as they are read."""

    def __init__(self, source: Iterator[Poly]) -> None:
        self.valuation, self.lead = next((i, c) for i, c in enumerate(source) if c)
        self._source, self._known = source, [self.lead]

    @staticmethod
    def of(poly: Poly) -> Series:
        return Series(_in_powers_of_t(poly))

    @staticmethod
    def on_line(poly: Poly, line: tuple[Poly, Poly]) -> Series:
        """poly(n, k + t) on the line (k(m), n(m))."""
        return Series(iter([in_ring(poly, line[0].context())]) if poly.is_constant() else _taylor(poly, line))

    def unit(self, length: int) -> Poly:
        """That many terms, without the power of t."""
        self._known += islice(self._source, max(0, length - len(self._known)))
        return _horner(self._known[:length])


def _horner(terms: Sequence[Poly]) -> Poly:
    t = variable(terms[0].context(), T)
    return reduce(lambda total, c: total * t + c, reversed(terms))


def _taylor(poly: Poly, line: tuple[Poly, Poly]) -> Iterator[Poly]:
    k, n = line
    ring = n.context()
    rows = [in_ring(row, ring) for row in reversed(coefficients(poly, K))]
    m, place = variable(ring, N), Linear.of(n)
    k = substitute(k, {N: (m - place.c) / place.a})  # In n, so that only what is read has to be written in m.
    while rows:  # Each synthetic division by (k - line) leaves the next coefficient.
        if k:
            rows = list(accumulate(rows, lambda carried, row: carried * k + row))
        row = rows.pop()
        yield row if n == m or not row else substitute(row, {N: n})


def _in_powers_of_t(poly: Poly) -> Iterator[Poly]:
    t = variable(poly.context(), T)
    while poly:
        poly, rest = divmod(poly, t)
        yield rest


class Truncated(NamedTuple):
    """The first terms of a power series: above/scale, where the scale is free of t."""

    above: Poly
    scale: Poly

    @staticmethod
    def quotient(above: Iterable[Poly], below: Iterable[Poly], modulus: Poly) -> Truncated:
        """Of two products, modulo a power of t. The numerator is by far the longer, so it takes no part in dividing."""
        above, rest = list(above), []
        for factor in below:
            if factor in above:
                above.remove(factor)
            else:
                rest.append(factor)
        scale, one = _product(rest, modulus), modulus**0
        if scale.derivative(T).is_zero():
            return Truncated(_product(above, modulus), scale)
        inverse, scale = clear_denominators(divide_series(one, scale, T, int(modulus.total_degree())))
        return Truncated(_product([*above, _horner(inverse)], modulus), scale)

    @staticmethod
    def sum(terms: Sequence[Truncated]) -> Truncated:
        scale = lcm(term.scale for term in terms)
        return Truncated(sum((term.above * (scale / term.scale) for term in terms), scale * 0), scale)

    def coefficients(self, length: int) -> list[Ratio]:
        """In the ring without t."""
        small = without(self.scale.context(), T)
        scale, numerators = in_ring(self.scale, small), chain(_in_powers_of_t(self.above), repeat(self.scale * 0))
        return [Ratio.of(in_ring(c, small), scale) for c in islice(numerators, length)]


def coefficient_of_product(factors: Factors, r: int) -> Ratio | None:
    """That of t^r, in the factors' ring without t. None if the product begins with a higher power."""
    series = [(Series.of(factor), power) for factor, power in factors]
    length = r + 1 - sum(each.valuation * power for each, power in series)
    if length <= 0:
        return None
    sides = ([each.unit(length) for each, power in series for _ in range(sign * power)] for sign in (1, -1))
    above, below = sides
    return Truncated.quotient(above, below, variable(factors[0][0].context(), T) ** length).coefficients(length)[-1]


def _product(factors: Iterable[Poly], modulus: Poly) -> Poly:
    """The shortest first."""
    return reduce(lambda total, factor: total * factor % modulus, sorted(factors, key=len), modulus**0)
