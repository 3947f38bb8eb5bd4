"""Derivatives. SymPy knows those of its own functions; the others are here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

import sympy as sp

from ...errors import ZudilinError
from ..expressions import atoms
from ..expressions.atoms import (
    NAMES,
    ROOT_VARIABLE,
    AnyRoot,
    EllipticE,
    EllipticK,
    Hypergeom,
    Polylog,
    RootOf,
    with_gammas,
)
from ..expressions.inert import BoundForm, is_form
from ..expressions.printing import describe
from ..expressions.unknowns import unknown_call, unknown_parts

_NOT_ANALYTIC = (sp.Abs, sp.floor, sp.ceiling, sp.re, sp.im)


def _of_hypergeom(call: Hypergeom) -> sp.Expr:
    upper, lower = ([a + 1 for a in each] for each in (call.upper, call.lower))
    return sp.Mul(*call.upper) / sp.Mul(*call.lower) * Hypergeom.of(upper, lower, call.z)


def _of_laguerre(n: sp.Expr, *rest: sp.Expr) -> sp.Expr:
    return -atoms.LaguerreL(n - 1, sum(rest[:-1]) + 1, rest[-1])


def _of_exponential_integral(*arguments: sp.Expr) -> sp.Expr:
    z = arguments[-1]
    if len(arguments) == 1:
        return sp.exp(z) / z
    return -sp.exp(-z) / z if arguments[0] == 1 else -atoms.ExponentialIntegral(arguments[0] - 1, z)


_IN_LAST_ARGUMENT: dict[type[sp.Expr], Callable[..., sp.Expr]] = {
    Polylog: lambda s, z: Polylog(s - 1, z) / z,
    EllipticK: lambda k: EllipticE(k) / (k * (1 - k**2)) - EllipticK(k) / k,
    EllipticE: lambda k: (EllipticE(k) - EllipticK(k)) / k,
    atoms.ExponentialIntegral: _of_exponential_integral,
    atoms.LegendreP: lambda n, x: (n + 1) * (atoms.LegendreP(n + 1, x) - x * atoms.LegendreP(n, x)) / (x**2 - 1),
    atoms.GegenbauerC: lambda n, a, x: 2 * a * atoms.GegenbauerC(n - 1, a + 1, x),
    atoms.JacobiP: lambda n, a, b, x: (n + a + b + 1) / 2 * atoms.JacobiP(n - 1, a + 1, b + 1, x),
    atoms.LaguerreL: _of_laguerre,
    atoms.HermiteH: lambda n, x: 2 * x * atoms.HermiteH(n, x) - atoms.HermiteH(n + 1, x),
    atoms.ChebyshevT: lambda n, x: n * atoms.ChebyshevU(n - 1, x),
    atoms.ChebyshevU: lambda n, x: ((n + 1) * atoms.ChebyshevT(n + 1, x) - x * atoms.ChebyshevU(n, x)) / (x**2 - 1),
}


def _refusal(part: sp.Expr, x: sp.Symbol) -> ZudilinError:
    return ZudilinError(f"cannot differentiate {describe(part)} with respect to {describe(x)}")


def _of_call(call: sp.Expr, x: sp.Symbol) -> sp.Expr:
    *parameters, z = call.args
    if (unknown := unknown_parts(call)) is not None:
        return unknown_call(unknown[0], unknown[1] + 1, z) * derivative(z, x)
    if isinstance(call, (atoms.Binomial, atoms.Rising, sp.factorial)):
        gammas = with_gammas(call.func(*(names := sp.symbols(f":{len(call.args)}", cls=sp.Dummy))))
        slopes = (
            sp.expand(gammas.diff(name) / gammas).xreplace(dict(zip(names, call.args, strict=True))) for name in names
        )
        return call * sp.Add(*(slope * derivative(part, x) for slope, part in zip(slopes, call.args, strict=True)))
    if isinstance(call, sp.harmonic) and not any(x in s.free_symbols for s in call.args[1:]):
        m, s = (*call.args, sp.S.One)[:2]
        if s.is_Integer and s > 0:
            return (-1) ** (s + 1) * sp.polygamma(s, m + 1) / sp.factorial(s - 1) * derivative(m, x)
    if any(x in parameter.free_symbols for parameter in parameters) or isinstance(call, _NOT_ANALYTIC):
        raise _refusal(call, x)
    if isinstance(call, Hypergeom):
        return _of_hypergeom(call) * derivative(z, x)
    if call.func in _IN_LAST_ARGUMENT:
        return _IN_LAST_ARGUMENT[call.func](*call.args) * derivative(z, x)
    inner = sp.Dummy()
    if call.func not in NAMES or (slope := call.func(*parameters, inner).diff(inner)).has(sp.Derivative):
        raise _refusal(call, x)
    return slope.xreplace({inner: z}) * derivative(z, x)


def _of_form(form: BoundForm, x: sp.Symbol) -> sp.Expr:
    """Term by term, or under the integral sign."""
    if form.is_indefinite and form.variable == x:
        return form.body
    form = form.apart_from([x])
    inside = derivative(form.body, x)
    total = replace(form, body=inside).written() if inside != 0 else inside
    if form.name in ("int", "Int"):
        for sign, end in zip((-1, 1), form.ends, strict=False):
            if x in end.free_symbols:
                total += sign * form.body.subs(form.variable, end) * derivative(end, x)
    elif form.name in ("product", "Product") or any(x in end.free_symbols for end in form.ends):
        raise _refusal(form.written(), x)
    return total


def derivative(expression: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """
    >>> x = sp.Symbol("x")
    >>> derivative(Polylog(2, x**2), x)
    -2*log(1 - x**2)/x
    """
    if isinstance(expression, sp.Order):
        if x not in expression.variables:
            return expression
        return sp.Order(expression.expr / (x - expression.point[0]), (x, expression.point[0]))
    if x not in expression.free_symbols:
        return sp.S.Zero
    if expression == x:
        return sp.S.One
    parts = expression.args
    if expression.is_Add:
        return sp.Add(*(derivative(part, x) for part in parts))
    if expression.is_Mul:
        return sp.Add(*(sp.Mul(*parts[:i], derivative(part, x), *parts[i + 1 :]) for i, part in enumerate(parts)))
    if expression.is_Pow:
        base, exponent = parts
        slope = exponent * base ** (exponent - 1) * derivative(base, x)
        return slope + expression * sp.log(base) * derivative(exponent, x) if x in exponent.free_symbols else slope
    if isinstance(expression, atoms.Differentiated):
        return expression.func(*parts, x)
    if is_form(expression):
        return _of_form(BoundForm.of(expression), x)
    if isinstance(expression, (RootOf, AnyRoot)):
        slope = -derivative(parts[0], x) / derivative(parts[0], ROOT_VARIABLE)
        return slope.xreplace({ROOT_VARIABLE: expression})
    return _of_call(expression, x)


def with_derivatives_taken(expression: sp.Expr) -> sp.Expr:
    return expression.replace(
        lambda part: isinstance(part, atoms.Differentiated), lambda call: reduce(derivative, call.args)
    )


def is_better_left(expression: sp.Expr, x: sp.Expr) -> bool:
    """Whether it holds a polynomial in x of symbolic degree, whose derivative would be written with Psi."""
    calls = expression.atoms(atoms.Binomial, atoms.Rising)
    return any(x in a.free_symbols and b.free_symbols and x not in b.free_symbols for a, b in (c.args for c in calls))
