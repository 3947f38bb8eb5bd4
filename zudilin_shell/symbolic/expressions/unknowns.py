"""Unknown functions and their derivatives. The derivative of y is one more unknown function, with the name D(y)."""

from __future__ import annotations

import re
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from ..numbers import Quantity
from .atoms import ExponentialIntegral
from .conversion import to_sympy

_DERIVATIVE = re.compile(r"(?:D|\(D@@([2-9]|[1-9][0-9]{1,5})\))\((.+)\)")


def unknown_call(name: str, order: int, argument: sp.Expr) -> sp.Expr:
    """That derivative of the function, at the argument."""
    return sp.Function(f"(D@@{order})({name})" if order > 1 else f"D({name})" if order else name)(argument)


def unknown_parts(call: sp.Expr) -> tuple[str, int] | None:
    """The function's name and the order of the derivative, for an unknown function of one argument."""
    if not isinstance(call, AppliedUndef) or isinstance(call, ExponentialIntegral) or len(call.args) != 1:
        return None
    match = _DERIVATIVE.fullmatch(call.func.__name__)
    return (match[2], int(match[1] or 1)) if match else (call.func.__name__, 0)


def derivative_at(function: Quantity, argument: Quantity) -> sp.Expr | None:
    """The call of D(y), D(D(y)) and so on, or of the name D@@k. None for any other head."""
    head, at, order = to_sympy(function), to_sympy(argument), 0
    if head.is_Symbol and (repeated := re.fullmatch(r"D@@([0-9]{1,3})", head.name)):
        return reduce(lambda inner, _: unknown_call("D", 0, inner), range(int(repeated[1])), at)
    while unknown_parts(head) == ("D", 0):
        head, order = head.args[0], order + 1
    return unknown_call(head.name, order, at) if order and head.is_Symbol else None


def derivatives_in(expression: sp.Expr, name: str) -> dict[sp.Expr, int]:
    """The calls of that function and of its derivatives, with their orders."""
    calls = sorted(expression.atoms(AppliedUndef), key=sp.default_sort_key)
    return {call: parts[1] for call in calls if (parts := unknown_parts(call)) and parts[0] == name}
