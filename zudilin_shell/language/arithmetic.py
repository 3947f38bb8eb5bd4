"""The operators. Exact numbers stay in FLINT; decimals are computed exactly and rounded once."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from flint import fmpq, fmpz

from ..engine.constants.decimals import DecimalFloat, log2_of_integer
from ..errors import ZudilinError
from .late import expressions, numerics
from .limits import require_bits
from .notation import describe
from .values import FAIL, List, Relation, Truth, Value, exact, is_algebraic, is_integer, is_numeric, truth

_ORDER: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def require_algebraic(value: Value, action: str) -> Value:
    if not is_algebraic(value):
        raise ZudilinError(f"cannot {action} {describe(value)}: it is not a number or an expression")
    return value


def rounded(value: fmpq, digits: int) -> DecimalFloat:
    """To `digits` digits, without trailing zeros if nothing is lost."""
    result = DecimalFloat.of(value, digits)
    if not value or result.exponent >= 0 or result.exact != value:
        return result
    text = str(result.mantissa)
    zeros = min(len(text) - len(text.rstrip("0")), -result.exponent)
    return DecimalFloat(result.mantissa // fmpz(10) ** zeros, result.exponent + zeros)


def add(terms: Sequence[Value], digits: int) -> Value:
    if len(terms) == 2 and isinstance(terms[0], fmpq) and isinstance(terms[1], fmpq):
        return terms[0] + terms[1]
    if all(map(is_numeric, terms)):
        total = _balanced([exact(term) for term in terms], operator.add, fmpq(0))
        return rounded(total, digits) if _has_decimal(terms) else total
    if all(isinstance(term, List) for term in terms):
        if len({len(term.items) for term in terms}) > 1:
            raise ZudilinError("cannot add lists of different lengths")
        return List(tuple(add(column, digits) for column in zip(*(term.items for term in terms), strict=True)))
    return expressions.add([require_algebraic(term, "add") for term in terms], digits)


def multiply(factors: Sequence[Value], divisors: Sequence[Value], digits: int) -> Value:
    everything = [*factors, *divisors]
    if all(map(is_numeric, everything)):
        numbers = [*map(exact, factors), *(1 / exact(divisor) for divisor in divisors)]
        require_bits(sum(number.height_bits() for number in numbers))
        product = _balanced(numbers, operator.mul, fmpq(1))
        return rounded(product, digits) if _has_decimal(everything) else product
    lists = [factor for factor in factors if isinstance(factor, List)]
    if len(lists) == 1:
        others = [factor for factor in factors if factor is not lists[0]]
        return List(tuple(multiply([item, *others], divisors, digits) for item in lists[0].items))
    for value in everything:
        require_algebraic(value, "multiply or divide by")
    return expressions.multiply(factors, divisors, digits)


def negate(value: Value, digits: int) -> Value:
    return -value if is_numeric(value) else multiply([fmpq(-1), value], [], digits)


def power(base: Value, exponent: Value, digits: int) -> Value:
    if isinstance(base, fmpq) and is_integer(exponent):
        if base.q == 1 and abs(base) <= 1:
            return base ** (int(exponent.p % 2) + (2 if exponent > 0 else -2 if exponent else 0))
        require_power(max(log2_of_integer(base.p), log2_of_integer(base.q)), exponent)
        return base ** int(exponent.p)
    if isinstance(base, DecimalFloat) and is_integer(exponent) and abs(exponent) <= 64:
        return rounded(power(exact(base), exponent, digits), digits)
    for value in (base, exponent):
        require_algebraic(value, "form a power with")
    return expressions.power(base, exponent, digits)


def require_power(base_bits: float, exponent: fmpq) -> None:
    require_bits(base_bits * min(int(abs(exponent).floor()), 2**62))


def modulo(value: Value, modulus: Value) -> Value:
    if not isinstance(value, fmpq) or not is_integer(modulus) or not modulus:
        raise ZudilinError(
            f"mod needs a fraction and an integer other than 0, not {describe(value)} and {describe(modulus)}"
        )
    size = abs(modulus.p)
    if value.q.gcd(size) != 1:
        raise ZudilinError(f"{describe(fmpq(value.q))} has no inverse modulo {describe(modulus)}")
    return fmpq(value.p * (1 if value.q == 1 else pow(int(value.q), -1, int(size))) % size)


def sign_of_difference(left: Value, right: Value) -> int:
    if is_numeric(left) and is_numeric(right):
        a, b = exact(left), exact(right)
        return (a > b) - (a < b)
    sign = numerics.sign_of_difference(left, right) if is_algebraic(left) and is_algebraic(right) else None
    if sign is None:
        raise ZudilinError(f"cannot tell which of {describe(left)} and {describe(right)} is larger")
    return sign


def decide(value: Value) -> Truth:
    """A condition's truth. As in Maple, `=` compares expressions as they are written."""
    if isinstance(value, Truth):
        return value
    if not isinstance(value, Relation):
        raise ZudilinError(f"{describe(value)} is neither true nor false")
    left, right = value.left, value.right
    if value.operator in _ORDER:
        return FAIL if FAIL in (left, right) else truth(_ORDER[value.operator](sign_of_difference(left, right), 0))
    if is_numeric(left) and is_numeric(right):
        same = exact(left) == exact(right)
    else:
        same = is_numeric(left) == is_numeric(right) and left == right
    return truth(same == (value.operator == "="))


def _has_decimal(values: Sequence[Value]) -> bool:
    return any(isinstance(value, DecimalFloat) for value in values)


def _balanced(numbers: list[fmpq], combine: Callable[[fmpq, fmpq], fmpq], empty: fmpq) -> fmpq:
    """Pairing neighbours keeps the operands of one size, which long sums of fractions need."""
    while len(numbers) > 1:
        numbers = [*map(combine, numbers[::2], numbers[1::2]), *numbers[len(numbers) & ~1 :]]
    return numbers[0] if numbers else empty
