"""The two ways through a box: every direction in turn, or uphill from many starts."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import combinations, product
from random import Random

from .boxes import Box, Direction

SAME_DELTA = 4e-12
"""Rounding moves an estimate by less."""
_WANDERINGS = 12
"""Random moves for each free parameter, before a direction counts as a summit."""
_GROWTH, _SCAN = 1.7, 20


class _SpentError(Exception):
    """The climber has tried all that it may."""


class Climber:
    """`rank` gives a direction's delta, or None. `seen` keeps those that were tried, at most `tries`."""

    def __init__(self, box: Box, rank: Callable[[Direction], float | None], tries: int) -> None:
        self.box, self._rank, self._tries, self._visits = box, rank, tries, 0
        self.seen: dict[Direction, float | None] = {}

    def height(self, direction: Direction) -> float:
        self._visits += 1
        if self._visits > 50 * self._tries:  # A small box can leave it nothing new to find.
            raise _SpentError
        if direction not in self.seen:
            if len(self.seen) == self._tries:
                raise _SpentError
            self.seen[direction] = self._rank(direction)
        return -math.inf if (found := self.seen[direction]) is None else found

    def _moves(self, count: int) -> Iterator[list[int]]:
        """By one place, on that many axes."""
        for axes, signs in product(combinations(self.box.free, count), product((1, -1), repeat=count)):
            steps = dict(zip(axes, signs, strict=True))
            yield [steps.get(i, 0) for i in range(len(self.box.axes))]

    def _better(self, here: Direction, others: Iterable[Direction]) -> Direction | None:
        return next((other for other in others if self.height(other) > self.height(here) + SAME_DELTA), None)

    def _uphill(self, here: Direction, chance: Random) -> Direction:
        """Ridges run askew, so it also moves on several axes at once. A move that gains is doubled."""
        free, size = self.box.free, len(self.box.axes)
        while True:
            near = list(self._moves(1))
            chance.shuffle(near)
            askew = [[chance.choice((-1, 0, 1)) for _ in range(size)] for _ in range(_WANDERINGS * len(free))]
            moves = {self.box.shifted(here, move): move for move in (*near, *askew)}
            if (there := self._better(here, moves)) is None:
                return here
            move = moves[there]
            while there is not None:
                here, move = there, [2 * step for step in move]
                there = self._better(here, [self.box.shifted(there, move)])

    def _magnified(self, summit: Direction) -> Direction:
        """The best of its multiples with a small change. The optimum can lie beside a very large one."""
        box = self.box
        most = min(
            (max(-axis[0], axis[-1]) // abs(x) for axis, x in zip(box.axes, summit, strict=True) if x), default=0
        )
        moves = list(self._moves(1))

        def beside(times: int, move: list[int]) -> Direction:
            return box.shifted(box.nearest(times * x for x in summit), move)

        def gain(choice: tuple[int, list[int]]) -> float:
            there = beside(*choice)
            return -math.inf if there == box.nearest(choice[0] * x for x in summit) else self.height(there)

        if most < 2:
            return summit
        sizes = {most, *(round(2 * _GROWTH**i) for i in range(int(math.log(most / 2, _GROWTH)) + 1))}
        times, move = max(product(sorted(sizes), moves), key=gain)
        stride = times // 3
        while stride:
            options = [(size, move) for size in (times, times - stride, times + stride) if 1 < size <= most]
            times, stride = (best := max(options, key=gain)[0]), stride // 2 if best == times else stride
        # The gain is not quite smooth in the multiple.
        return beside(*max(((x, move) for x in range(max(2, times - _SCAN), min(most, times + _SCAN) + 1)), key=gain))

    def explore(self, chance: Random) -> None:
        """Each climb begins at the best of a few random directions, or a jump away from the best summit."""
        record: Direction | None = None
        with suppress(_SpentError):
            while True:
                starts = [self.box.random(chance) for _ in range(2 * len(self.box.free))]
                if record is not None and chance.random() < 0.5:
                    scale = chance.uniform(0.6, 1.6)
                    starts = [self.box.nearest(x * scale + chance.gauss(0, 1) for x in record) for _ in starts]
                if self.height(start := max(starts, key=self.height)) == -math.inf:
                    continue
                summit = self._uphill(start, chance)
                summit = next(
                    (x for x in self.box.divisors(summit) if self.height(x) > self.height(summit) - SAME_DELTA), summit
                )
                if record is None or self.height(summit) > self.height(record) + SAME_DELTA:
                    record = summit
                    if self._better(summit, [large := self._magnified(summit)]):
                        self._uphill(large, chance)
