"""Sums straight from the definition: the source of all initial values."""

from __future__ import annotations

from flint import fmpq, fmpq_poly, fmpz

from ..errors import ZudilinError
from .pieces import pole_error
from .ranges import Span
from .rational import K, N, Poly, Ratio, Ring, Scalar, degree, scalar_of, value_at
from .summand import Atom, Linear, Product, Summand, is_fixed_negative, transform_form


def direct_sum(summand: Summand, span: Span, n: int) -> Scalar:
    total: Scalar = fmpq(0)
    for product in summand:
        for k in span.at(n):
            total = total + _product_value(product, n, k)
    return scalar_of(total) if isinstance(total, Ratio) else total


def _product_value(product: Product, n: int, k: int) -> Scalar:
    below = value_at(product.rational.den, n, k)
    if not below:
        raise pole_error(next((t for d, t in product.divisors if not value_at(d.num, n, k)), "a denominator"), n, k)
    value = value_at(product.rational.num, n, k) / below * scalar_of(product.x) ** k * scalar_of(product.y) ** n
    for atom in product.atoms:
        above, below = _atom_fraction(atom, n, k, product.rational.ring)
        if atom.power < 0:
            above, below = below, above
        if not below:
            raise pole_error(atom.text, n, k)
        value = value * (above / below) ** abs(atom.power)
    return value


def _atom_fraction(atom: Atom, n: int, k: int, ring: Ring) -> tuple[Scalar, Scalar]:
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
    if base.is_integral:
        return fmpq(fmpz(base.count(n, k)).rising(count)), fmpq(1)
    first = value_at(base.polynomial(ring), n, k)
    value: Scalar = fmpq(1)
    for j in range(count):
        value = value * (first + j)
    return value, fmpq(1)


Laurent = tuple[int, fmpq_poly]
"""t^valuation times a truncated power series with a nonzero constant term."""


def _laurent(series: fmpq_poly) -> Laurent:
    valuation = next(i for i, c in enumerate(series.coeffs()) if c)
    return valuation, series.right_shift(valuation)


def inverse_series(series: fmpq_poly, length: int) -> fmpq_poly:
    inverse = [1 / series[0]]
    for i in range(1, length):
        inverse.append(-sum((series[j] * inverse[i - j] for j in range(1, i + 1)), fmpq(0)) / series[0])
    return fmpq_poly(inverse)


class TransformedSum:
    """n -> [t^r] of the sum of the t-transform, for a summand without parameters."""

    def __init__(self, summand: Summand, span: Span, r: int) -> None:
        self._summand, self._span, self._r = summand, span, r
        self._risings: dict[tuple[fmpq, int, int, bool], list[Laurent]] = {}

    def __call__(self, n: int) -> fmpq:
        terms = (self.term(product, n, k) for product in self._summand for k in self._span.at(n))
        return sum(terms, fmpq(0))

    def term(self, product: Product, n: int, k: int) -> fmpq:
        forms = [transform_form(atom, n) for atom in product.atoms]
        vanishes = False
        for atom, form in zip(product.atoms, forms, strict=True):
            for argument, power in form.factorials:
                if is_fixed_negative(argument, n):
                    if power > 0:
                        raise ZudilinError(f"the t-transform of {atom.text} is undefined at n = {n}")
                    vanishes = True
        term = product.with_forms(forms)
        above, below = (taylor_in_k(poly, n, k) for poly in (term.rational.num, term.rational.den))
        if vanishes or above.is_zero():
            return fmpq(0)
        factors = [(_laurent(above), 1), (_laurent(below), -1)]
        valuation = sum(v * power for (v, _), power in factors)
        valuation -= sum(power for x, power in term.factorials if x.is_integral and x.count(n, k) < 0)
        if valuation > self._r:
            return fmpq(0)
        length = self._r + 1 - min(valuation, 0)
        for argument, power in term.factorials:
            count = argument.count(n, k)
            factors.append((self._rising(argument, count, length), power if count >= 0 else -power))
        top = bottom = fmpq_poly([1])
        for (_, series), power in factors:
            if power > 0:
                top = top.mul_low(series.pow_trunc(power, length), length)
            else:
                bottom = bottom.mul_low(series.pow_trunc(-power, length), length)
        x, y = term.x.as_number(), term.y.as_number()
        assert x is not None and y is not None
        return top.mul_low(inverse_series(bottom, length), length)[self._r - valuation] * x**k * y**n

    def _rising(self, argument: Linear, count: int, length: int) -> Laurent:
        """RF(origin + b t, count), or its reciprocal for count < 0."""
        origin = argument.origin.c
        table = self._risings.setdefault((origin, argument.b, length, count < 0), [(0, fmpq_poly([1]))])
        while len(table) <= abs(count):
            step = -len(table) if count < 0 else len(table) - 1
            valuation, factor = _laurent(fmpq_poly([origin + step, argument.b]))
            table.append((table[-1][0] + valuation, table[-1][1].mul_low(factor, length)))
        return table[abs(count)]


def taylor_in_k(poly: Poly, n: int, k: int) -> fmpq_poly:
    """poly(n, k + t) as a polynomial in t."""
    line = poly.subs({N: n})
    return fmpq_poly([line[i, 0] for i in range(degree(line, K) + 1)])(fmpq_poly([k, 1]))
