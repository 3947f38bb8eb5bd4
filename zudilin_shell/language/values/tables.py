"""Tables. They are values, like lists: setting an entry gives a new table, in constant time on average."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

_ABSENT = object()
_SPARE_WRITES = 16


@dataclass(eq=False)
class Storage:
    """The entries of the newest of a line of tables, and each write's index and former value."""

    entries: dict[Any, Any]
    writes: list[tuple[Any, Any]] = field(default_factory=list)


class Table:
    """A new table takes over the old one's storage. If the old one is read again, it undoes the writes in a copy."""

    __slots__ = ("_storage", "_version")

    def __init__(self, entries: Mapping[Any, Any] | None = None) -> None:
        self._storage, self._version = Storage(dict(entries or {})), 0

    @property
    def storage(self) -> Storage:
        """A storage of which this is the newest table."""
        if self._version < len(self._storage.writes):
            entries = dict(self._storage.entries)
            for index, former in reversed(self._storage.writes[self._version :]):
                if former is _ABSENT:
                    del entries[index]
                else:
                    entries[index] = former
            self._storage, self._version = Storage(entries), 0
        return self._storage

    @property
    def entries(self) -> Mapping[Any, Any]:
        """Valid until the next `with_entry`."""
        return self.storage.entries

    def with_entries(self, entries: Mapping[Any, Any] | None = None) -> Table:
        """One of the same kind, with only those entries."""
        return Table(entries)

    def mapped(self, change: Callable[[Any], Any]) -> Table:
        """What subs, evalf and their kin make of it. They leave a plain table alone."""
        return self

    def with_entry(self, index: Any, value: Any) -> Table:
        storage = self.storage
        if len(storage.writes) > len(storage.entries) + _SPARE_WRITES:  # Let go of the former values.
            storage = Storage(dict(storage.entries))
        former = storage.entries.get(index, _ABSENT)
        storage.entries[index] = value
        storage.writes.append((index, former))
        table = self.with_entries()
        table._storage, table._version = storage, len(storage.writes)
        return table

    def __eq__(self, other: object) -> bool:
        return type(other) is Table and (self is other or self.entries == other.entries)

    def __hash__(self) -> int:
        return hash(Table)

    def __repr__(self) -> str:
        return f"Table({self.entries})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.entries,)
