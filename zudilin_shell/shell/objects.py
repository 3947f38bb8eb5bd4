"""Pickles that refer to procedures, calls and tables by number.

So what several variables share is shared again when they are read, and a change to one entry costs one entry.
"""

from __future__ import annotations

import copyreg
import io
import itertools
import pickle
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from ..language.syntax.tree import Definition
from ..language.values import Frame, Procedure, Value
from ..language.values.data import parts_of
from ..language.values.nesting import inside_out
from ..language.values.tables import Storage, Table
from ..symbolic.numbers import is_symbolic


def reference(kind: type, number: int, version: int) -> Any:
    """Only its name is used: `ObjectReader` puts a method of its own in its place."""
    raise pickle.UnpicklingError("this pickle needs the objects that it refers to")


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, dict):
        return (*value, *value.values())
    if is_symbolic(value):
        return tuple(value.args)
    return value if isinstance(value, tuple) else parts_of(value)


@dataclass
class _SentTable:
    number: int
    writes: int
    version: int = 0


class ObjectWriter:
    """`size` counts the bytes of the objects so far, and `references` how often a pickle has referred to one."""

    def __init__(self) -> None:
        self.size = self.references = 0
        self._next_number = itertools.count()
        self._numbers: WeakKeyDictionary[Procedure | Frame, int] = WeakKeyDictionary()
        self._tables: WeakKeyDictionary[Storage, _SentTable] = WeakKeyDictionary()
        self._definitions: dict[int, tuple[int, Definition]] = {}
        self._waiting: list[tuple[int, Any]] = []
        self._reducers: dict[type, Any] = {
            Procedure: self._holder,
            Frame: self._holder,
            Table: self._table,
            Definition: self._definition,
        }

    def dumps(self, value: Any) -> bytes:
        """`flush` gives the objects that it refers to."""
        try:
            return self._pickled([value])
        except RecursionError:  # From Python 3.12 on, pickle's depth is fixed. It does not enter a part twice.
            return self._pickled([*inside_out(value, _parts)])

    def _pickled(self, values: list[Any]) -> bytes:
        stream = io.BytesIO()
        pickler = pickle.Pickler(stream)
        pickler.dispatch_table = copyreg.dispatch_table | self._reducers  # SymPy adds to it when it loads.
        pickler.dump(values)
        return stream.getvalue()

    def update(self, holder: Procedure | Frame, keys: Iterable[Value]) -> None:
        """Report changed entries or local names. An object that is not known yet goes whole, if it is ever needed."""
        if holder in self._numbers:
            contents = holder.entries if isinstance(holder, Procedure) else holder.variables
            self._waiting.append((self._numbers[holder], {key: contents[key] for key in keys}))

    def flush(self) -> dict[int, list[bytes]]:
        objects: dict[int, list[bytes]] = {}
        for number, contents in self._waiting:  # The list grows as objects refer to others.
            objects.setdefault(number, []).append(data := self.dumps(contents))
            self.size += len(data)
        self._waiting = []
        return objects

    def _new(self, contents: Any) -> int:
        number = next(self._next_number)
        self._waiting.append((number, contents))
        return number

    def _reference(self, kind: type, number: int, version: int = 0) -> tuple[Any, ...]:
        self.references += 1
        return reference, (kind, number, version)

    def _holder(self, holder: Procedure | Frame) -> tuple[Any, ...]:
        if holder not in self._numbers:
            caches: dict[str, Any] = {"remembered": {}} if isinstance(holder, Procedure) else {"history": None}
            self._numbers[holder] = self._new({**vars(holder), **caches})
        return self._reference(type(holder), self._numbers[holder])

    def _definition(self, definition: Definition) -> tuple[Any, ...]:
        if id(definition) not in self._definitions:
            self._definitions[id(definition)] = self._new(tuple(definition)), definition
        return self._reference(Definition, self._definitions[id(definition)][0])

    def _table(self, table: Table) -> tuple[Any, ...]:
        storage = table.storage
        sent = self._tables.get(storage)
        if sent is None:
            sent = self._tables[storage] = _SentTable(self._new(storage.entries), len(storage.writes))
        elif sent.writes < len(storage.writes):
            written = {index: storage.entries[index] for index, _ in storage.writes[sent.writes :]}
            self._waiting.append((sent.number, written))
            sent.writes, sent.version = len(storage.writes), sent.version + 1
        return self._reference(Table, sent.number, sent.version)


class ObjectReader:
    """Procedures and calls can refer to each other in a circle, so they stay empty until `finish`."""

    def __init__(self, objects: dict[int, list[bytes]]) -> None:
        self.references = 0
        self._objects = objects
        self._known: dict[int, Any] = {}
        self._empty: list[int] = []

    def loads(self, data: bytes) -> Any:
        return _Unpickler(data, self).load()[-1]

    def finish(self) -> None:
        for number in self._empty:  # The list grows as objects refer to others.
            holder, (first, *changes) = self._known[number], map(self.loads, self._objects[number])
            vars(holder).update(first)
            for change in changes:
                (holder.entries if isinstance(holder, Procedure) else holder.variables).update(change)

    def resolve(self, kind: type, number: int, version: int) -> Any:
        self.references += 1
        if kind is Table:
            return self._table(number, version)
        if number not in self._known and kind is Definition:
            self._known[number] = Definition(*self.loads(self._objects[number][0]))
        elif number not in self._known:
            self._known[number] = object.__new__(kind)
            self._empty.append(number)
        return self._known[number]

    def _table(self, number: int, version: int) -> Table:
        versions: list[Table] = self._known.setdefault(number, [])
        while len(versions) <= version:
            entries = self.loads(self._objects[number][len(versions)])
            table = versions[-1] if versions else Table()
            for index, value in entries.items():
                table = table.with_entry(index, value)
            versions.append(table)
        return versions[version]


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, reader: ObjectReader) -> None:
        super().__init__(io.BytesIO(data))
        self._reader = reader

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        return self._reader.resolve if found is reference else found
