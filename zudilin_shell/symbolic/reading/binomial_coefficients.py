"""A coefficient as a binomial sum, where the function is a finite sum of powers of binomials such as 1 - 2x."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from ...engine.algebra.polynomials import coefficient, degree, factors_of
from ...engine.algebra.rings import T
from ...engine.evidence import NoProofError
from ..calculus.formal_sums import lowest_powers
from ..expressions.atoms import Binomial, Hypergeom
from ..expressions.inert import BoundForm, InertSum, is_form, with_forms
from ..expressions.variables import Variables
from .nested_sums import series_term

_MOST_COPIES = 4
_MOST_BINOMIALS = 3

_Binomials = dict[tuple[sp.Expr, int], sp.Expr]
"""The exponent of 1 + c x^d, by (c, d)."""


def with_binomial_sums(formula: sp.Expr, parameters: tuple[sp.Symbol, ...]) -> sp.Expr:
    """For n >= 0. Every name but the parameters is an integer. Other coefficients stay as they are.

    >>> from ..expressions.inert import TaylorCoefficient
    >>> n, k, x = sp.symbols("n k x")
    >>> with_binomial_sums(TaylorCoefficient(x**k / (1 - 2 * x) ** n, x, n), ())
    (-2)**(-k + n)*Binomial(-n, -k + n)
    """

    def change(form: BoundForm) -> sp.Expr:
        if form.name == "coeftayl":
            try:
                return _Extraction(form.variable, parameters).of([form.body], form.ends[0])
            except NoProofError:
                pass
        return form.written()

    return with_forms(formula, change)


class _Extraction:
    def __init__(self, x: sp.Symbol, parameters: tuple[sp.Symbol, ...]) -> None:
        self._x, self._parameters = x, parameters

    def _is_whole(self, part: sp.Expr) -> bool:
        weights = sp.expand(part).as_coefficients_dict().items()
        return all(c.is_Integer and (x == 1 or x.is_Symbol) and x not in self._parameters for x, c in weights)

    def of(self, factors: list[sp.Expr], power: sp.Expr) -> sp.Expr:
        x, flat = self._x, [each for factor in factors for each in self._copies(factor)]
        outer = sp.Mul(*(factor for factor in flat if x not in factor.free_symbols))
        inner = [factor for factor in flat if x in factor.free_symbols]
        for i, factor in enumerate(inner):
            others = inner[:i] + inner[i + 1 :]
            if (form := self._as_sum(factor)) is not None:
                form = form.apart_from(sp.Tuple(power, *others).atoms(sp.Symbol))
                if form.ends[1] == sp.oo:
                    form = replace(form, ends=(form.ends[0], self._last(form, others, power)))
                return outer * replace(form, body=self.of([form.body, *others], power)).written()
            if factor.is_Add:
                return outer * sp.Add(*(self.of([term, *others], power) for term in factor.args))
        binomials: _Binomials = {}
        for factor in inner:
            constant, lowest = self._split(*factor.as_base_exp(), binomials)
            outer, power = outer * constant, power - lowest
        present = [(c, d, e) for (c, d), exponent in binomials.items() if (e := sp.expand(exponent)) != 0]
        if len(present) > _MOST_BINOMIALS or not self._is_whole(power):
            raise NoProofError("the coefficient is no short binomial sum")
        return outer * _convolution(sorted(present, key=lambda each: -each[1]), sp.expand(power))

    def _last(self, form: BoundForm, others: list[sp.Expr], power: sp.Expr) -> sp.Expr:
        """The last k whose term in an infinite sum can hold that power."""
        k, lowest = form.variable, lowest_powers(sp.Mul(form.body, *others), self._x, form.variable)
        if (
            lowest is None
            or len(lowest) != 1
            or not ((slope := (low := lowest.pop()).diff(k)).is_Integer and slope > 0)
        ):
            raise NoProofError("the terms do not have ever higher powers")
        last = sp.expand(power - low + slope * k)
        return sp.floor(last / slope) if slope > 1 else last

    def _copies(self, factor: sp.Expr) -> Iterator[sp.Expr]:
        for part in sp.Mul.make_args(factor):
            base, exponent = part.as_base_exp()
            is_repeated = exponent.is_Integer and 1 < exponent <= _MOST_COPIES and self._as_sum(base) is not None
            yield from [base] * int(exponent) if is_repeated else [part]

    def _as_sum(self, part: sp.Expr) -> BoundForm | None:
        """A sum whose limits are free of x."""
        if isinstance(part, Hypergeom) and all(b.is_Rational and b > 0 for b in part.lower):
            ends = (-a for a in part.upper if self._is_whole(a) and len(a.free_symbols) == 1)
            last = next((end for end in ends if min(sp.expand(end).as_coefficients_dict().values()) >= 0), None)
            k = sp.Dummy("k")
            part = part if last is None else InertSum(series_term(part, k), (k, 0, last))
        if not is_form(part) or (form := BoundForm.of(part)).name != "Sum":
            return None
        return None if form.ends[0].is_infinite or any(end.has(self._x) for end in form.ends) else form

    def _split(self, base: sp.Expr, exponent: sp.Expr, binomials: _Binomials) -> tuple[sp.Expr, sp.Expr]:
        """The constant and the power of x in base^exponent, whose binomials are added to the others."""
        variables = Variables.covering({T: self._x}, [base])
        if exponent.has(self._x) or not set(variables.parameters) <= set(self._parameters):
            raise NoProofError("a factor is no power of a rational function")
        value, lowest = variables.ratio(base), 0
        leads = [
            next(filter(None, (coefficient(p, T, j) for j in range(degree(p, T) + 1))), p)
            for p in (value.num, value.den)
        ]
        for poly, sign in ((value.num, 1), (value.den, -1)):
            for factor, times in factors_of(poly):
                d, first = degree(factor, T), coefficient(factor, T, 0)
                if not first:
                    lowest += sign * times
                elif d:
                    if any(coefficient(factor, T, j) for j in range(1, d)):
                        raise NoProofError("a factor is no binomial")
                    key = variables.factored(coefficient(factor, T, d)) / variables.factored(first), d
                    binomials[key] = binomials.get(key, sp.S.Zero) + sign * times * exponent
        constant = variables.factored(leads[0]) / variables.factored(leads[1])
        if not value or not (self._is_whole(exponent) or (constant.is_positive and not lowest)):
            raise NoProofError("a fractional power has no series")
        return constant**exponent, lowest * exponent


def _convolution(binomials: list[tuple[sp.Expr, int, sp.Expr]], power: sp.Expr) -> sp.Expr:
    if not binomials:
        return Binomial(0, power)
    (c, d, exponent), *rest = binomials
    if d == 1 and not rest:
        return Binomial(exponent, power) * c**power
    j = sp.Dummy("j")
    term = Binomial(exponent, j) * c**j * _convolution(rest, power - d * j)
    return BoundForm("Sum", term, (j,), (sp.S.Zero, sp.floor(power / d) if d > 1 else power)).written()
