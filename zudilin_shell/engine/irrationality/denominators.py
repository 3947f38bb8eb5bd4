"""D(n), the least positive fraction that makes A(n) and B(n) integers, exactly and far out."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import reduce

from flint import fmpq, fmpq_mat, fmpz

from ..limits.ratio_limits import RatioLimit
from ..sequences.binary_splitting import Stepper
from ..sequences.recurrences import RecurrentSequence, numbers
from .laws import NoLawError

_MOST_WORK = 4 * 10**10
_BLOCK = 16


def exact_denominators(limit: RatioLimit, indices: Iterable[int]) -> dict[int, fmpq]:
    """For each of the indices at which A or B is not 0.

    >>> from ..sequences.examples import delannoy, solution
    >>> A, B = solution(delannoy(), 0, 1), solution(delannoy(), 1, 3)
    >>> exact_denominators(RatioLimit(A, B, solution(delannoy() ** 0)), [1, 3, 7])
    {1: 1, 3: 6, 7: 140}
    """
    points = sorted(set(indices))
    A, B = limit.A, limit.B
    is_joint = (A.operator, A.start, len(A.initial)) == (B.operator, B.start, len(B.initial))
    if is_joint and A.operator.is_steep and A.operator.order:
        return dict(_by_blocks(A, B, points))
    terms = zip(points, _terms_at(limit.A, points), _terms_at(limit.B, points), strict=True)
    return {n: 1 / a.gcd(b) for n, a, b in terms if a or b}


def _by_blocks(A: RecurrentSequence, B: RecurrentSequence, points: list[int]) -> Iterator[tuple[int, fmpq]]:
    """Both windows at once, as a fraction times coprime integers. A block cancels before it meets the long numbers."""
    stepper, order, work = Stepper(A.operator), A.operator.order, 0
    a, b = numbers(A.initial), numbers(B.initial)
    state, below = fmpq_mat([a[-order:], b[-order:]]).transpose().numer_denom()
    n, scale = A.start + len(a) - order, fmpq(1, below)
    for point in points:
        while n < point:
            stop = min(point, n + _BLOCK)
            block, lead = stepper.reduced(n, stop, stop - n)
            state = block * state
            # Any common factor will do, and nearly all of it is in the leads and trails of this block.
            common = reduce(fmpz.gcd, state.entries(), lead * _trail(A, n, stop)) or fmpz(1)
            state, scale, n = state / common, scale * fmpq(common, lead), stop
            if (work := work + 8 * order * (state[0, 1].bit_length() + scale.height_bits())) > _MOST_WORK:
                raise NoLawError(f"the terms are too long to be followed to n = {points[-1]:,}")
        if content := a[point - A.start].gcd(b[point - A.start]) if point < n else scale * state[0, 0].gcd(state[0, 1]):
            yield point, 1 / content


def _trail(sequence: RecurrentSequence, first: int, last: int) -> fmpz:
    return math.prod(map(sequence.operator.dense[0], range(first, last)), start=fmpz(1))


def _terms_at(sequence: RecurrentSequence, points: list[int]) -> Iterator[fmpq]:
    """The window is kept as a fraction times coprime integers, so that a step needs no gcd of two long numbers."""
    order, initial = sequence.operator.order, numbers(sequence.initial)
    n, work = sequence.start + len(initial) - order, 0
    scale = reduce(fmpq.gcd, initial[n - sequence.start :], fmpq(0))
    window = [(term / scale).p for term in initial[n - sequence.start :]] if scale else []
    for point in points:
        while n < point and any(window):
            *weights, lead = (poly(n) for poly in sequence.operator.dense)
            following = -sum((weight * term for weight, term in zip(weights, window, strict=True)), fmpz(0))
            window = [*(lead * term for term in window[1:]), following]
            common = reduce(fmpz.gcd, reversed(window), lead * weights[0]) or fmpz(1)
            window, scale, n = [term // common for term in window], scale * fmpq(common, lead), n + 1
            if (work := work + (order + 1) * following.bit_length() + scale.height_bits()) > _MOST_WORK:
                raise NoLawError(f"the terms are too long to be followed to n = {points[-1]:,}")
        yield initial[point - sequence.start] if point < n else scale * window[0] if window else fmpq(0)
