"""Infinite sums of ever higher powers, taken formally."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

import sympy as sp
from flint import fmpq

from ..expressions.conversion import to_sympy
from ..expressions.inert import BoundForm, InertSum
from ..numbers import Quantity
from ..series.expansions import ExpandedSeries, expansion
from ..series.values import error_term

_MOST_TERMS = 2000
_MARGINS = (0, 4, 32)  # A division may use up terms.

Substitution = Callable[[sp.Expr, Mapping[sp.Symbol, fmpq]], Quantity]


def lowest_powers(part: sp.Expr, x: sp.Symbol, k: sp.Symbol) -> set[sp.Expr] | None:
    """Formulas in k, of which the least bounds the lowest power of x in it."""
    if x not in part.free_symbols:
        return {sp.S.Zero}
    base, exponent = part.as_base_exp() if k in part.free_symbols else (part, sp.S.One)
    if isinstance(base, sp.Sum) and k in base.free_symbols and exponent.is_Integer and exponent > 0:
        return _of_inner_sum(BoundForm.of(base), x, exponent)
    if k in base.free_symbols and (part.is_Add or part.is_Mul):
        found = set() if part.is_Add else {sp.S.Zero}
        for powers in (lowest_powers(each, x, k) for each in part.args):
            if powers is None:
                return None
            found = found | powers if part.is_Add else {a + b for a in found for b in powers}
        return found
    if k in base.free_symbols or x in exponent.free_symbols or (inner := expansion(base, x, 8)) is None:
        return None
    series = inner.domain.trimmed(inner.series)
    return {exponent * sp.Rational(series.low, inner.domain.root)} if series.terms else None


def _of_inner_sum(form: BoundForm, x: sp.Symbol, exponent: sp.Expr) -> set[sp.Expr] | None:
    """For a range from 0 to an index or a share of it, and powers that do not fall along that range."""
    j, (low, high) = form.variable, form.ends
    share, index = (high.args[0] if isinstance(high, sp.floor) else high).as_coeff_Mul()
    powers = lowest_powers(form.body, x, j) if low == 0 and share > 0 and index.is_Symbol and index != x else None
    if powers is None or not all((slope := each.diff(j)).is_Rational and slope >= 0 for each in powers):
        return None
    return {each.subs(j, 0) * exponent for each in powers}


def _cut(total: sp.Expr, x: sp.Symbol, order: int, at: Substitution) -> sp.Expr:
    """Its first terms with O(x^order), if the lowest power in its terms is a polynomial in k that keeps growing."""
    form = BoundForm.of(total)
    k, (low, high) = form.variable, form.ends
    if not low.is_Integer or high != sp.oo or x not in total.free_symbols:
        return total
    powers = lowest_powers(form.body, x, k)
    if powers is None or any(each.free_symbols != {k} or not each.is_polynomial(k) for each in powers):
        return total
    polys = [sp.Poly(each - order, k) for each in powers]
    terms: list[sp.Expr] = []
    if not all(c.is_Rational for poly in polys for c in poly.coeffs()):
        return total
    for index in range(int(low), int(low) + _MOST_TERMS):
        if index >= 0 and all(c >= 0 for poly in polys for c in poly.shift(index).coeffs()):
            return sp.Add(*terms, error_term(x, sp.Integer(order)), evaluate=False)
        terms.append(to_sympy(at(form.body, {k: fmpq(index)})))
    return total


def with_sums_cut(function: sp.Expr, x: sp.Symbol, order: int, at: Substitution) -> Iterator[sp.Expr]:
    """Ever longer cuts, for a series up to O(x^order)."""
    sums = [total for total in function.atoms(sp.Sum) if type(total) in (sp.Sum, InertSum)]
    for margin in _MARGINS:
        yield (cut := function.xreplace({total: _cut(total, x, max(order, 1) + margin, at) for total in sums}))
        if cut == function:
            break


def formal_expansion(function: sp.Expr, x: sp.Symbol, order: int, at: Substitution) -> ExpandedSeries | None:
    """Up to O(x^order), or None."""
    for cut in with_sums_cut(function, x, order, at):
        if (found := expansion(cut, x, order)) is not None and found.series.order >= order * found.domain.root:
            return found
    return None
