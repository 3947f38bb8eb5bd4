"""Square roots of fractions in a formula, and numbers of a quadratic field."""

from __future__ import annotations

import sympy as sp
from flint import fmpq

from ...engine.algebra.gaussians import Quadratic
from ...engine.constants.quadratic_fields import split_square
from ..expressions.conversion import rational, to_fraction


def is_root(part: sp.Expr) -> bool:
    return part is sp.I or bool(part.is_Pow and part.base.is_Rational and part.exp is sp.S.Half)


def _split(product: sp.Expr) -> tuple[sp.Expr, int]:
    """(rest, d) for rest * sqrt(d), where d is squarefree."""
    factors = sp.Mul.make_args(product)
    square = sp.Mul(*(factor**2 for factor in factors if is_root(factor)))
    scale, size = split_square(abs(to_fraction(square)))
    return sp.Mul(rational(scale), *(f for f in factors if not is_root(f))), size if square > 0 else -size


def squares_in(expression: sp.Expr) -> list[int]:
    products = (part for part in sp.preorder_traversal(expression) if part.is_Mul or is_root(part))
    return sorted({_split(product)[1] for product in products} - {1})


def with_root_named(expression: sp.Expr, square: int, name: sp.Symbol) -> sp.Expr:
    if expression.is_Mul or is_root(expression):
        rest, own = _split(expression)
        if own == square:
            return name * with_root_named(rest, square, name)
        if own != 1:
            return sp.sqrt(own) * with_root_named(rest, square, name)
    is_call = isinstance(expression, (sp.exp, sp.log, sp.atan)) and expression.free_symbols
    if expression.is_Add or expression.is_Mul or expression.is_Pow or is_call:
        return expression.func(*(with_root_named(each, square, name) for each in expression.args))
    return expression


def as_quadratic_number(number: sp.Expr) -> Quadratic | None:
    """
    >>> print(as_quadratic_number(1 / (sp.sqrt(2) + 1)), as_quadratic_number(sp.sqrt(2) + sp.I))
    -1+sqrt(2) None
    """
    if number.free_symbols or not number.is_finite:
        return None
    if not number.is_Rational:
        re, im = number.as_real_imag()
        number = sp.expand(sp.radsimp(re) + sp.I * sp.radsimp(im))
    plain, surd = number.as_coeff_Add(rational=True)
    weight, square = _split(surd)
    if not weight.is_Rational:
        return None
    return Quadratic(to_fraction(plain), to_fraction(weight) if square != 1 else fmpq(0), square)


def quadratic_value(number: Quadratic) -> sp.Expr:
    re, im = map(rational, number.parts)
    return re + im * sp.sqrt(number.square)
