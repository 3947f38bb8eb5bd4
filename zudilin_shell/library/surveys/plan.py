"""The cases of a survey."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import cast

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...symbolic.algebra.manipulation import constant_value
from ...symbolic.expressions.printing import describe, quantity_text
from ...symbolic.numbers import Quantity, are_fractions, exact, is_numeric, is_symbolic
from .. import inputs
from ..inputs import Interval
from .rows import SUMMAND_ROWS

MAX_CASES = 10**6
Choice = tuple[fmpq, ...]
Case = tuple[str, ...]
"""The values of the parameters, and of r for a summand, as text."""


@dataclass(frozen=True)
class Plan:
    summand: Quantity
    n: sp.Symbol
    k: sp.Symbol
    limits: Interval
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

    def identity(self) -> dict[str, object]:
        """What makes two calls the same survey."""
        return {
            "summand": quantity_text(self.summand),
            "n": quantity_text(self.n),
            "range": f"{quantity_text(self.k)} = {quantity_text(self.limits.low)} .. {quantity_text(self.limits.high)}",
            "r": _summary(tuple(map(fmpq, self.orders))),
            "parameters": value_summaries(self.parameters),
            "digits": self.digits,
        }


def value_summaries(parameters: Mapping[str, tuple[fmpq, ...]]) -> dict[str, str]:
    return {name: _summary(parameters[name]) for name in sorted(parameters)}


def _summary(values: tuple[fmpq, ...]) -> str:
    is_run = len(values) > 2 and all(b - a == 1 for a, b in zip(values, values[1:], strict=False))
    return f"{values[0]} .. {values[-1]}" if is_run else f"[{', '.join(map(str, values))}]"


def _count(source: object) -> int:
    """How many values there are, without running through a range."""
    if isinstance(source, Interval):
        high = constant_value(source.high) if is_symbolic(source.high) else source.high
        return int((exact(high) - source.low).floor()) + 1 if isinstance(source.low, fmpq) and is_numeric(high) else 0
    if isinstance(source, range):
        return len(source[: MAX_CASES + 1])
    return len(set(source)) if isinstance(source, tuple) else 1


def _given(source: object, name: str) -> object:
    """A range, or the values themselves."""
    if isinstance(source, (Interval, range)):
        return source
    if isinstance(source, Iterable) and not isinstance(source, str):
        return tuple(inputs.listed(islice(source, 10 * MAX_CASES), name))
    return inputs.quantity(source)


def _values(source: object, name: str) -> tuple[fmpq, ...]:
    if isinstance(source, Interval):
        values: Sequence[object] = [cast(fmpq, source.low) + step for step in range(_count(source))]
    else:
        values = inputs.listed(source, name) if isinstance(source, (range, tuple)) else [source]
    if not values or not are_fractions(values):
        raise ZudilinError(
            f"{name} takes a fraction, or a range or list of them that is not empty, not {describe(source)}"
        )
    return tuple(dict.fromkeys(values))


def make_plan(
    summand: Quantity, n: sp.Symbol, k: sp.Symbol, limits: Interval, r: object, given: Mapping[str, object], digits: int
) -> Plan:
    parts = [part for part in (summand, limits.low, limits.high) if is_symbolic(part)]
    free = {symbol.name for part in parts for symbol in part.free_symbols} - {n.name, k.name}
    if stray := sorted(set(given) - free, key=str):
        raise ZudilinError(
            f"{stray[0]} is neither an option nor a name in the summand. If it was assigned a value, "
            f"clear it with {stray[0]} := '{stray[0]}'"
        )
    if taken := sorted(free & {"r", *SUMMAND_ROWS.fields}):
        raise ZudilinError(f"{taken[0]} is a column of the survey: give the parameter another name")
    if missing := sorted(free - set(given)):
        raise ZudilinError(f"the parameter {missing[0]} needs values, as in {missing[0]} = 1..3")
    parameters = parameter_values({"r": r, **given})
    return Plan(summand, n, k, limits, tuple(map(inputs.power_of_t, parameters.pop("r"))), parameters, digits)


def parameter_values(given: Mapping[str, object]) -> dict[str, tuple[fmpq, ...]]:
    sources = {name: _given(source, name) for name, source in given.items()}
    if math.prod(max(1, _count(source)) for source in sources.values()) > MAX_CASES:
        raise ZudilinError(f"the survey is too large: a survey is limited to {MAX_CASES:,} cases")
    return {name: _values(source, name) for name, source in sources.items()}
