"""The coefficients of a series: rational functions of whatever names and constants turn up in it."""

from __future__ import annotations

from functools import lru_cache

import sympy as sp
from flint import acb, ctx, fmpq

from ...engine.algebra.laurent_series import EXACT, Coefficient, Laurent
from ...engine.algebra.rational_functions import Ratio
from ...sizes import MAX_DEGREE
from ..balls.numerics import ball_of, is_constant
from ..balls.radicals import is_radical, is_zero
from ..expressions.conversion import to_sympy
from ..expressions.expansion_size import require_small_fraction
from ..expressions.variables import Variables, generators

_MOST_REAL_TERMS = 40  # If so many terms are real, the search for one that is not is given up.


class NoSeriesError(Exception):
    """There may be a series, but not one in rational powers that these rules find."""


class TooShortError(Exception):
    """All the terms that were kept have cancelled."""


class FinerPowersError(Exception):
    """The series needs a root of its variable, of this degree."""

    def __init__(self, degree: int) -> None:
        self.degree = degree


class CrowdedError(Exception):
    """The ring has no variable left for a new constant."""


def ball_around(constant: sp.Expr) -> acb:
    with ctx.workprec(256):
        return ball_of(constant, {})


@lru_cache(256)
def _is_complex(generator: sp.Expr) -> bool:
    """Names are taken to be real."""
    if generator.free_symbols or generator.is_real:
        return False
    return not (is_constant(generator) and ball_around(generator).imag.is_zero())


class Domain:
    """Series in x^(1/root) with `length` terms. Each new name or constant takes one of the `room` free variables."""

    def __init__(self, x: sp.Symbol, root: int, length: int, room: int) -> None:
        self.x, self.root, self.length = x, root, length
        self._places: list[sp.Expr] = [sp.Dummy() for _ in range(room)]
        self._taken = 0
        self._variables = Variables((), tuple(self._places))

    def scalar(self, expression: sp.Expr) -> Coefficient:
        if expression.is_Rational:
            return fmpq(expression.p, expression.q)
        if expression.has(sp.nan, sp.zoo, sp.Order) or expression.is_infinite:
            raise NoSeriesError
        for part in generators(expression):
            if part not in self._places:
                if self._taken == len(self._places):
                    raise CrowdedError
                self._places[self._taken] = part
                self._taken += 1
                self._variables = Variables((), tuple(self._places))
        return self._variables.ratio(expression)

    def expression(self, scalar: Coefficient) -> sp.Expr:
        return to_sympy(self._variables.value(scalar))

    def expanded(self, scalar: Coefficient) -> sp.Expr | None:
        """None unless it is a polynomial in names and plain constants, which SymPy would not expand further."""
        if not isinstance(scalar, Ratio):
            return to_sympy(scalar)
        is_plain = scalar.den.is_one() and all(part.is_Atom for part in self._places)
        return self._variables.expanded(scalar.num) if is_plain else None

    def constant(self, expression: sp.Expr) -> Laurent:
        return Laurent.of(0, [self.scalar(expression)], EXACT, self.length)

    def trimmed(self, series: Laurent) -> Laurent:
        """With a first term that is not 0. The ring does not know relations such as sqrt(2)^2 = 2."""
        while series.terms and isinstance(series.terms[0], Ratio):
            vanishes = is_zero(self.expression(series.terms[0]))
            if vanishes is None:
                raise NoSeriesError
            if not vanishes:
                break
            series = Laurent.of(series.low + 1, series.terms[1:], series.order, series.length)
        return series

    def split(self, series: Laurent) -> tuple[sp.Expr, Laurent]:
        """The constant term of a power series, and the rest."""
        series = self.trimmed(series)
        if series.terms and series.low < 0:
            raise NoSeriesError
        if series.order <= 0:
            raise TooShortError
        return self.expression(series[0]), series + series.constant(-series[0])

    def factored(self, series: Laurent) -> tuple[sp.Expr, int, Laurent]:
        """c, v and the series u = 1 + ... for which it is c x^(v/root) u."""
        series = self.trimmed(series)
        if not series.terms:
            raise ZeroDivisionError("division by zero") if series.order == EXACT else TooShortError
        return self.expression(series.terms[0]), series.low, series.scaled(1 / series.terms[0], -series.low)

    def is_on_the_cut(self, first: sp.Expr) -> bool:
        if (is_negative := first.is_negative) or not is_constant(first):
            return bool(is_negative)
        ball = ball_around(first)
        if ball.real > 0 or not ball.imag.contains(0):
            return False
        if not (ball.real < 0 and ball.imag.is_zero()):
            raise NoSeriesError
        return True

    def turns(self, first: sp.Expr, unit: Laurent) -> int:
        """The multiple of 2 Pi I that the logarithm gains. A series that leaves the negative axis downwards has -1."""
        if any(map(self.may_be_complex, unit.terms)) and self.is_on_the_cut(first):
            raise NoSeriesError
        return 0

    def may_be_complex(self, scalar: Coefficient) -> bool:
        if not isinstance(scalar, Ratio) or not any(map(_is_complex, self._places)):
            return False
        return any(map(_is_complex, generators(self.expression(scalar))))

    def require_all_terms(self, series: Laurent) -> None:
        """Where any later term could decide on which side of a cut it lies."""
        if series.order != EXACT:
            raise TooShortError if self.length < _MOST_REAL_TERMS else NoSeriesError

    def monomial(self, shift: sp.Expr) -> tuple[Coefficient, int]:
        """c and v for which x^(shift/root) is c x^(v/root)."""
        if not shift.is_Integer:
            raise FinerPowersError(shift.q) if shift.is_Rational else NoSeriesError
        return fmpq(1), int(shift)

    def leading_logarithm(self, first: sp.Expr, low: int) -> sp.Expr:
        """Of first x^(low/root)."""
        if low:
            raise NoSeriesError
        return sp.log(first)

    def exponential(self, series: Laurent) -> Laurent:
        centre, rest = self.split(series)
        return rest.exp().scaled(self.exp_of(centre))

    def exp_of(self, constant: sp.Expr) -> Coefficient:
        weights = (term.as_coeff_Mul()[0] for term in sp.Add.make_args(constant) if term.has(sp.log))
        if any(abs(weight) > MAX_DEGREE for weight in weights):
            raise NoSeriesError  # SymPy would multiply out the power.
        return self.scalar(sp.exp(constant))

    def power(self, base: Laurent, exponent: sp.Expr) -> Laurent:
        """The principal value for small x > 0."""
        if exponent.is_Integer and 0 <= exponent <= 64 and (len(base.terms) != 1 or base.order != EXACT):
            return base ** int(exponent)
        if not base.terms and base.order == EXACT and exponent.is_positive:
            return base
        first, low, unit = self.factored(base)
        small, shift = self.monomial(low * exponent)
        if exponent.is_Rational and abs(exponent) > MAX_DEGREE and abs(first) != 1:
            raise NoSeriesError
        if exponent.is_Integer:
            require_small_fraction(first**exponent)
            factor = self.scalar(first) ** int(exponent)
        else:
            factor = self.leading_power(first, exponent)
            if turns := self.turns(first, unit):
                factor *= self.scalar(sp.exp(2 * sp.pi * sp.I * turns * exponent))
        is_whole = exponent.is_Integer and 0 < exponent * (len(unit.terms) - 1) < self.length
        return (unit ** int(exponent) if is_whole else unit.unit_power(self.scalar(exponent))).scaled(
            factor * small, shift
        )

    def leading_power(self, base: sp.Expr, exponent: sp.Expr) -> Coefficient:
        value = base**exponent
        if is_radical(value) and value.is_Pow and value.base.is_Symbol:  # Then sqrt(a) and a^(-3/2) share a variable.
            return self.scalar(value.base ** sp.Rational(1, value.exp.q)) ** value.exp.p
        return self.scalar(value)

    def inverse(self, series: Laurent) -> Laurent:
        return self.power(series, sp.S.NegativeOne)
