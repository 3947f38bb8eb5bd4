"""The engine's algebraic numbers and closed forms as expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import sympy as sp
from flint import ctx, fmpq

from ...engine.algebra.algebraic_numbers import Algebraic
from ...engine.constants.forms import ClosedForm, ConstantQuotient, PowerProduct
from ...engine.constants.named_constants import Constant, ConstantSum, Generator, Name
from ..numbers import Quantity
from .atoms import ROOT_VARIABLE, DirichletL, ExponentialIntegral, Polylog, RootOf
from .conversion import from_sympy, rational, to_sympy


def algebraic_value(number: Algebraic) -> Quantity:
    """Radicals for a quadratic or a pure root, perhaps shifted or inverted; otherwise a RootOf."""
    if (value := number.as_rational()) is not None:
        return value
    coefficients = [int(c) for c in number.polynomial.coeffs()]
    low, high = map(rational, number.interval())
    polynomial = sp.Add(*(c * ROOT_VARIABLE**i for i, c in enumerate(coefficients)))
    radicals = (root for root in _radical_roots(coefficients) if root.is_real and low < root < high)
    return next(radicals, RootOf(polynomial, low, high))


def _radical_roots(coefficients: Sequence[int]) -> Iterator[sp.Expr]:
    size = len(coefficients) - 1
    if size == 2:
        c, b, a = coefficients
        yield from (sp.expand((-b + sign * sp.sqrt(b * b - 4 * a * c)) / (2 * a)) for sign in (1, -1))
        return
    for inverted, ordered in ((False, coefficients), (True, coefficients[::-1])):
        poly = sp.Poly(ordered[::-1], ROOT_VARIABLE).monic()
        centre = -poly.nth(size - 1) / size
        _, *middle, last = poly.shift(centre).all_coeffs()
        if not any(middle):
            for sign in (1, -1):
                if sign**size * abs(last) == -last:
                    above, below = (part ** sp.Rational(1, size) for part in sp.fraction(abs(last)))
                    yield below / (centre * below + sign * above) if inverted else centre + sign * above / below


_CONSTANTS: dict[Name, Callable[..., sp.Expr]] = {
    "pi": lambda: sp.pi,
    "e": lambda: sp.E,
    "euler": lambda: sp.EulerGamma,
    "catalan": lambda: sp.Catalan,
    "l_chi3": lambda: (sp.polygamma(1, sp.Rational(1, 3)) - sp.polygamma(1, sp.Rational(2, 3))) / 9,
    "gompertz": lambda: sp.E * ExponentialIntegral(1, 1),
    "exp_pi": lambda: sp.exp(sp.pi),
    "exp_euler": lambda: sp.exp(sp.EulerGamma),
    "zeta": sp.zeta,
    "log": sp.log,
    "sqrt": sp.sqrt,
    "cbrt": sp.cbrt,
    "psi": sp.polygamma,
    "exp": sp.exp,
    "sin": sp.sin,
    "cos": sp.cos,
    "tan": sp.tan,
    "gamma": sp.gamma,
    "polylog": Polylog,
    "ei": ExponentialIntegral,
    "dirichlet": DirichletL,
    "arctan": lambda b, d: sp.atan(b * sp.sqrt(d)),
    "surd": lambda a, b, d: a + b * sp.sqrt(d),
    "log_unit": lambda a, b, d: sp.log(a + b * sp.sqrt(d)),
}


def constant_value(symbol: Generator) -> sp.Expr:
    if not isinstance(symbol, Constant):
        assert isinstance(symbol.label, sp.Expr)
        return symbol.label
    return _CONSTANTS[symbol.name](*(rational(fmpq(argument)) for argument in symbol.arguments))


def _sum(form: ConstantSum) -> sp.Expr:
    terms = (sp.Mul(rational(c), *(constant_value(symbol) ** power for symbol, power in key)) for key, c in form.terms)
    return sp.expand(sp.expand_log(sp.Add(*terms)))


def _size(base: Generator | Algebraic) -> sp.Expr:
    if isinstance(base, Algebraic):
        return to_sympy(algebraic_value(base))
    with ctx.workprec(256):
        return -constant_value(base) if base.ball() < 0 else constant_value(base)


def closed_form_value(form: ClosedForm) -> Quantity:
    match form:
        case Algebraic():
            return algebraic_value(form)
        case ConstantQuotient():
            return from_sympy(_sum(form.above) / _sum(form.below))
        case PowerProduct():
            return from_sympy(sp.Mul(form.sign, *(_size(base) ** rational(power) for base, power in form.factors)))
    return from_sympy(_sum(form))
