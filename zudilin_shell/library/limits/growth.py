"""How a sequence grows."""

from __future__ import annotations

from decimal import Decimal

import sympy as sp
from flint import arb, ctx, fmpq

from ...engine.algebra.algebraic_numbers import Algebraic
from ...engine.constants.decimals import bits_for, decimal_of_ball, to_decimal
from ...engine.constants.identification import identify
from ...engine.evidence import Evidence
from ...engine.limits import asymptotics as engine
from ...engine.limits.naming import name_growth_constant
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.expressions.closed_forms import algebraic_value, closed_form_value
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from .. import inputs
from ..recurrences.records import Recurrence
from ..results import Computed, Result, field
from .records import Limit
from .stated import as_recurrence

_EXPONENT_DIGITS = 100


class Asymptotics(Computed):
    """u(n) ~ formula, which is constant * n!^factorial_power * growth^n * n^power, and perhaps more.

    closed_form is a conjecture for the constant.
    """

    kind = "asymptotics"
    formula: sp.Expr = field("formula")
    growth: sp.Expr = field("growth")
    power: sp.Expr = field("power")
    factorial_power: sp.Expr = field("factorial_power")
    constant: Decimal | None = field("constant")
    closed_form: sp.Expr | None = field("closed_form")


def _recognised(ball: arb, digits: int) -> Quantity:
    """An exponent of a growth, which is algebraic, and is known to far more digits than it takes to name it."""
    if ball.contains(0):
        return fmpq(0)
    with ctx.workprec(bits_for(_EXPONENT_DIGITS) + 16):
        found = identify(ball * arb(1, arb(10) ** -_EXPONENT_DIGITS))
    value = decimal_of_ball(ball, digits) if found is None else closed_form_value(found.form)
    assert value is not None
    return value


def asymptotics(record: Recurrence | Limit, *, digits: int = DEFAULT_DIGITS) -> Asymptotics | None:
    """Asy: the growth of a sequence, or of a limit's B. It is checked numerically."""
    is_limit = isinstance(record, Result) and record.kind == "limit"
    live, digits = as_recurrence(record.entry("B") if is_limit else record), inputs.digit_count(digits)
    if not live.sequence.is_numeric:
        raise ZudilinError("the sequence holds parameters: give them values first")
    if (found := engine.asymptotics(live.sequence)) is None:
        note("undecided: as far as they could be followed, the terms do not settle on one growth")
        return None
    growth, n = found.growth, live.variables.n
    with ctx.workprec(growth.precision):
        size = abs(growth.base) if found.oscillates else growth.base.real
    exact = [root for root in Algebraic.roots_of(growth.characteristic) if root.ball(growth.precision).overlaps(size)]
    base = algebraic_value(exact[0]) if exact else _recognised(size, digits)
    power, factorial = _recognised(growth.power.real, digits), fmpq(*growth.factorial.as_integer_ratio())
    constant = None if found.oscillates else to_decimal(found.constant, digits, 0, "the constant")
    exponent = sp.Add(*(to_sympy(_recognised(c.real, digits)) * n ** sp.Rational(t) for t, c in growth.exponentials))
    shape = sp.factorial(n) ** to_sympy(factorial) * to_sympy(base) ** n * sp.exp(exponent) * n ** to_sympy(power)
    shape *= sp.log(n) ** growth.logs
    if constant is None:
        trouble = "oscillates" if found.oscillates else "settles too slowly"
        note(f"the sequence {trouble}, so the formula gives its size only, and there is no constant")
    formula = from_sympy(shape if constant is None else to_sympy(constant) * shape)
    entries = {"formula": formula, "growth": base, "power": power, "factorial_power": factorial, "constant": constant}
    labels = {name: Evidence.NUMERICAL for name, value in entries.items() if value is not None}
    form = None if constant is None else name_growth_constant(found.constant, found.operator)
    if form is not None:
        labels["closed_form"] = Evidence.CONJECTURED
    return Asymptotics({**entries, "closed_form": None if form is None else closed_form_value(form)}, labels)
