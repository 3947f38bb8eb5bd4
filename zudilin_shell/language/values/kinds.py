"""The types that `type` and a parameter such as n::integer can name."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from ...errors import ZudilinError
from ...library.numbers import is_integer, is_numeric
from . import List, Set, Value

_TYPES: dict[str, Callable[[Value], object]] = {
    "integer": is_integer,
    "posint": lambda x: is_integer(x) and x > 0,
    "nonnegint": lambda x: is_integer(x) and x >= 0,
    "even": lambda x: is_integer(x) and x.p % 2 == 0,
    "odd": lambda x: is_integer(x) and x.p % 2 == 1,
    "rational": lambda x: isinstance(x, fmpq),
    "numeric": is_numeric,
    "list": lambda x: isinstance(x, List),
    "set": lambda x: isinstance(x, Set),
    "string": lambda x: isinstance(x, str),
    "anything": lambda x: True,
}


def has_type(value: Value, kind: str) -> bool:
    if kind not in _TYPES:
        raise ZudilinError(f"unknown type {kind}: the types are {', '.join(_TYPES)}")
    return bool(_TYPES[kind](value))
