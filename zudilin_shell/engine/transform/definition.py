"""The sum of the t-transform, straight from its definition: the source of A's initial values."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from ...errors import ZudilinError
from ..algebra.polynomials import specialise, to_univariate
from ..algebra.rings import K, N, Poly
from ..algebra.series import divide_dense_series
from ..summation.ranges import Span
from ..summation.summands import Linear, Product, Summand, Term, is_fixed_negative, transform_form

Laurent = tuple[int, fmpq_poly]
"""t^valuation times a truncated power series with a nonzero constant term."""


def _laurent(series: fmpq_poly) -> Laurent:
    if series[0]:
        return 0, series
    valuation = next(i for i, c in enumerate(series.coeffs()) if c)
    return valuation, series.right_shift(valuation)


def transformed_term(product: Product, n: int) -> tuple[Term, bool]:
    """The form that the transform takes at this n, and whether it is 0 for all k and t."""
    forms = [transform_form(atom, n) for atom in product.atoms]
    vanishes = False
    for atom, form in zip(product.atoms, forms, strict=True):
        for argument, power in form.factorials:
            if is_fixed_negative(argument, n):
                if power > 0:
                    raise ZudilinError(f"the t-transform of {atom.text} is undefined at n = {n}")
                vanishes = True
    return product.with_forms(forms), vanishes


class TransformedSum:
    """n -> [t^r] of the sum of the t-transform, for a summand without parameters."""

    def __init__(self, summand: Summand, span: Span, r: int) -> None:
        self._summand, self._span, self._r = summand, span, r
        self._powers: dict[tuple[Linear, int], _RisingPowers] = {}

    def __call__(self, n: int) -> fmpq:
        span = self._span.at(n)
        return sum((self._total(product, n, span) for product in (self._summand if span else ())), fmpq(0))

    def term(self, product: Product, n: int, k: int) -> fmpq:
        return self._total(product, n, range(k, k + 1))

    def _total(self, product: Product, n: int, indices: range) -> fmpq:
        term, vanishes = transformed_term(product, n)
        x, y, total = term.x.as_number(), term.y.as_number(), fmpq(0)
        assert x is not None and y is not None
        weight, divisor = (in_k(poly, n) for poly in (term.rational.num, term.rational.den))
        if vanishes or weight.is_zero():
            return total
        factorials = [(self._powers_of(*each), each[0].count(n, 0), each[0].b) for each in term.factorials]
        for k in indices:
            (zero, above), (pole, below) = (_laurent(poly(fmpq_poly([k, 1]))) for poly in (weight, divisor))
            valuation = zero - pole - sum(each.pole for each, count, b in factorials if count + b * k < 0)
            if valuation <= self._r:
                length = self._r + 1 - min(valuation, 0)
                series = above / below[0] if below.is_constant() else divide_dense_series(above, below, length)
                for each, count, b in factorials:
                    series = series.mul_low(each.at(count + b * k, length), length)
                total += series[self._r - valuation] * x**k
        return total * y**n

    def _powers_of(self, argument: Linear, power: int) -> _RisingPowers:
        if (argument, power) not in self._powers:
            self._powers[argument, power] = _RisingPowers(argument, power)
        return self._powers[argument, power]


class _RisingPowers:
    """RF(origin + b t, count)^power. At a negative count it has a pole of order `pole`, which is left out."""

    def __init__(self, argument: Linear, power: int) -> None:
        self._origin, self._b, self._power = argument.origin.c, argument.b, power
        self.pole = power if argument.is_integral else 0
        self._tables: dict[tuple[int, bool], list[fmpq_poly]] = {}

    def at(self, count: int, length: int) -> fmpq_poly:
        if (table := self._tables.get((length, count < 0))) is None:
            table = self._tables[length, count < 0] = [fmpq_poly([1])]
        while len(table) <= abs(count):
            step = -len(table) if count < 0 else len(table) - 1
            factor = _laurent(fmpq_poly([self._origin + step, self._b]))[1].pow_trunc(abs(self._power), length)
            is_above = (self._power > 0) == (count > 0)
            table.append(
                table[-1].mul_low(factor, length) if is_above else divide_dense_series(table[-1], factor, length)
            )
        return table[abs(count)]


def in_k(poly: Poly, n: int) -> fmpq_poly:
    """At that n, as a dense polynomial in k."""
    return to_univariate(specialise(poly, {N: n}), K)


def taylor_in_k(poly: Poly, n: int, k: int) -> fmpq_poly:
    """poly(n, k + t) as a polynomial in t."""
    return in_k(poly, n)(fmpq_poly([k, 1]))
