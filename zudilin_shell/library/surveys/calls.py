"""Surveys over any call that gives a limit: their cases, and the row that the call's result makes."""

from __future__ import annotations

import pickle
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Protocol

from flint import fmpq

from ...engine.limits.ratio_limits import DELTA_INDEX
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.balls.numerics import evalf
from ..limits.sources import apery_limit
from ..limits.stated import as_limit, as_recurrence
from ..results import Result, describe_entry, entry_text
from .plan import Case, parameter_values, value_summaries
from .row_results import RowChecker
from .rows import CALL_ROWS, Row, finished_row


class Call(Protocol):
    """What is computed for each case. It is pickled, and each case gets a copy of its own."""

    def __call__(self, values: Mapping[str, fmpq]) -> object: ...

    def identity(self) -> dict[str, object]:
        """The call and the definitions that it uses, for JSON."""


@dataclass(frozen=True)
class CallPlan:
    call: Call
    parameters: dict[str, tuple[fmpq, ...]]
    digits: int

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.parameters)

    def cases(self) -> Iterator[Case]:
        return product(*(map(str, values) for values in self.parameters.values()))

    def identity(self) -> dict[str, object]:
        return {**self.call.identity(), "parameters": value_summaries(self.parameters), "digits": self.digits}


def make_call_plan(call: Call, given: Mapping[str, object], digits: int) -> CallPlan:
    if not given:
        raise ZudilinError("a survey of a call needs a parameter with its values, as in a = 1..3")
    if taken := sorted(set(given) & set(CALL_ROWS.fields)):
        raise ZudilinError(f"{taken[0]} is a column of the survey: give the parameter another name")
    return CallPlan(call, parameter_values(given), digits)


def run_call(call: bytes, values: Mapping[str, str], digits: int) -> Row:
    result = pickle.loads(call)({name: fmpq(text) for name, text in values.items()})
    row = _row_of(result, digits)
    return _readable({name: row[name] for name in CALL_ROWS.fields})


def _row_of(result: object, digits: int) -> Row:
    if isinstance(result, Result):
        if result.kind == "limit":
            return _limit_row(result, digits)
        if result.kind == "recurrence":
            return _limit_row(apery_limit(as_recurrence(result)), digits)
        if result.kind == "irrationality" and result.has("expression"):
            return _formula_row(result, digits)
        if result.has("delta", "measure"):
            for limit in map(result.entry, result.fields):
                if isinstance(limit, Result) and limit.kind == "limit":
                    return _irrationality_row(result, limit, digits)
    raise ZudilinError(f"expected a limit, recurrence or irrationality record, not {describe_entry(result)}")


def _limit_row(record: Result, digits: int) -> Row:
    row = finished_row(record, as_limit(record), digits)
    has_delta = row["delta"] != "FAIL"
    return row | {
        "order_evidence": record.label("operator").value,
        "delta_at": str(DELTA_INDEX) if has_delta else "FAIL",
        "delta_evidence": record.label("delta").value if has_delta else "",
        "measure": "FAIL",
        "measure_evidence": "",
    }


def _irrationality_row(record: Result, limit: Result, digits: int) -> Row:
    return _with_measure(_limit_row(limit, digits), record, digits)


def _formula_row(record: Result, digits: int) -> Row:
    """No recurrence is derived, so the columns that need one are FAIL."""
    constant, how = record.entry("constant"), record.label("constant").value
    named = {"value": entry_text(evalf(constant, digits)), "closed_form": entry_text(constant)}
    row = CALL_ROWS.failed("ok", "") | named | {"value_evidence": how, "closed_form_evidence": how}
    return _with_measure(row, record, digits)


def _with_measure(row: Row, record: Result, digits: int) -> Row:
    row = row | {"delta_at": "infinity"}
    for name in ("delta", "measure"):
        entry = record.entry(name, digits)
        row |= {name: entry_text(entry), f"{name}_evidence": "" if entry is None else record.label(name).value}
    return row


def _readable(row: Row) -> Row:
    """One row that could not be read back would keep the whole file from being resumed."""
    checker = RowChecker(CALL_ROWS)
    try:
        checker.check(row)
    except ZudilinError:
        note(f"the closed form {row['closed_form']} cannot be stored in a row")
        row = row | {"closed_form": "FAIL", "closed_form_evidence": ""}
        checker.check(row)
    return row
