"""Substitution that evaluates by the rules of `building`, and the sums that wait for it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...sizes import require_items
from ..exact_functions import note_binomial
from ..numbers import Quantity, is_integer, is_symbolic
from .atoms import CONSTANTS, NAMES, Binomial, Cases, Hypergeom, relation_sign
from .building import add, apply, computed, multiply, negate, power
from .cases import piecewise
from .conversion import from_sympy, to_sympy
from .hypergeometric import hypergeometric
from .local_symbols import LocalSymbol, symbol_for


def symbolic_sum(summand: Quantity, index: str, low: Quantity, high: Quantity, digits: int) -> Quantity:
    """Closed for a polynomial, where no special case can be lost; otherwise it waits for numbers."""
    body, variable, ends = to_sympy(summand), symbol_for(index), (to_sympy(low), to_sympy(high))
    if all(end.is_Integer for end in ends):
        first, last = int(ends[0]), int(ends[1])
        if last < first - 1:
            return negate(symbolic_sum(summand, index, high + 1, low - 1, digits), digits)
        require_items(last - first)
        return add([substitute(body, {variable: fmpq(i)}, digits) for i in range(first, last + 1)], digits)
    if body.is_polynomial(variable) and not any(end.is_infinite for end in ends):
        return computed(lambda term: sp.summation(term, (variable, *ends)), [summand], digits)
    if isinstance(variable, LocalSymbol):  # In print, the index must differ from every other name in the sum.
        bound = _unused(variable.name, sp.Tuple(body, *ends).atoms(sp.Symbol) - {variable})
        body, variable = body.xreplace({variable: bound}), bound
    return sp.Sum(body, (variable, *ends))


def _unused(name: str, symbols: set[Any]) -> Any:
    """The name, or the first of name1, name2, ... that none of the symbols is spelled as."""
    taken = {symbol.name for symbol in symbols if symbol.is_Symbol} | set(CONSTANTS)
    return next(x for x in chain([sp.Symbol(name)], sp.numbered_symbols(name, start=1)) if x.name not in taken)


def substitute(expression: Any, replacements: Mapping[Any, Quantity], digits: int) -> Quantity:
    """Replace whole subexpressions and evaluate again, by the language's rules and not SymPy's."""
    if expression in replacements:
        return replacements[expression]
    if not expression.args:
        return from_sympy(expression)
    if isinstance(expression, sp.Sum):
        return _substitute_in_sum(expression, replacements, digits)
    if isinstance(expression, Cases):
        return _substitute_in_cases(expression.args, partial(substitute, replacements=replacements, digits=digits))
    if isinstance(expression, sp.Order):
        return from_sympy(expression.subs({old: to_sympy(new) for old, new in replacements.items()}))
    parts = [substitute(argument, replacements, digits) for argument in expression.args]
    if expression.is_Add:
        return add(parts, digits)
    if expression.is_Mul:
        return multiply(parts, [], digits)
    if expression.is_Pow:
        return power(parts[0], parts[1], digits)
    if isinstance(expression, Hypergeom):
        count = 1 + len(expression.upper)
        return hypergeometric(parts[1:count], parts[count:-1], parts[-1], digits)
    if expression.func in NAMES:
        return apply(NAMES[expression.func], parts, digits)
    return from_sympy(expression.func(*map(to_sympy, parts)))


def _substitute_in_cases(parts: Sequence[Any], replaced: Callable[[Any], Quantity]) -> Quantity:
    tests = ((replaced(test.lhs), relation_sign(test), replaced(test.rhs)) for test in parts[:-1:2])
    values = (partial(replaced, value) for value in parts[1::2])
    return piecewise(zip(tests, values, strict=True), partial(replaced, parts[-1]))


def note_binomials(expression: Any, steps: Sequence[Mapping[Any, Quantity]], digits: int) -> None:
    """For replacements in several steps, of which an early one can make a binomial 0 before its top is known."""
    for call in expression.atoms(Binomial):
        _note_binomial(from_sympy(call.args[0]), from_sympy(call.args[1]), steps, digits)


def _note_binomial(top: Quantity, bottom: Quantity, steps: Sequence[Mapping[Any, Quantity]], digits: int) -> None:
    with suppress(ZudilinError, ZeroDivisionError):  # The value itself may not need these arguments.
        for step in steps:
            top, bottom = (substitute(x, step, digits) if is_symbolic(x) else x for x in (top, bottom))
        note_binomial(top, bottom)


def _substitute_in_sum(expression: Any, replacements: Mapping[Any, Quantity], digits: int) -> Quantity:
    *inner_limits, (index, low, high) = expression.limits
    body = sp.Sum(expression.function, *inner_limits) if inner_limits else expression.function
    others = {old: new for old, new in replacements.items() if old != index}
    incoming = {symbol for new in others.values() for symbol in to_sympy(new).free_symbols}
    if index in incoming:
        fresh = _unused(index.name, incoming | body.atoms(sp.Symbol) | set(others))
        body, index = body.xreplace({index: fresh}), fresh
    ends = [substitute(end, replacements, digits) for end in (low, high)]
    if others and all(map(is_integer, ends)):
        require_items(abs(int((ends[1] - ends[0]).p)))
        for call in body.atoms(Binomial):  # One whose bottom turns negative is 0 before the index has its values.
            top, bottom = (substitute(argument, others, digits) for argument in call.args)
            if is_integer(bottom) and bottom < 0 and index in to_sympy(top).free_symbols:
                for i in range(int(ends[0].p), int(ends[1].p) + 1):
                    _note_binomial(top, bottom, [{index: fmpq(i)}], digits)
    return symbolic_sum(substitute(body, others, digits), index.name, ends[0], ends[1], digits)
