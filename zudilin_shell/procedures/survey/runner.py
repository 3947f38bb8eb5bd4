"""Schedule the cases of a survey and collect their rows."""

from __future__ import annotations

import pickle
import queue
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import Any

from ...errors import ZudilinError
from ...language.notation import describe
from ...language.session import Session
from ...language.values import List, Range, Value, exact, is_numeric
from ...processes import core_count
from .. import arguments
from .executors import Executor, cluster_executor, local_executor
from .isolation import derive, finish
from .plan import Choice, Plan, make_plan
from .rows import Row, failed_row, row_record
from .store import case_key, open_store

DEFAULT_TIME_LIMIT = 300.0
_OPTIONS = ("output", "scheduler", "time_limit", "workers")


def run_survey(
    session: Session, summand: Value, summation: tuple[Any, Any, Range], r: Value, options: Mapping[str, Value]
) -> List:
    plan = make_plan(summand, summation, r, {k: v for k, v in options.items() if k not in _OPTIONS}, session.digits)
    seconds = _seconds(options.get("time_limit"))
    workers = arguments.optional_integer(options.get("workers"), "workers", core_count(), 1, 1024)
    output, scheduler = (arguments.text(options[name], name) if name in options else None for name in _OPTIONS[:2])
    labels = {(choice, r): plan.label(choice, r) for choice in plan.choices for r in plan.orders}
    with ExitStack() as stack:
        store = None if output is None else stack.enter_context(open_store(output, plan.identity()))
        stored = {} if store is None else store.rows
        try:
            records = {
                case: row_record(label, stored[case_key(label)], session)
                for case, label in labels.items()
                if case_key(label) in stored
            }
        except ZudilinError as error:
            raise ZudilinError(f"{output} has a damaged row, and was left as it is: {error}") from None
        if records:
            session.host.note(f"resuming: {output} has {len(records)} of the {len(labels)} rows")
        waiting = [(choice, [r for r in plan.orders if (choice, r) not in records]) for choice in plan.choices]
        if len(records) < len(labels):
            session.host.progress("Survey", len(records), len(labels))
            executor = stack.enter_context(
                local_executor(workers) if scheduler is None else cluster_executor(scheduler)
            )
            for choice, order, row in _rows(plan, [pair for pair in waiting if pair[1]], executor, seconds):
                if store is not None:
                    store.append(labels[choice, order], row)
                records[choice, order] = row_record(labels[choice, order], row, session)
                session.host.progress("Survey", len(records), len(labels))
    return List(tuple(records[case] for case in labels))


def _seconds(value: Value | None) -> float:
    if value is None:
        return DEFAULT_TIME_LIMIT
    if not is_numeric(value) or not 0 < exact(value) <= 10**6:
        raise ZudilinError(f"time_limit must be a positive number of seconds, up to 10^6, not {describe(value)}")
    return float(exact(value))


def _rows(
    plan: Plan, waiting: list[tuple[Choice, list[int]]], executor: Executor, seconds: float
) -> Iterator[tuple[Choice, int, Row]]:
    """Derive each choice once, then finish it for each r. Finishing goes first, so rows come steadily."""
    steps: deque[tuple[Choice, list[int], bytes | None]] = deque((choice, orders, None) for choice, orders in waiting)
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, tuple[Choice, list[int], bytes | None]] = {}
    while steps or running:
        while steps and len(running) < executor.capacity:
            choice, orders, derivation = step = steps.popleft()
            job: tuple[Any, ...] = (finish, derivation, orders[0], plan.digits)
            if derivation is None:
                job = (
                    derive,
                    plan.summand,
                    plan.n,
                    plan.k,
                    plan.limits,
                    dict(zip(plan.parameters, choice, strict=True)),
                    plan.digits,
                )
            future = executor.submit(pickle.dumps(job), seconds)
            running[future] = step
            future.add_done_callback(finished.put)
        future = finished.get()
        choice, orders, derivation = running.pop(future)
        status, result = executor.outcome(future)
        if status != "ok":
            yield from ((choice, r, failed_row(status, result)) for r in orders)
        elif derivation is None:
            steps.extendleft((choice, [r], result) for r in reversed(orders))
        else:
            yield choice, orders[0], pickle.loads(result)
