"""Run a search: take the batches that its file holds, rank the others in workers, and prove the best directions."""

from __future__ import annotations

import math
import os
import pickle
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from functools import cached_property
from typing import Any

from flint import fmpq

from ...errors import ZudilinError
from ...notes import note
from ...steps import step
from ...symbolic.expressions.printing import quantity_text
from ...symbolic.numbers import DEFAULT_DIGITS
from .. import inputs
from ..inputs import Formula, Name
from ..irrationality.records import FIGURES
from ..results import Entry, Rows
from ..surveys.executors import Executor
from ..surveys.plan import Case
from ..surveys.rows import SEARCH_ROWS, Row
from ..surveys.runner import DEFAULT_TIME_LIMIT, Settings, Values
from ..surveys.steps import Step, rows_of
from ..surveys.store import open_store
from .batches import CLIMB, SWEEP, Batch, best_in_cells, climb, ranked, sweep
from .boxes import MAP_CELLS, Direction
from .directions import FIELDS, BestDirection, DeltaMap, Side, proved_entries
from .families import Family, read_family

DEFAULT_TRIES, MOST_TRIES = 20_000, 10**8
SHOWN = 10
_MOST_PROOFS = 60
_Entries = dict[str, Entry]
_TAKEN = (*FIELDS, *FIGURES)
"""Verify reads these names as fields of the proof."""


def best_measure(
    formula: Formula,
    parameters: Mapping[str, Values],
    *,
    tries: int = DEFAULT_TRIES,
    seed: int = 0,
    digits: int = DEFAULT_DIGITS,
    workers: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    output: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int, str], None] = lambda done, total, best: None,
    n: Name = "n",
) -> Rows:
    """BestMeasure: the directions with the least proved measures that were found, best first.

    `progress` hears how many of how many batches are done, and in words the best direction so far.
    """
    family, digits = read_family(formula, n, parameters, _TAKEN), inputs.digit_count(digits)
    search = _Search(family, inputs.integer(tries, "tries", 1, MOST_TRIES), inputs.integer(seed, "seed", 0, 10**18))
    settings = Settings(
        lambda done, total: progress(done, total, search.leader()), workers, time_limit, output, scheduler
    )
    seconds, pool = settings.seconds, settings.executor()
    with ExitStack() as stack:
        store = None
        if output is not None:
            store = stack.enter_context(open_store(os.fspath(output), search.identity(), ("batch",), SEARCH_ROWS))
            for case, row in store.read(lambda row: Batch.of(row, family.box)):
                search.take(case, row)
        if search.done:
            note(f"resuming: {output} has {len(search.done)} of the {len(search.jobs)} batches")
        executor = stack.enter_context(pool)
        settings.progress(len(search.done), len(search.jobs))
        for case, row in rows_of(search.steps(), SEARCH_ROWS, executor, seconds):
            if store is not None:
                store.append(case, row)
            search.take(case, row)
            settings.progress(len(search.done), len(search.jobs))
        with step("Proving the best directions"):
            proved = search.proved(executor, seconds, digits)
    for remark in search.remarks():
        note(remark)
    plot, names = search.plot(), [name.name for name in family.parameters]
    return Rows(BestDirection({**dict(zip(names, map(fmpq, x), strict=True)), **proved[x]}, plot) for x in proved)


class _Search:
    def __init__(self, family: Family, tries: int, seed: int) -> None:
        self.family, self.tries, self.seed, self.is_whole = family, tries, seed, family.box.size <= tries
        self.done: set[Case] = set()
        self.found: dict[Direction, float] = {}
        self._counts, self._failures, self._leader = Counter[str](), Counter[str](), list[Direction]()
        self._unproved: list[str] = []

    @cached_property
    def jobs(self) -> dict[Case, tuple[Any, ...]]:
        """A batch does not depend on the others, so more tries only add batches."""
        if self.is_whole:
            return {(f"sweep {i}",): (sweep, self.family, i) for i in range(math.ceil(self.family.box.size / SWEEP))}
        sizes = (min(CLIMB, self.tries - first) for first in range(0, self.tries, CLIMB))
        return {(f"climb {i} of {size}",): (climb, self.family, i, self.seed, size) for i, size in enumerate(sizes)}

    def identity(self) -> dict[str, object]:
        family = self.family
        values = (f"{x[0]} .. {x[-1]}" if x[-1] - x[0] < len(x) else str(list(x)) for x in family.box.axes)
        parameters = [f"{name} = {each}" for name, each in zip(family.parameters, values, strict=True)]
        return {
            "family": quantity_text(family.formula),
            "n": family.n.name,
            "parameters": parameters,
            "seed": self.seed,
        }

    def steps(self) -> Iterator[Step]:
        return (Step(pickle.dumps(job), [case]) for case, job in self.jobs.items() if case not in self.done)

    def take(self, case: Case, row: Row) -> None:
        if case in self.jobs and case not in self.done:
            batch = Batch.of(row, self.family.box)
            self.done.add(case)
            self.found |= batch.found
            self._leader = ranked({x: self.found[x] for x in (*self._leader, *batch.found)})[:1]
            self._counts.update(tried=batch.tried, skipped=batch.skipped)
            self._failures.update([f"{row['status']}: {row['message']}"] * (row["status"] != "ok"))

    def leader(self) -> str:
        if not self._leader:
            return ""
        delta = self.found[best := self._leader[0]]
        figure = f"measure {1 + 1 / delta:.6f}" if delta > 0 else f"delta {delta:.6f}"
        return f"the best so far, not yet proved, is {figure} at {self.family.describe(best)}"

    def proved(self, executor: Executor, seconds: float, digits: int) -> dict[Direction, _Entries]:
        """In the order of their estimates, until none that is left promises a place."""
        waiting, deltas, entries = (
            ranked(self.found)[:_MOST_PROOFS],
            dict[Direction, float](),
            dict[Direction, _Entries](),
        )
        while True:
            best = [deltas[x] for x in ranked(deltas)][:SHOWN]
            places = sorted([*best, *(self.found[x] for x in waiting)], reverse=True)[:SHOWN]
            if not (chosen := [x for x in waiting if self.found[x] >= places[-1]]):
                return {x: entries[x] for x in ranked(deltas)[:SHOWN]}
            jobs = {x: pickle.dumps((proved_entries, self.family, x, digits)) for x in chosen}
            for direction, future in [(x, executor.submit(job, seconds)) for x, job in jobs.items()]:
                status, result, _ = executor.outcome(future)
                if status == "ok":
                    deltas[direction], entries[direction] = pickle.loads(result)
                else:
                    self._unproved.append(f"{self.family.describe(direction)}: {result}")
            waiting = waiting[len(chosen) :]

    def remarks(self) -> Iterator[str]:
        counts, size = self._counts, self.family.box.size
        words = f"tried {counts['tried']:,} of {size:,} directions"
        if self.is_whole and not self._failures:
            words += "; the others are multiples" * (counts["tried"] < size)
        elif not self.is_whole:
            words = f"made {counts['tried']:,} tries among {size:,} directions, so there may be better ones"
        yield words + f". {counts['skipped']:,} were skipped: they diverge or meet no theorem" * bool(counts["skipped"])
        if self._unproved:
            yield f"{len(self._unproved)} that ranked high were left out as unproved, such as {self._unproved[0]}"
        for failure, count in self._failures.items():
            yield f"{count} of the batches {failure}"
        if not self.found and not self._failures:
            raise ZudilinError(f"no theorem takes any direction that was tried: {self.family.objection()}")

    def plot(self) -> DeltaMap | None:
        box = self.family.box
        if not (cells := best_in_cells(box, self.found)):
            return None
        axes = (
            (self.family.parameters[i].name, box.axes[i], most) for i, most in zip(box.free, MAP_CELLS, strict=True)
        )
        across, upwards = (Side(name, axis[0], axis[-1], min(most, len(axis))) for name, axis, most in axes)
        return DeltaMap(across, upwards, {cell: self.found[x] for cell, x in cells.items()})
