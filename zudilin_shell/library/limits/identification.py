"""Closed forms for numbers."""

from __future__ import annotations

from collections.abc import Iterable

from flint import arb, ctx, fmpq

from ...engine.constants import identification
from ...engine.constants.decimals import DecimalFloat, bits_for, narrow
from ...engine.constants.identification import LEAST_DIGITS, MOST_DIGITS
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.balls import numerics
from ...symbolic.balls.numerics import real_constant
from ...symbolic.expressions.closed_forms import closed_form_value
from ...symbolic.expressions.conversion import exactly
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import Quantity, is_algebraic
from .. import inputs
from ..inputs import Formula
from .basis import read_constants

EXACT_DIGITS = 100
_ROUNDING_SLACK = 4


def identify(number: Formula | float, *, basis: Iterable[Formula] = (), digits: int = EXACT_DIGITS) -> Quantity | None:
    """identify: a conjectured closed form. A decimal has its own digits, and a formula is taken to `digits`."""
    extra, value = read_constants(basis), inputs.quantity(number)
    if not is_algebraic(value):
        raise ZudilinError(f"x must be a number or an expression, not {describe(value)}")
    if isinstance(value, fmpq):
        return value
    if not isinstance(value, DecimalFloat):
        enclose = numerics.enclosure(real_constant(exactly(value), "x"))
        ball = narrow(enclose, bits_for(inputs.digit_count(digits)), 1000)
    elif value.digits < LEAST_DIGITS and not value.exponent:  # evalf writes an integer so, whatever Digits is.
        note(f"{value} has too few digits for a search, and is taken for the integer that it spells")
        return value.exact
    elif value.digits < LEAST_DIGITS:
        note(f"identify needs at least {LEAST_DIGITS} digits, and this number has {value.digits}")
        return None
    else:
        with ctx.workprec(bits_for(value.digits) + 64):
            ball = value.ball(_ROUNDING_SLACK)
    if (found := identification.identify(ball, extra)) is None:
        note(_why_none(ball))
        return None
    note(f"conjectured: found on {found.search_digits} digits, and confirmed on the others")
    return closed_form_value(found.form)


def _why_none(ball: arb) -> str:
    if not ball.is_finite() or ball.contains(0):
        return "no closed form was found: x cannot be told from 0" if ball.is_finite() else "x has no finite value"
    if identification.digits_of(ball) >= MOST_DIGITS:
        return f"no closed form was found in {MOST_DIGITS} digits, the most that are searched; other constants may help"
    return f"no closed form is short enough for these digits; more digits could help, up to {MOST_DIGITS}"
