"""Schedule the cases of a survey and collect their rows."""

from __future__ import annotations

import pickle
import queue
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import Any, NamedTuple

from ...errors import ZudilinError
from ...language.notation import describe
from ...language.session import Session
from ...language.values import List, Range, Value, exact, is_numeric
from ...processes import core_count
from .. import arguments
from .executors import RECOUNT_SECONDS, Executor, cluster_executor, local_executor
from .isolation import derive, finish
from .plan import Case, Choice, Plan, make_plan
from .row_records import RowRecord
from .rows import Row, failed_row, with_notes
from .store import open_store

DEFAULT_TIME_LIMIT = 300.0
_OPTIONS = ("output", "scheduler", "time_limit", "workers")


def run_survey(
    session: Session, summand: Value, summation: tuple[Any, Any, Range], r: Value, options: Mapping[str, Value]
) -> List:
    plan = make_plan(summand, summation, r, {k: v for k, v in options.items() if k not in _OPTIONS}, session.digits)
    seconds = _seconds(options.get("time_limit"))
    workers = arguments.optional_integer(options.get("workers"), "workers", core_count(), 1, 1024)
    output, scheduler = (arguments.text(options[name], name) if name in options else None for name in _OPTIONS[:2])
    records: dict[Case, RowRecord | None] = dict.fromkeys(plan.cases())
    columns, done = plan.columns, 0
    with ExitStack() as stack:
        store = None if output is None else stack.enter_context(open_store(output, plan.identity(), columns))
        for case, row in () if store is None else store.read():
            if case in records and records[case] is None:
                records[case], done = _record(columns, case, row), done + 1
        if done:
            session.host.note(f"resuming: {output} has {done} of the {len(records)} rows")
        if done < len(records):
            session.host.progress("Survey", done, len(records))
            executor = stack.enter_context(
                local_executor(workers) if scheduler is None else cluster_executor(scheduler)
            )
            for case, row in _rows(plan, _first_steps(plan, records), executor, seconds):
                if store is not None:
                    store.append(case, row)
                records[case], done = _record(columns, case, row), done + 1
                session.host.progress("Survey", done, len(records))
    return List(tuple(records.values()))


def _record(columns: tuple[str, ...], case: Case, row: Row) -> RowRecord:
    return RowRecord(dict(zip(columns, case, strict=True), **row))


def _seconds(value: Value | None) -> float:
    if value is None:
        return DEFAULT_TIME_LIMIT
    if not is_numeric(value) or not 0 < exact(value) <= 10**6:
        raise ZudilinError(f"time_limit must be a positive number of seconds, up to 10^6, not {describe(value)}")
    return float(exact(value))


class _Step(NamedTuple):
    """Without a derivation, the step is to make one for all the orders. `notes` were given in making it."""

    choice: Choice
    orders: list[int]
    derivation: bytes | None = None
    notes: tuple[str, ...] = ()

    def job(self, plan: Plan) -> bytes:
        if self.derivation is not None:
            return pickle.dumps((finish, self.derivation, self.orders[0], plan.digits))
        values = dict(zip(plan.parameters, self.choice, strict=True))
        return pickle.dumps((derive, plan.summand, plan.n, plan.k, plan.limits, values, plan.digits))


def _first_steps(plan: Plan, records: Mapping[Case, RowRecord | None]) -> Iterator[_Step]:
    for choice in plan.choices():
        if orders := [r for r in plan.orders if records[plan.case(choice, r)] is None]:
            yield _Step(choice, orders)


def _rows(plan: Plan, first_steps: Iterator[_Step], executor: Executor, seconds: float) -> Iterator[tuple[Case, Row]]:
    """Derive each choice once, then finish it for each r. Finishing goes first, so rows come steadily."""
    finishing: deque[_Step] = deque()
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, _Step] = {}
    while True:
        while len(running) < executor.capacity() and (
            step := finishing.popleft() if finishing else next(first_steps, None)
        ):
            future = executor.submit(step.job(plan), seconds)
            running[future] = step
            future.add_done_callback(finished.put)
        if not running:
            return
        try:
            future = finished.get(timeout=RECOUNT_SECONDS)
        except queue.Empty:  # A worker may have joined meanwhile.
            continue
        choice, orders, derivation, earlier_notes = running.pop(future)
        status, result, notes = executor.outcome(future)
        if status == "ok" and derivation is None:
            finishing.extendleft(_Step(choice, [r], result, notes) for r in reversed(orders))
        else:
            row = with_notes(
                pickle.loads(result) if status == "ok" else failed_row(status, result), earlier_notes + notes
            )
            yield from ((plan.case(choice, r), row) for r in orders)
