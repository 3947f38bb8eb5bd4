"""What the theorems on peaks say about the limit of a transform."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import ZudilinError
from ..limits.sources import ProvedLimit, Source
from ..sequences.recurrences import RecurrentSequence
from ..summation.direct_sums import direct_sum
from ..summation.pieces import refuse_poles
from ..summation.ranges import Cutter, Span
from ..summation.summands import Summand
from .definition import TransformedSum
from .end_peaks import end_peak
from .gamma_formula import gamma_formula
from .hypotheses import HypothesisCheck, check_hypotheses

_FURTHER_TERMS = 5


def limit_by_peaks(summand: Summand, span: Span, check: HypothesisCheck, r: int) -> ProvedLimit | None:
    if (product := check.product) is not None:
        form = gamma_formula(product, r)
        if check.peaks_lie_inside(span):
            return ProvedLimit(
                form.ball, form, "exponential", None if check.peaks[0].steepness else check.peaks[0].base
            )
        is_slow = r and check.is_half_bell(span) and not gamma_formula(product, r - 1).ball(256).contains(0)
        return ProvedLimit(form.ball, form, "slow" if is_slow else None)
    if (end := end_peak(summand, span, check, r)) is None:
        return None
    closed = end.closed_form
    return ProvedLimit(end.ball if closed is None else closed.ball, closed, "slow" if end.is_slow() else None)


@dataclass(frozen=True)
class StatedTransform(Source):
    """A and B of a record that was read back. They are taken for those of its sum only if their first terms are."""

    summand: Summand
    span: Span
    r: int
    A: RecurrentSequence
    B: RecurrentSequence

    def proved_limit(self) -> ProvedLimit | None:
        summand, span = self.summand, self.span
        sums = (self.A, TransformedSum(summand, span, self.r)), (self.B, lambda n: direct_sum(summand, span, n))
        try:
            refuse_poles(summand, span, self.B.start, Cutter(max(self.B.start, 0)))
            for sequence, term in sums:
                terms = sequence.terms(sequence.start, sequence.start + len(sequence.initial) + _FURTHER_TERMS)
                if any(term(n) != value for n, value in enumerate(terms, sequence.start)):
                    return None
        except ZudilinError:
            return None
        return limit_by_peaks(summand, span, check_hypotheses(summand, span), self.r)
