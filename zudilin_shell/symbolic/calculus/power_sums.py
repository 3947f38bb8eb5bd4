"""Sums of polynomials in closed form."""

from __future__ import annotations

import sympy as sp
from flint import fmpq_poly

from ...engine.algebra.polynomials import coefficients, degree, from_univariate, substitute
from ...engine.algebra.rings import K
from ..expressions.expansion_size import require_small_fraction
from ..expressions.variables import Variables

_HIGH_DEGREE = 12


def polynomial_sum(term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """SymPy keeps the grouping of a short one, and takes minutes for a high degree."""
    index = sp.Dummy()
    renamed = term.xreplace({k: index})
    variables = Variables.covering({K: index}, [renamed, low, high])
    summand, ends = variables.ratio(renamed), [variables.ratio(end) for end in (low - 1, high)]
    if (size := degree(summand.num, K)) < _HIGH_DEGREE or not all(end.den.is_one() for end in ends):
        return sp.summation(term, (k, low, high))
    require_small_fraction(sp.Add(*(sp.Pow(end + 1, size + 1, evaluate=False) for end in (low, high))))
    total, following = summand.num * 0, fmpq_poly([1, 1])
    for power, weight in enumerate(coefficients(summand.num, K), 1):
        if weight:
            total += weight * from_univariate(fmpq_poly.bernoulli_poly(power)(following) / power, summand.ring, K)
    before, after = (substitute(total, {K: end.num}) for end in ends)
    return variables.expanded(after - before) / variables.expanded(summand.den)
