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
        self._risings: dict[tuple[fmpq, int, int, bool], list[Laurent]] = {}

    def __call__(self, n: int) -> fmpq:
        span = self._span.at(n)
        chosen = [transformed_term(product, n) for product in self._summand] if span else []
        return sum((self._coefficient(*each, n, k) for each in chosen for k in span), fmpq(0))

    def term(self, product: Product, n: int, k: int) -> fmpq:
        return self._coefficient(*transformed_term(product, n), n, k)

    def _coefficient(self, term: Term, vanishes: bool, n: int, k: int) -> fmpq:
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
        return divide_dense_series(top, bottom, length)[self._r - valuation] * x**k * y**n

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
    return to_univariate(specialise(poly, {N: n}), K)(fmpq_poly([k, 1]))
