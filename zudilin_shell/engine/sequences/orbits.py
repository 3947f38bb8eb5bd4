"""Solutions of one operator, followed far out: exactly, or in balls at whatever precision it takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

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
        return self.operator.roots_from(0, self.first)

    def initial_balls(self) -> arb_mat:
        """A multiple of the state at `first`."""
        return arb_mat(self._state)

    def walk(self) -> Callable[[int], arb_mat]:
        """A function from increasing n to some multiple of the state there, at the working precision."""
        state, reached = self.initial_balls(), self.first

        def state_at(n: int) -> arb_mat:
            nonlocal state, reached
            state, reached = self.stepper.advance(state, reached, n), n
            return state

        return state_at

    def states_at(self, points: Sequence[int]) -> Iterator[arb_mat]:
        return map(self.walk(), points)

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
        if n not in self._known:
            self._known[n] = self._balls_at(n)
        return [self._known[n][row, column] for row in range(self.operator.order)]

    def _balls_at(self, n: int) -> arb_mat:
        nearest = max((m for m in self._known if m < n), default=self.first)
        state = self._known[nearest] if nearest in self._known else self.initial_balls() / self._denominator
        return self.stepper.advance_to_scale(state, nearest, n)

    def _forget(self) -> None:
        """The balls of a lower precision."""
        self._known = {}

    def exact_window(self, column: int) -> list[fmpq]:
        """One solution's window at `first`."""
        return [fmpq(self._state[row, column], self._denominator) for row in range(self.operator.order)]

    def loss(self, n: int) -> int:
        """The bits that are likely to cancel on the way to n, going by what `accurately` has met."""
        return math.ceil(self._loss_per_step * self._lossy_steps(n))

    def _lossy_steps(self, n: int) -> int:
        return max(_SHORT_WAY, n - self.first)

    def accurately(self, compute: Callable[[], list[arb]], n: int, bits: int, cancellation: int = 0) -> list[arb]:
        """Raise the precision until the largest of the numbers, computed from windows at n, has that many bits."""
        least = bits + max(cancellation, self.loss(n)) + 64
        if self._precision < least:
            self._precision = least + least // 2
            self._forget()
        while self._precision <= max(_MOST_PRECISION, 64 * cancellation):
            with ctx.workprec(self._precision):
                balls = compute()
                largest, radius = max(ball.abs_lower() for ball in balls), max(ball.rad() for ball in balls)
                if radius * arb(2) ** bits < largest:
                    loss = self._precision - log2_of(largest) + log2_of(radius)
                    self._loss_per_step = max(self._loss_per_step, loss / self._lossy_steps(n))
                    return balls
            self._precision *= 2
            self._forget()
        self._precision = 0
        raise OutOfReachError


class OutOfReachError(ArithmeticError):
    """The cancellation is too deep to follow."""


def without_merges(operator: Operator, least: int) -> tuple[Operator, int]:
    """The operator without a power of N at its right, and an n from which different solutions stay different."""
    first, lowest = operator.regular_from(max(least, 0)), next(i for i, p in enumerate(operator.coefficients) if p)
    merges = [n + 1 for n in operator.roots_from(lowest, first) if n < first + _FARTHEST_MERGE]
    return operator.without_right_shift(), max([first, *merges]) + lowest
