"""What an integrand does at the end of a chart, in terms of s = -ln(t)."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from flint import arb, fmpq

from .charts import Chart
from .germs import Tail, germ


@dataclass(frozen=True)
class Envelope:
    """From the tail's s on, the function's size is at most height * exp(-decay * the distance from there)."""

    height: arb
    decay: arb
    is_real: bool

    def __mul__(self, other: Envelope) -> Envelope:
        return Envelope(self.height * other.height, self.decay + other.decay, self.is_real and other.is_real)

    def __add__(self, other: Envelope) -> Envelope:
        return Envelope(self.height + other.height, self.decay.min(other.decay), self.is_real and other.is_real)


def _without_exponentials(expression: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, list[sp.Expr]]:
    """The exponent of all of a product's exponentials together, and its other factors."""
    exponent, others = sp.S.Zero, []
    for factor in sp.Mul.make_args(expression):
        base, power = factor.as_base_exp()
        if power.has(x) and not base.has(x):
            exponent += power * sp.log(base)
        else:
            others.append(factor)
    return exponent, others


def envelope(expression: sp.Expr, chart: Chart, tail: Tail) -> Envelope | None:
    whole = germ(expression, chart)
    if (unit := whole.unit(tail)).is_finite():
        return Envelope(unit.abs_upper() * (-tail.s * whole.order).exp(), arb(whole.order), unit.imag.is_zero())
    exponent, others = _without_exponentials(expression, chart.x)
    if expression.is_Add or expression.is_Mul or exponent != 0:
        parts = [envelope(part, chart, tail) for part in (expression.args if expression.is_Add else others)]
        parts += [_exponential(exponent, chart, tail)] if exponent != 0 else []
        total, *rest = parts
        for part in rest:
            total = total and part and (total + part if expression.is_Add else total * part)
        return total
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        base, power = envelope(expression.base, chart, tail), int(expression.exp)
        return base and Envelope(base.height**power, base.decay * power, base.is_real)
    if isinstance(expression, sp.log):
        return _logarithm(expression.args[0], chart, tail)
    if isinstance(expression, (sp.sin, sp.cos)) and whole.is_real:
        return Envelope(arb(1), arb(0), True)
    return None


def _exponential(exponent: sp.Expr, chart: Chart, tail: Tail) -> Envelope | None:
    """exp(-c e^(b s)) is log-concave, so it stays below its tangent."""
    inner = germ(exponent, chart)
    if (value := inner(tail)).is_finite():
        return Envelope(value.real.exp(), arb(0), value.imag.is_zero())
    unit = inner.unit(tail)
    if not (inner.order < 0 and unit.real < 0):
        return None
    top = unit.real.upper() * (-tail.s * inner.order).exp()
    return Envelope(top.upper().exp(), top * inner.order, unit.imag.is_zero())


def _logarithm(argument: sp.Expr, chart: Chart, tail: Tail) -> Envelope | None:
    """a + b u <= a exp(b u / a)."""
    inner = germ(argument, chart)
    rest = inner.unit(tail).log()
    if not rest.is_finite():
        return None
    height = rest.abs_upper() + tail.s * abs(inner.order)
    return Envelope(height, -arb(abs(inner.order)) / height, rest.imag.is_zero())


def divergent_order(expression: sp.Expr, chart: Chart, tail: Tail) -> fmpq | None:
    """If the integral provably diverges at the chart's end: the power of t that the integrand has there."""
    exponent, others = _without_exponentials(expression, chart.x)
    logarithms = [f for f in others if isinstance(f.as_base_exp()[0], sp.log) and f.as_base_exp()[1].is_positive]
    growing = [f for f in logarithms if _has_pure_order(f.as_base_exp()[0].args[0], chart, tail)]
    inner, rest = germ(exponent, chart), germ(sp.Mul(*(f for f in others if f not in growing)), chart)
    if not (unit := rest.unit(tail)).is_finite() or unit.contains(0):
        return None
    if inner(tail).is_finite():
        return rest.order if rest.order + chart.power <= 0 else None
    return fmpq(0) if inner.order < 0 and inner.unit(tail).real > 0 else None


def _has_pure_order(expression: sp.Expr, chart: Chart, tail: Tail) -> bool:
    inner = germ(expression, chart)
    return inner.order != 0 and inner.unit(tail).log().is_finite()
