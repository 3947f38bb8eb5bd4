"""series, also of a function that is given by an infinite sum of ever higher powers."""

from __future__ import annotations

from typing import Any

import sympy as sp
from flint import fmpq

from ..algebra import manipulation as algebra
from ..expressions.conversion import to_sympy
from ..expressions.inert import BoundForm, InertSum, has_forms
from ..numbers import Quantity
from ..series.expansions import expansion
from ..series.values import error_term
from .substitution import substitute

_MOST_TERMS = 2000
_MARGINS = (0, 4, 32)  # A division may use up terms.


def _valuation(factor: sp.Expr, x: sp.Symbol, k: sp.Symbol) -> sp.Expr | None:
    """The lowest power of x in it, as a formula in k."""
    base, exponent = factor.as_base_exp() if k in factor.free_symbols else (factor, sp.S.One)
    if k in base.free_symbols or x in exponent.free_symbols or (found := expansion(base, x, 8)) is None:
        return None
    first = found.series.terms[0] if found.series.terms else None
    return exponent * sp.Rational(found.series.low, found.domain.root) if isinstance(first, fmpq) else None


def _cut(total: sp.Expr, x: sp.Symbol, order: int, digits: int) -> sp.Expr:
    """Its first terms with O(x^order), if the lowest power in its terms is a polynomial in k that keeps growing."""
    form = BoundForm.of(total)
    k, (low, high) = form.variable, form.ends
    if not low.is_Integer or high != sp.oo or x not in total.free_symbols:
        return total
    powers: list[Any] = [_valuation(factor, x, k) for factor in sp.Mul.make_args(form.body) if x in factor.free_symbols]
    if None in powers or (lowest := sp.Add(*powers)).free_symbols != {k} or not lowest.is_polynomial(k):
        return total
    poly = sp.Poly(lowest - order, k)
    terms: list[sp.Expr] = []
    if not all(c.is_Rational for c in poly.coeffs()):
        return total
    for index in range(int(low), int(low) + _MOST_TERMS):
        if all(c >= 0 for c in poly.shift(index).coeffs()):
            return sp.Add(*terms, error_term(x, sp.Integer(order)), evaluate=False)
        terms.append(to_sympy(substitute(form.body, {k: fmpq(index)}, digits)))
    return total


def series(value: Quantity, x: sp.Symbol, order: int, digits: int, point: Quantity | None = None) -> Quantity:
    """An infinite sum is taken formally, whether or not it converges.

    >>> x, k = sp.symbols("x k")
    >>> series(1 / sp.Sum(sp.factorial(k) * x**k, (k, 0, sp.oo)), x, 4, 10)
    1 - x - x**2 - 3*x**3 + O(x**4)
    """
    if not has_forms(value) or (point is not None and to_sympy(point) != 0):
        return algebra.series(value, x, order, digits, point)
    sums = [total for total in value.atoms(sp.Sum) if type(total) in (sp.Sum, InertSum)]
    for margin in _MARGINS:
        cut = value.xreplace({total: _cut(total, x, max(order, 1) + margin, digits) for total in sums})
        result = algebra.series(cut, x, order, digits)
        if cut == value or to_sympy(algebra.series_order(result)) >= order:
            break
    return result
