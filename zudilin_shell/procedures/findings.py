"""The engine's findings about a sequence or a number, as values of the language."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from flint import arb, ctx, fmpq

from ..engine.algebra.algebraic_numbers import Algebraic
from ..engine.constants.decimals import DecimalFloat, bits_for, decimal_of_ball, narrow, to_decimal
from ..engine.constants.identification import LEAST_DIGITS, identify
from ..engine.constants.named_constants import UserConstant
from ..engine.evidence import Evidence
from ..engine.limits.asymptotics import asymptotics
from ..engine.limits.continued_fractions import continued_fraction
from ..engine.limits.ratio_limits import correct_digits
from ..engine.summation.ranges import Span
from ..engine.summation.summands import Summand
from ..engine.transform.peak import find_peak
from ..engine.transform.slow_definition import slow_value
from ..errors import ZudilinError
from ..language.notation import describe
from ..language.session import Session
from ..language.symbolic import numerics
from ..language.symbolic.bridge import algebraic_value, closed_form_value, exactly, from_sympy, to_sympy
from ..language.symbolic.reading import exact_expression, read_span, read_summand
from ..language.symbolic.records import LimitRecord, RecurrenceRecord, as_limit
from ..language.values import FAIL, List, Record, Relation, Value, is_symbolic
from . import arguments

_ROWS = 10
_EXACT_DIGITS = 100
_ROUNDING_SLACK = 4


def _real_constant(expression: Any, role: str) -> Any:
    if not numerics.is_constant(expression) or is_symbolic(numerics.evalf(from_sympy(expression), 20)):
        raise ZudilinError(f"{role} must be a real number, not {describe(from_sympy(expression))}")
    return expression


def user_constants(basis: Value | None) -> list[UserConstant]:
    given = () if basis is None else arguments.listed(basis, "the list of constants")
    constants = [_real_constant(exact_expression(value, "a constant"), "a constant") for value in given]
    return [UserConstant(constant, numerics.enclosure(constant)) for constant in constants if constant != 0]


def identified(number: Value, extra: Sequence[UserConstant], session: Session) -> Value:
    if isinstance(number, fmpq):
        return number
    if isinstance(number, DecimalFloat):
        if number.digits < LEAST_DIGITS:
            session.host.note(f"identify needs at least {LEAST_DIGITS} digits, and this number has {number.digits}")
            return FAIL
        with ctx.workprec(bits_for(number.digits) + 64):
            ball = number.ball(_ROUNDING_SLACK)
    else:
        ball = narrow(
            numerics.enclosure(_real_constant(exactly(number), "x")), bits_for(max(session.digits, _EXACT_DIGITS)), 1000
        )
    found = identify(ball, extra)
    if found is None:
        return FAIL
    session.host.note(f"conjectured: found on {found.search_digits} digits, and confirmed on the others")
    return closed_form_value(found.form)


def _decimal(ball: arb, digits: int) -> Value:
    return decimal_of_ball(ball, digits) or FAIL


def _recognised(ball: arb, digits: int) -> Value:
    """An exponent of a growth, which is algebraic, and is known to far more digits than it takes to name it."""
    if ball.contains(0):
        return fmpq(0)
    with ctx.workprec(bits_for(_EXACT_DIGITS) + 16):
        found = identify(ball * arb(1, arb(10) ** -_EXACT_DIGITS))
    return _decimal(ball, digits) if found is None else closed_form_value(found.form)


def growth_record(record: RecurrenceRecord, session: Session) -> Value:
    if not record.recurrence.is_numeric:
        raise ZudilinError("the sequence holds parameters: give them values first")
    found, digits, n = asymptotics(record.recurrence), session.digits, record.variables.n
    if found is None:
        session.host.note("undecided: as far as they could be followed, the terms do not settle on one growth")
        return FAIL
    growth = found.growth
    with ctx.workprec(512):
        size = abs(growth.base) if found.oscillates else growth.base.real
    exact = [root for root in Algebraic.roots_of(growth.characteristic) if root.ball(512).overlaps(size)]
    base = algebraic_value(exact[0]) if exact else _recognised(size, digits)
    power, factorial = _recognised(growth.power.real, digits), fmpq(*growth.factorial.as_integer_ratio())
    constant = FAIL if found.oscillates else to_decimal(found.constant, digits, 0, "the constant") or FAIL
    exponent = sp.Add(
        *(to_sympy(_recognised(c.real, digits)) * n ** sp.Rational(tau) for tau, c in growth.exponentials)
    )
    shape = sp.factorial(n) ** to_sympy(factorial) * to_sympy(base) ** n * sp.exp(exponent) * n ** to_sympy(power)
    shape *= sp.log(n) ** growth.logs
    if constant is FAIL:
        trouble = "oscillates" if found.oscillates else "settles too slowly"
        session.host.note(f"the sequence {trouble}, so the formula gives its size only, and there is no constant")
    formula = from_sympy(shape if constant is FAIL else to_sympy(constant) * shape)
    fields = {"formula": formula, "growth": base, "power": power, "factorial_power": factorial, "constant": constant}
    return Record(fields, {name: Evidence.NUMERICAL for name, value in fields.items() if value is not FAIL})


def fraction_record(record: LimitRecord) -> Record:
    fraction, variables = continued_fraction(record.limit), record.parts["B"].variables
    a, b = (from_sympy(variables.factored(poly)) for poly in (fraction.a, fraction.b))
    fields = {"b0": fraction.b0, "a1": fraction.a1, "b1": fraction.b1, "a": a, "b": b}
    status = Evidence.STATED if record.status is Evidence.STATED else Evidence.PROVED
    return Record({**fields, "first": fmpq(fraction.first)}, dict.fromkeys(fields, status))


def source_sum(record: Record, n: Any) -> tuple[Summand, Span] | None:
    """The sum behind a record, read again from its fields."""
    if not record.has("summand", "range"):
        return None
    limits = record.get("range")
    if not isinstance(limits, Relation):
        raise ZudilinError(f"the record's range must have the form k = lo..hi, not {describe(limits)}")
    n, k, ends = arguments.summation(n, limits)
    return read_summand(record.get("summand"), n, k).summand, read_span(ends, n)


def convergence_rows(record: Value, last: int) -> List:
    live = as_limit(record)
    limit = live.limit
    if not limit.converges:
        raise ZudilinError(f"there is no limit to compare with: the convergence is {limit.verdict.kind}")
    first = max(limit.B.start, 0)
    if last <= first:
        raise ZudilinError(f"m must lie past the start of the sequences, n = {first}")
    points = sorted({first + -(-(last - first) * i // _ROWS) for i in range(1, _ROWS + 1)})
    points = [n for n in points if limit.B.term(n)]
    columns = {"digits": correct_digits(limit, [limit.ratio(n) for n in points])}
    source = source_sum(record, live.parts["B"].variables.n) if record.has("r") else None
    if source is not None and (alpha := find_peak(*source).alpha) is not None:
        r = arguments.power_of_t(record.get("r"))
        slow = [slow_value(*source, r, alpha, n, 128) for n in points]
        columns["slow_digits"] = [None if x is None else _slow_digits(limit.verdict.enclose(96), x) for x in slow]
    return List(
        tuple(
            Record({"n": fmpq(n), **{name: _tenths(column[i]) for name, column in columns.items()}})
            for i, n in enumerate(points)
        )
    )


def _slow_digits(limit: arb, approximation: arb) -> float | None:
    with ctx.workprec(128):
        error = abs(limit - approximation)
        return float(-error.log_base(10)) if error.rel_accuracy_bits() > 4 else None


def _tenths(digits: float | None) -> Value:
    if digits is None:
        return FAIL
    tenths = fmpq(round(10 * digits)).p
    return DecimalFloat(tenths, -1 if tenths else 0)
