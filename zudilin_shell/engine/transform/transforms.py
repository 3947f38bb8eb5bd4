"""Proved recurrences for the Taylor coefficients of a sum's t-transform."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cache, cached_property
from typing import Any

from flint import fmpq

from ..algebra.rational_functions import Scalar
from ..limits.ratio_limits import RatioLimit
from ..limits.sources import Candidate, ProvedLimit, Source
from ..sequences.driven_orbits import Forcing
from ..sequences.recurrences import RecurrentSequence, numbers, settle
from ..summation.boundary_terms import BoundarySequence, boundary_sequence
from ..summation.sum_recurrences import SumProof
from .far_sums import far_transform
from .gamma_formula import gamma_formula, gamma_product
from .hypotheses import HypothesisCheck, check_hypotheses
from .parametric_definition import transformed_sum
from .peak import Peak, find_peak
from .proved_limits import limit_by_peaks
from .right_sides import forcing_of

_CHEAP_OPERATOR = 40  # Below this order^2 * degree, A's recurrence reaches a far n sooner than the sum does.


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

    @cached_property
    def hypotheses(self) -> HypothesisCheck:
        return check_hypotheses(self.proof.summand, self.proof.span)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def formulas(self) -> Iterator[Candidate]:
        if (alpha := self.peak.alpha) is not None:
            for piece in self.proof.transform_pieces:
                yield Candidate(gamma_formula(gamma_product(piece.term, alpha), self.r))

    def proved_limit(self) -> ProvedLimit | None:
        return limit_by_peaks(self.proof.summand, self.proof.span, self.hypotheses, self.r)

    def far_terms(self, n: int) -> tuple[fmpq, fmpq] | None:
        proof = self.proof
        if self.A.operator.order**2 * self.A.operator.degree < _CHEAP_OPERATOR or n < proof.since:
            return None
        series = far_transform(proof.summand, proof.span, n, self.r)
        (b,) = series[:1] if proof.pieces == proof.transform_pieces else numbers([proof.recurrence.term(n)])
        return series[-1], b

    def forcing(self) -> Forcing:
        return forcing_of(self.boundary.transformed(self.proof.outer, self.proof.scale))

    def reduces_to_sum(self) -> bool:
        """Whether the transformed sum is B at t = 0, as far as some terms show.

        It need not be where the top of a binomial changes sign within the range.
        """
        proof = self.proof
        if proof.pieces == proof.transform_pieces:
            return True
        first, at_zero = proof.recurrence.start, transformed_sum(proof.summand, proof.span, 0)
        terms = proof.recurrence.terms(first, max(first, proof.since) + 12)
        return all(at_zero(n) == term for n, term in enumerate(terms, first))


def prove_transform(proof: SumProof, r: int) -> Transform:
    """For binomial(n,k)^3 and r = 2, A satisfies B's recurrence, and A/B tends to pi^2/2:

    >>> from ..summation.examples import RING, ZERO_TO_N, binomial_power
    >>> from ..summation.sum_recurrences import prove_sum
    >>> limit = prove_transform(prove_sum(binomial_power(3), ZERO_TO_N, RING, transformed=True), 2).limit
    >>> print(limit.A.terms(0, 3), limit.B.terms(0, 3), limit.miracle, limit.value(10))
    [0, 12, 48, 832/3] [1, 2, 10, 56] True 4.934802201
    """
    operator, start = proof.recurrence.operator, proof.recurrence.start
    a_term = cache(transformed_sum(proof.summand, proof.span, r))
    boundary = boundary_sequence(proof.telescoper, proof.transform_pieces, r, proof.since)
    right_side = boundary.transformed(proof.outer, proof.scale)
    right_operator = right_side.annihilator()
    sum_operator, _ = (proof.outer * proof.telescoper.operator).primitive()
    a_operator, a_since = right_operator.primitive_product(sum_operator, right_side.since)
    A = settle(a_operator, a_since, start, a_term)
    if operator.order == 0:  # B is 0 from some n on, so its operator is 1 and C is A.
        return Transform(proof, r, A, A, boundary)

    def c_term(n: int) -> Scalar:
        return operator.apply(n, [a_term(n + i) for i in range(operator.order + 1)])

    return Transform(proof, r, A, settle(right_operator, right_side.since, start, c_term), boundary)
