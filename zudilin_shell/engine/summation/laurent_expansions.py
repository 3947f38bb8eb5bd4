"""Laurent expansions in t with coefficients in Q(m), where the index m is the ring's n."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, chain, islice, repeat

from ..algebra.polynomials import Factors, coefficients, in_ring, past_roots, substitute
from ..algebra.rational_functions import Ratio, clear_denominators
from ..algebra.rings import K, N, Poly, T, variable, without
from ..algebra.series import divide_series
from .summands import Linear


@dataclass(frozen=True)
class Expansion:
    """Coefficients by power of t. They are those of the function at each integer m >= since."""

    coefficients: dict[int, Ratio]
    since: int


def _taylor(poly: Poly, line: tuple[Poly, Poly]) -> Iterator[Poly]:
    """The coefficients of poly(n, k + t) on the line (k, n), computed only as far as they are read."""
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


def expand_product(factors: Factors, rational: Ratio, line: tuple[Poly, Poly], top: int) -> Expansion:
    """Expand prod factor(m,t)^power * rational(n, k+t) on a line (k(m), n(m)), through t^top.

    The factors and the line lie in one ring, and the coefficients in that ring without t.
    """
    ring = line[0].context()
    sources = [(_in_powers_of_t(factor), power) for factor, power in factors]
    sources += [(_taylor(rational.num, line), 1), (_taylor(rational.den, line), -1)]
    valuation, since, leading = 0, 0, []
    for source, power in sources:
        order, lead = next((i, c) for i, c in enumerate(source) if c)
        valuation += order * power
        leading.append(lead)
        if power < 0:
            since = past_roots(lead, N, since)
    length = top - valuation + 1
    if length <= 0:
        return Expansion({}, since)
    t = variable(ring, T)
    above: list[Poly] = []
    below: list[Poly] = []
    for lead, (source, power) in zip(leading, sources, strict=True):
        series = sum((c * t**i for i, c in enumerate(islice(source, length - 1), 1)), lead)
        (above if power > 0 else below).extend([series] * abs(power))
    for series in list(below):
        if series in above:
            above.remove(series)
            below.remove(series)
    # The numerator is by far the longer, so it takes no part in the division.
    inverse, scale = clear_denominators(divide_series(t**0, _product(below, t**length), T, length))
    product = _product([*above, sum((c * t**i for i, c in enumerate(inverse)), t * 0)], t**length)
    numerators = chain(_in_powers_of_t(product), repeat(t * 0))
    small = without(ring, T)
    quotient = (Ratio.of(in_ring(c, small), in_ring(scale, small)) for c in islice(numerators, length))
    return Expansion(dict(enumerate(quotient, valuation)), since)


def _product(factors: list[Poly], modulus: Poly) -> Poly:
    """The shortest first."""
    return reduce(lambda total, factor: total * factor % modulus, sorted(factors, key=len), modulus**0)
