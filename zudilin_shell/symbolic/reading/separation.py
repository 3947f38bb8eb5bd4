"""A function of x and an index, as a sum of terms h(index) f(x) b(x)^index."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from ...engine.evidence import NoProofError
from ..expressions.printing import describe
from .factors import linear_parts

_MOST_TERMS = 64


class Separated(NamedTuple):
    outer: sp.Expr
    function: sp.Expr
    base: sp.Expr


def separated(expression: sp.Expr, index: sp.Symbol, x: sp.Symbol) -> list[Separated]:
    """For whole values of the index, at which b^(a*index + c) is (b^a)^index b^c on the principal branch.

    >>> n, x = sp.symbols("n x")
    >>> separated((1 + n * x) * (1 + x) ** (n / 2 + 1), n, x)
    [Separated(outer=1, function=x + 1, base=sqrt(x + 1)), Separated(outer=n, function=x*(x + 1), base=sqrt(x + 1))]
    """
    totals: dict[tuple[sp.Expr, sp.Expr], sp.Expr] = {}
    for outer, function, base in _terms(expression, index, x):
        totals[outer, base] = totals.get((outer, base), sp.S.Zero) + function
    return [Separated(outer, function, base) for (outer, base), function in totals.items()]


def _terms(part: sp.Expr, index: sp.Symbol, x: sp.Symbol) -> list[Separated]:
    one = sp.S.One
    if index not in part.free_symbols:
        return [Separated(one, part, one)]
    if x not in part.free_symbols:
        return [Separated(part, one, one)]
    if part.is_Add:
        return [term for each in part.args for term in _terms(each, index, x)]
    base, exponent = part.as_base_exp()
    if part.is_Mul or (exponent.is_Integer and 1 < exponent <= _MOST_TERMS):
        products = [Separated(one, one, one)]
        for factor in part.args if part.is_Mul else [base] * int(exponent):
            terms = separated(factor, index, x)
            products = [Separated(a * d, b * e, c * f) for a, b, c in products for d, e, f in terms]
            if len(products) > _MOST_TERMS:
                raise NoProofError(f"{describe(part)} multiplies out to more than {_MOST_TERMS} terms")
        return products
    if index in base.free_symbols or (line := linear_parts(exponent, index, sp.Dummy())) is None:
        raise NoProofError(f"{describe(part)} holds {describe(index)} elsewhere than in a linear exponent")
    return [Separated(one, base ** line[2], base ** line[0])]
