"""Proved recurrences for a sum."""

from __future__ import annotations

from dataclasses import dataclass

from ...steps import step
from ..algebra.polynomials import past_roots
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Ring
from ..sequences.operators import Operator
from ..sequences.recurrences import RecurrentSequence, settle
from .boundary_terms import boundary_sequence
from .denominators import refuse_large_denominators
from .direct_sums import direct_sum
from .pieces import Piece, pieces_of_sum, pieces_of_transform, refuse_poles
from .ranges import Cutter, Span
from .steep_sums import steep_telescoper
from .summands import Summand
from .telescoping import Telescoper, telescope


@dataclass(frozen=True)
class SumProof:
    """A sum's recurrence with its derivation, which serves the t-transform for every r.

    The operator is `scale` times `outer` times the telescoper; `outer` kills the boundary terms.
    """

    summand: Summand
    span: Span
    recurrence: RecurrentSequence
    pieces: tuple[Piece, ...]
    transform_pieces: tuple[Piece, ...]
    since: int
    telescoper: Telescoper
    outer: Operator
    scale: Ratio


def sum_sequence(summand: Summand, span: Span, ring: Ring, start: int) -> RecurrentSequence:
    """As `prove_sum` gives it, but without the derivation, which a steep sum can do without."""
    pieces, cutter = _cut(summand, span, start)
    with step("Telescoping"):
        operator = steep_telescoper(pieces[0], cutter) if len(pieces) == 1 else None
    if operator is None:
        return _by_reduction(summand, span, ring, start, pieces, [], cutter).recurrence
    with step("Computing the initial values"):
        return settle(operator, cutter.since, start, lambda n: direct_sum(summand, span, n))


def prove_sum(summand: Summand, span: Span, ring: Ring, start: int = 0, *, transformed: bool = False) -> SumProof:
    """The recurrence of the sum. With `transformed`, its telescoper serves the t-transform too.

    >>> from .examples import RING, ZERO_TO_N, binomial_power
    >>> sums = prove_sum(binomial_power(2), ZERO_TO_N, RING).recurrence
    >>> print(sums.operator, sums.valid_from, sums.terms(0, 5), sep=";  ")
    (n + 1)*N + (-4*n - 2);  0;  [1, 2, 6, 20, 70, 252]
    """
    pieces, cutter = _cut(summand, span, start)
    others = pieces_of_transform(summand, span, cutter) if transformed else []
    return _by_reduction(summand, span, ring, start, pieces, others, cutter)


def _cut(summand: Summand, span: Span, start: int) -> tuple[list[Piece], Cutter]:
    cutter = Cutter(max(start, 0))
    refuse_poles(summand, span, start, cutter)
    return pieces_of_sum(summand, span, cutter), cutter


def _by_reduction(
    summand: Summand, span: Span, ring: Ring, start: int, pieces: list[Piece], others: list[Piece], cutter: Cutter
) -> SumProof:
    terms = [piece.term for piece in pieces + others]
    refuse_large_denominators(summand, terms)
    with step("Telescoping"):
        telescoper = telescope(terms, ring, leaves_far_poles=True)
    since = telescoper.regular_from(cutter.since)
    with step("Deriving the boundary terms"):
        boundary = boundary_sequence(telescoper, pieces, 0, since)
        outer = boundary.annihilator()
    operator, scale = (outer * telescoper.operator).primitive()
    holds_from = past_roots(scale.den, N, boundary.since)
    with step("Computing the initial values"):
        recurrence = settle(operator, holds_from, start, lambda n: direct_sum(summand, span, n))
    return SumProof(summand, span, recurrence, tuple(pieces), tuple(others), since, telescoper, outer, scale)
