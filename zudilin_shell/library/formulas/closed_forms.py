"""The engine's algebraic numbers and closed forms as expressions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from flint import fmpq

from ...engine.algebra.algebraic_numbers import Algebraic
from ...engine.constants.named_constants import Constant, ConstantSum, Generator
from ..numbers import Quantity
from .atoms import ROOT_VARIABLE, RootOf
from .conversion import from_sympy, rational


def algebraic_value(number: Algebraic) -> Quantity:
    """Radicals for a quadratic or a pure root, perhaps shifted or inverted; otherwise a RootOf."""
    if (value := number.as_rational()) is not None:
        return value
    coefficients = [int(c) for c in number.polynomial.coeffs()]
    low, high = map(rational, number.interval())
    polynomial = sp.Add(*(c * ROOT_VARIABLE**i for i, c in enumerate(coefficients)))
    radicals = (root for root in _radical_roots(coefficients) if root.is_real and low < root < high)
    return next(radicals, RootOf(polynomial, low, high))


def _radical_roots(coefficients: Sequence[int]) -> Iterator[Any]:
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


def _constant(symbol: Generator) -> Any:
    if not isinstance(symbol, Constant):
        return symbol.label
    x = [rational(fmpq(argument)) for argument in symbol.arguments]
    match symbol.name:
        case "l_chi3":
            return (sp.polygamma(1, sp.Rational(1, 3)) - sp.polygamma(1, sp.Rational(2, 3))) / 9
        case "log_unit":
            return sp.log(x[0] + x[1] * sp.sqrt(x[2]))
        case "zeta" | "log" | "sqrt" | "psi":
            return {"zeta": sp.zeta, "log": sp.log, "sqrt": sp.sqrt, "psi": sp.polygamma}[symbol.name](*x)
    return {"pi": sp.pi, "e": sp.E, "euler": sp.EulerGamma, "catalan": sp.Catalan}[symbol.name]


def closed_form_value(form: ConstantSum | Algebraic) -> Quantity:
    if isinstance(form, Algebraic):
        return algebraic_value(form)
    terms = (sp.Mul(rational(c), *(_constant(symbol) ** power for symbol, power in key)) for key, c in form.terms)
    return from_sympy(sp.expand(sp.expand_log(sp.Add(*terms))))
