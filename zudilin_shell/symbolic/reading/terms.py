"""Read a sum of hypergeometric terms in one name: the term of a series, or the right side of a recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.negative_binomials import first_disagreement
from ...engine.summation.term_sequences import ONE_TERM, term_sequence
from ...notes import note
from ..checks.typed_terms import require_as_typed
from ..expressions.printing import describe
from .factors import AbsentIndex
from .summands import ReadSummand, read_summand


@dataclass(frozen=True)
class ReadTerm(ReadSummand):
    role: str
    formula: sp.Expr
    """Without the factor that was dropped."""

    def sequence(self, start: int) -> RecurrentSequence:
        index = describe(self.variables.n)
        found = term_sequence(self.summand, self.variables.ring, start, self.role, index)
        require_as_typed(self.formula, self.variables, found)
        if point := first_disagreement(self.summand, ONE_TERM, start):
            note(point.words(f"{index} = {point.n}"))
        return found


def read_term(
    expression: sp.Expr, n: sp.Symbol, role: str, others: Sequence[sp.Expr] = (), *, drop_constant: bool = False
) -> ReadTerm:
    """Its variables also cover `others`."""
    read = read_summand(expression, n, AbsentIndex(role), others, drop_constant=drop_constant)
    return ReadTerm(read.summand, read.variables, read.dropped, role, expression / read.dropped)
