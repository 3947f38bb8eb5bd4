"""The series of each function, from the series of its last argument."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp
from flint import fmpq

from ...engine.algebra.laurent_series import Coefficient, Laurent
from ...sizes import MAX_DEGREE
from ..expressions.atoms import ArcCot, EllipticE, EllipticK, Hypergeom, Polylog
from .coefficient_fields import Domain, NoSeriesError

_HALF = sp.S.Half
_LARGEST_SHIFT = 1000


def log(domain: Domain, z: Laurent) -> Laurent:
    first, low, unit = domain.factored(z)
    start = domain.leading_logarithm(first, low) + 2 * sp.pi * sp.I * domain.turns(first, unit)
    return unit.unit_log() + domain.constant(start)


def _with_derivatives(cycle: Callable[[sp.Expr], Sequence[sp.Expr]], domain: Domain, z: Laurent) -> Laurent:
    """For a function whose derivatives repeat."""
    centre, rest = domain.split(z)
    values = [domain.scalar(value) for value in cycle(centre)]
    return rest.inside(lambda count: [values[j % len(values)] / math.factorial(j) for j in range(count)])


def _tangent(kind: type[sp.Expr], domain: Domain, z: Laurent) -> Laurent:
    """tan, cot, tanh or coth, by its addition formula."""
    centre, rest = domain.split(z)
    is_circular = kind in (sp.tan, sp.cot)
    sine, cosine = (RULES[each](domain, rest) for each in ((sp.sin, sp.cos) if is_circular else (sp.sinh, sp.cosh)))
    above, below = {sp.tan: (1, -1), sp.cot: (-1, 1)}.get(kind, (1, 1))
    if (value := kind(centre)) is sp.zoo:
        return cosine * domain.inverse(sine.scaled(below))
    weight = domain.scalar(value)
    return (cosine.scaled(weight) + sine.scaled(above)) * domain.inverse(cosine + sine.scaled(weight * below))


def _hypergeom(domain: Domain, z: Laurent, upper: Sequence[sp.Expr], lower: Sequence[sp.Expr]) -> Laurent:
    centre, rest = domain.split(z)
    if centre != 0 or any(b.is_Integer and b <= 0 for b in lower):
        raise NoSeriesError
    above, below = ([domain.scalar(sp.S(a)) for a in each] for each in (upper, [*lower, sp.S.One]))

    def terms(count: int) -> list[Coefficient]:
        found = [fmpq(1)]
        for k in range(count - 1):
            found.append(found[-1] * math.prod(a + k for a in above) / math.prod(b + k for b in below))
        return found

    return rest.inside(terms)


def _bessel(sign: int, domain: Domain, z: Laurent, order: sp.Expr) -> Laurent:
    if order.is_Integer and order < 0:
        return _bessel(sign, domain, z, -order).scaled(sign ** int(-order))
    if not order.is_Rational or abs(order) > MAX_DEGREE:
        raise NoSeriesError
    half = z.scaled(fmpq(1, 2))
    series = _hypergeom(domain, (half * half).scaled(sign), [], [order + 1])
    return (series * domain.power(half, order)).scaled(domain.scalar(1 / sp.gamma(order + 1)))


def _at_zero(term: Callable[[int], Coefficient], domain: Domain, z: Laurent) -> Laurent:
    centre, rest = domain.split(z)
    if centre != 0:
        raise NoSeriesError
    return rest.inside(lambda count: [fmpq(0), *map(term, range(1, count))])


def _polylog(domain: Domain, z: Laurent, s: sp.Expr) -> Laurent:
    if s.is_Rational and abs(s) > MAX_DEGREE:
        raise NoSeriesError
    return _at_zero(lambda k: domain.scalar(sp.Integer(k) ** -s), domain, z)


def _shift_off_poles(centre: sp.Expr) -> int:
    if centre.is_Rational and not -_LARGEST_SHIFT <= centre <= MAX_DEGREE:
        raise NoSeriesError
    return int(1 - centre) if centre.is_Integer and centre <= 0 else 0


def _gamma(domain: Domain, z: Laurent) -> Laurent:
    centre, rest = domain.split(z)
    shift = _shift_off_poles(centre)

    def logarithm(count: int) -> list[Coefficient]:
        return [0, *(domain.scalar(sp.polygamma(j - 1, centre + shift)) / math.factorial(j) for j in range(1, count))]

    series = rest.inside(logarithm).exp().scaled(domain.scalar(sp.gamma(centre + shift)))
    return series * domain.inverse(math.prod((z + z.constant(j) for j in range(shift)), start=z.constant(1)))


def _polygamma(domain: Domain, z: Laurent, order: sp.Expr) -> Laurent:
    if not (order.is_Integer and 0 <= order <= _LARGEST_SHIFT):
        raise NoSeriesError
    centre, rest = domain.split(z)
    shift, weight = _shift_off_poles(centre), (-1) ** int(order + 1) * math.factorial(order)
    regular = rest.inside(
        lambda count: [domain.scalar(sp.polygamma(order + j, centre + shift)) / math.factorial(j) for j in range(count)]
    )
    return Laurent.total([regular, *(domain.power(z + z.constant(j), -order - 1).scaled(weight) for j in range(shift))])


def _elliptic(first: sp.Expr, domain: Domain, k: Laurent) -> Laurent:
    return _hypergeom(domain, k * k, [first, _HALF], [sp.S.One]).scaled(domain.scalar(sp.pi / 2))


def of_call(call: sp.Expr, domain: Domain, z: Laurent) -> Laurent:
    if isinstance(call, Hypergeom):
        return _hypergeom(domain, z, call.upper, call.lower)
    return RULES[call.func](domain, z, *call.args[:-1])


RULES: dict[type[sp.Expr], Callable[..., Laurent]] = {
    sp.exp: lambda domain, z: domain.exponential(z),
    sp.log: log,
    sp.sin: partial(_with_derivatives, lambda c: (sp.sin(c), sp.cos(c), -sp.sin(c), -sp.cos(c))),
    sp.cos: partial(_with_derivatives, lambda c: (sp.cos(c), -sp.sin(c), -sp.cos(c), sp.sin(c))),
    sp.sinh: partial(_with_derivatives, lambda c: (sp.sinh(c), sp.cosh(c))),
    sp.cosh: partial(_with_derivatives, lambda c: (sp.cosh(c), sp.sinh(c))),
    **{kind: partial(_tangent, kind) for kind in (sp.tan, sp.cot, sp.tanh, sp.coth)},
    sp.besseli: partial(_bessel, 1),
    sp.besselj: partial(_bessel, -1),
    sp.gamma: _gamma,
    sp.polygamma: _polygamma,
    sp.LambertW: partial(_at_zero, lambda k: fmpq((-k) ** (k - 1), math.factorial(k))),
    Polylog: _polylog,
    EllipticK: partial(_elliptic, _HALF),
    EllipticE: partial(_elliptic, -_HALF),
}
IN_OTHER_TERMS: dict[type[sp.Expr], Callable[[sp.Expr], sp.Expr]] = {
    sp.sec: lambda z: 1 / sp.cos(z),
    sp.csc: lambda z: 1 / sp.sin(z),
    sp.sech: lambda z: 1 / sp.cosh(z),
    sp.csch: lambda z: 1 / sp.sinh(z),
    sp.asec: lambda z: sp.acos(1 / z),
    sp.acsc: lambda z: sp.asin(1 / z),
    sp.acoth: lambda z: sp.atanh(1 / z),
    sp.asech: lambda z: sp.acosh(1 / z),
    sp.acsch: lambda z: sp.asinh(1 / z),
}
INTEGRALS = (sp.asin, sp.acos, sp.atan, ArcCot, sp.asinh, sp.acosh, sp.atanh, sp.erf, sp.erfc)
"""Those that are found from their derivatives."""
