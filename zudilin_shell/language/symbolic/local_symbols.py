"""The symbols that stand for unassigned local names, and the renaming of symbols in any value."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import replace
from functools import cmp_to_key
from typing import Any

import sympy as sp

from ..values import List, Range, Record, Relation, Sequence, Set, Table, Value, is_local_name, spelling
from .bridge import Variables

_SYMPY_ORDER = cmp_to_key(sp.Basic.compare)


class LocalSymbol(sp.Symbol):
    """It prints as its `name`, and equals only a symbol with the same `full_name`."""

    __slots__ = ("full_name",)

    def __new__(cls, full_name: str) -> Any:
        symbol = sp.Symbol.__xnew__(cls, spelling(full_name))
        symbol.full_name = full_name
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.full_name,), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self.full_name)

    def sort_key(self, order: Any = None) -> tuple[Any, ...]:
        """Just after the global name, so that SymPy chooses the same signs and forms for both."""
        kind, _, *rest = sp.Symbol(self.name).sort_key(order)
        return (kind, (1, (self.name, self.full_name)), *rest)


def symbol_for(name: str) -> Any:
    return LocalSymbol(name) if is_local_name(name) else sp.Symbol(name)


def with_global_names(value: Value, local_names: frozenset[str]) -> Value:
    """Those local names as the global ones of the same spelling, which must not occur in the value."""
    return renamed(value, {LocalSymbol(name): sp.Symbol(spelling(name)) for name in local_names})


def renamed(value: Value, symbols: Mapping[Any, Any]) -> Value:
    """With other symbols, and nothing evaluated again: 2*(n+1) and every decimal stay as they are."""
    done: dict[int, tuple[Any, Any]] = {}

    def visit(part: Any) -> Any:
        if id(part) not in done:
            done[id(part)] = part, rebuilt(part)
        return done[id(part)][1]

    def rebuilt(part: Any) -> Any:
        match part:
            case sp.Symbol():
                return symbols.get(part, part)
            case sp.Basic():
                return with_arguments(part, [visit(argument) for argument in part.args])
            case List():
                return List(tuple(map(visit, part.items)), visit(part.shift))
            case Set():
                return Set.of(map(visit, part.items))
            case Sequence():
                return Sequence(tuple(map(visit, part.items)))
            case Range() | Relation() | Variables():
                return replace(part, **{name: visit(field) for name, field in vars(part).items()})
            case Table():
                return Table(rebuilt(part.entries))
            case Record():  # The engine's objects in it know names only by their positions.
                record = copy.copy(part)
                vars(record).update(rebuilt(vars(part)))
                return record
            case dict():
                return {visit(key): visit(entry) for key, entry in part.items()}
        return tuple(map(visit, part)) if type(part) is tuple else part

    return visit(value)


def with_arguments(expression: Any, arguments: list[Any]) -> Any:
    """For new arguments that cannot combine."""
    if all(new is old for new, old in zip(arguments, expression.args, strict=True)):
        return expression
    if expression.is_Add or expression.is_Mul:
        arguments = sorted(arguments, key=lambda argument: (not argument.is_Number, _SYMPY_ORDER(argument)))
    elif not (expression.is_Pow or expression.is_Function):
        return expression.func(*arguments)
    return expression.func(*arguments, evaluate=False)
