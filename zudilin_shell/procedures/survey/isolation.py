"""Run one step of a case in a child process, under a time limit. The same code serves on a cluster."""

from __future__ import annotations

import pickle
import queue
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...engine.algebra import pickling
from ...engine.summation.sum_recurrences import SumProof
from ...errors import ZudilinError, explain
from ...language.symbolic.expressions import with_values_inside
from ...language.values import Range, Value
from ...notes import notes_to
from ...processes import Child, ChildDiedError
from ..sums import limit_record, numeric_summand, prove_for_limits
from .release import RELEASE
from .rows import Row, finished_row

_idle: queue.SimpleQueue[Child] = queue.SimpleQueue()


class Outcome(NamedTuple):
    """`result` is a pickle if the status is "ok", and otherwise a message."""

    status: str
    result: Any
    notes: tuple[str, ...] = ()


class Derivation(NamedTuple):
    summand: Value
    n: Any
    k: Any
    limits: Range
    proof: SumProof


def derive(summand: Value, n: Any, k: Any, limits: Range, values: dict[str, Value], digits: int) -> Derivation:
    summand, limits = (with_values_inside(part, values, digits) for part in (summand, limits))
    return Derivation(summand, n, k, limits, prove_for_limits(numeric_summand(summand, n, k), n, limits))


def finish(derivation: bytes, r: int, digits: int) -> Row:
    summand, n, k, limits, proof = pickle.loads(derivation)
    return finished_row(limit_record(summand, n, k, limits, r, proof), digits)


def run_isolated(job: bytes, seconds: float) -> Outcome:
    """`job` is a pickled function with its arguments. The time to start a child is not counted."""
    child = _idle_child()
    try:
        if child is None:
            child = _new_child()
        child.send(job)
        started = time.monotonic()
        outcome: Outcome | None = child.receive(seconds)
    except ChildDiedError as death:
        return Outcome("crashed", f"the worker process died ({death})")
    if outcome is None or time.monotonic() - started > seconds:
        child.stop()
        return Outcome("timed out", f"the time limit of {seconds:g} s ran out")
    _idle.put(child)
    return outcome


def _new_child() -> Child:
    child = Child(__name__)
    if child.receive(None) != RELEASE:
        child.stop()
        raise ZudilinError("another release of zudilin-shell was installed under a running process: start it again")
    return child


def _idle_child() -> Child | None:
    while True:
        try:
            child = _idle.get_nowait()
        except queue.Empty:
            return None
        if child.alive:
            return child
        child.stop()


def stop_idle_children() -> None:
    while (child := _idle_child()) is not None:
        child.stop()


def main(requests: Iterator[bytes], send: Callable[[Any], None]) -> None:
    pickling.register()
    send(RELEASE)
    for job in requests:
        notes: list[str] = []
        try:
            function, *arguments = pickle.loads(job)
            with notes_to(notes.append):
                result = function(*arguments)
            send(Outcome("ok", pickle.dumps(result), tuple(notes)))
        except Exception as error:
            send(Outcome("failed", explain(error), tuple(notes)))
