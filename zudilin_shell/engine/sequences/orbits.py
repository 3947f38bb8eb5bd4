"""Solutions of one operator, followed far out: exactly, or in balls at whatever precision it takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from ..algebra.polynomials import integer_roots
from ..constants.decimals import log2_of
from .binary_splitting import Stepper
from .operators import Operator

_MOST_PRECISION = 2**18
_SHORT_WAY = 256
_FARTHEST_MERGE = 10**5


class Orbit:
    """Solutions of one operator, given by their windows at an n past its singularities.

    A state holds one solution's window in each column.

    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> Orbit(N**2 - N - 1, 0, [[fmpq(0), fmpq(1)], [fmpq(2), fmpq(1)]]).terms(30)  # Fibonacci and Lucas
    [[832040, 1346269], [1860498, 3010349]]
    """

    def __init__(self, operator: Operator, first: int, windows: Sequence[Sequence[fmpq]]) -> None:
        self.operator, self.first = operator, first
        self.stepper = Stepper(operator)
        self._state, self._denominator = fmpq_mat([list(window) for window in windows]).transpose().numer_denom()
        self._precision, self._loss_per_step = 0, 0.0
        self._known: dict[int, arb_mat] = {}

    @cached_property
    def merges(self) -> list[int]:
        """The n still ahead at which the lowest coefficient vanishes, so that different solutions become one."""
        return [n for n in integer_roots(self.operator.coefficients[0], self.operator.index) if n >= self.first]

    def initial_balls(self) -> arb_mat:
        """A multiple of the state at `first`."""
        return arb_mat(self._state)

    def states_at(self, points: Sequence[int]) -> Iterator[arb_mat]:
        """Some multiple of the state at each of the increasing points, at the working precision."""
        state, reached = self.initial_balls(), self.first
        for n in points:
            state, reached = self.stepper.advance(state, reached, n), n
            yield state

    def terms(self, n: int) -> list[list[fmpq]]:
        """The exact window at n > first of each solution."""
        stretch = (self.first, n, n - self.first)
        state, denominator = (
            self.stepper.product(*stretch) * self._state,
            self.stepper.scale(*stretch) * self._denominator,
        )
        return [[fmpq(x, denominator) for x in column] for column in state.transpose().tolist()]

    def window(self, n: int, column: int) -> list[arb]:
        """One solution's window at n >= first. Call it within `accurately`."""
        if not self._known:
            self._known[self.first] = self.initial_balls() / self._denominator
        if n not in self._known:
            nearest = max(m for m in self._known if m < n)
            self._known[n] = self.stepper.advance_to_scale(self._known[nearest], nearest, n)
        return [self._known[n][row, column] for row in range(self.operator.order)]

    def exact_window(self, column: int) -> list[fmpq]:
        """One solution's window at `first`."""
        return [fmpq(self._state[row, column], self._denominator) for row in range(self.operator.order)]

    def loss(self, n: int) -> int:
        """The bits that are likely to cancel on the way to n, going by what `accurately` has met."""
        return math.ceil(self._loss_per_step * max(_SHORT_WAY, n - self.first))

    def accurately(self, compute: Callable[[], list[arb]], n: int, bits: int, cancellation: int = 0) -> list[arb]:
        """Raise the precision until the largest of the numbers, computed from windows at n, has that many bits."""
        least = bits + max(cancellation, self.loss(n)) + 64
        if self._precision < least:
            self._precision, self._known = least + least // 2, {}
        while self._precision <= max(_MOST_PRECISION, 64 * cancellation):
            with ctx.workprec(self._precision):
                balls = compute()
                largest, radius = max(ball.abs_lower() for ball in balls), max(ball.rad() for ball in balls)
                if radius * arb(2) ** bits < largest:
                    loss = self._precision - log2_of(largest) + log2_of(radius)
                    self._loss_per_step = max(self._loss_per_step, loss / max(_SHORT_WAY, n - self.first))
                    return balls
            self._precision, self._known = 2 * self._precision, {}
        self._precision = 0
        raise OutOfReachError


class OutOfReachError(ArithmeticError):
    """The cancellation is too deep to follow."""


def without_merges(operator: Operator, least: int) -> tuple[Operator, int]:
    """The operator without a power of N at its right, and an n from which different solutions stay different."""
    first, lowest = operator.regular_from(max(least, 0)), next(i for i, p in enumerate(operator.coefficients) if p)
    roots = integer_roots(operator.coefficients[lowest], operator.index)
    merges = [n + 1 for n in roots if n < first + _FARTHEST_MERGE]
    return operator.without_right_shift(), max([first, *merges]) + lowest
