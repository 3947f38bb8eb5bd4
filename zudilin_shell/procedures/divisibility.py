"""Common divisors and multiples of polynomials, and their coefficients as lists."""

from __future__ import annotations

from flint import fmpq

from .. import symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic
from ..language.runtime import formula_parts as pasted_programs
from ..language.runtime.evaluator import Evaluator
from ..language.values import List, Value, free_names
from ..language.values.notation import describe
from ..symbolic.numbers import is_symbolic
from . import arguments
from .registry import procedure


def _rewritten(how: str, value: Value, digits: int) -> Value:
    return symbolic.operations.rewrite(how, value, digits) if is_symbolic(value) else value


def by_power(value: Value, x: Value, digits: int) -> dict[int, Value]:
    """The coefficients that are not 0, from the lowest power up."""
    value = _rewritten("expand", arguments.expression(value), digits)
    found = symbolic.operations.by_powers(symbolic.operations.to_sympy(value), x)
    return {i: symbolic.operations.from_sympy(found[i]) for i in sorted(found) if found[i] != 0}


@procedure("CoefficientList(p, x)", "general", "CoefficientList((1+x^2)^2, x);", "coeff")
def coefficient_list(shell: Evaluator, p: Value, x: Value) -> Value:
    """The coefficients of x^0, x^1, ... as a list."""
    found = by_power(p, arguments.name(x, "x"), shell.session.digits)
    if min(found, default=0) < 0:
        raise ZudilinError(f"{describe(p)} has a negative power of {describe(x)}")
    return List(tuple(found.get(i, fmpq(0)) for i in range(max(found, default=-1) + 1)))


def _require_polynomial(value: Value) -> Value:
    if not isinstance(value, fmpq) and not (is_symbolic(value) and pasted_programs.is_rational_polynomial(value)):
        raise ZudilinError(f"expected a polynomial with rational coefficients, not {describe(value)}")
    return value


def _with_positive_lead(shell: Evaluator, value: Value) -> Value:
    digits, lead = shell.session.digits, value
    for name in sorted(free_names(value)):
        *_, lead = fmpq(0), *by_power(lead, symbolic.operations.named(name), digits).values()
    return _rewritten("expand", arithmetic.negate(value, digits) if lead < 0 else value, digits)


def _cofactor(a: Value, b: Value, digits: int) -> Value:
    """b/gcd(a, b) up to its sign: what stays below the line in a/b."""
    quotient = _rewritten("normal", arithmetic.multiply([a], [b], digits), digits)
    return fmpq(quotient.q) if isinstance(quotient, fmpq) else symbolic.operations.fraction_part(quotient, 1)


@procedure("gcd(a, b)", "general", "gcd(84, 120), gcd(x^2 - 1, x^3 - 1);", "lcm igcd")
def gcd(shell: Evaluator, a: Value, b: Value) -> Value:
    """The greatest common divisor of integers or of polynomials."""
    digits = shell.session.digits
    a, b = (_rewritten("expand", _require_polynomial(each), digits) for each in (a, b))
    for each in (a, b):
        shell.require_no_names(each, "the gcd")
    if b != fmpq(0):
        a = _rewritten("normal", arithmetic.multiply([b], [_cofactor(a, b, digits)], digits), digits)
    return _with_positive_lead(shell, a)


@procedure("lcm(a, ...)", "general", "lcm($1..10), lcm(x^2 - 1, x^3 - 1);", "gcd ilcm")
def lcm(shell: Evaluator, *values: Value) -> Value:
    """The least common multiple of integers or of polynomials."""
    digits, result = shell.session.digits, fmpq(1)
    factors = [_rewritten("expand", _require_polynomial(each), digits) for each in values]
    if fmpq(0) in factors:
        return fmpq(0)
    for i, each in enumerate(factors):
        shell.require_no_names(each, "the lcm")
        result = arithmetic.multiply([result, _cofactor(result, each, digits)], [], digits) if i else each
    return _with_positive_lead(shell, result)
