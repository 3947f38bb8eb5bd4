"""The records that a search gives."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...engine.evidence import Evidence
from ...symbolic.numbers import DEFAULT_DIGITS
from ..callers import public
from ..irrationality.records import FormulaIrrationality
from ..results import Computed, Entry
from .boxes import Direction
from .families import Family

FIGURES = ("number", "delta", "measure")
FIELDS = (*FIGURES, "expression", "variable")


class Side(NamedTuple):
    """Of a map: the parameter, its first and last value, and how many cells they fill."""

    name: str
    low: int
    high: int
    cells: int


class DeltaMap(NamedTuple):
    """The best estimate of delta in each cell, by its column and row."""

    across: Side
    upwards: Side
    deltas: Mapping[tuple[int, ...], float]


class BestDirection(Computed):
    """The parameters, and what is proved of their forms. Its delta is a lower bound. Each entry is an attribute too."""

    kind = "direction"

    def __init__(self, entries: Mapping[str, Entry], plot: DeltaMap | None) -> None:
        super().__init__(entries, {name: Evidence.PROVED for name in FIGURES if entries[name] is not None})
        self.plot = plot

    @public
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not self.has(name):
            raise AttributeError(name)
        return self.entry(name)


def proved_entries(
    family: Family, direction: Direction, digits: int = DEFAULT_DIGITS
) -> tuple[float, dict[str, Entry]]:
    """By the same proof as Irrationality's. The float is delta."""
    record = FormulaIrrationality(family.member(direction), family.n, digits)
    return float(record.proof.estimate.delta(64)), {name: record.entry(name, digits) for name in FIELDS}
