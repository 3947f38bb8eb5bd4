"""Polynomials over Z in one variable, in FLINT's dense type. It multiplies and divides long ones far faster."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpz, fmpz_poly

from .polynomials import to_univariate
from .rings import Poly


def over_integers(polys: Sequence[Poly], name: str) -> list[fmpz_poly]:
    """All times one number that clears their denominators."""
    dense = [to_univariate(poly, name) for poly in polys]
    scale = reduce(fmpz.lcm, (poly.denom() for poly in dense))
    return [poly.numer() * (scale // poly.denom()) for poly in dense]


def without_common_factor(polys: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """One gcd is usually enough: that of the shortest with a combination of the others.

    >>> n = fmpz_poly([0, 1])
    >>> without_common_factor([2 * n**2, 4 * n * (n + 1), 0 * n])
    [x, 2*x + 2, 0]
    """
    if not any(polys):
        return list(polys)
    shortest, *others = sorted(filter(None, polys), key=len)
    common = shortest.gcd(sum((poly * weight for weight, poly in enumerate(others, 1)), fmpz_poly()))
    quotients: list[fmpz_poly] = []
    for poly in polys:
        if common.is_one():
            return list(polys)
        quotient, rest = divmod(poly, common)
        if rest:
            smaller = common.gcd(rest)
            extra, common = common // smaller, smaller
            quotients, quotient = [each * extra for each in quotients], quotient * extra + rest // smaller
        quotients.append(quotient)
    return quotients
