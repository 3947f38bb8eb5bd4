"""Run one step of a case in a child process, under a time limit. The same code serves on a cluster."""

from __future__ import annotations

import pickle
import queue
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import sympy as sp

from ...engine.summation.sum_recurrences import SumProof
from ...errors import ZudilinError, explain
from ...notes import notes_to
from ...processes import Child, ChildDiedError
from ...symbolic.calculus.substitution import substitute
from ...symbolic.numbers import is_symbolic
from ..limits.sources import prove_for_limits, transform_limit
from ..recurrences.summations import Summation, read_numeric_summation
from .plan import Choice, Plan
from .release import RELEASE
from .rows import Row, finished_row

_idle: queue.SimpleQueue[Child] = queue.SimpleQueue()


class Outcome(NamedTuple):
    """`result` is a pickle if the status is "ok", and otherwise a message."""

    status: str
    result: Any
    notes: tuple[str, ...] = ()


def derive(plan: Plan, choice: Choice) -> tuple[Summation, SumProof]:
    values = {sp.Symbol(name): value for name, value in zip(plan.parameters, choice, strict=True)}
    summand, low, high = (
        substitute(part, values, plan.digits) if is_symbolic(part) and part.has(*values) else part
        for part in (plan.summand, plan.limits.low, plan.limits.high)
    )
    summation = read_numeric_summation(summand, plan.n, plan.k, low, high)
    return summation, prove_for_limits(summation)


def finish(derivation: bytes, r: int, digits: int) -> Row:
    summation, proof = pickle.loads(derivation)
    limit = transform_limit(summation, proof, r)
    return finished_row(limit, limit, digits)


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


def main(requests: Iterator[bytes], send: Callable[[object], None]) -> None:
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
