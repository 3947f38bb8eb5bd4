"""The parts of a polynomial: its coefficients, and quotients and remainders."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp

from ...engine.algebra import polynomials
from ...engine.algebra.rational_functions import Ratio
from ...errors import ZudilinError
from ..expressions.conversion import from_sympy, to_sympy
from ..expressions.printing import describe
from ..expressions.variables import Variables
from ..functions.building import computed
from ..numbers import Quantity
from .manipulation import by_powers, flattened


def monomials(value: Quantity, names: Sequence[sp.Expr] | None) -> list[tuple[Quantity, Quantity]]:
    """Each coefficient that is not 0 with its product of powers, from the lowest power of the first name up."""
    expression = flattened(to_sympy(value))
    terms = [(expression, sp.S.One)]
    for name in sorted(expression.free_symbols, key=sp.default_sort_key) if names is None else names:
        terms = [(c, power * name**j) for whole, power in terms for j, c in sorted(by_powers(whole, name).items())]
    return [(from_sympy(c), from_sympy(power)) for c, power in terms if Variables.covering({}, [c]).ratio(c)]


def collected(value: Quantity, names: Sequence[sp.Expr], tidy: Callable[[Quantity], Quantity]) -> Quantity:
    """In powers of the first name, whose coefficients are collected in the next."""
    if not names:
        return tidy(value)
    terms = (to_sympy(collected(c, names[1:], tidy)) * to_sympy(power) for c, power in monomials(value, names[:1]))
    return from_sympy(sp.Add(*terms, flattened(to_sympy(value)).getO() or 0))


def divided(above: Quantity, below: Quantity, x: sp.Symbol, digits: int, *, remainder: bool) -> Quantity:
    """The quotient or the remainder of polynomials in x, whose coefficients may be any expressions."""

    def build(*parts: sp.Expr) -> sp.Expr:
        variables = Variables.covering({"x": x}, parts)
        top, bottom = ratios = [variables.ratio(part) for part in parts]
        is_rational = not any(part.has(x) for part in variables.parameters)
        if not is_rational or any(polynomials.degree(ratio.den, "x") > 0 for ratio in ratios):
            raise ZudilinError(f"{describe(above)} and {describe(below)} must be polynomials in {describe(x)}")
        quotient, size = top * 0, polynomials.degree(bottom.num, "x")
        lead = Ratio.of(polynomials.coefficient(bottom.num, "x", max(size, 0)), bottom.den) ** -1
        while top and (degree := polynomials.degree(top.num, "x")) >= size:
            step = Ratio.of(polynomials.coefficient(top.num, "x", degree), top.den) * lead
            step *= variables.ratio(x) ** (degree - size)
            quotient, top = quotient + step, top - step * bottom
        result = top if remainder else quotient
        return variables.expanded(result.num) / variables.expanded(result.den)

    return computed(build, [above, below], digits)
