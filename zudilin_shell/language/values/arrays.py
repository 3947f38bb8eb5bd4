"""Arrays, vectors and matrices: tables whose indices are integers within bounds. They are values, as tables are."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from flint import fmpq

from ...errors import ZudilinError
from ...symbolic.numbers import is_integer
from .data import List, Value, items, sequence
from .tables import Table


class Array(Table):
    """`kind` is the procedure that made it. An entry that was not set is 0, except in the old kind, `array`."""

    __slots__ = ("bounds", "kind")

    def __init__(self, kind: str, bounds: tuple[range, ...], entries: Mapping[Any, Any] | None = None) -> None:
        super().__init__(entries)
        self.kind, self.bounds = kind, bounds

    def with_entries(self, entries: Mapping[Any, Any] | None = None) -> Array:
        return Array(self.kind, self.bounds, entries)

    def mapped(self, change: Callable[[Value], Value]) -> Array:
        return self.with_entries({index: change(entry) for index, entry in self.entries.items()})

    def indices(self) -> Iterator[Value]:
        """Row by row."""
        return (sequence(map(fmpq, index)) for index in itertools.product(*self.bounds))

    def checked(self, index: Value) -> Value:
        """As in Maple, a negative index counts from the end if the range starts at 1."""
        parts = items(index)
        if len(parts) != len(self.bounds) or not all(map(is_integer, parts)):
            wanted = "one integer" if len(self.bounds) == 1 else f"{len(self.bounds)} integers"
            raise ZudilinError(f"an index of this {self.kind} must be {wanted}")
        places = []
        for part, bound in zip(parts, self.bounds, strict=True):
            counts_back = part < 0 and bound.start == 1 and self.kind != "array"
            places.append(part + bound.stop if counts_back else part)
            if not bound.start <= places[-1] < bound.stop:
                raise ZudilinError(f"the index is out of the {self.kind}'s range {bound.start}..{bound.stop - 1}")
        return sequence(places)

    def at(self, index: Value) -> Value:
        index = self.checked(index)
        if self.kind == "array" and index not in self.entries:
            raise ZudilinError(f"the array has no entry {', '.join(map(str, items(index)))} yet")
        return self.entries.get(index, fmpq(0))

    def values(self) -> tuple[Value, ...]:
        return tuple(map(self.at, self.indices()))

    def nested(self, *outer: fmpq) -> Value:
        """As a list, or a list of rows."""
        if len(outer) == len(self.bounds):
            return self.at(sequence(outer))
        return List.of(self.nested(*outer, fmpq(i)) for i in self.bounds[len(outer)])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Array) or (self.kind, self.bounds) != (other.kind, other.bounds):
            return False
        return self.entries == other.entries if self.kind == "array" else self.values() == other.values()

    def __hash__(self) -> int:
        return hash(self.bounds)

    def __reduce__(self) -> tuple[Any, ...]:
        return Array, (self.kind, self.bounds, self.entries)
