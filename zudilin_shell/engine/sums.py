"""Proved recurrences for a sum, and for the Taylor coefficients of its t-transform."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from .boundary import BoundarySequence, boundary_sequence
from .denominators import refuse_large_denominators
from .direct import TransformedSum, direct_sum
from .operators import Operator
from .pieces import Piece, pieces_of_sum, pieces_of_transform, refuse_poles
from .ranges import Cutter, Span
from .rational import Ratio, Ring, Scalar, past_roots
from .recurrence import Recurrence, settle
from .summand import Summand
from .telescoping import Telescoper, telescope


@dataclass(frozen=True)
class SumProof:
    """A sum's recurrence with its derivation, which serves the t-transform for every r.

    The operator is `scale` times `outer` times the telescoper; `outer` kills the boundary terms.
    """

    summand: Summand
    span: Span
    recurrence: Recurrence
    pieces: tuple[Piece, ...]
    transform_pieces: tuple[Piece, ...]
    since: int
    telescoper: Telescoper
    outer: Operator
    scale: Ratio


def prove_sum(summand: Summand, span: Span, ring: Ring, start: int = 0, *, transformed: bool = False) -> SumProof:
    """The recurrence of the sum. With `transformed`, its telescoper serves the t-transform too."""
    cutter = Cutter(max(start, 0))
    refuse_poles(summand, span, start, cutter)
    pieces = pieces_of_sum(summand, span, cutter)
    others = pieces_of_transform(summand, span, cutter) if transformed else []
    terms = [piece.term for piece in pieces + others]
    refuse_large_denominators(summand, terms)
    telescoper = telescope(terms, ring)
    since = cutter.since
    for term, certificate in telescoper.certificates.items():
        since = past_roots(certificate.den, past_roots(term.rational.den, since))
    boundary = boundary_sequence(telescoper, pieces, 0, since)
    outer = boundary.annihilator()
    operator, scale = outer.after(telescoper.operator)
    recurrence = settle(operator, past_roots(scale.den, boundary.since), start, lambda n: direct_sum(summand, span, n))
    return SumProof(summand, span, recurrence, tuple(pieces), tuple(others), since, telescoper, outer, scale)


@dataclass(frozen=True)
class Transform:
    """A(n) = [t^r] of the transformed sum, and C = B's operator applied to A.

    `boundary` is the telescoper applied to A.
    """

    proof: SumProof
    r: int
    A: Recurrence
    C: Recurrence
    boundary: BoundarySequence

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
