"""Series for x > 0 whose coefficients may hold ln(x), and irrational powers of x.

With L = -ln(x), a coefficient is a rational function of rational powers of L, and of ln(L). So it and its inverse grow
more slowly than any power of x, and a series that stops at x^n is right up to x^n times a power of L.
An irrational power of x is a rational one times a factor below 1, which coefficients may hold but not divide by.
"""

from __future__ import annotations

from collections import defaultdict

import sympy as sp
from flint import fmpq

from ...engine.algebra.laurent_series import Coefficient, Laurent
from ..balls.numerics import integer_part, is_constant, sign_of_difference
from ..balls.radicals import is_zero
from ..expressions.expansion_size import expand_within_limits
from .coefficient_fields import Domain, NoSeriesError, ball_around

LOG = sp.Dummy("L", positive=True)


def sign_of(value: sp.Expr) -> int:
    """Of a real number that is not 0, perhaps times a power of L."""
    number = power_of_log(value)[0]
    if (
        not is_constant(number)
        or not ball_around(number).imag.is_zero()
        or not (sign := sign_of_difference(number, fmpq(0)))
    ):
        raise NoSeriesError
    return sign


def power_of_log(value: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """c and q for which it is c L^q."""
    if not value.has(LOG):
        return value, sp.S.Zero
    number, exponent = sp.factor_terms(value).as_coeff_exponent(LOG)
    if number.has(LOG):
        raise NoSeriesError
    return number, exponent


def _growth(polynomial: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """a and b of its largest term, c L^a ln(L)^b."""
    inner, groups = sp.Dummy(), defaultdict(list)
    for term in sp.Add.make_args(expand_within_limits(polynomial.xreplace({sp.log(LOG): inner}))):
        rest, b = term.as_coeff_exponent(inner)
        number, a = power_of_log(rest)
        groups[a, b].append(number)
    for key in sorted(groups, reverse=True):
        if (vanishes := is_zero(sp.Add(*groups[key]))) is None:
            break
        if not vanishes:
            return key
    raise NoSeriesError


def log_degree(coefficient: sp.Expr) -> int:
    """The least k from 0 up for which it is O(L^k).

    >>> log_degree((LOG**3 + 1) / (LOG - 2)), log_degree(LOG * sp.log(LOG)), log_degree(1 / LOG)
    (2, 2, 0)
    """
    if not coefficient.has(LOG) or is_zero(coefficient):
        return 0
    (a, b), (c, d) = map(_growth, coefficient.as_numer_denom())
    return max(0, int(sp.floor(a - c) + 1 if b > d else sp.ceiling(a - c)))


class ScaledDomain(Domain):
    def __init__(self, x: sp.Symbol, root: int, length: int, room: int) -> None:
        super().__init__(x, root, length, room)
        self.small_powers: dict[sp.Expr, sp.Expr] = {}
        """The name that stands for x^e, for each irrational e between 0 and 1/root."""
        self.has_logarithms = False

    def varies(self, value: sp.Expr) -> bool:
        return bool(value.has(LOG, *self.small_powers.values()))

    def split(self, series: Laurent) -> tuple[sp.Expr, Laurent]:
        centre, rest = super().split(series)
        if self.varies(centre):
            raise NoSeriesError
        return centre, rest

    def factored(self, series: Laurent) -> tuple[sp.Expr, int, Laurent]:
        first, low, unit = super().factored(series)
        if first.has(*self.small_powers.values()):
            raise NoSeriesError
        return first, low, unit

    def turns(self, first: sp.Expr, unit: Laurent) -> int:
        if not self.is_on_the_cut(first):
            return 0
        for term in filter(self.may_be_complex, unit.terms):
            if (slope := self.parts(term)[1]) != 0 and not is_zero(slope):
                if slope.has(*self.small_powers.values()):
                    raise NoSeriesError  # A later term may be larger.
                return -1 if sign_of(slope) > 0 else 0
        if any(map(self.may_be_complex, unit.terms)):
            self.require_all_terms(unit)
        return 0

    def is_on_the_cut(self, first: sp.Expr) -> bool:
        number = first if first.has(LOG) and first.is_positive else power_of_log(first)[0]
        return super().is_on_the_cut(number)

    def parts(self, scalar: Coefficient) -> tuple[sp.Expr, sp.Expr]:
        """The real and the imaginary part."""
        value = self.expression(scalar)
        if value.free_symbols - {LOG, *self.small_powers.values()}:
            raise NoSeriesError
        if not self.may_be_complex(scalar):
            return value, sp.S.Zero
        real, imaginary = expand_within_limits(value).as_real_imag()
        if sp.Tuple(real, imaginary).has(sp.arg, sp.atan2, sp.re, sp.im):
            raise NoSeriesError
        return real, imaginary

    def leading_logarithm(self, first: sp.Expr, low: int) -> sp.Expr:
        number, exponent = power_of_log(first)
        self.has_logarithms |= bool(low)
        return sp.log(number) + exponent * sp.log(LOG) - sp.Rational(low, self.root) * LOG

    def leading_power(self, base: sp.Expr, exponent: sp.Expr) -> Coefficient:
        number, power = power_of_log(base)
        if power and not exponent.is_Rational:
            raise NoSeriesError
        return super().leading_power(number, exponent) * self.scalar(LOG ** (power * exponent))

    def monomial(self, shift: sp.Expr) -> tuple[Coefficient, int]:
        if shift.is_Rational:
            return super().monomial(shift)
        if not is_constant(shift) or not ball_around(shift).imag.is_zero():
            raise NoSeriesError
        if (whole := integer_part("floor", shift)) is None:
            raise NoSeriesError
        name = self.small_powers.setdefault((shift - int(whole.p)) / self.root, sp.Dummy(positive=True))
        return self.scalar(name), int(whole.p)

    def exponential(self, series: Laurent) -> Laurent:
        series = self.trimmed(series)
        if series.terms and series.low < 0:
            if sign_of(self.factored(series)[0]) > 0:
                raise NoSeriesError
            return self.negligible()
        centre, rest = Domain.split(self, series)
        number, slope = centre, sp.S.Zero
        if centre.has(LOG):
            number, logarithmic = expand_within_limits(centre).as_independent(LOG, as_Add=True)
            slope = expand_within_limits(logarithmic / LOG)
        if self.varies(number) or self.varies(slope):
            raise NoSeriesError
        factor, shift = self.monomial(-slope * self.root)
        return rest.exp().scaled(factor * self.exp_of(number), shift)

    def negligible(self) -> Laurent:
        """What is smaller than every power of x."""
        return Laurent(0, (), self.length, self.length)

    def by_exponents(self, value: sp.Expr, exponent: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
        """value x^exponent as pairs (e, c) for c x^e, where c holds no power of x."""
        if not value.has(*self.small_powers.values()):
            return [(exponent, value)]
        pairs = []
        for term in sp.Add.make_args(value):
            total, rest = exponent, term
            for small, name in self.small_powers.items():
                rest, count = rest.as_coeff_exponent(name)
                total += count * small
            if rest.has(*self.small_powers.values()):
                raise NoSeriesError
            pairs.append((total, rest))
        return pairs
