"""Read a sum of hypergeometric terms in one name: the term of a series, or the right side of a recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from ...engine.limits.given_limits import series_limit
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.negative_binomials import first_disagreement
from ...engine.summation.term_sequences import ONE_TERM, term_sequence
from ...errors import ZudilinError
from ...notes import note
from ..balls.numerics import is_constant, real_constant
from ..checks.typed_terms import require_as_typed
from ..expressions.printing import describe
from .domains import IndexDomain
from .factors import AbsentIndex
from .roots import with_roots_taken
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


def read_series(term: sp.Expr, k: sp.Symbol, first: int) -> tuple[RatioLimit, sp.Expr]:
    """The limit of the partial sums from k = first on, and the constant factor that they leave out."""
    read = read_term(with_roots_taken(term, IndexDomain.starting(k, first)), k, "the term", drop_constant=True)
    if stray := [*read.variables.parameters, *([] if is_constant(read.dropped) else [read.dropped])]:
        raise ZudilinError(
            f"the term may hold only {k}, fractions and one constant factor, and it holds {describe(stray[0])}"
        )
    ratio = series_limit(replace(read, formula=term / read.dropped).sequence(first))
    return ratio, read.dropped if read.dropped == 1 else real_constant(read.dropped, "the constant factor")
