"""Verify: check each field of a record, by other means than those that made it where there are any."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import sympy as sp
from flint import fmpq

from ...engine.algebra.rational_functions import Scalar
from ...engine.constants.decimals import DecimalFloat
from ...engine.limits.iteration_check import iteration_fault
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.sequences.orbits import OutOfReachError
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.direct_sums import direct_sum
from ...engine.transform.parametric_definition import transformed_sum
from ...engine.transform.peak import find_peak
from ...errors import ZudilinError
from ...notes import note
from ...steps import step
from ...symbolic.balls import numerics
from ...symbolic.expressions.atoms import RootOf
from ...symbolic.expressions.closed_forms import algebraic_value
from ...symbolic.expressions.conversion import exactly, has_decimals, rational, to_sympy
from ...symbolic.numbers import Quantity, is_algebraic
from ...symbolic.quadrature.integrals import UnsettledError
from .. import inputs
from ..irrationality.faults import irrationality_faults
from ..irrationality.records import Irrationality
from ..limits.parametric import ParametricLimit
from ..limits.records import Limit
from ..limits.stated import Stated, as_any_limit, as_recurrence, summation_of
from ..recurrences.records import Recurrence
from ..recurrences.summations import Summation
from ..results import Result, describe_entry
from .expressions import expression_faults, form_faults, may_vanish
from .origins import origin_faults
from .parametric import at_numbers, parametric_faults
from .proved_measures import formula_faults

_PAST_INITIAL = 25
_FAR = 101
_CLOSED_FORM_DIGITS = 50


@step("Checking the fields")
def verify(record: Recurrence | Limit | Irrationality) -> bool | None:
    """Verify: check a record again, by other means. A note names each fault. None if nothing could be compared."""
    if not isinstance(record, Result) or (record.type_name == "record" and record.kind != "direction"):
        raise ZudilinError(f"expected a recurrence or limit record, not {describe_entry(record)}")
    faults: list[str] = []
    try:
        for fault in _faults(record):
            faults.append(fault)
    except UnsettledError as error:
        note(str(error))
        if not faults:
            return None
    except ZudilinError as error:
        faults.append(str(error))
    for fault in faults:
        note(f"Verify fails: {fault}")
    return not faults


def _faults(record: Result) -> Iterator[str]:
    if record.kind in ("irrationality", "direction") and not record.has("limit"):
        with step("Checking the law and the measure"):
            yield from formula_faults(record)
    elif record.kind == "irrationality":
        with step("Checking the law and the measure"):
            yield from irrationality_faults(record)
        yield from _limit_faults(record.entry("limit"))
    else:
        yield from _limit_faults(record) if record.kind == "limit" else _recurrence_faults(record, "the record")


def _indices(sequence: RecurrentSequence) -> range:
    return range(sequence.start, sequence.start + len(sequence.initial) + _PAST_INITIAL)


@step("Checking the terms")
def _first_difference(
    sequence: RecurrentSequence,
    term: Callable[[int], Quantity | Scalar],
    convert: Callable[[Scalar], Quantity | Scalar],
) -> int | None:
    """Compare every early term and, where that is cheap, one far term."""
    indices = _indices(sequence)
    pairs = list(zip(indices, sequence.terms(indices[0], indices[-1]), strict=True))
    pairs += [(indices[-1] + _FAR, sequence.term(indices[-1] + _FAR))] if sequence.is_numeric else []
    return next((n for n, value in pairs if convert(value) != term(n)), None)


def _sum_difference(live: Recurrence, term: Callable[[int], Scalar], summation: Summation) -> int | None:
    return _first_difference(live.sequence, lambda n: summation.variables.value(term(n)), live.variables.value)


def _recurrence_faults(record: Result, name: str) -> Iterator[str]:
    live = as_recurrence(record)
    sequence = live.sequence
    for n in range(sequence.valid_from, sequence.start + len(sequence.initial) - sequence.operator.order):
        residue = sequence.operator.apply(n, sequence.initial[n - sequence.start :])
        if residue and not may_vanish(live.variables.value(residue)):
            yield f"the initial values of {name} contradict its operator at n = {n}"
            return
    if (summation := summation_of(record)) is not None:
        wrong = _sum_difference(live, lambda n: direct_sum(summation.summand, summation.span, n), summation)
        if wrong is not None:
            yield f"{name} differs from the direct sum at n = {wrong}"
    if record.has("expression"):
        with step("Checking against the formula"):
            yield from expression_faults(record, live, name)


def _limit_faults(record: Result) -> Iterator[str]:
    live = as_any_limit(record)
    stated = record.stated if isinstance(record, Stated) else record.entry
    structural = list(_sequence_faults(record, live))
    yield from structural
    if structural:
        return
    for name in ("miracle", "convergence")[: 1 if isinstance(live, ParametricLimit) else 2]:
        if record.has(name) and stated(name) != live.entry(name):
            yield f"{name} is {describe_entry(stated(name))}, and should be {describe_entry(live.entry(name))}"
    if isinstance(live, ParametricLimit):
        yield from (faults := list(parametric_faults(record)))
        if not faults and (example := at_numbers(record)):
            yield from _closed_form_faults(*example)
        return
    for name in filter(record.has, ("value", "rate", "delta")):
        value = stated(name)
        if value != (fresh := _fresh(live, name, value)):
            yield f"{name} is {describe_entry(value)}, and should be {describe_entry(fresh)}"
    with step("Checking the value by iteration"):
        yield from _iteration_faults(live.ratio, stated("value"))
    yield from origin_faults(record, live)
    if record.has("form") or record.has("constant"):
        with step("Checking the linear forms"):
            yield from form_faults(record, live)
    if record.has("closed_form"):
        yield from _closed_form_faults(live, stated("closed_form"))
    if record.has("alpha"):
        summation = summation_of(record) if record.has("r") else None
        alpha = find_peak(summation.summand, summation.span).alpha if summation else None
        if stated("alpha") != (alpha and algebraic_value(alpha)):
            yield f"alpha is {describe_entry(stated('alpha'))}, which is not the peak of the summand"


def _fresh(live: Limit, name: str, stated: Quantity) -> Any:
    """The field again, to as many digits as were stated."""
    if not isinstance(stated, DecimalFloat) or not stated.mantissa:
        return live.entry(name)
    if name == "delta":
        return live.ratio.usual_delta(stated.digits)
    return live.entry(name, stated.digits)


def _sequence_faults(record: Result, live: Limit) -> Iterator[str]:
    limit = live.ratio
    for name in "ABC":
        yield from _recurrence_faults(record.entry(name), name)
    if (
        not is_algebraic(record.entry("operator"))
        or sp.expand(to_sympy(record.entry("operator")) - to_sympy(record.entry("B").entry("operator"))) != 0
    ):
        yield "the operator is not B's"
    order = limit.B.operator.order
    wrong = _first_difference(limit.C, lambda n: limit.B.operator.apply(n, limit.A.terms(n, n + order)), lambda x: x)
    if wrong is not None:
        yield f"C differs from the operator applied to A at n = {wrong}"
    if record.has("r") and (summation := summation_of(record)) is not None:
        summand, span = summation.summand, summation.span
        transformed = transformed_sum(summand, span, inputs.power_of_t(record.entry("r")))
        for name, term in (("A", transformed), ("B", lambda n: direct_sum(summand, span, n))):
            if (wrong := _sum_difference(getattr(live, name), term, summation)) is not None:
                yield f"{name} differs from the direct sum at n = {wrong}"


def _iteration_faults(limit: RatioLimit, stated: Quantity) -> Iterator[str]:
    """The stated value has been compared with the computed one, which is now compared with the terms."""
    if not isinstance(stated, DecimalFloat) or (value := limit.value(max(stated.digits, 2))) is None:
        return
    limit.recurrences_confirm(value.digits)
    unit = fmpq(10) ** (value.exponent if value.mantissa else -30)
    try:
        if fault := iteration_fault(limit.A, limit.B, value.exact, unit, limit.conclusion.settled()):
            yield fault
    except OutOfReachError:
        note("the value was computed again, but A/B nears it too late to be checked by iteration")


def _closed_form_faults(live: Limit, form: Quantity) -> Iterator[str]:
    if form is None:
        return
    value = live.entry("value", _CLOSED_FORM_DIGITS)
    if value is None or not is_algebraic(form) or has_decimals([form]) or not numerics.is_constant(exactly(form)):
        yield f"the closed form {describe_entry(form)} is not an exact value of a limit"
        return
    digits = 2 * _CLOSED_FORM_DIGITS
    expression = exactly(form).replace(RootOf, lambda *parts: to_sympy(numerics.evalf(RootOf(*parts), digits)))
    unit = rational(fmpq(10) ** (value.exponent if value.mantissa else -_CLOSED_FORM_DIGITS))
    if not abs(sp.N(expression, digits) - rational(value.exact)) <= unit:
        yield f"the closed form {describe_entry(form)} differs from the value"
