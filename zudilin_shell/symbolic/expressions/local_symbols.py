"""The symbols that stand for unassigned local names, and the renaming of symbols."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cmp_to_key
from typing import Any, TypeVar, cast

import sympy as sp

from ...names import is_local_name, spelling

_SYMPY_ORDER = cmp_to_key(sp.Basic.compare)
_Name = TypeVar("_Name", bound=sp.Expr)


class LocalSymbol(sp.Symbol):
    """It prints as its `name`, and equals only a symbol with the same `full_name`."""

    __slots__ = ("full_name",)
    full_name: str

    def __new__(cls, full_name: str) -> LocalSymbol:
        symbol = sp.Symbol.__xnew__(cls, spelling(full_name))
        symbol.full_name = full_name
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.full_name,), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self.full_name)

    def sort_key(self, order: str | None = None) -> tuple[Any, ...]:
        """Just after the global name, so that SymPy chooses the same signs and forms for both."""
        kind, _, *rest = sp.Symbol(self.name).sort_key(order)
        return (kind, (1, (self.name, self.full_name)), *rest)


def symbol_for(name: str) -> sp.Symbol:
    return LocalSymbol(name) if is_local_name(name) else sp.Symbol(name)


def global_names(local_names: Iterable[str]) -> dict[sp.Symbol, sp.Symbol]:
    """From each of those local names to the global one of the same spelling."""
    return {LocalSymbol(name): sp.Symbol(spelling(name)) for name in local_names}


def renamed(expression: sp.Expr, symbols: Mapping[_Name, sp.Expr]) -> sp.Expr:
    """With other symbols, and nothing evaluated again: 2*(n+1) and every decimal stay as they are."""
    done: dict[int, tuple[sp.Expr, sp.Expr]] = {}

    def visit(part: sp.Expr) -> sp.Expr:
        if part.is_Symbol:
            return symbols.get(cast(_Name, part), part)
        if id(part) not in done:
            done[id(part)] = part, with_arguments(part, [visit(argument) for argument in part.args])
        return done[id(part)][1]

    return visit(expression)


def with_arguments(expression: sp.Expr, arguments: list[sp.Expr]) -> sp.Expr:
    """For new arguments that cannot combine."""
    if all(new is old for new, old in zip(arguments, expression.args, strict=True)):
        return expression
    if expression.is_Add or expression.is_Mul:
        arguments = sorted(arguments, key=lambda argument: (not argument.is_Number, _SYMPY_ORDER(argument)))
    elif not (expression.is_Pow or expression.is_Function):
        return expression.func(*arguments)
    return expression.func(*arguments, evaluate=False)
