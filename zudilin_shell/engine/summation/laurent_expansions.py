"""Laurent expansions in t with coefficients in Q(m). The ring's k stands for t, and its n for m."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, islice

from ..algebra.rational import (
    Factors,
    K,
    N,
    Poly,
    Ratio,
    coefficient_in_k,
    coefficients_in_k,
    degree,
    past_roots,
    substitute,
)


@dataclass(frozen=True)
class Expansion:
    """Coefficients by power of t. They are those of the function at each integer m >= since."""

    coefficients: dict[int, Ratio]
    since: int


def _taylor(poly: Poly, line: tuple[Poly, Poly]) -> Iterator[Poly]:
    """The coefficients of poly(n, k + t) on the line (k, n), computed only as far as they are read."""
    rows = coefficients_in_k(poly)[::-1]
    if line[1] != poly.context().gen(N):
        rows = [substitute(row, n=line[1]) for row in rows]
    while rows:  # Each synthetic division by (k - line) leaves the next coefficient.
        if line[0]:
            rows = list(accumulate(rows, lambda carried, row: carried * line[0] + row))
        yield rows.pop()


def expand_product(factors: Factors, rational: Ratio, line: tuple[Poly, Poly], top: int) -> Expansion:
    """Expand prod factor(m,t)^power * rational(n, k+t) on a line (k(m), n(m)), through t^top."""
    sources = [(iter(coefficients_in_k(factor)), power) for factor, power in factors]
    sources += [(_taylor(rational.num, line), 1), (_taylor(rational.den, line), -1)]
    valuation, since, leading = 0, 0, []
    for source, power in sources:
        order, lead = next((i, c) for i, c in enumerate(source) if c)
        valuation += order * power
        leading.append(lead)
        if power < 0:
            since = past_roots(lead, since)
    length = top - valuation + 1
    if length <= 0:
        return Expansion({}, since)
    t = rational.ring.gen(K)
    above = below = rational.ring.constant(1)
    for lead, (source, power) in zip(leading, sources, strict=True):
        series = sum((c * t**i for i, c in enumerate(islice(source, length - 1), 1)), lead)
        if power > 0:
            above = above * series**power % t**length
        else:
            below = below * series**-power % t**length
    return Expansion(dict(enumerate(divide_series(above, below, length), valuation)), since)


def divide_series(above: Poly, below: Poly, length: int) -> list[Ratio]:
    """The first coefficients of above/below, where below is not divisible by t."""
    divisor = [coefficient_in_k(below, i) for i in range(min(length, degree(below, K) + 1))]
    quotient: list[Ratio] = []
    for i in range(length):
        rest = Ratio.of(coefficient_in_k(above, i))
        for earlier, weight in zip(reversed(quotient), divisor[1:], strict=False):
            rest -= earlier * weight
        quotient.append(rest / divisor[0])
    return quotient
