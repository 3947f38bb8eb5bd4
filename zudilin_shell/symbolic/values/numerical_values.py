"""Balls around constants that hold integrals and infinite sums, for checks."""

from __future__ import annotations

from functools import cache

import sympy as sp
from flint import acb, ctx

from ...engine.constants.decimals import bits_for, log2_of
from ..balls.numerics import ball_of, is_constant
from ..checks.direct_values import Budget
from ..expressions.atoms import Enclosed
from ..expressions.inert import BoundForm
from ..expressions.printing import describe
from ..quadrature.cubature import Cubature, flattened
from ..quadrature.integrals import UnsettledError
from ..reading.rational_series import vertical_line
from .infinite_sums import with_enclosures

DIGITS = 40
_STEPS_OF_AN_INTEGRAL = {1: 8_000, 2: 8_000, 3: 25_000}
_STEPS_OF_A_VERTICAL_LINE = 40_000
_STEPS_OF_A_SERIES = 1500
"""For each factor of its term, and for the term itself."""


class NumericalValues:
    def __init__(self, budget: Budget) -> None:
        self.budget, self._cubature, self._number = budget, cache(Cubature), cache(self._number_for)

    def of(self, constant: sp.Expr, beside: acb | None = None) -> acb:
        """To DIGITS digits of its own size or of `beside`, however much cancels, unless cubature enters."""
        numbers = self._with_numbers(constant)
        if not is_constant(numbers):
            raise UnsettledError(f"no numerical value was found for {describe(constant)}")
        goal = bits_for(DIGITS)
        most = 4 * goal + 4 * sum(max(abs(x.p), x.q).bit_length() for x in constant.atoms(sp.Rational))
        most += 0 if beside is None or beside.contains(0) else max(0, -int(log2_of(beside.abs_lower())))
        bits, earlier = goal + 32, None
        while True:
            with ctx.workprec(bits):
                ball = ball_of(numbers, {})
            is_stuck = earlier is not None and not 2 * ball.rad() < earlier.rad() and ball.is_finite()
            if ball.rad() * 2**goal <= (ball if beside is None else beside).abs_lower() or is_stuck or bits > most:
                break
            bits, earlier = 2 * bits, ball
        if not ball.is_finite():
            raise UnsettledError(f"no numerical value was found for {describe(constant)}")
        return ball

    def _with_numbers(self, part: sp.Expr) -> sp.Expr:
        if isinstance(part, (sp.Integral, sp.Sum)):
            return self._number(part)
        return part.func(*map(self._with_numbers, part.args)) if part.has(sp.Integral, sp.Sum) else part

    def _number_for(self, form: sp.Expr) -> sp.Expr:
        if isinstance(form, sp.Sum):
            self.budget.spend(_STEPS_OF_A_SERIES * (1 + len(sp.Mul.make_args(form.function))))
            return with_enclosures(form, None)
        dimension = len(flattened(form)[1])
        is_vertical = vertical_line(BoundForm.of(form)) is not None
        self.budget.spend(_STEPS_OF_A_VERTICAL_LINE if is_vertical else _STEPS_OF_AN_INTEGRAL.get(dimension, 0))
        if dimension == 1:
            return with_enclosures(form, None)
        number, ball = Enclosed("integral"), self._cubature(dimension).enclose(form)
        number.enclose = lambda _: ball
        return number
