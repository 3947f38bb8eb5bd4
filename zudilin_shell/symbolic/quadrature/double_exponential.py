"""Tanh-sinh quadrature (Takahasi and Mori, 1974), for integrands that nothing bounds. Its error is estimated."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import count

from flint import acb, arb, ctx

from .germs import NOWHERE, LogPlace, Place

_MORE_LEVELS = 3
_MORE_PRECISION = (1, 2, 4, 8, 16)


def _term(function: Callable[[Place], acb], u: float, tolerance: arb) -> acb:
    """At t = 1/(1 + exp(Pi sinh u)). Near an end the integrand may cancel, and then needs more bits."""
    for times in _MORE_PRECISION:
        with ctx.workprec(ctx.prec * times):
            sinh, cosh = arb(u).sinh_cosh()
            growth = (arb.pi() * sinh).exp()
            value = function(LogPlace(acb(growth.log1p()))) * (arb.pi() * cosh * growth / (1 + growth))
        if value.is_finite() and value.rad() <= tolerance.max(abs(value).lower() * arb(2) ** (16 - ctx.prec)):
            return value
    return NOWHERE


def _reach(function: Callable[[Place], acb], direction: int, tolerance: arb) -> float | None:
    """The u past which the terms are negligible. Only a power of t as small as t^(1/1000) needs them all."""
    nearest, small = math.asinh(ctx.prec / 16), 0
    for step in count(1):
        term = _term(function, direction * step / 8, tolerance)
        small = small + 1 if abs(term) < tolerance else 0
        if small >= 2 and step / 8 >= nearest:
            return step / 8
        if not term.is_finite() or step / 8 > nearest + 10:
            break
    return None


def double_exponential(function: Callable[[Place], acb], tolerance: arb) -> acb:
    """The integral of function(t) dt/t over 0..1, once halving the step no longer changes it. Otherwise not finite.

    >>> print(double_exponential(lambda place: place.t * place.log(), arb(2) ** -30).real.str(5, radius=False))
    -1.0000
    """
    left, right = (_reach(function, direction, tolerance / 64) for direction in (-1, 1))
    if left is None or right is None:
        return NOWHERE
    total, earlier = acb(0), NOWHERE
    for level in range(3, ctx.prec.bit_length() + _MORE_LEVELS):
        steps = (j for j in range(-int(left * 2**level), int(right * 2**level) + 1) if j % 2 or level == 3)
        total += sum((_term(function, j / 2**level, tolerance / 64) for j in steps), acb(0))
        value: acb = total / 2**level
        if not value.is_finite():
            break
        error = tolerance.max(abs(value).lower() * arb(2) ** (32 - ctx.prec))
        if abs(value.mid() - earlier.mid()) <= error:
            return value + acb(arb(0, 2 * error), 0 if value.imag.is_zero() else arb(0, 2 * error))
        earlier = value
    return NOWHERE
