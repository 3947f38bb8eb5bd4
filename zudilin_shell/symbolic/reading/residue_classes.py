"""Formulas such as x^(n/2) and (n/2)!, which are hypergeometric only within each residue class of an index."""

from __future__ import annotations

from dataclasses import replace
from math import lcm

import sympy as sp

from ...engine.summation.denominators import MAX_SLOPE
from ...errors import ZudilinError
from ..calculus.substitution import substitute
from ..expressions.conversion import to_sympy
from ..expressions.inert import BoundForm
from ..numbers import DEFAULT_DIGITS
from .factors import FACTORIAL_CALLS

_MOST_CLASSES_OF_A_SUM = 12


def _period(expression: sp.Expr, n: sp.Symbol) -> int:
    powers = (power for power in expression.atoms(sp.Pow) if not (power.base ** power.exp.diff(n)).is_Rational)
    slopes = [power.exp.diff(n) for power in powers]
    # The first argument of binomial and RF may be any fraction.
    lengths = (call.args[-1] for call in expression.atoms(*FACTORIAL_CALLS))
    slopes += [sp.S(length.as_coefficients_dict().get(n, 0)) for length in lengths]
    return lcm(*(slope.q for slope in slopes if slope.is_Rational))


def period_of(expression: sp.Expr, n: sp.Symbol) -> int:
    """The least p for which n = p*m + r leaves no fraction of m in an exponent, or under a factorial."""
    if (period := _period(expression, n)) > MAX_SLOPE:
        raise ZudilinError(f"the denominators beside {n} are too large: the limit is {MAX_SLOPE}")
    return period


def in_class(expression: sp.Expr, n: sp.Symbol, period: int, residue: int) -> sp.Expr:
    return to_sympy(substitute(expression, {n: period * n + residue}, DEFAULT_DIGITS))


def sum_by_classes(form: BoundForm) -> sp.Expr | None:
    """A finite sum with a whole lower limit, as one sum for each class of its index. None if it needs no classes."""
    k, (low, high) = form.variable, form.ends
    if not 1 < (period := _period(form.body, k)) <= _MOST_CLASSES_OF_A_SUM:
        return None

    def part(residue: int) -> sp.Expr:
        ends = sp.ceiling((low - residue) / period), sp.floor((high - residue) / period)
        return replace(form, body=in_class(form.body, k, period, residue), ends=ends).written()

    return sp.Add(*map(part, range(period)))
