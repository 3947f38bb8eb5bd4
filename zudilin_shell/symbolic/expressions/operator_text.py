"""Operators in n and N as `expression_text` writes them, but without building their long formulas in SymPy."""

from __future__ import annotations

from functools import cmp_to_key
from itertools import groupby

import sympy as sp
from flint import fmpz, fmpz_poly

from ...engine.algebra.dense_polynomials import squarefree_factors
from ...engine.algebra.polynomials import from_univariate
from ...engine.algebra.rings import N
from ...engine.sequences.operators import Operator
from .variables import Variables, is_cheap_to_factor


def has_direct_text(operator: Operator, variables: Variables, shift: sp.Symbol) -> bool:
    """Other names are sorted differently."""
    return operator.is_numeric and operator.order > 0 and (variables.n, shift) == (sp.Symbol("n"), sp.Symbol("N"))


def operator_text(operator: Operator, variables: Variables) -> str:
    terms: list[str] = []
    for i, poly in reversed(list(enumerate(operator.dense))):
        if poly:
            parts = _parts(operator, i, variables)
            # SymPy multiplies a number into a lone sum.
            terms += _monomials(poly) if not i and _is_lone_sum(parts) else [_product(*parts, *_power("N", i))]
    return _sum(terms)


def coefficient_text(operator: Operator, shift: int, variables: Variables) -> str:
    """As `Variables.factored_apart` gives it."""
    parts = _parts(operator, shift, variables)
    return parts[1][1:-1] if _is_lone_sum(parts) and parts[0] == "1" else _product(*parts)


def _is_lone_sum(parts: list[str]) -> bool:
    return len(parts) == 2 and parts[1].endswith(")")


def _parts(operator: Operator, shift: int, variables: Variables) -> list[str]:
    """A coefficient's number, its power of n, and its sums from the shortest, with SymPy's order among equals."""
    if not (poly := operator.dense[shift]):
        return ["0"]
    zeros = next(i for i, c in enumerate(poly.coeffs()) if c)
    rest = poly.right_shift(zeros)
    content, factors = rest.factor() if is_cheap_to_factor(operator.coefficients[shift]) else squarefree_factors(rest)
    order = cmp_to_key(sp.Basic.compare)

    def rank(pair: tuple[fmpz_poly, int]) -> tuple[int, fmpz]:
        return sum(map(bool, pair[0].coeffs())), pair[0][0]

    parts = [str(content), *_power("n", zeros)]
    for _, group in groupby(sorted(factors, key=rank), rank):
        if len(equals := list(group)) > 1:
            equals.sort(key=lambda x: order(variables.expanded(from_univariate(x[0], operator.ring, N)) ** x[1]))
        parts += [text for factor, power in equals for text in _power(f"({_sum(_monomials(factor))})", power)]
    return parts


def _power(base: str, exponent: int) -> list[str]:
    return [f"{base}^{exponent}" if exponent > 1 else base] if exponent else []


def _product(number: str, *factors: str) -> str:
    return number[:-1] + "*".join(factors) if factors and number in ("1", "-1") else "*".join((number, *factors))


def _monomials(poly: fmpz_poly) -> list[str]:
    return [_product(str(c), *_power("n", i)) for i, c in enumerate(poly.coeffs()) if c][::-1]


def _sum(terms: list[str]) -> str:
    first, *rest = terms[::-1] if [term[0] == "-" for term in terms] == [True, False] else terms
    return first + "".join(term if term[0] == "-" else "+" + term for term in rest)
