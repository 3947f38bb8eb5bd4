"""Checks on arguments, with errors that name the argument and what it should be."""

from __future__ import annotations

from typing import Any

from .. import symbolic
from ..errors import ZudilinError
from ..language.values import Builtin, List, Range, Relation, Value
from ..language.values.notation import describe
from ..sizes import MAX_INDEX
from ..symbolic.numbers import is_algebraic, is_integer, is_symbolic
from .records import given


def name(value: Value, role: str) -> Any:
    if is_symbolic(value) and symbolic.operations.symbol_name(value):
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


def summation(n: Value, index: Value) -> dict[str, Any]:
    """The library's n, k, low and high, from `k = lo..hi` or from `k`, which stands for k = 0..n."""
    ends = {}
    if isinstance(index, Relation) and index.operator == "=":
        if not isinstance(index.right, Range):
            raise ZudilinError(f"the range must have the form k = lo..hi, not {describe(index)}")
        index, ends = index.left, options(low=index.right.low, high=index.right.high)
    n, k = names(n=n, k=index)
    return {"n": n, "k": k, **ends}


def options(**values: Value | None) -> dict[str, Any]:
    """Those that were given, for the library, which has the defaults."""
    return {name: given(value) for name, value in values.items() if value is not None}


def shift_and_options(n: Value, shift: Value, **values: Value | None) -> dict[str, Any]:
    n, shift = names(n=n, N=shift)
    return {"n": n, "shift": shift, **options(**values)}
