"""Operators in n and N as `expression_text` writes them, but without building their long formulas in SymPy."""

from __future__ import annotations

from functools import cmp_to_key
from itertools import groupby

import sympy as sp

from ...engine.algebra.polynomials import to_univariate
from ...engine.algebra.rings import N, Poly
from ...engine.sequences.operators import Operator
from .variables import Variables, signed_factors


def has_direct_text(operator: Operator, variables: Variables, shift: sp.Symbol) -> bool:
    """Other names are sorted differently."""
    return operator.is_numeric and operator.order > 0 and (variables.n, shift) == (sp.Symbol("n"), sp.Symbol("N"))


def operator_text(operator: Operator, variables: Variables) -> str:
    terms: list[str] = []
    for i, poly in reversed(list(enumerate(operator.coefficients))):
        if poly:
            parts = _parts(poly, variables)
            # SymPy multiplies a number into a lone sum.
            terms += _monomials(poly) if not i and _is_lone_sum(parts) else [_product(*parts, *_power("N", i))]
    return _sum(terms)


def coefficient_text(poly: Poly, variables: Variables) -> str:
    """As `Variables.factored_apart` gives it."""
    parts = _parts(poly, variables)
    return parts[1][1:-1] if _is_lone_sum(parts) and parts[0] == "1" else _product(*parts)


def _is_lone_sum(parts: list[str]) -> bool:
    return len(parts) == 2 and parts[1].endswith(")")


def _parts(poly: Poly, variables: Variables) -> list[str]:
    """The number, and then the factors: n first, sums from the shortest, and SymPy's order among equals."""
    content, factors = signed_factors(poly)
    order = cmp_to_key(sp.Basic.compare)

    def rank(pair: tuple[Poly, int]) -> tuple[int, int]:
        return len(pair[0]), int(pair[0][(0,) * poly.context().nvars()])

    parts = [str(content)]
    for _, group in groupby(sorted(factors, key=rank), rank):
        if len(equals := list(group)) > 1:
            equals.sort(key=lambda pair: order(variables.expanded(pair[0]) ** pair[1]))
        for factor, power in equals:
            parts += _power("n" if len(factor) == 1 else f"({_sum(_monomials(factor))})", power)
    return parts


def _power(base: str, exponent: int) -> list[str]:
    return [f"{base}^{exponent}" if exponent > 1 else base] if exponent else []


def _product(number: str, *factors: str) -> str:
    return number[:-1] + "*".join(factors) if factors and number in ("1", "-1") else "*".join((number, *factors))


def _monomials(poly: Poly) -> list[str]:
    dense = to_univariate(poly, N).numer().coeffs()
    return [_product(str(c), *_power("n", i)) for i, c in enumerate(dense) if c][::-1]


def _sum(terms: list[str]) -> str:
    first, *rest = terms[::-1] if [term[0] == "-" for term in terms] == [True, False] else terms
    return first + "".join(term if term[0] == "-" else "+" + term for term in rest)
