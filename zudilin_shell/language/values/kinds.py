"""The types that `type`, `::` and a parameter such as n::integer can name."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from ...errors import ZudilinError
from ...symbolic.numbers import exact, is_algebraic, is_integer, is_numeric, is_symbolic
from ..syntax.tree import Kind
from . import Array, Builtin, List, Procedure, Range, Relation, Set, Table, Truth, Value


def _is_array(*kinds: str) -> Callable[[Value], bool]:
    return lambda x: isinstance(x, Array) and x.kind in kinds


_TYPES: dict[str, Callable[[Value], object]] = {
    "integer": is_integer,
    "posint": lambda x: is_integer(x) and x > 0,
    "negint": lambda x: is_integer(x) and x < 0,
    "nonnegint": lambda x: is_integer(x) and x >= 0,
    "nonposint": lambda x: is_integer(x) and x <= 0,
    "even": lambda x: is_integer(x) and x.p % 2 == 0,
    "odd": lambda x: is_integer(x) and x.p % 2 == 1,
    "prime": lambda x: is_integer(x) and x > 1 and x.p.is_prime(),
    "rational": lambda x: isinstance(x, fmpq),
    "fraction": lambda x: isinstance(x, fmpq) and x.q != 1,
    "float": lambda x: is_numeric(x) and not isinstance(x, fmpq),
    "numeric": is_numeric,
    "positive": lambda x: is_numeric(x) and exact(x) > 0,
    "negative": lambda x: is_numeric(x) and exact(x) < 0,
    "nonnegative": lambda x: is_numeric(x) and exact(x) >= 0,
    "algebraic": is_algebraic,
    "name": lambda x: is_symbolic(x) and x.is_Symbol,
    "symbol": lambda x: is_symbolic(x) and x.is_Symbol,
    "+": lambda x: is_symbolic(x) and x.is_Add,
    "*": lambda x: is_symbolic(x) and x.is_Mul,
    "^": lambda x: is_symbolic(x) and x.is_Pow,
    "list": lambda x: isinstance(x, List),
    "set": lambda x: isinstance(x, Set),
    "string": lambda x: isinstance(x, str),
    "boolean": lambda x: isinstance(x, (Truth, Relation)),
    "equation": lambda x: isinstance(x, Relation) and x.operator == "=",
    "range": lambda x: isinstance(x, Range),
    "procedure": lambda x: isinstance(x, (Procedure, Builtin)),
    "table": lambda x: type(x) is Table or _is_array("array")(x),
    **{kind: _is_array(kind) for kind in ("array", "Array", "Vector", "Matrix")},
    "anything": lambda x: True,
}


def has_type(value: Value, kind: Kind) -> bool:
    if isinstance(kind, tuple):
        head, *inner = kind
        if head == "or":
            return any(has_type(value, each) for each in inner)
        return has_type(value, head) and all(has_type(item, inner[0]) for item in value.items)
    if kind not in _TYPES:
        raise ZudilinError(f"unknown type {kind}: the types are {', '.join(_TYPES)}")
    return bool(_TYPES[kind](value))


def kind_text(kind: Kind) -> str:
    if isinstance(kind, str):
        return kind
    inner = ", ".join(map(kind_text, kind[1:]))
    return f"{{{inner}}}" if kind[0] == "or" else f"{kind[0]}({inner})"
