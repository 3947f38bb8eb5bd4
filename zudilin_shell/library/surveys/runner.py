"""Run a survey: take what its file holds, compute the other cases, and collect the rows."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, ExitStack
from typing import Any, NamedTuple

import sympy as sp

from ...errors import ZudilinError
from ...notes import note
from ...processes import core_count
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import DEFAULT_DIGITS, exact, is_algebraic, is_numeric
from .. import inputs
from ..inputs import Formula, Interval, Name
from ..results import Result, Rows
from .calls import Call, CallPlan, make_call_plan
from .executors import Executor, cluster_executor, local_executor
from .plan import Case, Plan, make_plan
from .python_calls import PythonCall
from .row_results import CallRow, SurveyRow
from .rows import CALL_ROWS, SUMMAND_ROWS, Row
from .steps import call_steps, rows_of, summand_steps
from .store import open_store

DEFAULT_TIME_LIMIT = 300.0
Values = Formula | Iterable[Formula]


class Settings(NamedTuple):
    progress: Callable[[int, int], None]
    workers: int | None = None
    time_limit: float = DEFAULT_TIME_LIMIT
    output: str | os.PathLike[str] | None = None
    scheduler: str | None = None

    @property
    def seconds(self) -> float:
        value = inputs.quantity(self.time_limit)
        if not is_numeric(value) or not 0 < exact(value) <= 10**6:
            raise ZudilinError(f"time_limit must be a positive number of seconds, up to 10^6, not {describe(value)}")
        return float(exact(value))

    def executor(self) -> AbstractContextManager[Executor]:
        """Nothing starts until it is entered."""
        workers = core_count() if self.workers is None else inputs.integer(self.workers, "workers", 1, 1024)
        return local_executor(workers) if self.scheduler is None else cluster_executor(self.scheduler)


def survey(
    summand: Formula | Callable[..., Result],
    r: Values | Mapping[str, Values] | None = None,
    parameters: Mapping[str, Values] | None = None,
    *,
    low: Formula = 0,
    high: Formula | None = None,
    digits: int = DEFAULT_DIGITS,
    workers: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    output: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    n: Name = "n",
    k: Name = "k",
) -> Rows:
    """Survey: a row for each choice of the parameters and r. `progress` hears how many of how many are done.

    survey(function, parameters) calls the function for each choice, with SymPy's numbers as keyword arguments.
    It must return a limit, a recurrence or an irrationality record.
    """
    settings = Settings(progress, workers, time_limit, output, scheduler)
    if callable(summand) and not isinstance(summand, sp.Basic):
        if (r is not None and parameters is not None) or (low, high, n, k) != (0, None, "n", "k"):
            raise ZudilinError("r, low, high, n and k belong to a summand: the call is survey(function, parameters)")
        grid = _grid(parameters if r is None else r)
        return _run(make_call_plan(PythonCall(summand, grid), grid, inputs.digit_count(digits)), settings)
    n, k = inputs.symbols(n=n, k=k)
    formula, *ends = map(inputs.quantity, (summand, low, n if high is None else high))
    if not is_algebraic(formula):
        raise ZudilinError(f"the summand must be a number or an expression, not {describe(formula)}")
    return _run(make_plan(formula, n, k, Interval(*ends), r, _grid(parameters), inputs.digit_count(digits)), settings)


def survey_call(call: Call, parameters: Mapping[str, Values], digits: int, **settings: Any) -> Rows:
    """For a caller with a language of its own. The settings are those of `survey`, and include `progress`."""
    return _run(make_call_plan(call, parameters, digits), Settings(**settings))


def _grid(parameters: object) -> Mapping[str, Values]:
    if not isinstance(parameters, Mapping | None):
        raise ZudilinError(f"the parameters must be a dict from names to values, not {describe(parameters)}")
    return parameters or {}


def _run(plan: Plan | CallPlan, settings: Settings) -> Rows:
    seconds, workers = settings.seconds, settings.executor()
    output = None if settings.output is None else os.fspath(settings.output)
    records: dict[Case, SurveyRow | None] = dict.fromkeys(plan.cases())
    columns, done = plan.columns, 0

    def is_missing(case: Case) -> bool:
        return case in records and records[case] is None

    form, kind, steps = (
        (SUMMAND_ROWS, SurveyRow, summand_steps(plan, is_missing))
        if isinstance(plan, Plan)
        else (CALL_ROWS, CallRow, call_steps(plan, is_missing))
    )

    def record(case: Case, row: Row) -> SurveyRow:
        return kind(dict(zip(columns, case, strict=True), **row))

    with ExitStack() as stack:
        store = None if output is None else stack.enter_context(open_store(output, plan.identity(), columns, form))
        for case, row in () if store is None else store.read():
            if is_missing(case):
                records[case], done = record(case, row), done + 1
        if done:
            note(f"resuming: {output} has {done} of the {len(records)} rows")
        if done < len(records):
            settings.progress(done, len(records))
            for case, row in rows_of(steps, form, stack.enter_context(workers), seconds):
                if store is not None:
                    store.append(case, row)
                records[case], done = record(case, row), done + 1
                settings.progress(done, len(records))
    return Rows(row for row in records.values() if row is not None)
