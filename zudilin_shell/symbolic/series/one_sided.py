"""The series for x > 0 of what has none in rational powers, or another one for x < 0: logarithms, kinks and cuts."""

from __future__ import annotations

import math
from collections.abc import Callable

import sympy as sp
from flint import fmpq
from sympy.core.function import AppliedUndef

from ...engine.algebra.laurent_series import EXACT, Coefficient, Laurent
from ..balls.numerics import integer_part, is_constant
from ..balls.radicals import is_zero
from ..expressions.atoms import ArcCot, ExponentialIntegral
from ..expressions.inert import BoundForm
from . import functions
from .coefficient_fields import NoSeriesError
from .expansions import Expander
from .scales import LOG, ScaledDomain, power_of_log, sign_of

_LARGEST_ORDER = 200
_BESSEL = (sp.besselj, sp.bessely, sp.besseli, sp.besselk)


def _arcsin(z: sp.Expr) -> sp.Expr:
    return -sp.I * sp.log(sp.I * z + sp.sqrt(1 - z**2))


def _arctan(z: sp.Expr) -> sp.Expr:
    return sp.I * (sp.log(1 - sp.I * z) - sp.log(1 + sp.I * z)) / 2


_BY_LOGARITHMS: dict[type[sp.Expr], Callable[[sp.Expr], sp.Expr]] = {
    sp.asin: _arcsin,
    sp.acos: lambda z: sp.pi / 2 - _arcsin(z),
    sp.atan: _arctan,
    ArcCot: lambda z: sp.pi / 2 - _arctan(z),
    sp.asinh: lambda z: sp.log(z + sp.sqrt(1 + z**2)),
    sp.acosh: lambda z: sp.log(z + sp.sqrt(z + 1) * sp.sqrt(z - 1)),
    sp.atanh: lambda z: (sp.log(1 + z) - sp.log(1 - z)) / 2,
}
"""These hold in the whole plane, cuts included."""


class OneSidedExpander(Expander):
    domain_kind = ScaledDomain
    _domain: ScaledDomain

    def _error_term(self, term: sp.Expr) -> Laurent:
        power, logarithms = term.expr.as_independent(sp.log(self._domain.x), as_Add=False)
        base, exponent = logarithms.as_base_exp()
        if base != sp.log(self._domain.x) or not exponent.is_Rational:
            return super()._error_term(term)
        self._domain.has_logarithms = True
        return super()._error_term(sp.Expr.__new__(sp.Order, power, *term.args[1:]))

    def _integral(self, form: BoundForm) -> Laurent:
        raise NoSeriesError  # Term by term, ln(x) would be taken for a constant.

    def _root(self, root: sp.Expr) -> Laurent:
        raise NoSeriesError

    def _call(self, call: sp.Expr) -> Laurent:
        if not call.is_Function:
            raise NoSeriesError
        kind, domain = call.func, self._domain
        if kind is sp.harmonic:
            z, s = (*call.args, sp.S.One)[:2]
            if not (s.is_Integer and 0 < s <= _LARGEST_ORDER):
                raise NoSeriesError
            name = sp.Dummy()
            change = sp.polygamma(s - 1, name + 1) - sp.polygamma(s - 1, 1)
            return self._standing_for(name, z)(change * (-1) ** (s + 1) / sp.factorial(s - 1))
        *parameters, z = call.args
        if any(map(self._varies, parameters)):
            return super()._call(call)
        if kind in _BESSEL:
            return self._bessel(kind, parameters[0], z)
        if kind in (sp.Abs, sp.re, sp.im):
            return _modulus(domain, self(z)) if kind is sp.Abs else _part(domain, self(z), kind is sp.im)
        if kind in (sp.floor, sp.ceiling):
            return self._whole_part(kind, z)
        if not parameters and (kind is sp.zeta or isinstance(call, AppliedUndef)) and kind is not ExponentialIntegral:
            centre, rest = domain.split(self(z))
            if kind is sp.zeta and is_zero(centre - 1) is not False:
                raise NoSeriesError
            return domain.constant(kind(centre)).cut(rest.valuation)  # The language has no name for its derivative.
        if kind in (sp.polygamma, sp.erf, sp.erfc) and (large := domain.trimmed(self(z))).terms and large.low < 0:
            return _at_infinity(kind, domain, large, *parameters)
        try:
            return super()._call(call)
        except NoSeriesError:
            if kind not in _BY_LOGARITHMS:
                raise
        name = sp.Dummy()
        return self._standing_for(name, z)(_BY_LOGARITHMS[kind](name))

    def _whole_part(self, kind: type[sp.Expr], z: sp.Expr) -> Laurent:
        domain = self._domain
        centre, rest = domain.split(self(z))
        if not (self._is_real(z) and is_constant(centre)):
            raise NoSeriesError
        if centre.is_Integer and (rest.terms or rest.order != EXACT):
            centre += sp.S.Half * sign_of(domain.factored(rest)[0])
        if centre.is_Rational:
            return domain.constant(kind(centre))
        whole = integer_part("floor" if kind is sp.floor else "ceil", centre)
        if whole is None or is_zero(centre - int(whole.p)) is not False:
            raise NoSeriesError
        return rest.constant(whole)

    def _bessel(self, kind: type[sp.Expr], order: sp.Expr, z: sp.Expr) -> Laurent:
        domain, is_entire = self._domain, order.is_Integer and kind in (sp.besselj, sp.besseli)
        series = self(z) if is_entire else self._beside_the_cut(z)
        if domain.trimmed(series).valuation <= 0:
            centre, rest = domain.split(series)
            if not is_entire and domain.is_on_the_cut(centre):
                raise NoSeriesError
            return rest.inside(lambda count: [_bessel_term(kind, domain, order, centre, j) for j in range(count)])
        if kind in functions.RULES:
            return functions.RULES[kind](domain, series, order)
        if order.is_Integer and abs(order) <= _LARGEST_ORDER:
            sign = -1 if kind is sp.bessely and order < 0 and order % 2 else 1
            return _second_kind(kind is sp.bessely, domain, series, abs(int(order))).scaled(sign)
        if order.is_Integer:
            raise NoSeriesError
        first_kind = functions.RULES[sp.besselj if kind is sp.bessely else sp.besseli]
        plus, minus = (first_kind(domain, series, each) for each in (order, -order))
        if kind is sp.bessely:
            weights = sp.cot(sp.pi * order), -1 / sp.sin(sp.pi * order)
        else:
            weights = (weight := -sp.pi / (2 * sp.sin(sp.pi * order))), -weight
        return plus.scaled(domain.scalar(weights[0])) + minus.scaled(domain.scalar(weights[1]))


def _bessel_term(kind: type[sp.Expr], domain: ScaledDomain, order: sp.Expr, centre: sp.Expr, j: int) -> Coefficient:
    """The j-th Taylor coefficient. Each derivative is half the sum or the difference of the two neighbours."""
    step = -1 if kind in (sp.besselj, sp.bessely) else 1
    total = sp.Add(*(step**i * math.comb(j, i) * kind(order - j + 2 * i, centre) for i in range(j + 1)))
    return domain.scalar(total) / ((-2 if kind is sp.besselk else 2) ** j * math.factorial(j))


def _second_kind(is_y: bool, domain: ScaledDomain, z: Laurent, n: int) -> Laurent:
    """BesselY or BesselK of a whole order n >= 0, at 0."""
    half = z.scaled(fmpq(1, 2))
    square = (half * half).scaled(-1 if is_y else 1)

    def regular(count: int) -> list[Coefficient]:
        return [
            (fmpq.harmonic(k) + fmpq.harmonic(n + k)) / (2 * math.factorial(k) * math.factorial(n + k))
            for k in range(count)
        ]

    def polar(count: int) -> list[Coefficient]:
        return [
            fmpq((-1) ** k * math.factorial(n - k - 1), 2 * math.factorial(k)) if k < n else fmpq(0)
            for k in range(count)
        ]

    first_kind = functions.RULES[sp.besselj if is_y else sp.besseli](domain, z, sp.Integer(n))
    logarithmic = (functions.log(domain, half) + domain.constant(sp.EulerGamma)) * first_kind
    rest = square.inside(regular) * domain.power(half, sp.Integer(n)) + logarithmic.scaled(-1)
    pole = square.inside(polar) * domain.power(half, sp.Integer(-n))
    return (pole + rest).scaled(domain.scalar(-2 / sp.pi)) if is_y else pole + rest.scaled((-1) ** n)


def _part(domain: ScaledDomain, z: Laurent, imaginary: bool) -> Laurent:
    return Laurent.of(z.low, [domain.scalar(domain.parts(term)[imaginary]) for term in z.terms], z.order, z.length)


def _modulus(domain: ScaledDomain, z: Laurent) -> Laurent:
    first, low, unit = domain.factored(z)
    number, exponent = power_of_log(first)
    real, imaginary = (_part(domain, unit, each) for each in (False, True))
    size = domain.power(real * real + imaginary * imaginary, sp.S.Half) if imaginary.terms else real
    return size.scaled(domain.scalar(sp.Abs(number) * LOG**exponent), low)


def _at_infinity(kind: type[sp.Expr], domain: ScaledDomain, z: Laurent, order: sp.Expr = sp.S.Zero) -> Laurent:
    """erf, erfc or Psi, where the argument grows along the real axis."""
    sign = sign_of(domain.factored(z)[0])
    if kind is not sp.polygamma:
        return z.constant(sign if kind is sp.erf else 1 - sign) + domain.negligible()
    if sign < 0 or not (order.is_Integer and 0 <= order <= _LARGEST_ORDER):
        raise NoSeriesError
    m, inverse = int(order), domain.inverse(z)

    def term(k: int) -> Coefficient:
        weight = fmpq(math.factorial(k + m - 1), math.factorial(k)) if k + m else 0
        return (-1) ** (m + k + 1) * fmpq.bernoulli(k) * weight

    series = inverse.inside(lambda count: [term(k) for k in range(count)]) * domain.power(inverse, order)
    return series if m else series + functions.log(domain, z)
