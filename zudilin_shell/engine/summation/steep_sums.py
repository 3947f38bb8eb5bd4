"""The telescoper of a sum with steep slopes, by unit steps as in a matrix field, and without its large certificate.

Each T(n+i, k) is a polynomial in k times one term H, and is reached from H by steps that move one factorial by 1. At
every step on the way, sum_k (up - down) H = 0 for H(k+1)/H(k) = up(k)/down(k+1). So the polynomial never needs more
than a few coefficients. Where two factorials end the sum by themselves, no boundary term arises.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import coefficient, degree, in_ring, past_roots, shift
from ..algebra.rational_functions import Ratio
from ..algebra.rings import K, N, Poly, variable, without
from ..sequences.operators import Operator
from .pieces import Piece
from .ranges import Cutter, Span
from .reduction import located_factors
from .summands import Linear, Term, rising_factors

_STEEP = 12
"""The sum of the multiples of n from which this is faster than reduction."""
_LEAST_SLOPE = 3


class _NoUnitStepsError(Exception):
    """A power of k cannot be reduced on the way."""


class _Steps:
    """A term is given by the arguments of its factorials, each of which has the power 1 or -1."""

    def __init__(self, term: Term) -> None:
        self._term, self._ring, self._k = term, term.ring, variable(term.ring, K)
        copies = [(x, 1 if e > 0 else -1) for x, e in term.factorials if x.b for _ in range(abs(e))]
        self.arguments, self.signs = [x for x, _ in copies], [sign for _, sign in copies]
        up, down = self._sides(self.arguments)
        self._size = max(degree(up, K), degree(down, K))
        self.rank = self._size - (degree(up - down, K) < self._size)
        self.base = [x + sign * min(0, sign * x.a * self.rank) for x, sign in copies]

    def _sides(self, arguments: Sequence[Linear]) -> tuple[Poly, Poly]:
        up, down = self._term.x.num, self._term.x.den
        for x, sign in zip(arguments, self.signs, strict=True):
            for factor, power in rising_factors(x.polynomial(self._ring) + 1, x.b, sign):
                up, down = (up * factor, down) if power > 0 else (up, down * (factor - x.b))
        return up, down

    def coordinates(self, weight: Poly, arguments: Sequence[Linear]) -> tuple[Poly, Poly]:
        """(w, s) such that s times the sum of weight * that term is the sum of w * H."""
        state = list(arguments)
        weight, scale = self._reduced(weight, weight**0, state)
        for i, sign in enumerate(self.signs):
            while state[i] != self.base[i]:
                factor = (state[i] + (sign < 0)).polynomial(self._ring)
                state[i] -= sign
                weight, scale = self._reduced(weight * factor, scale, state)
        return weight, scale

    def _reduced(self, weight: Poly, scale: Poly, state: Sequence[Linear]) -> tuple[Poly, Poly]:
        up, down = self._sides(state)
        while weight and (top := degree(weight, K)) >= self.rank:
            image = up * (self._k + 1) ** (top - self.rank) - down * self._k ** (top - self.rank)
            if not (lead := coefficient(image, K, top)):
                raise _NoUnitStepsError
            weight, scale = weight * lead - coefficient(weight, K, top) * image, scale * lead
        return weight, scale

    def null_vectors(self) -> list[Poly]:
        """A balanced sum has one more relation, at the step where up - down loses a further degree."""
        up, down = self._sides(self.base)
        steps = Ratio.of(coefficient(down - up, K, self._size - 1), coefficient(up, K, self._size) or up).as_number()
        if self.rank == self._size or steps is None or steps.q != 1 or steps < 0:
            return []
        state = [self.base[0] + self.signs[0] * int(steps.p), *self.base[1:]]
        up, down = self._sides(state)
        return list(filter(None, [self.coordinates(up - down, state)[0]]))


def steep_telescoper(piece: Piece, cutter: Cutter) -> Operator | None:
    """It annihilates the sum for n >= cutter.since, which it moves. None for a sum that is better left to reduction.

    >>> from .examples import RING, ZERO_TO_N
    >>> from flint import fmpq
    >>> one = Ratio.constant(1, RING)
    >>> term = Term(one, one, one, ((Linear(0, 1), -1), (Linear(12, -1), -1), (Linear(12), 1)))  # binomial(12n, k)
    >>> print(steep_telescoper(Piece(term, Span(ZERO_TO_N.low, ZERO_TO_N.high * 12)), Cutter(0)))
    N + (-4096)
    """
    term = piece.term
    slopes = [abs(x.a) for x, e in term.factorials if x.b for _ in range(abs(e))]
    if sum(slopes) < _STEEP or max(slopes) < _LEAST_SLOPE or degree(term.rational.den, K) > 0:
        return None
    steps, local = _Steps(term), Cutter(cutter.since)
    if _shares_an_orbit(term) or not _ends_by_itself(steps, piece.span, local):
        return None
    try:
        operator, factor = Operator.normalised(_relation(term, steps))
    except _NoUnitStepsError:
        return None
    cutter.since = past_roots(factor.den * in_ring(term.rational.den, factor.ring), N, local.since)
    return operator


def _shares_an_orbit(term: Term) -> bool:
    """The first relation would then not be the least telescoper."""
    orbits: dict[bool, set[str]] = {True: set(), False: set()}
    for x, e in term.factorials:
        for factor, power in rising_factors(x.polynomial(term.ring) + 1, x.b, e):
            orbits[power > 0] |= {orbit for _, _, orbit, _ in located_factors(factor, K)}
    return not orbits[True].isdisjoint(orbits[False])


def _ends_by_itself(steps: _Steps, span: Span, cutter: Cutter) -> bool:
    """Whether the term is 0 outside the span, and H is finite wherever the same factorials do not make it 0."""
    ends: list[Linear] = []
    for outside in (Span(span.low + -1, span.low + -1), Span(span.high + 1, span.high + 1)):
        direction = -1 if ends else 1
        places = (i for i, x in enumerate(steps.arguments) if steps.signs[i] < 0 < x.b * direction and x.is_integral)
        if (place := next((i for i in places if cutter.where(outside, steps.arguments[i]) is None), None)) is None:
            return False
        ends.append(steps.base[place])
    margin = 1 + steps.rank * max(abs(x.a) for x in steps.arguments)
    support = cutter.where(Span(span.low + -margin, span.high + margin), *ends)
    tops = (x for x, sign in zip(steps.base, steps.signs, strict=True) if sign > 0 and x.is_integral)
    return all(cutter.where(support, -x - 1) is None for x in tops)


def _relation(term: Term, steps: _Steps) -> list[Ratio]:
    ring = without(term.ring, K)
    outer = replace(term, factorials=tuple((x, e) for x, e in term.factorials if not x.b)).quotient(N)
    polys, weights = steps.null_vectors(), list[Ratio]()
    for i in range(steps.rank + 1):
        poly, scale = steps.coordinates(shift(term.rational.num, N, i), [x + x.a * i for x in steps.arguments])
        growth = math.prod((outer.shifted(N, j) for j in range(i)), start=outer**0)
        polys.append(poly)
        weights.append(scale * shift(term.rational.den, N, i) / growth)
        vectors = [[Ratio.of(coefficient(each, K, j)) for j in range(max(1, steps.rank))] for each in polys]
        if (relation := find_dependency(vectors)) is not None:
            break
    assert relation is not None
    return [(weight * p).in_ring(ring) for weight, p in zip(weights, relation[-len(weights) :], strict=True)]
