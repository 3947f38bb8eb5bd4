"""Finite sums of fractions, term by term. The summand is read once, into functions of the indices."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import cache
from operator import itemgetter

import sympy as sp
from flint import fmpq, fmpz

from ...errors import ZudilinError
from ...sizes import WorkBudget
from .. import numbers
from ..exact_functions import exact_value
from ..expressions.atoms import NAMES
from ..expressions.conversion import from_sympy
from ..expressions.inert import BoundForm
from ..numbers import DEFAULT_DIGITS, Quantity

_SMALL_BITS = 20_000

_Number = int | fmpq
"""Integers are Python's, which are many times quicker to hash."""
_Point = dict[int, _Number]
_Function = Callable[[_Point], _Number]


class _NoFractionError(Exception):
    pass


def _number(value: Quantity | None) -> _Number:
    if not isinstance(value, fmpq):
        raise _NoFractionError
    return int(value.p) if value.q == 1 else value


def _power(base: _Number, exponent: _Number) -> int | None:
    if isinstance(base, int) and isinstance(exponent, int) and 0 < base.bit_length() * exponent < _SMALL_BITS:
        return int(base**exponent)
    return None


def _binomial(top: _Number, bottom: _Number) -> int | None:
    if isinstance(top, int) and isinstance(bottom, int) and 0 <= top < _SMALL_BITS:
        return int(fmpz.bin_uiui(top, bottom)) if 0 <= bottom <= top else 0
    return None


class FractionSums:
    """Whatever is not plain arithmetic, such as a pole or an inner integral, is left to `general`."""

    def __init__(self, budget: WorkBudget, general: Callable[[sp.Expr, Mapping[sp.Symbol, fmpq]], Quantity]) -> None:
        self._budget, self._general = budget, general
        self._places: dict[sp.Symbol, int] = {}
        self._unfit: set[sp.Expr] = set()
        self._function = cache(self._compiled)

    def of(self, form: BoundForm, indices: range, values: Mapping[sp.Symbol, fmpq]) -> fmpq | None:
        """None if some term is no fraction."""
        if form.body in self._unfit or not form.body.free_symbols <= {form.variable, *values}:
            return None
        point = {self._place(name): _number(value) for name, value in values.items()}
        body = self._function(form.body, not values.keys() <= form.body.free_symbols)
        try:
            return fmpq(self._total(body, self._place(form.variable), indices, point))
        except _NoFractionError:
            self._unfit.add(form.body)
            return None

    def _place(self, name: sp.Symbol) -> int:
        return self._places.setdefault(name, len(self._places))

    def _total(self, body: _Function, place: int, indices: range, point: _Point) -> _Number:
        self._budget.spend(2 * max(0, indices.stop - indices.start))
        point = dict(point)
        total: _Number = 0
        for point[place] in indices:
            total += body(point)
        return total

    def _compiled(self, part: sp.Expr, recurs: bool) -> _Function:
        """The values of a part are kept if it `recurs`, for lack of some index."""
        if isinstance(part, sp.Symbol):
            return itemgetter(self._place(part))
        if part.is_Rational:
            value = _number(from_sympy(part))
            return lambda point: value
        names = {name: self._place(name) for name in part.free_symbols}
        plain, spend = self._plain(part), self._budget.spend
        steps = sum(bool(each.args) for each in part.args) if part.is_Add or part.is_Mul else 0

        def computed(point: _Point) -> _Number:
            try:
                spend(steps)
                return plain(point)
            except (ZudilinError, ZeroDivisionError, _NoFractionError):
                if isinstance(part, sp.Sum):
                    raise _NoFractionError from None
                return _number(self._general(part, {name: fmpq(point[place]) for name, place in names.items()}))

        return _kept(computed, itemgetter(*names.values()) if names else bool) if recurs else computed

    def _plain(self, part: sp.Expr) -> _Function:
        if isinstance(part, sp.Sum):
            return self._sum(BoundForm.of(part), part.free_symbols)
        if not (part.is_Add or part.is_Mul or part.is_Pow or part.func in NAMES):
            return lambda point: _number(None)
        parts = [self._function(each, each.free_symbols != part.free_symbols) for each in part.args]
        if part.is_Add:
            return lambda point: sum([each(point) for each in parts])
        if part.is_Mul:
            return lambda point: math.prod([each(point) for each in parts])

        quick = _power if part.is_Pow else _binomial if NAMES[part.func] == "binomial" else None

        @cache
        def call(*given: _Number) -> _Number:
            self._budget.spend(1)
            if quick and (value := quick(*given)) is not None:
                return value
            arguments = list(map(fmpq, given))
            if part.is_Pow:
                return _number(numbers.power(arguments[0], arguments[1], DEFAULT_DIGITS))
            return _number(exact_value(NAMES[part.func], arguments, DEFAULT_DIGITS))

        return lambda point: call(*[each(point) for each in parts])

    def _sum(self, form: BoundForm, names: set[sp.Symbol]) -> _Function:
        low, high = (self._function(end, False) for end in form.ends)
        body, place = self._function(form.body, not names <= form.body.free_symbols), self._place(form.variable)

        def total(point: _Point) -> _Number:
            if (first := fmpq(low(point))).q != 1:
                raise _NoFractionError
            return self._total(body, place, range(int(first.p), int(fmpq(high(point)).floor()) + 1), point)

        return total


def _kept(function: _Function, key_of: Callable[[_Point], object]) -> _Function:
    known: dict[object, _Number] = {}

    def recalled(point: _Point) -> _Number:
        if (value := known.get(key := key_of(point))) is None:
            value = known[key] = function(point)
        return value

    return recalled
