"""Partial fractions over Q, for dense polynomials in one variable."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from .series import divide_dense_series

_LOW_ORDER = 6

Label = tuple[fmpq, ...]


class PolarPart(NamedTuple):
    """The sum of numerators[j] / factor^(j + 1). The factor is monic and irreducible, and of higher degree."""

    factor: fmpq_poly
    numerators: list[fmpq_poly]

    @property
    def label(self) -> Label:
        """FLINT's polynomials cannot be hashed."""
        return tuple(self.factor.coeffs())


def inverse_modulo(value: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    common, inverse, _ = value.xgcd(modulus)
    return inverse / common[0]


def _inverse_by_lifting(value: fmpq_poly, factor: fmpq_poly, power: int) -> fmpq_poly:
    """Modulo factor^power, by Newton's method. The remainders of Euclid's would have huge coefficients."""
    if power == 1:
        return inverse_modulo(value % factor, factor)
    modulus = factor**power
    half = _inverse_by_lifting(value := value % modulus, factor, (power + 1) // 2)
    return half * (2 - value * half % modulus) % modulus


def _taylor_coefficients(poly: fmpq_poly, count: int) -> list[fmpq_poly]:
    return list(accumulate(range(1, count), lambda each, j: each.derivative() / j, initial=poly))


def _at_root(derivatives: tuple[list[fmpq_poly], list[fmpq_poly]], root: fmpq, power: int) -> list[fmpq_poly]:
    """The numerators at a rational pole, from values there. Among many poles that beats dividing by each."""
    above, below = derivatives[0][:power], derivatives[1][power : 2 * power]
    top, bottom = (fmpq_poly([each(root) for each in polys]) for polys in (above, below))
    series = divide_dense_series(top, bottom, power)
    return [fmpq_poly([series[j]]) for j in reversed(range(power))]


def partial_fractions(above: fmpq_poly, below: fmpq_poly) -> tuple[fmpq_poly, list[PolarPart]]:
    """The polynomial part, and the others.

    >>> x = fmpq_poly([0, 1])
    >>> partial_fractions(x**3, (x - 1) ** 2)
    (x + 2, [PolarPart(factor=x + (-1), numerators=[3, 1])])
    """
    whole, rest = divmod(above, below)
    factors, parts = below.factor()[1], []
    most = min(_LOW_ORDER, max((power for _, power in factors), default=0))
    derivatives = _taylor_coefficients(rest, most), _taylor_coefficients(below, 2 * most)
    for irreducible, power in factors:
        factor = irreducible / irreducible.leading_coefficient()
        if factor.degree() == 1 and power <= _LOW_ORDER:
            parts.append(PolarPart(factor, _at_root(derivatives, -factor[0], power)))
            continue
        pole = factor**power
        local, digits = rest % pole * _inverse_by_lifting(below // pole % pole, factor, power) % pole, []
        for _ in range(power):
            local, digit = divmod(local, factor)
            digits.append(digit)
        parts.append(PolarPart(factor, digits[::-1]))
    return whole, parts
