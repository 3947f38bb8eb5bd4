"""A sum as a caller gave it, together with its reading."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp

from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.negative_binomials import first_disagreement
from ...engine.summation.pieces import poles_spelled
from ...engine.summation.ranges import Span
from ...engine.summation.sum_recurrences import SumProof, prove_sum, sum_sequence
from ...errors import ZudilinError
from ...notation.documents.blocks import Block, paragraph
from ...notation.reader import Equation
from ...notation.shown import Shown
from ...notes import note
from ...symbolic.checks.typed_terms import require_as_typed
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.inert import BoundForm, as_inert
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import Quantity
from ...symbolic.reading.domains import IndexDomain
from ...symbolic.reading.roots import with_roots_taken
from ...symbolic.reading.summands import ReadSummand, read_span, read_summand
from ..inputs import Interval, exact_expression, quantity


@dataclass(frozen=True)
class Summation(ReadSummand):
    """A sum, both as it was written and as the engine takes it."""

    formula: Quantity
    limits: Interval
    span: Span

    @property
    def entries(self) -> dict[str, Any]:
        """The fields by which a record tells that it came from this sum."""
        return {"summand": self.formula, "range": Equation(self.variables.k, self.limits)}

    def blocks(self, r: int | None = None) -> Iterator[Block]:
        written = sp.Sum(to_sympy(self.formula), (self.variables.k, *map(to_sympy, vars(self.limits).values())))
        yield paragraph(Shown(written), "" if r is None else f", with r = {r}")

    @property
    def written(self) -> sp.Expr:
        return written_sum(to_sympy(self.formula), self.variables.k, self.limits)

    def proof(self, start: int, *, transformed: bool = False) -> SumProof:
        with poles_spelled(describe(self.variables.n), describe(self.variables.k)):
            return prove_sum(self.summand, self.span, self.variables.ring, start, transformed=transformed)

    def sequence(self, start: int) -> RecurrentSequence:
        with poles_spelled(describe(self.variables.n), describe(self.variables.k)):
            return sum_sequence(self.summand, self.span, self.variables.ring, start)

    def require_as_typed(self, sequence: RecurrentSequence) -> None:
        require_as_typed(self.written, self.variables, sequence)

    def note_negative_binomials(self, start: int) -> None:
        if point := first_disagreement(self.summand, self.span, start):
            note(point.words(f"{self.variables.n} = {point.n}, {self.variables.k} = {point.k}"))


def written_sum(summand: sp.Expr, k: sp.Symbol, limits: Interval) -> sp.Expr:
    ends = tuple(exact_expression(end, "a limit of summation") for end in (limits.low, limits.high))
    return as_inert(BoundForm("Sum", summand, (k,), ends).written())


def read_summation(
    summand: object,
    n: sp.Symbol,
    k: sp.Symbol,
    low: object,
    high: object | None,
    start: int = 0,
    *,
    drop_constant: bool = False,
) -> Summation:
    """Without `high`, the range ends at n."""
    expression = exact_expression(summand, "the summand")
    limits = Interval(quantity(low), n if high is None else quantity(high))
    ends = [exact_expression(end, "a limit of summation") for end in (limits.low, limits.high)]
    domain = IndexDomain.starting(n, start).within(k, *ends)
    read = read_summand(with_roots_taken(expression, domain), n, k, drop_constant=drop_constant)
    formula = from_sympy(expression / read.dropped if drop_constant else expression)
    return Summation(read.summand, read.variables, read.dropped, formula, limits, read_span(ends[0], ends[1], n))


def read_numeric_summation(summand: object, n: sp.Symbol, k: sp.Symbol, low: object, high: object | None) -> Summation:
    """For a limit or a peak, which a constant factor does not change."""
    summation = read_summation(summand, n, k, low, high, drop_constant=True)
    if summation.variables.parameters:
        others = ", ".join(map(describe, summation.variables.parameters))
        raise ZudilinError(f"the summand may hold only {n}, {k} and fractions, and it holds {others}")
    return summation
