"""How the library meets Python programs: its errors, its warnings and the types of its results."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from decimal import Decimal
from functools import wraps
from typing import Any, ParamSpec, TypeVar, overload

import sympy as sp
from flint import fmpq

from ..engine.constants.decimals import DecimalFloat
from ..errors import ZudilinError, explain
from ..notes import ZudilinWarning, notes_to
from ..symbolic.expressions.conversion import rational
from ..symbolic.functions.standard import to_standard
from ..symbolic.numbers import Quantity

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def for_python(value: object) -> Any:
    """With Decimal for decimals, and SymPy's own numbers and functions."""
    if isinstance(value, DecimalFloat):
        return Decimal(str(value))
    if isinstance(value, fmpq):
        return rational(value)
    if type(value) is list or type(value) is tuple:
        return type(value)(map(for_python, value))
    return to_standard(value) if isinstance(value, sp.Expr) else value


@overload
def public(function: Callable[Arguments, Quantity]) -> Callable[Arguments, sp.Expr]: ...
@overload
def public(function: Callable[Arguments, Quantity | None]) -> Callable[Arguments, sp.Expr | None]: ...
@overload
def public(function: Callable[Arguments, list[Quantity]]) -> Callable[Arguments, list[sp.Expr]]: ...
@overload
def public(function: Callable[Arguments, list[list[Quantity]]]) -> Callable[Arguments, list[list[sp.Expr]]]: ...
@overload
def public(
    function: Callable[Arguments, tuple[Quantity, Quantity]],
) -> Callable[Arguments, tuple[sp.Expr, sp.Expr]]: ...
@overload
def public(
    function: Callable[Arguments, tuple[Quantity, list[Quantity]]],
) -> Callable[Arguments, tuple[sp.Expr, list[sp.Expr]]]: ...
@overload
def public(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]: ...
def public(function: Callable[Arguments, object]) -> Callable[Arguments, Any]:
    """Its notes become warnings at the caller's line, and all that bad input can cause becomes a ZudilinError."""

    @wraps(function)
    def called(*arguments: Arguments.args, **options: Arguments.kwargs) -> object:
        notes: list[str] = []
        try:
            with notes_to(notes.append):
                result = for_python(function(*arguments, **options))
        except (ZeroDivisionError, RecursionError, OverflowError, MemoryError) as error:
            raise ZudilinError(explain(error)) from None
        for text in notes:
            warnings.warn(text, ZudilinWarning, stacklevel=2)
        return result

    return called
