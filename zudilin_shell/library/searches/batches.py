"""One batch of a search, as it runs in a worker and is stored: how many directions it tried, and the best of them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from random import Random
from typing import NamedTuple

from ...errors import ZudilinError
from ...symbolic.expressions.printing import describe
from ..surveys.rows import Row
from .boxes import Box, Direction
from .climbing import SAME_DELTA, Climber
from .families import REFUSALS, Family

SWEEP, CLIMB = 400, 2000
"""How many directions a batch of each kind tries."""
KEPT = 20
_FOUND = re.compile(r"(-?[0-9]{1,18}(?:,-?[0-9]{1,18})*):(-?[0-9]{1,30}\.[0-9]{12})")


class Batch(NamedTuple):
    """`tried` includes the `skipped`, which diverge or meet no theorem. `found` has estimates of delta."""

    tried: int
    skipped: int
    found: Mapping[Direction, float]

    def row(self) -> Row:
        found = " ".join(f"{','.join(map(str, x))}:{delta:.12f}" for x, delta in self.found.items())
        return {"tried": str(self.tried), "skipped": str(self.skipped), "found": found, "status": "ok", "message": ""}

    @staticmethod
    def of(row: Row, box: Box) -> Batch:
        if row["status"] != "ok":
            return Batch(0, 0, {})
        found = {}
        for word in row["found"].split():
            parts = _FOUND.fullmatch(word)
            direction = tuple(map(int, parts[1].split(","))) if parts else ()
            if not parts or len(direction) != len(box.axes) or direction not in box:
                raise ZudilinError(f"{describe(word)} is no direction of this search with its delta")
            found[direction] = float(parts[2])
        if not all(re.fullmatch("[0-9]{1,9}", row[name]) for name in ("tried", "skipped")):
            raise ZudilinError("its counts are not integers")
        return Batch(int(row["tried"]), int(row["skipped"]), found)


def ranked(found: Mapping[Direction, float]) -> list[Direction]:
    """The best first. Of those with one delta, such as multiples and mirror images, only the smallest."""
    kept, level = list[Direction](), math.inf
    for direction in sorted(found, key=lambda x: (-found[x], x)):
        if level - found[direction] < SAME_DELTA:
            kept[-1] = min(kept[-1], direction, key=lambda x: (sum(map(abs, x)), x))
        else:
            kept.append(direction)
            level = found[direction]
    return kept


def best_in_cells(box: Box, found: Mapping[Direction, float]) -> dict[tuple[int, ...], Direction]:
    """For the map, which only two free parameters have."""
    return {box.cell(x): x for x in sorted(found, key=lambda x: (found[x], x))} if len(box.free) == 2 else {}


def _rank(family: Family, direction: Direction) -> float | None:
    try:
        return round(family.delta(direction), 12)
    except REFUSALS:
        return None


def _summary(box: Box, seen: Mapping[Direction, float | None]) -> Row:
    found = {x: delta for x, delta in seen.items() if delta is not None}
    kept = [*ranked(found)[:KEPT], *best_in_cells(box, found).values()]
    return Batch(len(seen), len(seen) - len(found), {x: found[x] for x in kept}).row()


def sweep(family: Family, index: int) -> Row:
    box = family.box
    directions: Iterable[Direction] = map(box.numbered, range(index * SWEEP, min((index + 1) * SWEEP, box.size)))
    if family.is_homogeneous:  # Parity can keep a theorem from the smaller direction.
        directions = (x for x in directions if all(_rank(family, y) is None for y in box.divisors(x)))
    return _summary(box, {x: _rank(family, x) for x in directions})


def climb(family: Family, index: int, seed: int, tries: int) -> Row:
    climber = Climber(family.box, lambda direction: _rank(family, direction), tries)
    climber.explore(Random(f"{seed} {index}"))
    return _summary(family.box, climber.seen)
