"""The parts of polynomials."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from .. import symbolic
from ..language.runtime import arithmetic
from ..language.runtime.evaluator import Evaluator
from ..language.values import Value, map_inside, sequence
from . import arguments
from .power_series import several
from .records import shown
from .registry import procedure


def _names(given: Value) -> list[Any]:
    return [arguments.name(each, "x") for each in several(given)]


def _coefficients(value: Value, variables: Value | None) -> list[Value]:
    terms = symbolic.operations.monomials(arguments.expression(value), None if variables is None else _names(variables))
    return [coefficient for coefficient, _ in terms] or [fmpq(0)]


@procedure("coeffs(p, [x])", "general", "coeffs((1+2*x)^3, x);", "coeff lcoeff")
def coeffs(shell: Evaluator, value: Value, variables: Value | None = None) -> Value:
    """The coefficients that are not 0, from the lowest power up. x may be a list of names."""
    return sequence(_coefficients(value, variables))


@procedure("lcoeff(p, [x])", "general", "lcoeff((1+2*x)^3, x);", "tcoeff degree")
def lcoeff(shell: Evaluator, value: Value, variables: Value | None = None) -> Value:
    """The coefficient of the highest power."""
    return _coefficients(value, variables)[-1]


@procedure("tcoeff(p, [x])", "general", "tcoeff(3*x^2 + x^5, x);", "lcoeff ldegree")
def tcoeff(shell: Evaluator, value: Value, variables: Value | None = None) -> Value:
    """The coefficient of the lowest power."""
    return _coefficients(value, variables)[0]


@procedure("ldegree(p, [x])", "general", "ldegree(3*x^2 + x^5, x);", "degree tcoeff")
def ldegree(shell: Evaluator, value: Value, variable: Value | None = None) -> Value:
    """The lowest power of x in a polynomial, or FAIL."""
    x = None if variable is None else arguments.name(variable, "x")
    return shown(symbolic.operations.degree(arguments.expression(value), x, lowest=True))


@procedure("sign(p)", "general", "sign(-3), sign(0), sign(1 - x^2);", "signum lcoeff")
def sign(shell: Evaluator, value: Value) -> Value:
    """The sign of a number, or of a polynomial's leading coefficient. As in Maple, sign(0) is 1."""
    first = lcoeff(shell, value)
    return fmpq(-1 if arithmetic.sign_of_difference(first, fmpq(0)) < 0 else 1)


@procedure("collect(p, x, [f])", "general", "collect((x+a)^2 + x, x);", "coeff expand")
def collect(shell: Evaluator, value: Value, variables: Value, tidy: Value | None = None) -> Value:
    """A polynomial by powers of x, with f applied to each coefficient. x may be a list of names."""

    def tidied(part: Value) -> Value:
        return part if tidy is None else arguments.expression(shell.call(tidy, [part]), "a coefficient")

    symbols = _names(variables)
    return map_inside(value, lambda part: symbolic.operations.collected(part, symbols, tidied))


def _declare_division(name: str, text: str) -> None:
    @procedure(f"{name}(a, b, x)", "general", f"{name}(x^3 + 2, x - 1, x);", "iquo irem", text=text)
    def divide(shell: Evaluator, first: Value, second: Value, variable: Value) -> Value:
        a, b, x = arguments.expression(first), arguments.expression(second), arguments.name(variable, "x")
        return symbolic.operations.divided(a, b, x, shell.session.digits, remainder=name == "rem")


_declare_division("quo", "The quotient of polynomials in x.")
_declare_division("rem", "The remainder of polynomials in x.")
