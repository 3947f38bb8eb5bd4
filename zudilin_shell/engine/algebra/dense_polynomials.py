"""Polynomials over Z in one variable, in FLINT's dense type. It multiplies and divides long ones far faster."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import prod

from flint import fmpz, fmpz_poly

from .polynomials import to_univariate
from .rings import Poly


def over_integers(polys: Sequence[Poly], name: str) -> list[fmpz_poly]:
    """All times one number that clears their denominators."""
    dense = [to_univariate(poly, name) for poly in polys]
    scale = reduce(fmpz.lcm, (poly.denom() for poly in dense))
    return [poly.numer() * (scale // poly.denom()) for poly in dense]


def composed(outer: Sequence[fmpz_poly], inner: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """The coefficients of the product of two recurrence operators."""
    sums = [fmpz_poly()] * (len(outer) + len(inner) - 1)
    for i, outer_poly in enumerate(outer):
        for j, inner_poly in enumerate(inner if outer_poly else ()):
            sums[i + j] += outer_poly * (inner_poly(fmpz_poly([i, 1])) if i else inner_poly)
    return sums


def without_common_factor(polys: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """
    >>> n = fmpz_poly([0, 1])
    >>> without_common_factor([2 * n**2, 4 * n * (n + 1), 0 * n])
    [x, 2*x + 2, 0]
    """
    return common_factor_apart(polys, fmpz_poly([1]))[0]


def common_factor_apart(polys: Sequence[fmpz_poly], likely: fmpz_poly) -> tuple[list[fmpz_poly], fmpz_poly]:
    """The quotients, and the factor. A long gcd costs ten products, which a good guess at the factor spares.

    One gcd is usually enough: that of the shortest with a combination of the others.
    """
    if not any(polys):
        return list(polys), likely
    quotients, known = _divided(polys, likely)
    shortest, *others = sorted(filter(None, quotients), key=len)
    mixed = sum((poly * weight for weight, poly in enumerate(others, 1)), fmpz_poly())
    quotients, rest = _divided(quotients, shortest.gcd(mixed))
    return quotients, known * rest


def _divided(polys: Sequence[fmpz_poly], common: fmpz_poly) -> tuple[list[fmpz_poly], fmpz_poly]:
    """By as much of `common` as divides them all."""
    quotients: list[fmpz_poly] = []
    for poly in polys:
        if common.is_one():
            return list(polys), common
        quotient, rest = divmod(poly, common)
        if rest:
            smaller = common.gcd(rest)
            extra, common = common // smaller, smaller
            quotients, quotient = [each * extra for each in quotients], quotient * extra + rest // smaller
        quotients.append(quotient)
    return quotients, common


def squarefree_factors(poly: fmpz_poly) -> tuple[fmpz, list[tuple[fmpz_poly, int]]]:
    """As FLINT's `factor_squarefree`, which would go through the long factor once for each power of a short one.

    >>> n = fmpz_poly([0, 1])
    >>> squarefree_factors(-2 * (n**2 + 1) * (n + 1) ** 3)
    (-2, [(x^2 + 1, 1), (x + 1, 3)])
    """
    repeated = [(factor, power + 1) for factor, power in poly.gcd(poly.derivative()).factor_squarefree()[1]]
    rest = poly // prod((factor**power for factor, power in repeated), start=fmpz_poly([1]))
    content = rest.content() if rest.leading_coefficient() > 0 else -rest.content()
    return content, [(rest // content, 1)] * (rest.degree() > 0) + repeated
