"""Single integrals in balls.

Arb's Gauss-Legendre quadrature (Johansson, 2018) is rigorous wherever the integrand is holomorphic. At a singular end
t = exp(-s) makes it so, and an envelope bounds what lies past the last s.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq

from ...engine.constants.decimals import decimal_of_ball
from ...errors import ZudilinError
from ..balls.numerics import ball_of, is_constant
from ..expressions.printing import describe
from .charts import Chart, charts_of
from .double_exponential import double_exponential
from .germs import NOWHERE, LogPlace, Place, Tail, germ, is_followed
from .tails import divergent_order, envelope

_GUARD_BITS = 40
_SURVEY_BITS = 320
_FAR = 200
"""The s from which on an end's behaviour is judged."""
_SURVEY_BALLS = 4000


class UnsettledError(ZudilinError):
    """No value was found, though there may be one."""


def is_integrand(expression: sp.Expr, x: sp.Symbol) -> bool:
    """Whether it has a numerical value wherever x has one."""
    with sp.evaluate(False):
        return is_constant(expression.xreplace({x: sp.EulerGamma}))


class _Piece:
    """The integral over one chart."""

    def __init__(self, integrand: sp.Expr, chart: Chart, name: str) -> None:
        self.integrand, self.chart, self.name, self.germ = integrand, chart, name, germ(integrand, chart)
        self._refuse_divergence()
        self._refuse_poles()
        followed = is_followed(integrand, chart.x)
        near_end = Place(acb(arb(0, 2.0**-12), arb(0, 2.0**-12)), True)
        self.is_regular = followed and self.germ(near_end, chart.power - 1).is_finite()
        self.is_rigorous = self.is_regular or (followed and self._tail(_FAR).is_finite())
        self.is_rigorous = self.is_rigorous and self._is_clear_of_cuts()

    def _density(self, place: Place) -> acb:
        """With respect to dt/t, and without the step."""
        return self.germ(place, self.chart.power)

    def _refuse_divergence(self) -> None:
        order, end = divergent_order(self.integrand, self.chart, Tail(_FAR)), self.chart.end
        if order is not None:
            cause = ": the integrand has a pole there" if order < 0 and order.q == 1 and end.is_finite else ""
            raise ZudilinError(f"{self.name} diverges at {describe(self.chart.x)} = {describe(end)}{cause}")

    def _refuse_poles(self) -> None:
        """Bisect wherever balls are not finite. What the charts could not cut at, such as sqrt(2), shows here."""
        waiting = [(arb(6, 6), 0)]
        for _ in range(_SURVEY_BALLS):
            if not waiting:
                return
            s, depth = waiting.pop()
            if self.germ.unit(LogPlace(acb(s))).is_finite():
                continue
            if depth > _SURVEY_BITS // 2:
                raise ZudilinError(
                    f"the integrand of {self.name} has a pole or another singularity on the path, "
                    f"near {describe(self.chart.x)} = {self._point(s)}"
                )
            half = arb(6) / 2 ** (depth + 1)
            waiting += [(arb(s.mid() + side * half, half), depth + 1) for side in (-1, 1)]

    def _point(self, s: arb) -> str:
        z = germ(self.chart.x, self.chart)(LogPlace(acb(s)))
        real, imaginary = (decimal_of_ball(part, 10) for part in (z.real, z.imag))
        return f"{real} + {imaginary}*I".replace("+ -", "- ") if imaginary and imaginary.mantissa else str(real)

    def _is_clear_of_cuts(self) -> bool:
        """Along a cut, bisection would never end."""
        small = arb(0, 2.0**-100)
        places = (LogPlace(acb(arb(fmpq(j * j, 61)) + small, small), True) for j in range(1, 20))
        return all(self.germ.unit(place).is_finite() for place in places)

    def _tail(self, s: int) -> acb:
        """The integral past s."""
        bound = envelope(self.integrand, self.chart, Tail(s))
        if bound is None or not (decay := bound.decay + self.chart.power) > 0:
            return NOWHERE
        size = arb(0, (bound.height * arb(-s * self.chart.power).exp() / decay).abs_upper())
        return acb(size, 0 if bound.is_real else size)

    def size(self) -> arb:
        """A rough one, from samples."""
        samples = (self._density(LogPlace(acb(fmpq(j * j, 37)))) for j in range(1, 20))
        return max((z.abs_lower() for z in samples if z.is_finite()), default=arb(0))

    def value(self, tolerance: arb) -> acb:
        return self._unscaled(tolerance) * ball_of(self.chart.step, {}) * self.chart.sign

    def _unscaled(self, tolerance: arb) -> acb:
        if not self.is_rigorous:
            return self._estimated(tolerance)
        goal: dict[str, Any] = {"abs_tol": tolerance, "rel_tol": arb(2) ** (_GUARD_BITS // 2 - ctx.prec)}
        if self.is_regular:
            return acb.integral(lambda t, analytic: self.germ(Place(t, analytic), self.chart.power - 1), 0, 1, **goal)
        total, s = acb(0), 0
        while s == 0 or not (tail := self._tail(s)).abs_upper() <= tolerance.max(abs(total) * goal["rel_tol"]):
            if s > 2**64 or not total.is_finite():
                return NOWHERE
            last = 2 * s or 1
            total += acb.integral(lambda s, analytic: self._density(LogPlace(s, analytic)), s, last, **goal)
            s = last
        return total + tail

    def _estimated(self, tolerance: arb) -> acb:
        with ctx.workprec(ctx.prec // 2 + _GUARD_BITS):
            rough = double_exponential(self._density, tolerance * 2 ** max(0, ctx.prec - 2 * _GUARD_BITS))
        value = double_exponential(self._density, tolerance) if rough.is_finite() else rough
        if not value.is_finite() or not value.overlaps(rough):
            raise UnsettledError(
                f"quadrature does not settle on {self.name}: towards {describe(self.chart.x)} = "
                f"{describe(self.chart.end)} it diverges, converges too slowly or is not smooth"
            )
        return value


class Quadrature:
    """
    >>> x = sp.Symbol("x")
    >>> area = Quadrature(sp.exp(-x) / sp.sqrt(x), x, sp.S.Zero, sp.oo, "the integral")
    >>> print(decimal_of_ball(area.enclose(80).real ** 2, 15), area.is_rigorous)
    3.14159265358979 True
    """

    def __init__(self, integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, name: str) -> None:
        integrand = _cancelled(integrand, x)
        with ctx.workprec(_SURVEY_BITS):
            self._pieces = [_Piece(integrand, chart, name) for chart in charts_of(integrand, x, low, high)]
            self._size = max((piece.size() for piece in self._pieces), default=arb(0))
        self.is_rigorous = all(piece.is_rigorous for piece in self._pieces)
        self._phase = _mirrored_phase(integrand, x, low, high)
        self._name, self._bits, self._ball = name, 0, acb(0)

    def enclose(self, bits: int) -> acb:
        """To about that many bits of the integrand's size."""
        if bits > self._bits:
            bits += 32  # The next request is often for a few more.
            with ctx.workprec(bits + _GUARD_BITS):
                tolerance = (self._size if self._size > 0 else arb(1)) * arb(2) ** -bits
                ball = sum((piece.value(tolerance) for piece in self._pieces), acb(0))
            if not ball.is_finite():
                raise UnsettledError(f"quadrature does not settle on {self._name}: it may have a pole on the path")
            self._bits, self._ball = (
                bits,
                {"real": acb(ball.real), "imaginary": acb(0, ball.imag)}.get(self._phase, ball),
            )
        return self._ball


quadrature_of = lru_cache(maxsize=64)(Quadrature)


def _cancelled(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """With each polynomial factored where a common factor would look like a pole."""

    def polynomials(sign: int) -> Iterator[sp.Expr]:
        for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(integrand)):
            if power.is_Integer and power * sign > 0 and base.is_Add and base.has(x) and base.is_polynomial(x):
                yield base

    shared = {p for a in polynomials(1) for b in polynomials(-1) if sp.gcd(a, b).has(x) for p in (a, b)}
    return integrand.xreplace({polynomial: sp.factor(polynomial) for polynomial in shared})


def _mirrored_phase(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> str:
    """Between conjugate ends, a real formula has an imaginary integral unless it runs along a branch cut."""

    def is_mirrored(power: sp.Expr) -> bool:
        if power.exp.is_Integer or not (power.exp.is_Rational and power.base.is_rational_function(x)):
            return bool(power.exp.is_Integer)
        return sp.im(sp.expand(power.base.subs(x, (3 * low + 4 * high) / 7), complex=True)).is_zero is False

    if low == high or low != sp.conjugate(high):
        return ""
    constant, rest = integrand.as_independent(x, as_Add=False)
    is_real = all(atom == x or atom.is_real for atom in rest.atoms()) and all(map(is_mirrored, rest.atoms(sp.Pow)))
    if not (is_real and all(isinstance(call, sp.exp) for call in rest.atoms(sp.Function))):
        return ""
    return "imaginary" if constant.is_real else "real" if constant.is_imaginary else ""
