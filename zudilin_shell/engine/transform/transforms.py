"""Proved recurrences for the Taylor coefficients of a sum's t-transform."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cache, cached_property
from typing import Any

from ..algebra.rational import Scalar, past_roots
from ..limits.ratio_limits import RatioLimit
from ..limits.sources import Candidate, Source
from ..sequences.recurrences import RecurrentSequence, settle
from ..summation.boundary_terms import BoundarySequence, boundary_sequence
from ..summation.sum_recurrences import SumProof
from .definition import TransformedSum
from .gamma_formula import gamma_formula
from .peak import Peak, find_peak


@dataclass(frozen=True)
class Transform(Source):
    """A(n) = [t^r] of the transformed sum, and C = B's operator applied to A.

    `boundary` is the telescoper applied to A.
    """

    proof: SumProof
    r: int
    A: RecurrentSequence
    C: RecurrentSequence
    boundary: BoundarySequence

    @property
    def limit(self) -> RatioLimit:
        return RatioLimit(self.A, self.proof.recurrence, self.C, self)

    @cached_property
    def peak(self) -> Peak:
        return find_peak(self.proof.summand, self.proof.span)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def formulas(self) -> Iterator[Candidate]:
        alpha = self.peak.alpha
        if alpha is not None:
            for piece in self.proof.transform_pieces:
                yield Candidate(gamma_formula(piece.term, self.r, float(alpha.ball(53))))

    def reduces_to_sum(self) -> bool:
        """Whether the transformed sum is B at t = 0, as far as some terms show.

        It need not be where the top of a binomial changes sign within the range.
        """
        proof = self.proof
        if proof.pieces == proof.transform_pieces:
            return True
        first, at_zero = proof.recurrence.start, TransformedSum(proof.summand, proof.span, 0)
        terms = proof.recurrence.terms(first, max(first, proof.since) + 12)
        return all(at_zero(n) == term for n, term in enumerate(terms, first))


def prove_transform(proof: SumProof, r: int) -> Transform:
    operator, start = proof.recurrence.operator, proof.recurrence.start
    a_term = cache(TransformedSum(proof.summand, proof.span, r))
    boundary = boundary_sequence(proof.telescoper, proof.transform_pieces, r, proof.since)
    right_side = boundary.transformed(proof.outer, proof.scale)
    right_operator = right_side.annihilator()
    a_operator, scale = right_operator.after(proof.outer.after(proof.telescoper.operator)[0])
    a_since = past_roots(scale.den, right_side.since)
    A = settle(a_operator, a_since, start, a_term)
    if operator.order == 0:  # B is 0 from some n on, so its operator is 1 and C is A.
        return Transform(proof, r, A, A, boundary)

    def c_term(n: int) -> Scalar:
        return operator.apply(n, [a_term(n + i) for i in range(operator.order + 1)])

    return Transform(proof, r, A, settle(right_operator, right_side.since, start, c_term), boundary)
