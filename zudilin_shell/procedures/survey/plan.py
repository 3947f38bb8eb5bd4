"""The cases of a survey."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from flint import fmpq

from ...errors import ZudilinError
from ...language.containers import members
from ...language.late import algebra
from ...language.notation import describe, to_text
from ...language.values import List, Range, Relation, Set, Value, exact, free_names, is_numeric, is_symbolic
from .. import arguments
from .rows import RESULT_FIELDS

MAX_CASES = 10**6
Choice = tuple[fmpq, ...]
Case = tuple[str, ...]
"""The values of the parameters and of r, as text."""


@dataclass(frozen=True)
class Plan:
    summand: Value
    n: Any
    k: Any
    limits: Range
    orders: tuple[int, ...]
    parameters: dict[str, tuple[fmpq, ...]]
    digits: int

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.parameters, "r")

    def choices(self) -> Iterator[Choice]:
        return product(*self.parameters.values())

    def cases(self) -> Iterator[Case]:
        return product(*(map(str, values) for values in (*self.parameters.values(), self.orders)))

    def case(self, choice: Choice, r: int) -> Case:
        return (*map(str, choice), str(r))

    def identity(self) -> dict[str, Any]:
        """What makes two calls the same survey."""
        return {
            "summand": to_text(self.summand),
            "n": to_text(self.n),
            "range": to_text(Relation("=", self.k, self.limits)),
            "r": _summary(tuple(map(fmpq, self.orders))),
            "parameters": {name: _summary(self.parameters[name]) for name in sorted(self.parameters)},
            "digits": self.digits,
        }


def _summary(values: tuple[fmpq, ...]) -> str:
    is_run = len(values) > 2 and all(b - a == 1 for a, b in zip(values, values[1:], strict=False))
    return to_text(Range(values[0], values[-1]) if is_run else List(values))


def _count(source: Value) -> int:
    """How many values there are, without running through a range."""
    if not isinstance(source, Range):
        return len(set(source.items)) if isinstance(source, (List, Set)) else 1
    high = algebra.constant_value(source.high) if is_symbolic(source.high) else source.high
    return int((exact(high) - exact(source.low)).floor()) + 1 if is_numeric(source.low) and is_numeric(high) else 1


def _values(source: Value, name: str) -> tuple[fmpq, ...]:
    values = list(members(source, fmpq(1), 0)) if isinstance(source, (Range, List, Set)) else [source]
    if not values or not all(isinstance(value, fmpq) for value in values):
        raise ZudilinError(
            f"{name} takes a fraction, or a range or list of them that is not empty, not {describe(source)}"
        )
    return tuple(dict.fromkeys(values))


def make_plan(
    summand: Value, summation: tuple[Any, Any, Range], r: Value, given: Mapping[str, Value], digits: int
) -> Plan:
    n, k, limits = summation
    free = (free_names(summand) | free_names(limits)) - {n.name, k.name}
    if stray := sorted(set(given) - free):
        raise ZudilinError(
            f"{stray[0]} is neither an option nor a name in the summand. If it was assigned a value, "
            f"clear it with {stray[0]} := '{stray[0]}'"
        )
    if taken := sorted(free & {"r", *RESULT_FIELDS}):
        raise ZudilinError(f"{taken[0]} is a column of the survey: give the parameter another name")
    if missing := sorted(free - set(given)):
        raise ZudilinError(f"the parameter {missing[0]} needs values, as in {missing[0]} = 1..3")
    r = r.right if isinstance(r, Relation) else r
    if math.prod(max(1, _count(source)) for source in (r, *given.values())) > MAX_CASES:
        raise ZudilinError(f"the survey is too large: a survey is limited to {MAX_CASES:,} cases")
    orders = _values(r, "r")
    parameters = {name: _values(source, name) for name, source in given.items()}
    return Plan(summand, n, k, limits, tuple(arguments.power_of_t(r) for r in orders), parameters, digits)
