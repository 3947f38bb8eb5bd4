"""A path of integration, cut into pieces that have whatever is singular at one end."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import sympy as sp

from ...errors import ZudilinError
from ..balls.numerics import sign_of_difference

_MOST_QUARTER_TURNS = 64


@dataclass(frozen=True)
class Chart:
    """x = origin + step * t^power for 0 < t <= 1. The power is 1, or -1 for an end at infinity."""

    x: sp.Symbol
    origin: sp.Expr
    step: sp.Expr
    power: int
    sign: int
    """The piece's integral is this times that of f(x) * step * t^power dt/t."""

    @property
    def end(self) -> sp.Expr:
        return self.origin if self.power == 1 else self.step * sp.oo


@lru_cache(maxsize=512)
def _along(polynomial: sp.Expr, x: sp.Symbol, origin: sp.Expr, step: sp.Expr) -> tuple[sp.Expr, ...]:
    """The coefficients of p(origin + step * u), from the constant term on."""
    moved = sp.Poly(polynomial, x).compose(sp.Poly(origin + step * x, x))
    return tuple(sp.expand(coefficient) for coefficient in reversed(moved.all_coeffs()))


def local_polynomial(polynomial: sp.Expr, chart: Chart) -> tuple[int, tuple[sp.Expr, ...]]:
    """The power of t that divides it, and the coefficients of what is left.

    >>> x = sp.Symbol("x")
    >>> local_polynomial(1 - x**2, Chart(x, sp.S.One, -sp.S.Half, 1, -1))
    (1, (1, -1/4))
    """
    coefficients = _along(polynomial, chart.x, chart.origin, chart.step)
    if chart.power == -1:
        return 1 - len(coefficients), coefficients[::-1]
    order = next((i for i, coefficient in enumerate(coefficients) if coefficient != 0), 0)
    return order, coefficients[order:]


def _singular_parts(integrand: sp.Expr) -> set[sp.Expr]:
    """Those at whose zeros and poles it may be singular."""
    powers = [part.base for part in integrand.atoms(sp.Pow) if not (part.exp.is_Integer and part.exp > 0)]
    return {*powers, *(call.args[0] for call in integrand.atoms(sp.log, sp.Abs))}


def _quarter_turns(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> set[sp.Expr]:
    """The points of a real range at which the angle of a circular function in a singular part is a multiple of Pi/2."""
    calls = {call for part in _singular_parts(integrand) for call in part.atoms(sp.sin, sp.cos)}
    points = set()
    for angle in {call.args[0] for call in (*calls, *integrand.atoms(sp.tan, sp.cot, sp.sec, sp.csc))}:
        phase, slope = angle.xreplace({x: sp.S.Zero}), angle.diff(x)
        if slope != 0 and slope.is_number and slope.is_real and phase.is_number and phase.is_real:
            first, last = sorted(float(2 * (slope * end + phase) / sp.pi) for end in (low, high))
            turns = range(math.floor(first), math.ceil(last) + 1) if last - first <= _MOST_QUARTER_TURNS else ()
            points |= {sp.expand((j * sp.pi / 2 - phase) / slope) for j in turns}
    return points - {sp.expand(low), sp.expand(high)}


def _breaks(integrand: sp.Expr, x: sp.Symbol, origin: sp.Expr, step: sp.Expr) -> Iterator[sp.Expr]:
    """The fractions u at which the integrand may be singular, on the line x = origin + step * u."""
    for base in _singular_parts(integrand):
        for factor in sp.Mul.make_args(base if base.is_polynomial(x) else sp.together(base)):
            polynomial = factor.as_base_exp()[0]
            if polynomial.has(x) and polynomial.is_polynomial(x):
                parts = [c.as_real_imag() for c in reversed(_along(polynomial, x, origin, step))]
                if all(part.is_Rational for pair in parts for part in pair):
                    real, imaginary = (sp.Poly(each, x, domain=sp.QQ) for each in zip(*parts, strict=True))
                    yield from real.gcd(imaginary).ground_roots()


def charts_of(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> list[Chart]:
    """From low to high, along a segment or parallel to the real axis."""
    if any(end.is_infinite and end not in (sp.oo, -sp.oo) for end in (low, high)):
        raise ZudilinError("an infinite end of an integral must be infinity or -infinity")
    if low == high or integrand == 0:
        return []
    if low.is_infinite and high.is_infinite:
        return charts_of(integrand, x, low, sp.S.Zero) + charts_of(integrand, x, sp.S.Zero, high)
    if low.is_infinite:
        return [Chart(x, c.origin, c.step, c.power, -c.sign) for c in charts_of(integrand, x, high, low)]
    step = sp.sign(high) if high.is_infinite else high - low
    stops = sorted({sp.S.Zero, *(u for u in _breaks(integrand, x, low, step) if u > 0 and (high.is_infinite or u < 1))})
    points = [sp.expand(low + step * u) for u in stops]
    if not high.is_infinite and low.is_real and high.is_real:
        turns = _quarter_turns(integrand, x, low, high) if low.is_number and high.is_number else set()
        if turns or not (low.is_Rational and high.is_Rational):
            points[1:] = _between({*_breaks(integrand, x, sp.S.Zero, sp.S.One), *turns}, low, high)
    charts = []
    for left, right in pairwise(points if high.is_infinite else [*points, high]):
        charts += [Chart(x, left, (right - left) / 2, 1, 1), Chart(x, right, (left - right) / 2, 1, -1)]
    if high.is_infinite:
        charts += [Chart(x, points[-1], step, 1, 1), Chart(x, points[-1], step, -1, 1)]
    return charts


def _between(points: set[sp.Expr], low: sp.Expr, high: sp.Expr) -> list[sp.Expr]:
    direction = sign_of_difference(high, low)
    inside = (u for u in points if sign_of_difference(u, low) == direction == sign_of_difference(high, u))
    return sorted(inside, reverse=direction == -1)
