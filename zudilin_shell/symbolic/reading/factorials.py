"""The factorials that the t-transform replaces, where exponents and constants may be symbolic.

Which ones they are is the engine's rule. Here the symbols are only carried past it.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import sympy as sp

from ...engine.algebra.rings import K, N, variable
from ...engine.summation.summands import Atom, Linear, transform_form
from ...errors import ZudilinError
from ..expressions.conversion import from_sympy
from ..expressions.printing import describe
from ..expressions.variables import Variables
from .factors import Factor, Factored, origin_of, split


def _atom(factor: Factor, n: sp.Symbol, k: sp.Symbol) -> tuple[Atom, Variables]:
    """The factor's first power. Each term of its constants, such as Pi or a^2, is a parameter to the engine."""
    terms = [argument.as_coefficients_dict() for argument in (factor.first, factor.second)]
    others = sorted({*terms[0], *terms[1]} - {n, k, sp.Integer(0), sp.Integer(1)}, key=sp.default_sort_key)
    variables = Variables(((K, k), (N, n)), tuple(others))
    gens: dict[sp.Expr, Any] = {symbol: variable(variables.ring, name) for name, symbol in variables.symbols.items()}
    first, second = (
        Linear.of(sum((gens.get(key, 1) * from_sympy(weight) for key, weight in part.items() if key != 0), gens[k] * 0))
        for part in terms
    )
    return Atom(factor.kind, first, second, 1, describe(factor.source)), variables


def sign_changes(product: Factored, n: sp.Symbol, k: sp.Symbol) -> dict[int, bool]:
    """Each n > 0 at which some factor takes its other form, and whether that is the reflected one."""
    switches = (_atom(factor, n, k)[0].switch for factor in product.factors)
    lines = [(x.a, x.count(0, 0)) for x in switches if x is not None and x.a and not x.b]
    changes = [(c // -a + 1, True) if a < 0 else (-(c // a), False) for a, c in lines]
    return {at: reflected for at, reflected in sorted(changes) if at > 0}


def collected(
    product: Factored, n: sp.Symbol, k: sp.Symbol, at: int | None = None
) -> tuple[sp.Expr, dict[sp.Expr, sp.Expr]]:
    """All that t leaves alone but the rational factor, and the power of each factorial: at one n, or for large n."""
    fixed = sp.Mul(*(base**exponent for base, exponent in product.geometric))
    powers: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.Integer(0))
    for factor in product.factors:
        atom, variables = _atom(factor, n, k)
        form = transform_form(atom, at)
        fixed *= sp.Integer(-1) ** (variables.expanded(form.sign.polynomial(variables.ring)) * factor.power)
        if factor.kind == "factorial":
            fixed *= sp.gamma(origin_of(factor.first, n, k)) ** factor.power
        for line, power in form.factorials:
            powers[variables.expanded(line.polynomial(variables.ring))] += power * factor.power
    return fixed, {argument: power for argument, power in powers.items() if power != 0}


def single_product(summand: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> Factored:
    products = split(summand, n, k)
    if len(products) != 1:
        raise ZudilinError(f"{describe(summand)} is a sum of several products: write it as one product")
    return products[0]
