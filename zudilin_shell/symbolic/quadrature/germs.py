"""An integrand on a chart, as t^order times a function that balls can follow down to t = 0."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import sympy as sp
from flint import acb, acb_poly, arb, ctx, fmpq

from ..balls.numerics import BALL_FUNCTIONS, ball_of
from ..expressions.atoms import NAMES
from ..functions.circular import CIRCULAR
from .charts import Chart, local_polynomial

NOWHERE = acb(arb.nan(), arb.nan())
_Ball = TypeVar("_Ball", acb, acb_poly)


class Place:
    """A ball of t. With `analytic`, a value must be finite only where the function is holomorphic."""

    def __init__(self, t: acb, analytic: bool = False) -> None:
        self.t, self.analytic = t, analytic

    def power(self, order: fmpq) -> acb:
        return self.t ** int(order) if order.q == 1 else self.t.pow(acb(order), analytic=self.analytic)

    def log(self) -> acb:
        return self.t.log(analytic=self.analytic)


class LogPlace(Place):
    """t = exp(-s). Every power of t is entire in s."""

    def __init__(self, s: acb, analytic: bool = False) -> None:
        super().__init__((-s).exp(), analytic)
        self.s = s

    def power(self, order: fmpq) -> acb:
        return (-self.s * order).exp()

    def log(self) -> acb:
        return -self.s


class Tail(Place):
    """All of 0 < t <= exp(-s)."""

    def __init__(self, s: int) -> None:
        self.s, self.analytic = arb(s), False
        self.t = self.power(fmpq(1))

    def power(self, order: fmpq) -> acb:
        return acb(arb(0).union((-self.s * order).exp())) if order > 0 else NOWHERE

    def log(self) -> acb:
        return NOWHERE


@dataclass(frozen=True)
class Germ:
    order: fmpq
    unit: Callable[[Place], acb]
    is_real: bool = False
    """Known to be real on the path."""

    def __call__(self, place: Place, shift: fmpq | int = 0) -> acb:
        """The value, times t^shift."""
        order = self.order + shift
        return self.unit(place) * place.power(order) if order else self.unit(place)


def _off_negatives(z: acb) -> bool:
    return z.real > 0 or not z.imag.contains(0)


def _everywhere(z: acb) -> bool:
    return True


_MEROMORPHIC = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch erf erfc GAMMA factorial Psi Zeta harmonic"
_OFF_THE_CUTS: dict[str, Callable[[acb], bool]] = {
    **dict.fromkeys(_MEROMORPHIC.split(), _everywhere),
    **dict.fromkeys(("arctan", "arccot", "arcsinh"), lambda z: abs(z.imag) < 1 or not z.real.contains(0)),
    **dict.fromkeys(("arcsin", "arccos", "arctanh"), lambda z: abs(z.real) < 1 or not z.imag.contains(0)),
    **dict.fromkeys(("EllipticK", "EllipticE"), lambda z: abs(z.real) < 1 or not z.imag.contains(0)),
    **dict.fromkeys(("BesselJ", "BesselY", "BesselI", "BesselK"), _off_negatives),
    "arccosh": lambda z: _off_negatives(z - 1),
    "polylog": lambda z: _off_negatives(1 - z),
    "Ei": lambda z: z.real > 0,
}
"""For each function, whether it is meromorphic on a ball of its last argument."""


def is_followed(expression: sp.Expr, x: sp.Symbol) -> bool:
    """Whether the branch cuts of all its functions are known."""
    for call in expression.atoms(sp.Function):
        name = NAMES.get(call.func)
        in_parameters = any(argument.has(x) for argument in call.args[:-1])
        if call.has(x) and (in_parameters or not (name in _OFF_THE_CUTS or name in ("ln", "abs"))):
            return False
    return True


def _at_each_precision(compute: Callable[[], _Ball]) -> Callable[[], _Ball]:
    cached = cache(lambda _: compute())
    return lambda: cached(ctx.prec)


def germ(expression: sp.Expr, chart: Chart) -> Germ:
    """
    >>> x = sp.Symbol("x")
    >>> print(germ(x ** sp.Rational(1, 3) / (1 + x**2), Chart(x, sp.S.Zero, sp.S.One, -1, 1)).order)
    5/3
    """
    x = chart.x
    if not expression.has(x):
        constant = _at_each_precision(lambda: ball_of(expression, {}))
        return Germ(fmpq(0), lambda _: constant(), constant().imag.is_zero())
    if expression == x or (expression.is_Add and expression.is_polynomial(x)):
        order, coefficients = local_polynomial(expression, chart)
        poly = _at_each_precision(lambda: acb_poly([ball_of(c, {}) for c in coefficients]))
        return Germ(fmpq(order), lambda place: _value(poly(), place.t), all(c.imag.is_zero() for c in poly().coeffs()))
    if expression.is_Add and expression.is_rational_function(x):
        above, below = sp.fraction(sp.together(expression))
        if below.has(x):  # Poles of the terms may cancel.
            return _product([germ(above, chart), _power(germ(below, chart), fmpq(-1))])
    if expression.is_Add and (waves := _vanishing_waves(expression, chart)) is not None:
        return waves
    if expression.is_Add or expression.is_Mul:
        return (_sum if expression.is_Add else _product)([germ(part, chart) for part in expression.args])
    if expression.is_Pow and expression.exp.is_Rational:
        return _power(germ(expression.base, chart), fmpq(expression.exp.p, expression.exp.q))
    if expression.is_Pow:
        return _call("exp", [_product([germ(expression.exp, chart), _log(germ(expression.base, chart))])])
    if expression.func not in NAMES:
        point = germ(x, chart)
        return Germ(fmpq(0), lambda place: ball_of(expression, {x: point(place)}))
    if (start := _quarter_turn(expression, chart)) is not None:
        return _from_quarter_turn(expression, start, chart)
    name, parts = NAMES[expression.func], [germ(part, chart) for part in expression.args]
    if name == "ln" and expression.args[0].is_rational_function(x):
        return _with_zero(_log(*parts), germ(sp.together(expression.args[0] - 1), chart), acb.log1p)
    if name == "arctan":
        return _with_zero(_call(name, parts), parts[0], acb.atan)
    return _log(*parts) if name == "ln" else _size(*parts) if name == "abs" else _call(name, parts)


def _quarter_turn(call: sp.Expr, chart: Chart) -> sp.Expr | None:
    """The angle of a circular function at the chart's end, if that is a multiple of Pi/2."""
    if call.func not in CIRCULAR or chart.power != 1 or not call.args[0].is_polynomial(chart.x):
        return None
    start = sp.expand(call.args[0].xreplace({chart.x: chart.origin}))
    return start if (2 * start / sp.pi).is_Integer else None


def _vanishing_waves(total: sp.Expr, chart: Chart) -> Germ | None:
    """For a sum such as 1 - cos(x) at a zero, which is 2 sin(x/2)^2."""
    value, changes = sp.S.Zero, []
    for term in total.args:
        weight, call = term.as_independent(chart.x, as_Add=False)
        if call == 1:
            value += weight
        elif isinstance(call, (sp.sin, sp.cos)) and (start := _quarter_turn(call, chart)) is not None:
            value += (top := weight * call.func(start))
            changes.append(term if top == 0 else -2 * top * sp.sin(sp.expand((call.args[0] - start) / 2)) ** 2)
        else:
            return None
    return _sum([germ(change, chart) for change in changes]) if value == 0 else None


def _from_quarter_turn(call: sp.Expr, start: sp.Expr, chart: Chart) -> Germ:
    """So that the order of a zero or a pole shows."""
    rest, marker = germ(sp.expand(call.args[0] - start), chart), sp.Dummy()
    factors = []
    for factor in sp.Mul.make_args(CIRCULAR[call.func](sp.sin(start + marker), sp.cos(start + marker))):
        base, power = factor.as_base_exp()
        factors.append(_power(_call(NAMES[base.func], [rest]), fmpq(int(power))) if base.args else germ(factor, chart))
    return _product(factors)


def _with_zero(plain: Germ, small: Germ, function: Callable[[acb], acb]) -> Germ:
    """`plain` is function(small), and |function(w)/w - 1| <= |w| for |w| < 1/2."""

    def unit(place: Place) -> acb:
        w = small(place)
        if not w.abs_upper() < 0.5:
            return plain(place, -small.order)
        if not w.contains(0):
            return small.unit(place) * function(w) / w
        error = arb(0, w.abs_upper())
        return small.unit(place) * acb(1 + error, 0 if w.imag.is_zero() else error)

    return Germ(small.order, unit) if small.order > 0 else plain


def _value(poly: acb_poly, t: acb) -> acb:
    """Where Horner's rule cannot keep a wide ball off 0, the expansion at its centre may."""
    value = poly(t)
    if poly.degree() < 2 or not value.contains(0):
        return value
    return poly(acb_poly([t.mid(), 1]))(t - t.mid())


def _sum(parts: list[Germ]) -> Germ:
    order = min(part.order for part in parts)
    return Germ(order, lambda place: sum((p(place, -order) for p in parts), acb(0)), all(p.is_real for p in parts))


def _product(parts: list[Germ]) -> Germ:
    first, *rest = (part.unit for part in parts)
    return Germ(
        sum((part.order for part in parts), fmpq(0)),
        lambda place: math.prod([unit(place) for unit in rest], start=first(place)),
        all(part.is_real for part in parts),
    )


def _power(base: Germ, power: fmpq) -> Germ:
    if power.q == 1:
        whole = int(power)
        return Germ(base.order * power, lambda place: base.unit(place) ** whole, base.is_real)

    def unit(place: Place) -> acb:
        z = base.unit(place)
        if base.is_real and z.real < 0:  # The path runs along the cut, and the value is that of its upper side.
            return (-z) ** acb(power) * acb(power).exp_pi_i()
        if place.analytic and not _off_negatives(z):
            return NOWHERE
        if power > 0 and z.contains(0):
            size = arb(0, z.abs_upper() ** arb(power))
            return acb(size, size)
        return z ** acb(power)

    return Germ(base.order * power, unit)


def _log(argument: Germ) -> Germ:
    def unit(place: Place) -> acb:
        z = argument.unit(place)
        value = (-z).log() + acb(0, arb.pi()) if argument.is_real and z.real < 0 else z.log(analytic=place.analytic)
        return value + place.log() * argument.order if argument.order else value

    return Germ(fmpq(0), unit)


def _size(argument: Germ) -> Germ:
    def unit(place: Place) -> acb:
        z = argument.unit(place)
        if argument.is_real and not z.real.contains(0):
            return z if z.real > 0 else -z
        return NOWHERE if place.analytic else acb(abs(z))

    return Germ(argument.order, unit, True)


def _call(name: str, parts: list[Germ]) -> Germ:
    function, is_clear = BALL_FUNCTIONS[name], _OFF_THE_CUTS.get(name, _everywhere)
    if name == "sin" and (angle := parts[0]).order > 0:
        return Germ(angle.order, lambda place: angle.unit(place) * angle(place).sinc(), angle.is_real)

    def unit(place: Place) -> acb:
        values = [part(place) for part in parts]
        if not all(z.is_finite() for z in values) or (place.analytic and not is_clear(values[-1])):
            return NOWHERE
        return function(*values)

    return Germ(fmpq(0), unit, name in _MEROMORPHIC.split() and all(part.is_real for part in parts))
