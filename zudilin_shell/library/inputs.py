"""What callers pass, checked and converted, with errors that name the argument and what it should be."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq

from ..errors import ZudilinError
from ..notation.reader import Equation, read_formula
from ..sizes import MAX_DIGITS, MAX_INDEX
from ..symbolic.expressions.conversion import from_sympy, has_decimals, to_sympy
from ..symbolic.expressions.printing import describe
from ..symbolic.functions.standard import from_standard
from ..symbolic.numbers import Number, Quantity, is_algebraic, is_integer, number_from

MAX_R = 60
Formula: TypeAlias = str | int | Fraction | Decimal | Number | sp.Expr
"""Text in the shell's notation, a number, or a SymPy expression."""
Name: TypeAlias = str | sp.Symbol


def quantity(value: object) -> Any:
    """The number, formula or equation that a caller means. Anything else comes back as it is."""
    if isinstance(value, str):
        return read_formula(value)
    if isinstance(value, (int, Fraction)):
        return fmpq(value.numerator, value.denominator)
    if isinstance(value, (Decimal, float)) and Decimal(value).is_finite():
        exact = Decimal(f"{value:.14e}") if isinstance(value, float) else value  # A float has 15 sure digits.
        size = number_from(f"{exact.copy_abs():e}")
        return -size if exact < 0 else size
    if isinstance(value, sp.Equality):
        return Equation(quantity(value.lhs), quantity(value.rhs))
    if isinstance(value, sp.Expr):
        return from_sympy(from_standard(value))
    return Opaque(str(value)) if isinstance(value, sp.Basic) else value


def exact_expression(value: object, role: str) -> sp.Expr:
    if not is_algebraic(found := quantity(value)):
        raise ZudilinError(f"{role} must be an expression, not {describe(found)}")
    if has_decimals([found]):
        raise ZudilinError(f"{role} holds a decimal number: write it as a fraction, such as 1/2 for 0.5")
    return to_sympy(found)


def symbols(**roles: object) -> list[sp.Symbol]:
    found = [quantity(name) for name in roles.values()]
    for role, name in zip(roles, found, strict=True):
        if not isinstance(name, sp.Symbol):
            raise ZudilinError(f"{role} must be a name, not {describe(name)}")
    if len(set(found)) < len(found):
        raise ZudilinError(f"{', '.join(roles)} must be different names")
    return found


def integer(value: object, role: str, least: int = -MAX_INDEX, most: int = MAX_INDEX) -> int:
    if not is_integer(found := quantity(value)) or not least <= found <= most:
        raise ZudilinError(f"{role} must be an integer from {least:,} to {most:,}, not {describe(found)}")
    return int(found.p)


def digit_count(value: object) -> int:
    return integer(value, "digits", 1, MAX_DIGITS)


def power_of_t(value: object) -> int:
    return integer(value, "r", 0, MAX_R)


def listed(values: object, role: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise ZudilinError(f"{role} must be a list in square brackets, not {describe(values)}")
    return [quantity(value) for value in values]


def fractions(values: Iterable[object], role: str) -> list[fmpq]:
    found = []
    for value in values:
        if not isinstance(value, fmpq):
            raise ZudilinError(f"{role} must be integers or fractions, and {describe(value)} is not one")
        found.append(value)
    return found


@dataclass(frozen=True)
class Interval:
    low: Quantity
    high: Quantity

    def __str__(self) -> str:
        return f"{describe(self.low)} .. {describe(self.high)}"


@dataclass(frozen=True)
class Opaque:
    """A value that means nothing here. Errors can still say what it is."""

    description: str

    def __str__(self) -> str:
        return self.description
