"""Verify: check each field of a record, by other means than those that made it where there are any."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import sympy as sp
from flint import fmpq

from ..engine.algebra.rational import Scalar
from ..engine.constants.decimals import DecimalFloat
from ..engine.limits.iteration_check import iteration_fault
from ..engine.limits.ratio_limits import RatioLimit
from ..engine.sequences.binary_splitting import OutOfReachError
from ..engine.sequences.recurrences import RecurrentSequence
from ..engine.summation.direct_sums import direct_sum
from ..engine.transform.definition import TransformedSum
from ..engine.transform.peak import find_peak
from ..errors import ZudilinError
from ..language.notation import describe
from ..language.symbolic import numerics
from ..language.symbolic.atoms import RootOf
from ..language.symbolic.bridge import algebraic_value, exactly, has_decimals, rational, to_sympy
from ..language.symbolic.reading import read_span, read_summand
from ..language.symbolic.records import LimitRecord, RecurrenceRecord, StatedRecord, as_limit, as_recurrence
from ..language.values import FAIL, Record, Value, is_algebraic
from ..notes import note
from . import arguments
from .findings import source_sum

_PAST_INITIAL = 25
_FAR = 101
_CLOSED_FORM_DIGITS = 50


def faults(record: Value) -> list[str]:
    if not isinstance(record, Record) or record.kind == "record":
        raise ZudilinError(f"expected a recurrence or limit record, not {describe(record)}")
    found: list[str] = []
    try:
        for fault in _limit_faults(record) if record.kind == "limit" else _recurrence_faults(record, "the record"):
            found.append(fault)
    except ZudilinError as error:
        found.append(str(error))
    return found


def _indices(sequence: RecurrentSequence) -> range:
    return range(sequence.start, sequence.start + len(sequence.initial) + _PAST_INITIAL)


def _first_difference(
    sequence: RecurrentSequence, term: Callable[[int], Value], convert: Callable[[Scalar], Value]
) -> int | None:
    """Compare every early term and, where that is cheap, one far term."""
    indices = _indices(sequence)
    pairs = list(zip(indices, sequence.terms(indices[0], indices[-1]), strict=True))
    pairs += [(indices[-1] + _FAR, sequence.term(indices[-1] + _FAR))] if sequence.is_numeric else []
    return next((n for n, value in pairs if convert(value) != term(n)), None)


def _recurrence_faults(record: Record, name: str) -> Iterator[str]:
    live: RecurrenceRecord = as_recurrence(record)
    sequence = live.recurrence
    for n in range(sequence.valid_from, sequence.start + len(sequence.initial) - sequence.operator.order):
        if sequence.operator.apply(n, sequence.initial[n - sequence.start :]):
            yield f"the initial values of {name} contradict its operator at n = {n}"
            return
    if record.has("summand", "range"):
        n_symbol, k, limits = arguments.summation(live.variables.n, record.get("range"))
        read, span = read_summand(record.get("summand"), n_symbol, k), read_span(limits, n_symbol)
        wrong = _first_difference(
            sequence, lambda n: read.variables.value(direct_sum(read.summand, span, n)), live.variables.value
        )
        if wrong is not None:
            yield f"{name} differs from the direct sum at n = {wrong}"


def _limit_faults(record: Record) -> Iterator[str]:
    live = as_limit(record)
    stated = record.stated if isinstance(record, StatedRecord) else record.get
    structural = list(_sequence_faults(record, live))
    yield from structural
    if structural:
        return
    for name in ("miracle", "convergence"):
        if record.has(name) and stated(name) != live.get(name):
            yield f"{name} is {describe(stated(name))}, and should be {describe(live.get(name))}"
    for name in filter(record.has, ("value", "rate", "delta")):
        value = stated(name)
        if value != (fresh := _fresh(live, name, value)):
            yield f"{name} is {describe(value)}, and should be {describe(fresh)}"
    yield from _iteration_faults(live.limit, stated("value"))
    if record.has("closed_form"):
        yield from _closed_form_faults(live, stated("closed_form"))
    if record.has("alpha"):
        source = source_sum(record, live.parts["B"].variables.n)
        alpha = find_peak(*source).alpha if source else None
        if stated("alpha") != (FAIL if alpha is None else algebraic_value(alpha)):
            yield f"alpha is {describe(stated('alpha'))}, which is not the peak of the summand"


def _fresh(live: LimitRecord, name: str, stated: Value) -> Value:
    """The field again, to as many digits as were stated."""
    if not isinstance(stated, DecimalFloat) or not stated.mantissa:
        return live.get(name)
    if name == "delta":
        return live.limit.usual_delta(stated.digits) or FAIL
    return live.get(name, stated.digits)


def _sequence_faults(record: Record, live: LimitRecord) -> Iterator[str]:
    limit = live.limit
    for name in "ABC":
        yield from _recurrence_faults(record.get(name), name)
    if (
        not is_algebraic(record.get("operator"))
        or sp.expand(to_sympy(record.get("operator")) - to_sympy(record.get("B").get("operator"))) != 0
    ):
        yield "the operator is not B's"
    order = limit.B.operator.order
    wrong = _first_difference(limit.C, lambda n: limit.B.operator.apply(n, limit.A.terms(n, n + order)), lambda x: x)
    if wrong is not None:
        yield f"C differs from the operator applied to A at n = {wrong}"
    source = source_sum(record, live.parts["B"].variables.n) if record.has("r") else None
    if source is not None:
        summand, span = source
        transformed = TransformedSum(summand, span, arguments.power_of_t(record.get("r")))
        for name, term in (("A", transformed), ("B", lambda n: direct_sum(summand, span, n))):
            if (wrong := _first_difference(getattr(limit, name), term, lambda x: x)) is not None:
                yield f"{name} differs from the direct sum at n = {wrong}"


def _iteration_faults(limit: RatioLimit, value: Value) -> Iterator[str]:
    if not isinstance(value, DecimalFloat):
        return
    unit = fmpq(10) ** (value.exponent if value.mantissa else -30)
    try:
        if fault := iteration_fault(limit.A, limit.B, value.exact, unit, limit.verdict.settled()):
            yield fault
    except OutOfReachError:
        note("the value was computed again, but A/B nears it too late to be checked by iteration")


def _closed_form_faults(live: LimitRecord, form: Value) -> Iterator[str]:
    if form is FAIL:
        return
    value = live.limit.value(_CLOSED_FORM_DIGITS)
    if value is None or not is_algebraic(form) or has_decimals([form]) or not numerics.is_constant(exactly(form)):
        yield f"the closed form {describe(form)} is not an exact value of a limit"
        return
    digits = 2 * _CLOSED_FORM_DIGITS
    expression = exactly(form).replace(RootOf, lambda *parts: to_sympy(numerics.evalf(RootOf(*parts), digits)))
    unit = rational(fmpq(10) ** (value.exponent if value.mantissa else -_CLOSED_FORM_DIGITS))
    if not abs(sp.N(expression, digits) - rational(value.exact)) <= unit:
        yield f"the closed form {describe(form)} differs from the value"
