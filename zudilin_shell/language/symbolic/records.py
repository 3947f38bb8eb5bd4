"""Recurrence and limit records: live ones that the engine backs, and stated ones that were read in."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import sympy as sp
from flint import fmpq

from ...engine.constants.decimals import DecimalFloat
from ...engine.evidence import Evidence
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.sequences.operators import Operator
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.transform.peak import Peak
from ...engine.transform.transforms import Transform
from ...errors import ZudilinError
from ...notes import note
from ..notation import describe
from ..values import DEFAULT_DIGITS, FAIL, List, Record, Value, is_integer, truth
from .bridge import Variables, algebraic_value, closed_form_value
from .reading import read_operator, read_terms

_RECURRENCE_FIELDS = ("operator", "start", "initial", "valid_from", "variables")
_LIMIT_FIELDS = ("operator", "A", "B", "C", "miracle", "alpha", "convergence", "rate", "value", "closed_form", "delta")
_DELTA_DIGITS = 10


class RecurrenceRecord(Record):
    """`source` holds the fields that say where the sequence came from: summand, range."""

    def __init__(
        self,
        recurrence: RecurrentSequence,
        variables: Variables,
        shift: Any,
        status: Evidence,
        source: Mapping[str, Value] | None = None,
    ) -> None:
        super().__init__(source or {})
        self.recurrence, self.variables, self.shift, self.status = recurrence, variables, shift, status

    @property
    def names(self) -> tuple[str, ...]:
        return (*_RECURRENCE_FIELDS, *self._fields)

    @cached_property
    def _operator(self) -> Value:
        return self.variables.operator(self.recurrence.operator, self.shift)

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        match name:
            case "operator":
                return self._operator
            case "start" | "valid_from":
                return fmpq(getattr(self.recurrence, name))
            case "initial":
                return List(tuple(map(self.variables.value, self.recurrence.initial)))
            case "variables":
                return List((self.variables.n, self.shift))
        return super().get(name)

    def evidence(self, name: str) -> Evidence:
        return self.status if name in ("operator", "initial", "valid_from") else Evidence.OPEN


class LimitRecord(Record):
    """`source` holds the fields that say where the limit came from: summand, range, r."""

    def __init__(
        self,
        limit: RatioLimit,
        variables: Variables,
        shift: Any,
        status: Evidence,
        source: Mapping[str, Value] | None = None,
    ) -> None:
        super().__init__(source or {})
        self.limit, self.status = limit, status
        b_source = {name: value for name, value in self._fields.items() if name != "r"}
        self.parts = {
            name: RecurrenceRecord(getattr(limit, name), variables, shift, status, b_source if name == "B" else None)
            for name in "ABC"
        }

    @property
    def names(self) -> tuple[str, ...]:
        return (*_LIMIT_FIELDS, *self._fields)

    @property
    def peak(self) -> Peak:
        return self.limit.source.peak if isinstance(self.limit.source, Transform) else Peak(None)

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        limit = self.limit
        match name:
            case "A" | "B" | "C":
                return self.parts[name]
            case "operator":
                return self.parts["B"].get(name)
            case "miracle":
                return truth(limit.miracle)
            case "alpha":
                return FAIL if self.peak.alpha is None else algebraic_value(self.peak.alpha)
            case "convergence":
                return sp.Symbol(limit.verdict.kind)
            case "closed_form":
                return FAIL if limit.closed_form is None else closed_form_value(limit.closed_form.form)
            case "value" | "rate" | "delta":
                return _decimal_field(limit, name, digits)
        return super().get(name)

    def evidence(self, name: str) -> Evidence:
        limit = self.limit
        match name:
            case "operator" | "A" | "B" | "C":
                return self.status
            case "miracle":
                return Evidence.STATED if self.status is Evidence.STATED else Evidence.PROVED
            case "alpha" if self.peak.alpha is not None:
                return Evidence.NUMERICAL if self.peak.tied else Evidence.PROVED
            case "convergence":
                return limit.verdict.evidence
            case "value" if limit.converges:
                return limit.value_evidence
            case "rate" if limit.rate is not None:
                return limit.rate.evidence
            case "closed_form" if limit.closed_form is not None:
                return limit.closed_form.evidence
            case "delta" if limit.converges:
                return Evidence.NUMERICAL
        return Evidence.OPEN


def _decimal_field(limit: RatioLimit, name: str, digits: int) -> Value:
    if name == "rate":
        if limit.rate is None:
            if limit.verdict.kind == "exponential":
                note("the rate is undecided: as far as the error could be followed, it does not settle on one root")
            return FAIL
        return limit.rate.decimal(digits) or sp.oo
    return (limit.value(digits) if name == "value" else limit.usual_delta(min(digits, _DELTA_DIGITS))) or FAIL


class StatedRecord(Record):
    """Fields as they were typed, read from a file or edited. Nothing vouches for them but Verify."""

    def evidence(self, name: str) -> Evidence:
        return Evidence.STATED if self.kind != "record" else Evidence.OPEN

    def stated(self, name: str) -> Value:
        return self._fields[name]

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        """A limit's value and rate follow Digits as a live record's do, unless the stated digits are wrong."""
        value = self._fields[name]
        if (
            name in ("value", "rate")
            and self.kind == "limit"
            and isinstance(value, DecimalFloat)
            and value.digits != digits
        ):
            try:
                limit = self.live.limit
                if _decimal_field(limit, name, value.digits) == value:
                    return _decimal_field(limit, name, digits)
            except ZudilinError:
                pass  # The recurrences are damaged too, which Verify reports.
        return value

    @cached_property
    def live(self) -> Any:
        """The live record that the stated recurrences define."""
        if self.kind == "recurrence":
            return self._live_recurrence()
        A, B, C = (as_recurrence(self._fields[name]) for name in "ABC")
        if not all(part.recurrence.is_numeric for part in (A, B, C)):
            raise ZudilinError("a limit record cannot hold parameters")
        limit = RatioLimit(A.recurrence, B.recurrence, C.recurrence)
        return LimitRecord(limit, B.variables, B.shift, Evidence.STATED)

    def _live_recurrence(self) -> RecurrenceRecord:
        fields = self._fields
        names = fields.get("variables", List((sp.Symbol("n"), sp.Symbol("N"))))
        if not (
            isinstance(names, List)
            and len(set(names.items)) == 2
            and all(isinstance(x, sp.Symbol) for x in names.items)
        ):
            raise ZudilinError(f"the record's variables must be two names, not {describe(names)}")
        start, valid_from, initial = fields["start"], fields["valid_from"], fields["initial"]
        if not (is_integer(start) and is_integer(valid_from) and start <= valid_from and isinstance(initial, List)):
            raise ZudilinError("a recurrence record needs integers start <= valid_from, and a list of initial values")
        n, shift = names.items[:2]
        terms = read_terms(initial.items, "an initial value", n, shift)
        coefficients, variables = read_operator(fields["operator"], n, shift, terms)
        values = tuple(map(variables.scalar, terms))
        recurrence = RecurrentSequence(Operator.normalised(coefficients)[0], int(start), values, int(valid_from))
        recurrence.require_complete()
        return RecurrenceRecord(recurrence, variables, shift, Evidence.STATED)


def _live(value: Value, kind: str, hint: str) -> Any:
    if not isinstance(value, Record) or value.kind != kind:
        raise ZudilinError(f"expected a {kind} record, as {hint}, not {describe(value)}")
    return value.live if isinstance(value, StatedRecord) else value


def as_recurrence(value: Value) -> RecurrenceRecord:
    record: RecurrenceRecord = _live(value, "recurrence", "SumRec and Recurrence give and R:-A, R:-B and R:-C are")
    return record


def as_limit(value: Value) -> LimitRecord:
    record: LimitRecord = _live(value, "limit", "AperyLimit and RecLimit give")
    return record
