"""Fractional powers of products. (x*y)^c is x^c*y^c if x >= 0, and (x^e)^c is x^(e*c) if x >= 0 and e is real."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from ..expressions.atoms import Binomial, Rising
from .domains import IndexDomain


def _signs(base: sp.Expr, domain: IndexDomain) -> list[sp.Expr] | None:
    """Linear forms such that the base is not negative where none of them is."""
    if not base.free_symbols:
        return [] if base.is_positive else None
    if isinstance(base, (sp.factorial, sp.gamma)):
        return [] if domain.is_whole(base.args[0]) else [base.args[0] + int(isinstance(base, sp.factorial))]
    if isinstance(base, (Binomial, Rising)) and domain.is_whole(base.args[1]):
        first, count = base.args
        if isinstance(base, Rising):
            return [first, first + count]
        return [first] if domain.is_whole(first) else [first - count + 1]
    return [base]


def root_taken(power: sp.Expr, domain: IndexDomain, is_nonnegative: Callable[[sp.Expr], bool]) -> sp.Expr:
    """With the factors that are never negative outside. An even power of a negative number is one of them.

    >>> n = sp.Symbol("n")
    >>> domain = IndexDomain.of_integers(n)
    >>> root_taken(sp.sqrt((-3) ** (2 * n) * (n - 5) ** 2), domain, domain.is_nonnegative)
    3**n*sqrt((n - 5)**2)
    """
    if not power.exp.is_Rational or power.exp.is_Integer or not domain.moves(power.base):
        return power
    outside, inside = [], []
    for factor in sp.Mul.make_args(power.base):
        base, exponent = factor.as_base_exp()
        bases = [base, -base] if domain.is_whole(exponent / 2) else [base] if domain.is_fraction(exponent) else []
        signs = ((each, _signs(each, domain)) for each in bases)
        positive = next((each for each, forms in signs if forms is not None and all(map(is_nonnegative, forms))), None)
        if positive is None:
            inside.append(factor)
        else:
            outside.append(positive ** sp.expand(exponent * power.exp))
    return sp.Mul(*outside, sp.Mul(*inside) ** power.exp) if outside else power


def with_roots_taken(expression: sp.Expr, domain: IndexDomain) -> sp.Expr:
    return expression.replace(lambda part: part.is_Pow, lambda power: root_taken(power, domain, domain.is_nonnegative))
