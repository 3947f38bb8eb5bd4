"""D(n), the least positive fraction that makes A(n) and B(n) integers, exactly and far out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import repeat

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from ..limits.ratio_limits import RatioLimit
from ..sequences.binary_splitting import Stepper, without_content
from ..sequences.recurrences import RecurrentSequence, numbers
from .laws import NoLawError

_MOST_WORK = 4 * 10**10
_BLOCK = 16
_DOUBLED_BLOCKS = 600


class Denominators:
    """Calls with ever later indices share their steps.

    >>> from ..sequences.examples import delannoy, solution
    >>> A, B = solution(delannoy(), 0, 1), solution(delannoy(), 1, 3)
    >>> Denominators(RatioLimit(A, B, solution(delannoy() ** 0))).at([1, 3, 7])
    {1: 1, 3: 6, 7: 140}
    """

    def __init__(self, limit: RatioLimit) -> None:
        self._A, self._B = A, B = limit.A, limit.B
        is_joint = (A.operator, A.start, len(A.initial)) == (B.operator, B.start, len(B.initial))
        self._windows = _JointWindows(A, B) if is_joint and A.operator.order else None

    def at(self, indices: Iterable[int]) -> dict[int, fmpq]:
        """For each of the indices at which A or B is not 0."""
        points = sorted(set(indices))
        if self._windows is None:
            contents = map(fmpq.gcd, _terms_at(self._A, points), _terms_at(self._B, points))
        else:
            contents = map(self._windows.content, points, repeat(max(points, default=0)))
        return {n: 1 / content for n, content in zip(points, contents, strict=True) if content}


class _JointWindows:
    """Both windows at once, as a fraction times coprime integers. A block cancels before it meets the long numbers."""

    def __init__(self, A: RecurrentSequence, B: RecurrentSequence) -> None:
        self._operator, self._stepper, self._start = A.operator, Stepper(A.operator), A.start
        self._a, self._b, order = numbers(A.initial), numbers(B.initial), A.operator.order
        state, below = fmpq_mat([self._a[-order:], self._b[-order:]]).transpose().numer_denom()
        self._first = A.start + len(self._a) - order
        self._reached = {self._first: (state, fmpq(1, below), 0)}

    def content(self, point: int, goal: int) -> fmpq:
        """The gcd of both terms."""
        if point < self._first:
            return self._a[point - self._start].gcd(self._b[point - self._start])
        n = max(each for each in self._reached if each <= point)
        state, scale, work = self._reached[n]
        while n < point:
            stop = min(point, n + _BLOCK * (1 + n // _DOUBLED_BLOCKS))
            block, lead = self._block(n, stop)
            state = block * state
            # Any common factor will do. Of coprime integers, the block makes none but a divisor of its determinant.
            common = reduce(fmpz.gcd, state.entries(), block.det()) or fmpz(1)
            work += (stop - n) * self._operator.order * (state[0, 1].bit_length() + scale.height_bits()) // 2
            state, scale, n = state / common, scale * fmpq(common, lead), stop
            if work > _MOST_WORK:
                raise NoLawError(f"the terms are too long to be followed to n = {goal:,}")
        self._reached[n] = state, scale, work
        return scale * state[0, 0].gcd(state[0, 1])

    def _block(self, first: int, last: int) -> tuple[fmpz_mat, fmpz]:
        if last - first <= _BLOCK:
            return self._stepper.reduced(first, last, last - first)
        (early, lead), (late, other) = self._block(first, (first + last) // 2), self._block((first + last) // 2, last)
        return without_content(late * early, lead * other)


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
