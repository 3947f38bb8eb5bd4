"""Numbers between SymPy and FLINT."""

from __future__ import annotations

import sys
from collections.abc import Iterable

import sympy as sp
from flint import fmpq
from mpmath.libmp import prec_to_dps, to_rational

from ...engine.constants.decimals import DecimalFloat
from ...errors import ZudilinError
from ..numbers import Quantity, exact, is_symbolic

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)  # SymPy turns its integers into text to sort them.


def rational(value: fmpq) -> sp.Expr:
    return sp.Rational.from_coprime_ints(int(value.p), int(value.q)) if value.q != 1 else sp.Integer(int(value.p))


def to_fraction(number: sp.Expr) -> fmpq:
    """Of what is known to be rational."""
    return fmpq(number.p, number.q)


def to_sympy(value: Quantity) -> sp.Expr:
    if isinstance(value, DecimalFloat):
        return sp.Float(rational(exact(value)), value.digits)
    return rational(value) if isinstance(value, fmpq) else value


def from_float(number: sp.Expr) -> DecimalFloat:
    return DecimalFloat.of(fmpq(*map(int, to_rational(number._mpf_))), prec_to_dps(number._prec))


def from_sympy(expression: sp.Expr) -> Quantity:
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if expression.is_Float:
        return from_float(expression)
    if expression is sp.nan or expression is sp.zoo or (expression.is_Mul and expression.args[0] is sp.zoo):
        raise ZudilinError("division by zero, or a function at its pole")
    return expression


def has_decimals(values: Iterable[Quantity]) -> bool:
    return any(isinstance(value, DecimalFloat) or (is_symbolic(value) and value.has(sp.Float)) for value in values)


def exactly(value: Quantity) -> sp.Expr:
    """In SymPy, with each decimal as the fraction that it spells."""
    if not is_symbolic(value):
        return rational(exact(value))
    return value.xreplace({x: rational(exact(from_float(x))) for x in value.atoms(sp.Float)})
