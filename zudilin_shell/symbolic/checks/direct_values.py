"""A formula's value from the definitions: sums term by term, and coefficients by expansion."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import sympy as sp
from flint import fmpq

from ...engine.algebra.polynomials import constant_of
from ...engine.algebra.quotient_series import QuotientSeries
from ...errors import ZudilinError
from ...sizes import WorkBudget
from ..calculus.coefficients import constant_term, taylor_coefficient
from ..calculus.substitution import substitute
from ..expressions.atoms import NAMES, Rising
from ..expressions.conversion import from_sympy, to_sympy
from ..expressions.inert import ACTIVE, BoundForm, TaylorCoefficient, is_form
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from ..functions.building import add, apply, multiply, power
from ..numbers import DEFAULT_DIGITS, Quantity, are_fractions, are_integers, is_integer
from ..quadrature.integrals import UnsettledError
from .fraction_sums import FractionSums

_SYMBOLIC_STEP = 20
_TERMS_IN_A_STEP = 2


class Budget(WorkBudget):
    """Counts work in steps, each about one operation on fractions."""

    def __init__(self, steps: int) -> None:
        super().__init__(steps, UnsettledError, "more would take too long")


class DirectValues:
    """Integrals and infinite sums are left waiting, with numbers for the names in them.

    >>> n, k = sp.symbols("n k")
    >>> print(DirectValues(Budget(100)).of(sp.Sum(1 / sp.factorial(2 - k), (k, 0, n / 2)), {n: fmpq(7)}))
    5/2
    """

    def __init__(self, budget: Budget) -> None:
        self.budget, self._has_expanded = budget, False
        self._known: dict[tuple[sp.Expr | fmpq | None, ...], Quantity] = {}
        self._names = cache(lambda part: tuple(part.free_symbols))
        self._form = cache(BoundForm.of)
        self._series = cache(self._quotient_series)
        self._fraction_sums = FractionSums(budget, self.of)

    def of(self, part: sp.Expr, values: Mapping[sp.Symbol, fmpq]) -> Quantity:
        if not part.args:
            return values[part] if isinstance(part, sp.Symbol) and part in values else from_sympy(part)
        self.budget.spend(1)
        key = (part, *map(values.get, self._names(part)))
        if (value := self._known.get(key)) is None:
            value = self._known[key] = self._computed(part, values)
            self.budget.spend(0 if isinstance(value, fmpq) else _SYMBOLIC_STEP)
        return value

    def _computed(self, part: sp.Expr, values: Mapping[sp.Symbol, fmpq]) -> Quantity:
        if is_form(part):
            return self._of_form(self._form(part), values)
        if part.is_Mul:
            return self._product(part, values)
        if part.is_Pow and part.exp.is_negative and self._is_infinite(part.base, values):
            return fmpq(0)
        if not (part.is_Add or part.is_Pow or part.func in NAMES):
            return substitute(part, values, DEFAULT_DIGITS)
        arguments = [self.of(argument, values) for argument in part.args]
        if part.is_Pow:
            return power(arguments[0], arguments[1], DEFAULT_DIGITS)
        return _sum(arguments) if part.is_Add else apply(NAMES[part.func], arguments, DEFAULT_DIGITS)

    def _is_infinite(self, call: sp.Expr, values: Mapping[sp.Symbol, fmpq]) -> bool:
        if call.func not in (sp.factorial, sp.gamma, Rising):
            return False
        arguments = [self.of(argument, values) for argument in call.args]
        if not are_integers(arguments):
            return False
        first, *count = arguments
        return bool(0 < first <= -count[0] if count else first < int(call.func is sp.gamma))

    def _product(self, part: sp.Expr, values: Mapping[sp.Symbol, fmpq]) -> Quantity:
        try:
            return _product([self.of(factor, values) for factor in part.args])
        except ZeroDivisionError:  # The rational factor is taken in lowest terms.
            rational = [factor for factor in part.args if factor.is_rational_function()]
            factors = [sp.cancel(sp.Mul(*rational)), *(factor for factor in part.args if factor not in rational)]
            return _product([self.of(each, values) for factor in factors for each in sp.Mul.make_args(factor)])

    def _of_form(self, form: BoundForm, values: Mapping[sp.Symbol, fmpq]) -> Quantity:
        ends = [self.of(end, values) for end in form.ends]
        name = ACTIVE.get(form.name, form.name)
        if name in ("sum", "product") and are_fractions(ends):
            if not is_integer(ends[0]):
                raise ZudilinError(f"the lower limit {ends[0]} is not an integer")
            indices = range(int(ends[0]), int(ends[1].floor()) + 1)
            if name == "sum" and (total := self._fraction_sums.of(form, indices, values)) is not None:
                return total
            self.budget.spend(max(0, indices.stop - indices.start))
            parts = [self.of(form.body, {**values, form.variable: fmpq(i)}) for i in indices]
            return _sum(parts) if name == "sum" else _product(parts)
        if name == "coeftayl" and (number := self._in_several_variables(form, values)) is not None:
            return number
        body = to_sympy(self.of(form.body, {x: value for x, value in values.items() if x not in form.variables}))
        form = replace(form, name=name, body=body, ends=tuple(map(to_sympy, ends)))
        if name in ("CT", "coeftayl"):
            return from_sympy(self._coefficient(form))
        # With its constant factor outside, the same integral is written alike wherever it comes from.
        constant, rest = body.as_independent(form.variable, as_Add=False) if name != "product" else (1, body)
        return from_sympy(constant * replace(form, body=rest).written())

    def _in_several_variables(self, form: BoundForm, values: Mapping[sp.Symbol, fmpq]) -> fmpq | None:
        """A coefficient of a coefficient, if the function is rational and has a power series."""
        forms = [form]
        while isinstance(body := forms[-1].body, TaylorCoefficient):
            forms.append(self._form(body))
        names = tuple(each.variable for each in forms)
        if not 1 < len(names) == len(set(names) - values.keys()) or (series := self._series(body, names)) is None:
            return None
        powers = [self.of(each.ends[0], values) for each in forms]
        return series.coefficient(list(map(int, powers))) if are_integers(powers) else None

    def _quotient_series(self, function: sp.Expr, names: tuple[sp.Symbol, ...]) -> QuotientSeries | None:
        if not set(generators(function)) <= set(names):
            return None
        quotient = Variables(tuple((f"x{i}", name) for i, name in enumerate(names))).ratio(function)
        return QuotientSeries(quotient, self.budget) if constant_of(quotient.den) else None

    def _coefficient(self, form: BoundForm) -> sp.Expr:
        self.budget.spend(_expansion_steps(form))
        try:
            if form.name == "CT":
                value = constant_term(form.body, form.variables)
            else:
                value = taylor_coefficient(form.body, form.variable, form.ends[0], self.of)
        except ZudilinError as error:
            if self._has_expanded:  # The formula is sound, and has outgrown a size limit.
                raise UnsettledError(str(error)) from None
            raise
        if value is None:
            raise UnsettledError(f"{describe(form.written())} cannot be expanded")
        self._has_expanded = True
        return value


def generic_values(parameters: set[sp.Symbol]) -> dict[sp.Symbol, fmpq]:
    """Small and positive, so that series converge, and with no simple relation between them."""
    return {
        x: fmpq(100_003 + 17_389 * i**2, sp.prime(100 + i) * 1009) for i, x in enumerate(sorted(parameters, key=str))
    }


def _expansion_steps(form: BoundForm) -> int:
    if form.name == "coeftayl":
        length = 1 + abs(int(form.ends[0])) if form.ends[0].is_Integer else 0
        return 50 * length * (1 + length // 4 if form.body.has(sp.Sum) else 1)
    return math.prod(1 + _width(form.body, x) for x in form.variables) // _TERMS_IN_A_STEP


def _width(part: sp.Expr, x: sp.Symbol) -> int:
    """At least the difference of a Laurent polynomial's highest and lowest powers of x."""
    if part.is_Pow and part.exp.is_Integer:
        return abs(int(part.exp)) * _width(part.base, x)
    if part.is_Add:
        powers = [term.as_coeff_exponent(x)[1] for term in part.args]
        spread = max(powers) - min(powers) if all(p.is_Integer for p in powers) else 0
        return int(spread) + max(_width(term, x) for term in part.args)
    return sum(_width(factor, x) for factor in part.args)


def _sum(parts: list[Quantity]) -> Quantity:
    return sum(parts, fmpq(0)) if are_fractions(parts) else add(parts, DEFAULT_DIGITS)


def _product(parts: list[Quantity]) -> Quantity:
    return math.prod(parts, start=fmpq(1)) if are_fractions(parts) else multiply(parts, [], DEFAULT_DIGITS)
