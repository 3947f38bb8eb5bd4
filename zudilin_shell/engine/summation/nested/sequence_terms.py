"""Sums that depend on one index alone, as the terms of a sequence that has a proved recurrence."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from ...algebra.polynomials import past_roots
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Ring
from ...sequences.closure import unrolled
from ...sequences.recurrences import RecurrentSequence
from .affine import Affine
from .chambers import Chamber


class InnerSequence:
    """It is taken to be 0 before its start."""

    def __init__(self, sequence: RecurrentSequence) -> None:
        self.start, self._term = sequence.start, unrolled(sequence)
        self._operator = operator = sequence.operator.without_right_shift()
        since = sequence.regular_from + sequence.operator.order - operator.order
        self._reversible_from = past_roots(operator.coefficients[0], N, since)
        self._windows: dict[Affine, list[SequenceTerm]] = {}
        self._weights = dict(zip(range(operator.order + 1), operator.remainders(), strict=False))

    def value(self, at: int, ring: Ring) -> Ratio:
        value = self._term(at) if at >= self.start else fmpq(0)
        return value.in_ring(ring) if isinstance(value, Ratio) else Ratio.constant(value, ring)

    def in_window(self, argument: Affine, ring: Ring, chamber: Chamber) -> dict[SequenceTerm, Ratio]:
        """The term at y + c as a combination of those at y, y + 1, ..., where y has no constant.

        >>> from ...sequences.examples import solution
        >>> from ...sequences.operators import index_and_shift
        >>> n, shift = index_and_shift()
        >>> factorial, chamber = InnerSequence(solution(shift - n - 1, 1)), Chamber()
        >>> print(*factorial.in_window(Affine.name("n") - 2, n.context(), chamber).values(), chamber.since, sep=";  ")
        (1)/(n^2 - n);  2
        """
        y, c = argument.moving, int(argument.c)
        if not chamber.decide(argument - self.start):
            return {}
        chamber.decide(y + min(c, 0) - self._reversible_from)
        window = self._windows.setdefault(y, [SequenceTerm(self, y + i) for i in range(self._operator.order)])
        pairs = zip(window, self._weights_at(c), strict=True) if window else ()
        return {term: weight.substituted({N: y.polynomial(ring)}) for term, weight in pairs if weight}

    def _weights_at(self, c: int) -> list[Ratio]:
        known, (lowest, *others) = self._weights, self._operator.coefficients
        for i in range(max(known), c):
            known[i + 1] = self._operator.next_remainder(known[i])
        for i in range(min(known) - 1, c - 1, -1):
            steps = [Ratio.of(-poly, lowest).shifted(N, i) for poly in others]
            later = zip(*(known[i + j + 1] for j in range(len(steps))), strict=True)
            known[i] = [sum(map(Ratio.__mul__, steps, column), steps[0] * 0) for column in later]
        return known[c]


@dataclass(frozen=True, eq=False)
class SequenceTerm:
    sequence: InnerSequence
    argument: Affine

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(self.argument.names)

    @property
    def may_be_infinite(self) -> bool:
        return False
