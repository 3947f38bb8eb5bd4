"""Formulas such as x^(n/2), which are hypergeometric only within each residue class of n."""

from __future__ import annotations

from math import lcm

import sympy as sp

from ....engine.summation.denominators import MAX_SLOPE
from ....errors import ZudilinError
from ....symbolic.calculus.substitution import substitute
from ....symbolic.expressions.conversion import to_sympy
from ....symbolic.numbers import DEFAULT_DIGITS


def period_of(expression: sp.Expr, n: sp.Symbol) -> int:
    """The least p for which n = p*m + r leaves no fraction of m in an exponent."""
    powers = (power for power in expression.atoms(sp.Pow) if not (power.base ** power.exp.diff(n)).is_Rational)
    period = lcm(*(slope.q for power in powers if (slope := power.exp.diff(n)).is_Rational))
    if period > MAX_SLOPE:
        raise ZudilinError(f"the denominators beside {n} are too large: the limit is {MAX_SLOPE}")
    return period


def in_class(expression: sp.Expr, n: sp.Symbol, period: int, residue: int) -> sp.Expr:
    return to_sympy(substitute(expression, {n: period * n + residue}, DEFAULT_DIGITS))
