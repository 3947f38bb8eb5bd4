"""Between our own functions and SymPy's, which Python programs expect."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ...engine.algebra.algebraic_numbers import Algebraic
from ...errors import ZudilinError
from ..expressions.atoms import (
    ORTHOGONAL,
    ROOT_VARIABLE,
    ArcCot,
    Binomial,
    Cases,
    Diff,
    EllipticE,
    EllipticK,
    ExponentialIntegral,
    Hypergeom,
    MeijerG,
    Polylog,
    Rising,
    RootOf,
    WaitingDiff,
)
from ..expressions.closed_forms import algebraic_value
from ..expressions.conversion import exactly, to_sympy
from ..expressions.inert import INERT, BoundForm, with_active_forms, with_forms
from ..expressions.local_symbols import LocalSymbol
from ..expressions.unknowns import unknown_call, unknown_parts
from ..expressions.variables import integer_polynomial
from ..numbers import DEFAULT_DIGITS
from . import building

_POLYNOMIALS = {
    "LegendreP": sp.legendre,
    "GegenbauerC": sp.gegenbauer,
    "JacobiP": sp.jacobi,
    "LaguerreL": sp.laguerre,
    "HermiteH": sp.hermite,
    "ChebyshevT": sp.chebyshevt,
    "ChebyshevU": sp.chebyshevu,
}
_FROM_SYMPY: dict[Any, Any] = {
    sp.acot: lambda x: ArcCot(x) if x.is_positive else sp.atan(1 / x),
    sp.polylog: Polylog,
    sp.Ei: ExponentialIntegral,
    sp.expint: ExponentialIntegral,
    sp.elliptic_k: lambda m: EllipticK(sp.sqrt(m)),
    sp.elliptic_e: lambda *x: EllipticE(sp.sqrt(*x)) if len(x) == 1 else sp.elliptic_e(*x),
    **{theirs: ORTHOGONAL[name] for name, theirs in _POLYNOMIALS.items()},
    sp.assoc_laguerre: ORTHOGONAL["LaguerreL"],
    sp.hyper: Hypergeom.of,
    sp.meijerg: lambda upper, lower, z: MeijerG.of([*upper, *lower], z),
    sp.Derivative: lambda f, *counts: Diff(f, *(x for x, count in counts for _ in range(count))),
    sp.factorial2: lambda m: exactly(building.apply("doublefactorial", [m], DEFAULT_DIGITS)),
}
_TO_SYMPY: dict[Any, Any] = {
    ArcCot: lambda x: sp.acot(x) if x.is_positive else sp.pi / 2 - sp.atan(x),
    ExponentialIntegral: lambda *x: sp.Ei(*x) if len(x) == 1 else sp.expint(*x),
    Polylog: sp.polylog,
    **dict.fromkeys((Diff, WaitingDiff), sp.Derivative),
    EllipticK: lambda k: sp.elliptic_k(k**2),
    EllipticE: lambda k: sp.elliptic_e(k**2),
    **{ORTHOGONAL[name]: theirs for name, theirs in _POLYNOMIALS.items()},
    ORTHOGONAL["LaguerreL"]: lambda *x: sp.laguerre(*x) if len(x) == 2 else sp.assoc_laguerre(*x),
    Hypergeom: lambda count, *x: sp.hyper(x[:count], x[count:-1], x[-1]),
    MeijerG: lambda *x: sp.meijerg(*MeijerG(*x).groups, x[-1]),
}


def _translated(expression: sp.Expr, table: Mapping[Any, Any]) -> sp.Expr:
    if not expression.has(*table):
        return expression
    return expression.replace(lambda part: part.func in table, lambda call: table[call.func](*call.args))


def from_standard(expression: sp.Expr) -> sp.Expr:
    """Symbols lose their assumptions, since names are told apart by their spelling. SymPy's sums are inert."""
    if expression.has(sp.binomial, sp.RisingFactorial, sp.CRootOf):
        expression = expression.replace(sp.binomial, Binomial).replace(sp.RisingFactorial, Rising)
        expression = expression.replace(lambda part: isinstance(part, sp.CRootOf) and part.is_real, _our_root)
    expression = with_forms(_translated(expression, _FROM_SYMPY), _inert)
    names = (symbol for symbol in expression.free_symbols if not isinstance(symbol, LocalSymbol))
    return expression.xreplace({symbol: plain for symbol in names if (plain := sp.Symbol(symbol.name)) != symbol})


def _inert(form: BoundForm) -> sp.Expr:
    if not form.variable.is_Symbol or (form.name != "coeftayl" and len(form.ends) == 1):
        raise ZudilinError("a sum or an integral needs a symbol for its variable, and both of its limits")
    return replace(form, name=INERT.get(form.name, form.name)).written()


def _our_root(root: sp.Expr) -> sp.Expr:
    polynomial = integer_polynomial(root.poly.as_expr(ROOT_VARIABLE), ROOT_VARIABLE)
    assert polynomial is not None
    return to_sympy(algebraic_value(Algebraic(polynomial, root.index)))


def _their_derivative(call: sp.Expr) -> sp.Expr:
    name, order = unknown_parts(call) or ("", 0)
    x = call.args[0] if call.args[0].is_Symbol else sp.Dummy("x")
    slope: sp.Expr = sp.Derivative(unknown_call(name, 0, x), (x, order))
    return slope.subs(x, call.args[0])


def to_standard(expression: sp.Expr) -> sp.Expr:
    """A RootOf stays as it is if it holds parameters, and so does DirichletL: SymPy has nothing for them."""

    def root(function: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Expr:
        if integer_polynomial(function, ROOT_VARIABLE) is None:
            return RootOf(function, low, high)
        return next(x for x in sp.Poly(function, ROOT_VARIABLE).real_roots(radicals=False) if low < x < high)

    expression = _translated(with_active_forms(expression), _TO_SYMPY)
    if expression.has(AppliedUndef):
        expression = expression.replace(lambda part: bool((unknown_parts(part) or (0, 0))[1]), _their_derivative)
    if not expression.has(RootOf, Binomial, Rising, Cases):
        return expression
    return (
        expression.replace(RootOf, root)
        .replace(Binomial, lambda a, b: sp.binomial(a, b, evaluate=False))
        .replace(Rising, lambda a, b: sp.RisingFactorial(a, b, evaluate=False))
        .replace(Cases, lambda *parts: sp.Piecewise(*zip(parts[1::2], parts[::2], strict=False), (parts[-1], True)))
    )
