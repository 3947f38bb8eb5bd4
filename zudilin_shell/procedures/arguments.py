"""Checks on arguments, with errors that name the argument and what it should be."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from ..errors import ZudilinError
from ..language.late import expressions
from ..language.notation import describe
from ..language.values import Builtin, List, Range, Relation, Value, is_algebraic, is_integer, is_symbolic

MAX_R = 60
MAX_INDEX = 10**9


def name(value: Value, role: str) -> Any:
    if is_symbolic(value) and expressions.symbol_name(value):
        return value
    hint = "" if isinstance(value, Builtin) else f". If it was assigned a value, clear it with {role} := '{role}'"
    raise ZudilinError(f"{role} must be a name without a value, not {describe(value)}{hint}")


def names(**roles: Value) -> list[Any]:
    symbols = [name(value, role) for role, value in roles.items()]
    if len(set(symbols)) < len(symbols):
        raise ZudilinError(f"{', '.join(roles)} must be different names")
    return symbols


def integer(value: Value, role: str, least: int = -MAX_INDEX, most: int = MAX_INDEX) -> int:
    if not is_integer(value) or not least <= value <= most:
        raise ZudilinError(f"{role} must be an integer from {least:,} to {most:,}, not {describe(value)}")
    return int(value.p)


def optional_integer(
    value: Value | None, role: str, default: int, least: int = -MAX_INDEX, most: int = MAX_INDEX
) -> int:
    return default if value is None else integer(value, role, least, most)


def power_of_t(value: Value) -> int:
    return integer(value, "r", 0, MAX_R)


def listed(value: Value, role: str) -> tuple[Value, ...]:
    if not isinstance(value, List):
        raise ZudilinError(f"{role} must be a list in square brackets, not {describe(value)}")
    return value.items


def expression(value: Value, role: str = "the argument") -> Value:
    if not is_algebraic(value):
        raise ZudilinError(f"{role} must be a number or an expression, not {describe(value)}")
    return value


def text(value: Value, role: str) -> str:
    if not isinstance(value, str):
        raise ZudilinError(f"{role} must be a string in double quotes, not {describe(value)}")
    return value


def summation(n: Value, index: Value) -> tuple[Any, Any, Range]:
    """n, k and the range, from `k = lo..hi` or from `k`, which stands for k = 0..n."""
    limits = Range(fmpq(0), n)
    if isinstance(index, Relation) and index.operator == "=":
        if not isinstance(index.right, Range):
            raise ZudilinError(f"the range must have the form k = lo..hi, not {describe(index)}")
        index, limits = index.left, index.right
    n, k = names(n=n, k=index)
    return n, k, limits
