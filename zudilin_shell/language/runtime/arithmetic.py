"""The operators, on numbers, formulas, lists and matrices."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError
from ...symbolic import numbers
from ...symbolic.numbers import exact, is_algebraic, is_integer, is_numeric
from ..values import FAIL, List, Relation, Truth, Value, truth
from ..values.notation import describe
from . import matrices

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


def add(terms: Sequence[Value], digits: int) -> Value:
    if len(terms) == 2 and isinstance(terms[0], fmpq) and isinstance(terms[1], fmpq):
        return terms[0] + terms[1]
    if all(map(is_numeric, terms)):
        return numbers.add(terms, digits)
    if all(isinstance(term, List) for term in terms):
        if len({len(term.items) for term in terms}) > 1:
            raise ZudilinError("cannot add lists of different lengths")
        return List(tuple(add(column, digits) for column in zip(*(term.items for term in terms), strict=True)))
    if any(map(matrices.is_linear, terms)):
        return matrices.total(terms, lambda entries: add(entries, digits))
    return symbolic.operations.add([require_algebraic(term, "add") for term in terms], digits)


def multiply(factors: Sequence[Value], divisors: Sequence[Value], digits: int) -> Value:
    everything = [*factors, *divisors]
    if all(map(is_numeric, everything)):
        return numbers.multiply(factors, divisors, digits)
    lists = [factor for factor in factors if isinstance(factor, List)]
    if len(lists) == 1:
        others = [factor for factor in factors if factor is not lists[0]]
        return List(tuple(multiply([item, *others], divisors, digits) for item in lists[0].items))
    if arrays := [factor for factor in factors if matrices.is_linear(factor)]:
        if arrays[1:]:
            raise ZudilinError("the product of matrices is written with a dot, as in A.B")
        scalars = [require_algebraic(x, "multiply a matrix by") for x in factors if x is not arrays[0]]
        return arrays[0].mapped(lambda entry: multiply([entry, *scalars], divisors, digits))
    if len(divisors) == 1 and matrices.is_linear(divisors[0]):
        return dot(multiply(factors, [], digits), matrices.power(divisors[0], fmpq(-1), digits), digits)
    for value in everything:
        require_algebraic(value, "multiply or divide by")
    return symbolic.operations.multiply(factors, divisors, digits)


def dot(left: Value, right: Value, digits: int) -> Value:
    """With a scalar it is the plain product. Two formulas might stand for matrices, which do not commute."""
    if matrices.is_linear(left) and matrices.is_linear(right):
        return matrices.dot(left, right, digits)
    if not any(matrices.is_linear(x) or is_numeric(x) for x in (left, right)):
        raise ZudilinError(
            f"`.` multiplies matrices, not {describe(left)} and {describe(right)}: for a product, type *"
        )
    return multiply([left, right], [], digits)


def negate(value: Value, digits: int) -> Value:
    return -value if is_numeric(value) else multiply([fmpq(-1), value], [], digits)


def power(base: Value, exponent: Value, digits: int) -> Value:
    if (number := numbers.power(base, exponent, digits)) is not None:
        return number
    if matrices.is_linear(base):
        return matrices.power(base, exponent, digits)
    for value in (base, exponent):
        require_algebraic(value, "form a power with")
    return symbolic.operations.power(base, exponent, digits)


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
    sign = symbolic.operations.sign_of_difference(left, right) if is_algebraic(left) and is_algebraic(right) else None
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
