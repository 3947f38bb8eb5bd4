"""What all parts of one sequence share."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from flint import fmpq

from ....engine.algebra.rings import N, Ring
from ....engine.sequences.closure import constant_sequence
from ....engine.sequences.recurrences import RecurrentSequence
from ....engine.summation.negative_binomials import first_disagreement
from ....engine.summation.term_sequences import ONE_TERM, term_sequence
from ....notes import note
from ....symbolic.calculus.substitution import substitute
from ....symbolic.expressions.conversion import to_sympy
from ....symbolic.expressions.printing import describe
from ....symbolic.expressions.variables import Variables
from ....symbolic.numbers import DEFAULT_DIGITS
from ....symbolic.reading.factors import AbsentIndex
from ....symbolic.reading.summands import summands_by_constant
from .combinations import Combination


@dataclass(frozen=True)
class Setting:
    """The sequence is in n from `start` on, and may hold the `parameters`."""

    n: sp.Symbol
    start: int
    parameters: tuple[sp.Symbol, ...]

    @property
    def variables(self) -> Variables:
        return Variables(((N, self.n),), self.parameters)

    @property
    def ring(self) -> Ring:
        return self.variables.ring

    def at(self, expression: sp.Expr, n: int) -> sp.Expr:
        return to_sympy(substitute(expression, {self.n: fmpq(n)}, DEFAULT_DIGITS))

    def constant(self, value: sp.Expr) -> Combination:
        return Combination.of([(value, constant_sequence(fmpq(1), self.ring, self.start))])

    def hypergeometric(self, expression: sp.Expr) -> Combination:
        """A sum of hypergeometric terms in n."""
        if not expression.free_symbols:
            return self.constant(expression)
        parts = summands_by_constant(expression, self.n, AbsentIndex("the sequence"), self.parameters)
        ring, index = Variables((("k", sp.Dummy()), (N, self.n)), self.parameters).ring, describe(self.n)
        sequences: list[tuple[sp.Expr, RecurrentSequence]] = []
        for constant, summand in parts.items():
            sequences.append((constant, term_sequence(summand, ring, self.start, "the sequence", index)))
            if point := first_disagreement(summand, ONE_TERM, self.start):
                note(point.words(f"{index} = {point.n}"))
        return Combination.of(sequences)
