"""Powers such as I^n and ((1 + sqrt(5))/2)^n, whose base is a quadratic irrational."""

from __future__ import annotations

import sympy as sp
from flint import fmpq

from ....engine.sequences.operators import Operator
from ....engine.sequences.recurrences import RecurrentSequence
from ....engine.summation.denominators import MAX_SLOPE
from ....symbolic.expressions.conversion import to_fraction
from .combinations import Combination
from .settings import Setting


def _parts(base: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """The a and the s = b*sqrt(d) of a + s."""
    a, s = base.as_coeff_Add(rational=True)
    return (a, s) if not s.is_Rational and not s.is_Add and (s**2).is_Rational else None


def is_quadratic_power(expression: sp.Expr, n: sp.Symbol) -> bool:
    if not expression.is_Pow or expression.base.free_symbols or expression.exp.free_symbols != {n}:
        return False
    slope = expression.exp.diff(n)
    line = (slope, sp.expand(expression.exp - slope * n))
    return all(x.is_Integer and abs(x) <= MAX_SLOPE for x in line) and _parts(expression.base) is not None


def quadratic_power(setting: Setting, power: sp.Expr) -> Combination:
    """It is u(n) + v(n)*s, and both solve the recurrence of its ratio's trace and norm."""
    a, s = _parts(power.base) or (sp.S.Zero, sp.S.Zero)
    norm = a**2 - s**2

    def value(exponent: sp.Expr) -> tuple[fmpq, fmpq]:
        whole = sp.expand((a + s if exponent >= 0 else (a - s) / norm) ** abs(exponent))
        u, rest = whole.as_coeff_Add(rational=True)
        return to_fraction(u), to_fraction(rest / s)

    slope, one = power.exp.diff(setting.n), setting.ring.constant(1)
    operator, _ = Operator((one * to_fraction(norm**slope), one * -2 * value(slope)[0], one)).primitive()
    initial = zip(*(value(power.exp.xreplace({setting.n: sp.Integer(setting.start + i)})) for i in (0, 1)), strict=True)
    sequences = (RecurrentSequence(operator, setting.start, each, setting.start) for each in initial)
    return Combination.of(zip((sp.Integer(1), s), sequences, strict=True))
