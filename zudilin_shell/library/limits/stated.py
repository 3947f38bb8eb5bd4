"""Records as they were typed, read from a file or edited. Nothing vouches for them but Verify."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

import sympy as sp

from ...engine.algebra.rings import N
from ...engine.constants.decimals import DecimalFloat
from ...engine.evidence import Evidence
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.limits.sources import Source
from ...engine.sequences.operators import Operator
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.transform.proved_limits import StatedTransform
from ...errors import ZudilinError, record_name
from ...notation.reader import Equation
from ...symbolic.balls.numerics import real_constant
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import DEFAULT_DIGITS, is_integer
from .. import inputs
from ..inputs import Interval
from ..recurrences.given_operators import read_operator, read_terms
from ..recurrences.records import Recurrence
from ..recurrences.summations import Summation, read_summation, written_sum
from ..results import Computed, Entry, Result, describe_entry
from .parametric import ParametricLimit
from .records import Limit


class Stated(Computed):
    """`kind` is "recurrence", "limit", "irrationality" or "direction"."""

    def __init__(self, kind: str, entries: Mapping[str, Entry]) -> None:
        super().__init__(entries, dict.fromkeys(entries, Evidence.STATED))
        self.kind = kind

    def stated(self, name: str) -> Any:
        return super().entry(name)

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        """A limit's value and rate follow Digits as a live record's do, unless the stated digits are wrong."""
        value = self.stated(name)
        is_figure = self.kind == "limit" and name in ("value", "rate") and isinstance(value, DecimalFloat)
        if is_figure and value.digits != digits:
            with suppress(ZudilinError):  # The recurrences are damaged too, which Verify reports.
                if self.live.entry(name, value.digits) == value:
                    return self.live.entry(name, digits)
        return value

    @cached_property
    def live(self) -> Any:
        """The record that the stated recurrences define."""
        return self._recurrence() if self.kind == "recurrence" else self._limit()

    @cached_property
    def summation(self) -> Summation | None:
        """The sum that the record says it came from."""
        if not self.has("summand", "range"):
            return None
        return self._summation_of(self.live if self.kind == "recurrence" else self.live.B)

    def _summation_of(self, sequence: Recurrence) -> Summation | None:
        limits, n = self.stated("range"), sequence.variables.n
        if not isinstance(limits, Equation) or not isinstance(limits.right, Interval):
            raise ZudilinError(f"the record's range must have the form k = lo..hi, not {describe(limits)}")
        n, k = inputs.symbols(n=n, k=limits.left)
        if self.has("expression"):  # Verify compares the terms with that.
            summand = inputs.exact_expression(self.stated("summand"), "the summand")
            if written_sum(summand, k, limits.right) != inputs.quantity(self.stated("expression")):
                raise ZudilinError("the record's expression is not the sum of its summand over its range")
            return None
        return read_summation(self.stated("summand"), n, k, limits.right.low, limits.right.high, sequence.start)

    def _limit(self) -> Limit:
        A, B, C = (as_recurrence(self.stated(name)) for name in "ABC")
        if not all(part.sequence.is_numeric for part in (A, B, C)):
            if not self.has("r"):
                raise ZudilinError("only the limit record of a sum can hold parameters")
            variables = Variables.covering(
                {N: B.variables.n}, [x for part in (A, B, C) for x in part.variables.parameters]
            )
            if any(B.variables.n in part.variables.parameters for part in (A, C)):
                raise ZudilinError("A, B and C must have the same index")
            a, b, c = (part.sequence_in(variables) for part in (A, B, C))
            return ParametricLimit(RatioLimit(a, b, c), variables, B.shift, Evidence.STATED)
        ratio = RatioLimit(A.sequence, B.sequence, C.sequence, self._source(A, B) if self.has("r") else None)
        factor = inputs.exact_expression(self.stated("factor"), "the factor") if self.has("factor") else sp.Integer(1)
        return Limit(
            ratio, B.variables, B.shift, Evidence.STATED, origin={"factor": real_constant(factor, "the factor")}
        )

    def _source(self, A: Recurrence, B: Recurrence) -> Source:
        """The theorems on peaks serve the record as they did when it was made. An undecided one had no such help."""
        is_open = self.has("convergence") and self.stated("convergence") == sp.Symbol("undecided")
        with suppress(ZudilinError):  # Verify reports a damaged sum.
            summation = self._summation_of(B) if self.has("summand", "range") and not is_open else None
            if summation is not None and not summation.variables.parameters:
                r = inputs.power_of_t(self.stated("r"))
                return StatedTransform(summation.summand, summation.span, r, A.sequence, B.sequence)
        return Source()

    def _recurrence(self) -> Recurrence:
        names = self.stated("variables") if self.has("variables") else sp.symbols("n N")
        if not (isinstance(names, tuple) and len(set(names)) == 2 and all(isinstance(x, sp.Symbol) for x in names)):
            raise ZudilinError(f"the record's variables must be two names, not {describe(names)}")
        start, valid_from, initial = map(self.stated, ("start", "valid_from", "initial"))
        if not (is_integer(start) and is_integer(valid_from) and start <= valid_from and isinstance(initial, tuple)):
            raise ZudilinError("a recurrence record needs integers start <= valid_from, and a list of initial values")
        n, shift = names[:2]
        terms = read_terms(initial, "an initial value", n, shift)
        coefficients, variables = read_operator(self.stated("operator"), n, shift, terms)
        values = tuple(map(variables.scalar, terms))
        sequence = RecurrentSequence(Operator.normalised(coefficients)[0], int(start), values, int(valid_from))
        sequence.require_complete()
        return Recurrence(sequence, variables, shift, Evidence.STATED)


def _live(value: object, kind: str, hint: str) -> Any:
    if not isinstance(value, Result) or value.kind != kind:
        raise ZudilinError(f"expected {record_name(kind)}, as {hint}, not {describe_entry(value)}")
    return value.live if isinstance(value, Stated) else value


def as_recurrence(value: object) -> Recurrence:
    record: Recurrence = _live(value, "recurrence", "SumRec and Recurrence give and R:-A, R:-B and R:-C are")
    return record


def as_any_limit(value: object) -> Limit:
    record: Limit = _live(value, "limit", "AperyLimit and RecLimit give")
    return record


def as_limit(value: object) -> Limit:
    """One without parameters."""
    record = as_any_limit(value)
    record.require_numbers()
    return record


def summation_of(record: Result) -> Summation | None:
    return record.summation if isinstance(record, (Stated, Limit, Recurrence)) else None
