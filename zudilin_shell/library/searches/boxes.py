"""The directions that a search may try."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

Direction = tuple[int, ...]
MAP_CELLS = (48, 16)


@dataclass(frozen=True)
class Box:
    """The values of each parameter, rising."""

    axes: tuple[Sequence[int], ...]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.axes))

    @property
    def free(self) -> list[int]:
        return [i for i, axis in enumerate(self.axes) if len(axis) > 1]

    def __contains__(self, direction: Direction) -> bool:
        return all(x in axis for x, axis in zip(direction, self.axes, strict=True))

    def numbered(self, index: int) -> Direction:
        found = []
        for axis in reversed(self.axes):
            index, place = divmod(index, len(axis))
            found.append(axis[place])
        return tuple(reversed(found))

    def nearest(self, values: Iterable[float]) -> Direction:
        pairs = zip(self.axes, values, strict=True)
        return tuple(axis[min(bisect_left(axis, round(x)), len(axis) - 1)] for axis, x in pairs)

    def shifted(self, direction: Direction, steps: Sequence[int]) -> Direction:
        """By that many places on each axis, as far as the box goes."""
        moves = zip(self.axes, direction, steps, strict=True)
        return tuple(axis[max(0, min(bisect_left(axis, x) + step, len(axis) - 1))] for axis, x, step in moves)

    def random(self, chance: Random) -> Direction:
        """Small directions save the most primes, so it is shrunk towards 0 by a random factor."""
        point = [chance.choice(axis) for axis in self.axes]
        widest = max(map(len, self.axes))
        shrunk = max(1.0, widest / 8) ** -math.sqrt(chance.random())
        least = self.nearest([0] * len(point))
        return self.nearest(low + (x - low) * shrunk for x, low in zip(point, least, strict=True))

    def divisors(self, direction: Direction) -> Iterator[Direction]:
        """Those of which it is a multiple, with the smallest first."""
        common = math.gcd(*direction)
        small = [d for d in range(1, math.isqrt(common) + 1) if common % d == 0]
        for d in sorted({*small, *(common // d for d in small)} - {1}, reverse=True):
            if (smaller := tuple(x // d for x in direction)) in self:
                yield smaller

    def cell(self, direction: Direction) -> tuple[int, ...]:
        """Its column and row on the map of two free parameters."""
        sides = ((self.axes[i], direction[i], most) for i, most in zip(self.free, MAP_CELLS, strict=True))
        return tuple(bisect_left(axis, x) * min(most, len(axis)) // len(axis) for axis, x, most in sides)
