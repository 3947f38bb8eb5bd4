"""Hypergeometric series in balls."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx, fmpq

from ...engine.algebra.rational_functions import Ratio
from ...engine.limits.given_limits import series_limit
from ...engine.limits.verdicts import Verdict
from ...engine.sequences.initial_value_problems import given_recurrence
from ...engine.sequences.operators import index_and_shift
from ...errors import ZudilinError
from ...notes import note
from ..expressions.atoms import Hypergeom
from ..expressions.printing import describe

_MOST_TERMS = 4 * 10**6


def _ends(parameters: list[sp.Expr]) -> list[int]:
    return [-int(a) for a in parameters if a.is_Integer and a <= 0]


def may_be_estimated(series: Hypergeom) -> bool:
    """Whether its ball may come from the limit of a slow series."""
    return len(series.upper) == len(series.lower) + 1 > 2 and series.z in (1, -1)


def hypergeometric_ball(series: Hypergeom, ball: Callable[[sp.Expr], acb]) -> acb:
    upper, lower = list(series.upper), list(series.lower)
    last, poles = min(_ends(upper), default=None), _ends(lower)
    if poles and (last is None or min(poles) < last):
        raise ZudilinError(f"{describe(series)} has a pole: its lower parameter {-min(poles)} is reached")
    for a in series.upper:
        if last is None and a in lower:
            upper.remove(a)
            lower.remove(a)
    above, below, z = list(map(ball, upper)), list(map(ball, lower)), ball(series.z)
    if last is not None:
        return _polynomial(above, below, z, last)
    if len(above) > len(below) + 1 and not z.contains(0):
        raise ZudilinError(f"{describe(series)} diverges: it has too many upper parameters")
    is_entire = len(above) <= len(below)
    value = z.hypgeom([*above], [*below]) if is_entire else _with_radius_one(series, upper, lower, ball)
    is_real = (is_entire or z.real < 1 or series.z == 1) and all(x.imag.is_zero() for x in (*above, *below, z))
    return acb(value.real) if is_real else value


def _polynomial(above: list[acb], below: list[acb], z: acb, degree: int) -> acb:
    if degree > _MOST_TERMS:
        raise ZudilinError(f"a hypergeometric series of more than {_MOST_TERMS:,} terms is too long")
    total = term = acb(1)
    for j in range(degree):
        term *= z / (j + 1)
        for a in above:
            term *= a + j
        for b in below:
            term /= b + j
        total += term
    return total


def _with_radius_one(
    series: Hypergeom, upper: list[sp.Expr], lower: list[sp.Expr], ball: Callable[[sp.Expr], acb]
) -> acb:
    above, below, z = list(map(ball, upper)), list(map(ball, lower)), ball(series.z)
    excess = ball(sp.Add(*lower) - sp.Add(*upper)).real
    if series.z == 1 and excess <= 0:
        raise ZudilinError(f"{describe(series)} diverges: at z = 1 the lower parameters need the larger sum")
    if len(upper) == 1:
        return acb(0) if series.z == 1 else (1 - z) ** -above[0]
    if len(upper) == 2:
        (a, b), (c,) = upper, lower
        # Balls cannot show that a difference of fractions is an integer, where the formulas need a limit.
        whole = {"ab": a - b, "ac": a - c, "bc": b - c, "abc": a + b - c}
        return z.hypgeom_2f1(above[0], above[1], below[0], **{name: x.is_Integer for name, x in whole.items()})
    if abs(z) < 1:
        return _summed(series, above, below, z)
    if abs(z) > 1:
        raise ZudilinError(f"{describe(series)} diverges, since |z| > 1, and only 2F1 is continued past that")
    if not (series.z * series.z.conjugate() - 1).expand().is_zero and ctx.prec < 1000:
        return acb(arb.nan())  # More bits will tell on which side z lies.
    if excess <= -1:
        raise ZudilinError(f"{describe(series)} diverges: its terms do not tend to 0")
    if not all(x.is_Rational for x in (*upper, *lower, series.z)):
        raise ZudilinError(f"{describe(series)} is on |z| = 1, where z must be 1 or -1, and the parameters fractions")
    verdict = _slow_series(tuple(upper), tuple(lower), series.z)
    if not verdict.converges:
        raise ZudilinError(f"{describe(series)} converges too slowly to be evaluated: {verdict.reason}")
    note(f"the digits of {describe(series)} are {verdict.evidence.value}, not proved", once=True)
    return acb(verdict.enclose(ctx.prec))


@lru_cache(maxsize=16)
def _slow_series(upper: tuple[sp.Expr, ...], lower: tuple[sp.Expr, ...], z: sp.Expr) -> Verdict:
    """Arb cannot sum it, so it is taken as a limit."""
    n, _ = index_and_shift()

    def product(parameters: tuple[sp.Expr, ...]) -> Ratio:
        return math.prod((Ratio.of(n * a.q + a.p) * fmpq(1, a.q) for a in parameters), start=Ratio.of(n**0))

    terms = given_recurrence([product(upper) * -int(z), product((*lower, sp.S.One))], [fmpq(1)], 0)
    return series_limit(terms).verdict


def _summed(series: Hypergeom, above: list[acb], below: list[acb], z: acb) -> acb:
    """Near the unit circle, Arb would stop after too few terms."""
    if not abs(z) > 0.5:
        return z.hypgeom([*above], [*below])
    start = sum(float(abs(x)) for x in (*above, *below)) / float(1 - abs(z) + 1e-300)
    terms = 4 * start + (ctx.prec + 32) / float(-abs(z).log() / arb.const_log2() + 1e-300)
    if not terms < _MOST_TERMS:
        raise ZudilinError(f"{describe(series)} converges too slowly: it needs more than {_MOST_TERMS:,} terms")
    return z.hypgeom([*above], [*below], n=int(terms) + 1)
