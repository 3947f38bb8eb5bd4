"""Zeilberger's algorithm, and proved recurrences for sums."""

from __future__ import annotations

from ...engine.evidence import Evidence, NoProofError
from ...engine.summation import telescoping
from ...engine.summation.denominators import refuse_large_denominators
from ...notation.reader import Equation
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.numbers import Quantity
from ...symbolic.reading.summands import read_summand
from .. import inputs
from ..inputs import Formula, Interval, Name
from .parameters import note_parameters, without_shift
from .records import Recurrence
from .summations import read_summation, written_sum


def zeilberger(summand: Formula, *, n: Name = "n", k: Name = "k", shift: Name = "N") -> tuple[Quantity, Quantity]:
    """zeil: the telescoper of least order, and its certificate."""
    n, k, shift = inputs.symbols(n=n, k=k, N=shift)
    formula = without_shift(summand, shift)
    read = read_summand(formula, n, k)
    note_parameters(read.variables, formula)
    refuse_large_denominators(read.summand)
    operator, certificate = telescoping.zeilberger(read.summand, read.variables.ring)
    return read.variables.operator(operator, shift), from_sympy(read.variables.factored(certificate))


def sum_recurrence(
    summand: Formula,
    *,
    low: Formula = 0,
    high: Formula | None = None,
    start: int = 0,
    n: Name = "n",
    k: Name = "k",
    shift: Name = "N",
) -> Recurrence:
    """SumRec: the sum over k = low..high, which is 0..n unless they are given. The summand may hold parameters."""
    n, k, shift = inputs.symbols(n=n, k=k, N=shift)
    first = inputs.integer(start, "start", -1000, 1000)
    formula = without_shift(summand, shift)
    try:
        summation = read_summation(formula, n, k, low, high, first)
    except NoProofError:
        from .formulas import sequence_recurrence  # It loads a hundred modules that a plain sum does without.

        limits = Interval(inputs.quantity(low), n if high is None else inputs.quantity(high))
        found = sequence_recurrence(written_sum(formula, k, limits), start=first, n=n, shift=shift)
        found.origin.update(summand=from_sympy(formula), range=Equation(k, limits))
        return found
    note_parameters(summation.variables, formula)
    sequence = summation.sequence(first)
    summation.require_as_typed(sequence)
    summation.note_negative_binomials(first)
    return Recurrence(sequence, summation.variables, shift, Evidence.PROVED, summation)
