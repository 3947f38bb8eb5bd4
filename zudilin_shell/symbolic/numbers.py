"""Numbers, without SymPy. Exact ones stay in FLINT; decimals are computed exactly and rounded once."""

from __future__ import annotations

import operator
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias, TypeGuard

from flint import fmpq, fmpz

from ..engine.algebra.totals import balanced
from ..engine.constants.decimals import DecimalFloat, log2_of_integer
from ..errors import SizeError, ZudilinError
from ..sizes import MAX_DIGITS, require_bits

if TYPE_CHECKING:
    import sympy as sp
    from typing_extensions import TypeIs

Number: TypeAlias = fmpq | DecimalFloat
Quantity: TypeAlias = "Number | sp.Expr"
"""A Number, or a SymPy expression for whatever holds a name or a constant."""
DEFAULT_DIGITS = 30


def is_symbolic(value: object) -> TypeIs[sp.Expr]:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def is_numeric(value: object) -> TypeIs[Number]:
    return isinstance(value, (fmpq, DecimalFloat))


def is_algebraic(value: object) -> TypeIs[Quantity]:
    return is_numeric(value) or is_symbolic(value)


def is_integer(value: object) -> TypeGuard[fmpq]:
    return isinstance(value, fmpq) and value.q == 1


def are_numeric(values: Sequence[object]) -> TypeGuard[Sequence[Number]]:
    return all(map(is_numeric, values))


def are_symbolic(values: Sequence[object]) -> TypeGuard[Sequence[sp.Expr]]:
    return all(map(is_symbolic, values))


def are_fractions(values: Sequence[object]) -> TypeGuard[Sequence[fmpq]]:
    return all(isinstance(value, fmpq) for value in values)


def are_integers(values: Sequence[object]) -> TypeGuard[Sequence[fmpq]]:
    return all(map(is_integer, values))


def exact(value: Number) -> fmpq:
    if isinstance(value, fmpq):
        return value
    if abs(value.exponent) > 10**8:
        raise SizeError("the number's exponent is too large to compute with")
    return value.exact


def number_from(text: str) -> Number:
    if len(text) > MAX_DIGITS:
        raise ZudilinError(f"the number is too long: the limit is {MAX_DIGITS:,} digits")
    if text.isdigit():
        return fmpq(fmpz(text))
    mantissa, _, exponent = text.lower().partition("e")
    if len(exponent) > 18:
        raise SizeError("the number's exponent is too large")
    whole, _, fraction = mantissa.partition(".")
    digits = fmpz(whole + fraction)
    return DecimalFloat(digits, int(exponent or 0) - len(fraction) if digits else 0)


def rounded(value: fmpq, digits: int) -> DecimalFloat:
    """To `digits` digits, without trailing zeros if nothing is lost."""
    result = DecimalFloat.of(value, digits)
    if not value or result.exponent >= 0 or result.exact != value:
        return result
    text = str(result.mantissa)
    zeros = min(len(text) - len(text.rstrip("0")), -result.exponent)
    return DecimalFloat(result.mantissa // fmpz(10) ** zeros, result.exponent + zeros)


def add(terms: Sequence[Number], digits: int) -> Number:
    total = balanced([exact(term) for term in terms], operator.add, fmpq(0))
    return rounded(total, digits) if _has_decimal(terms) else total


def multiply(factors: Sequence[Number], divisors: Sequence[Number], digits: int) -> Number:
    numbers = [*map(exact, factors), *(1 / exact(divisor) for divisor in divisors)]
    require_bits(sum(number.height_bits() for number in numbers))
    product = balanced(numbers, operator.mul, fmpq(1))
    return rounded(product, digits) if _has_decimal([*factors, *divisors]) else product


def power(base: Quantity, exponent: Quantity, digits: int) -> Number | None:
    """None unless it is a whole power of a fraction, or a small one of a decimal."""
    if isinstance(base, fmpq) and is_integer(exponent):
        if base.q == 1 and abs(base) <= 1:
            small: int = int(exponent.p % 2) + (2 if exponent > 0 else -2 if exponent else 0)
            return base**small
        require_power(max(log2_of_integer(base.p), log2_of_integer(base.q)), exponent)
        return base ** int(exponent.p)
    if isinstance(base, DecimalFloat) and is_integer(exponent) and abs(exponent) <= 64:
        whole = power(exact(base), exponent, digits)
        return None if whole is None else rounded(exact(whole), digits)
    return None


def require_power(base_bits: float, exponent: fmpq) -> None:
    require_bits(base_bits * min(int(abs(exponent).floor()), 2**62))


def _has_decimal(values: Sequence[Number]) -> bool:
    return any(isinstance(value, DecimalFloat) for value in values)
