"""The record of a recurrence."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import sympy as sp
from flint import fmpq

from ...engine.algebra.rings import N, names_of, variable
from ...engine.evidence import Evidence
from ...engine.limits.linear_forms import LinearForms
from ...engine.sequences.equality import renamed
from ...engine.sequences.least_operators import least_recurrence
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.sequences.term_sizes import collect_terms, may_end
from ...errors import ZudilinError
from ...notation.documents.blocks import Block, Grid, paragraph
from ...notation.shown import Shown
from ...sizes import require_bits, require_items
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.operator_text import coefficient_text, has_direct_text, operator_text
from ...symbolic.expressions.printing import describe, quantity_text
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from .. import inputs
from ..callers import public
from ..results import Entry, Result, cell, field
from .summations import Summation

MOST_SHOWN_VALUES = 12
_UNKNOWNS_AT_A_GLANCE = 120


class Recurrence(Result):
    """A sequence: `operator`, a polynomial in n and N, annihilates it for every n >= `valid_from`."""

    kind = "recurrence"
    operator: sp.Expr = field("operator")

    def __init__(
        self,
        sequence: RecurrentSequence,
        variables: Variables,
        shift: sp.Symbol,
        status: Evidence,
        summation: Summation | None = None,
        expression: sp.Expr | None = None,
        forms: LinearForms | None = None,
        origin: Mapping[str, Entry] | None = None,
    ) -> None:
        """`expression` is the formula in n that Rec was given, and `forms` is what else that found out.

        `origin` has the fields that tell of a sum, which are those of `summation` if there is one.
        """
        self.origin = dict(origin or (summation.entries if summation else {}))
        self.sequence, self.variables, self.shift = sequence, variables, shift
        self.status, self.summation, self.expression, self.forms = status, summation, expression, forms

    @property
    def formulas(self) -> list[sp.Expr]:
        """What it was derived from, if anything."""
        summands = [to_sympy(self.summation.formula)] if self.summation else []
        return summands if self.expression is None else [self.expression]

    def sequence_in(self, variables: Variables) -> RecurrentSequence:
        """In the ring of other variables, which cover its parameters."""
        names, own = {symbol: name for name, symbol in variables.symbols.items()}, self.variables.symbols
        ring = self.sequence.operator.ring
        return renamed(
            self.sequence, {x: variable(variables.ring, x if x == N else names[own[x]]) for x in names_of(ring)}
        )

    @property
    def start(self) -> int:
        return self.sequence.start

    @property
    def valid_from(self) -> int:
        return self.sequence.valid_from

    @property
    @public
    def initial(self) -> list[sp.Expr]:
        return list(self.entry("initial"))

    @public
    def terms(self, first: int, last: int) -> list[Quantity]:
        """The terms for n = first..last, both included."""
        return self.run(first, last)

    def run(self, first: object, last: object) -> list[Quantity]:
        low, high, sequence = inputs.integer(first, "an index"), inputs.integer(last, "an index"), self.sequence
        require_items(high - low)
        # Cancellation shrinks terms, so only work that is far past the limit is refused.
        require_bits((high - sequence.start) * max(1, sequence.operator.degree * high.bit_length() / 8))
        begin, terms = sequence.run_up_to(low, high)
        ending = may_end(sequence.operator.coefficients, begin, high)
        return [self.variables.value(term) for term in collect_terms(terms, low - begin, high - low + 1, ending=ending)]

    @property
    def fields(self) -> tuple[str, ...]:
        return (
            "operator",
            "start",
            "initial",
            "valid_from",
            "variables",
            *self.origin,
            *(() if self.expression is None else ("expression",)),
        )

    @cached_property
    def _operator(self) -> Quantity:
        return self.variables.operator(self.sequence.operator, self.shift)

    @property
    def _has_direct_text(self) -> bool:
        return has_direct_text(self.sequence.operator, self.variables, self.shift)

    def text(self, name: str) -> str | None:
        return self._operator_text if name == "operator" and self._has_direct_text else None

    @cached_property
    def _operator_text(self) -> str:
        return operator_text(self.sequence.operator, self.variables)

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        match name:
            case "operator":
                return self._operator
            case "start" | "valid_from":
                return fmpq(getattr(self.sequence, name))
            case "initial":
                return tuple(map(self.variables.value, self.sequence.initial))
            case "variables":
                return self.variables.n, self.shift
            case "expression" if self.expression is not None:
                return from_sympy(self.expression)
        return self.origin[name]

    def label(self, name: str) -> Evidence:
        return self.status if name in ("operator", "initial", "valid_from") else Evidence.OPEN

    def claim(self, name: str, *, same_as_b: bool = False) -> str:
        """The words above the table of coefficients."""
        n = quantity_text(self.variables.n)
        since = f"for {n} >= {self.valid_from}"
        if self.sequence.operator.order == 0:
            return f"{name}({n}) = 0 {since}"
        return f"the recurrence of B, {since}" if same_as_b else f"these terms add up to 0 {since}"

    @cached_property
    def _least_order(self) -> int:
        """By a search that is short enough for a table. Only a sum's telescoper is looked at."""
        sequence = self.sequence
        if self.summation is None or sequence.operator.order < 2:
            return sequence.operator.order
        try:
            return least_recurrence(sequence, _UNKNOWNS_AT_A_GLANCE).operator.order
        except ZudilinError:  # The smaller operator needs too many initial values.
            return sequence.operator.order

    def remark(self, name: str) -> str:
        """What a table adds where a smaller operator is known."""
        if self._least_order == self.sequence.operator.order:
            return ""
        call = "Minimal" if name == "u" else f"Minimal of the field {name}"
        return f"{name} also satisfies a recurrence of order {self._least_order}, which {call} gives"

    def coefficients(self) -> list[tuple[int, Quantity]]:
        """Each shift with its factored coefficient, the highest first."""
        polys = reversed(list(enumerate(self.sequence.operator.coefficients)))
        return [(shift, from_sympy(self.variables.factored_apart(poly))) for shift, poly in polys]

    def coefficient_texts(self) -> list[tuple[int, str]]:
        """The same in Maple notation."""
        if not self._has_direct_text:
            return [(shift, quantity_text(coefficient)) for shift, coefficient in self.coefficients()]
        operator = self.sequence.operator
        return [(shift, coefficient_text(operator, shift, self.variables)) for shift in range(operator.order, -1, -1)]

    def first_values(self) -> list[tuple[int, Quantity]]:
        return list(enumerate(map(self.variables.value, self.sequence.initial[:MOST_SHOWN_VALUES]), self.start))

    def blocks(self) -> Iterator[Block]:
        yield from self.summation.blocks() if self.summation else ()
        if self.expression is not None:
            yield paragraph(Shown(sp.Function("u")(self.variables.n)), " = ", Shown(self.entry("expression")))
        yield from self.named_blocks("u")

    def named_blocks(self, name: str, *, same_as_b: bool = False) -> Iterator[Block]:
        u = sp.Function(name)
        yield paragraph(f"{self.claim(name, same_as_b=same_as_b)} ({self.status.value})", lead=f"{name}:")
        if self.sequence.operator.order and not same_as_b:
            rows = ((Shown(u(self.variables.n + i)), cell(coefficient)) for i, coefficient in self.coefficients())
            yield Grid(("term", "coefficient"), tuple(rows), "l")
        values = [part for n, value in self.first_values() for part in (", ", Shown(u(n)), " = ", cell(value))]
        if values:
            yield paragraph(*values[1:], ", ..." * (len(self.sequence.initial) > MOST_SHOWN_VALUES))
        if remark := self.remark(name):
            yield paragraph(remark)

    def __repr__(self) -> str:
        return f"<Recurrence {describe(self.entry('operator'))}>"
