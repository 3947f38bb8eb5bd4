"""Sums straight from the definition: the source of all initial values."""

from __future__ import annotations

from flint import fmpq, fmpz

from ..algebra.factorials import rising_value
from ..algebra.rational_functions import Ratio, Scalar, scalar_of, value_at
from ..algebra.rings import K, N, Ring, without
from .pieces import PoleError
from .ranges import Span
from .summands import Atom, Linear, Product, Summand


def direct_sum(summand: Summand, span: Span, n: int) -> Scalar:
    total: Scalar = fmpq(0)
    for product in summand:
        for k in span.at(n):
            total = total + product_value(product, n, k)
    return scalar_of(total.in_ring(without(total.ring, K))) if isinstance(total, Ratio) else total


def product_value(product: Product, n: int, k: int) -> Scalar:
    point = {N: n, K: k}
    below = value_at(product.rational.den, point)
    if not below:
        raise PoleError(next((t for d, t in product.divisors if not value_at(d.num, point)), "a denominator"), n, k)
    value = value_at(product.rational.num, point) / below * scalar_of(product.x) ** k * scalar_of(product.y) ** n
    for atom in product.atoms:
        above, below = atom_fraction(atom, n, k, product.rational.ring)
        if atom.power < 0:
            above, below = below, above
        if not below:
            raise PoleError(atom.text, n, k)
        value = value * (above / below) ** abs(atom.power)
    return value


def atom_fraction(atom: Atom, n: int, k: int, ring: Ring) -> tuple[Scalar, Scalar]:
    """The atom as numerator and denominator, so that a pole is a zero denominator."""
    if atom.kind == "factorial":
        return _rising(atom.first.origin, atom.first.count(n, k), n, k, ring)
    count = atom.second.count(n, k)
    if atom.kind == "rising":
        return _rising(atom.first, count, n, k, ring)
    if count < 0:
        return fmpq(0), fmpq(1)
    return _rising(atom.first - (count - 1), count, n, k, ring)[0], fmpq(fmpz.fac_ui(fmpz(count)))


def _rising(base: Linear, count: int, n: int, k: int, ring: Ring) -> tuple[Scalar, Scalar]:
    if count < 0:
        return fmpq(1), _rising(base + count, -count, n, k, ring)[0]
    constant = base.c + (base.a * n + base.b * k)
    if not base.parameters:
        return rising_value(constant, count), fmpq(1)
    first = Ratio.of(Linear(0, 0, constant, base.parameters).polynomial(ring))
    value: Scalar = fmpq(1)
    for j in range(count):
        value = value * (first + j)
    return value, fmpq(1)
