"""Unassigned local names: each call has its own, which differ from the global names of the same spelling.

One that outlives its call becomes the global name, so that the caller can work with the result. It stays apart where
that would change the meaning: if the global name has a value, or is in the result or the arguments too.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ... import symbolic
from ...names import is_local_name, local_name, spelling
from ...symbolic.numbers import is_symbolic
from ..values import (
    Frame,
    List,
    Procedure,
    Range,
    Record,
    Relation,
    Sequence,
    Set,
    Table,
    Value,
    enclosing,
    free_names,
    owner,
)
from . import containers, names
from .reserved_names import RESERVED
from .session import Session

# Serials are random because they last through saved files and new workers.
_serials = random.Random()
Place = tuple[str, Value | None]
"""A variable, and the index of an entry in it or None for all of it."""


def names_within(values: Iterable[Value], *, into_records: bool = True) -> set[str]:
    """The free names, also those in tables and records. No field is computed for this."""
    found: set[str] = set()
    seen: dict[int, Any] = {}
    stack = list(values)
    while stack:
        part = stack.pop()
        if is_symbolic(part):
            found |= free_names(part)
        elif id(part) not in seen and (inner := _parts(part, into_records)):
            seen[id(part)] = part
            stack += inner
    return found


def _parts(value: Any, into_records: bool) -> Iterable[Any]:
    match value:
        case List() | Set() | Sequence():
            return value.items
        case Table():
            return (value.entries,)
        case dict():
            return (*value, *value.values())
        case Range() | Relation():
            return vars(value).values()
        case Record() if into_records:
            return value.contents()
    return ()


def with_global_names(value: Value, local_names: frozenset[str]) -> Value:
    """Those local names as the global ones of the same spelling, which must not occur in the value."""
    symbols, done = symbolic.operations.global_names(local_names), {}

    def visit(part: Any) -> Any:
        if id(part) not in done:
            done[id(part)] = part, rebuilt(part)
        return done[id(part)][1]

    def each(parts: tuple[Value, ...]) -> tuple[Value, ...]:
        visited = [visit(part) for part in parts]  # `map` would recurse through C, where the depth is fixed.
        return tuple(visited)

    def rebuilt(part: Any) -> Any:
        match part:
            case List():
                return List(each(part.items), visit(part.shift))
            case Set():
                return Set.of(each(part.items))
            case Sequence():
                return Sequence(each(part.items))
            case Range() | Relation():
                return replace(part, **{name: visit(field) for name, field in vars(part).items()})
            case Table():
                return part.with_entries({visit(key): visit(entry) for key, entry in part.entries.items()})
            case Record():
                return part.mapped(visit)
        return symbolic.operations.renamed(part, symbols) if is_symbolic(part) else part

    return visit(value) if symbols else value


def unambiguous(found: set[str]) -> frozenset[str]:
    """The local names among these whose spelling no other has."""
    counts = Counter(map(spelling, found))
    return frozenset(name for name in found if is_local_name(name) and counts[spelling(name)] == 1)


class LocalNames:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._running: dict[str, Frame] = {}
        self.escapes: list[Place] = []
        """The globals into which running calls have put local names."""

    def name_in(self, home: Frame, name: str) -> str:
        if not home.serial:
            home.serial = f"{_serials.getrandbits(64):016x}"
            if home.running:
                self._running[home.serial] = home
        return local_name(name, home.serial)

    def home_of(self, name: str) -> Frame | None:
        """The running call that a local name belongs to."""
        return self._running.get(name.rpartition("@")[2]) if is_local_name(name) else None

    def note_assignment(self, frame: Frame, place: Place, value: Value) -> None:
        """Keep track of a local name that is put where it outlives the call."""
        name, index = place
        home = owner(name, frame)
        if home is frame or (home is not None and home.serial):
            return
        if home is not None:
            if any(map(is_local_name, free_names(value))):
                self.name_in(home, name)
        elif self._running or any(each.serial for each in enclosing(frame)):
            if any(map(is_local_name, names_within([index]))):
                self.escapes.append((name, None))
            elif any(map(is_local_name, names_within([value]))):
                self.escapes.append(place)

    def end_call(self, frame: Frame) -> None:
        frame.running = False
        self._running.pop(frame.serial, None)

    def released(self, result: Value, frame: Frame, arguments: list[Value], first_escape: int) -> Value:
        """The result of a call that has ended, with global names for local ones. So too in the globals that it set."""
        if not any(each.serial and not each.running for each in enclosing(frame)):
            return result
        escaped = dict(self._escaped(self.escapes[first_escape:]))
        values = [result, *escaped.values()]
        found = names_within(values)
        self.escapes[first_escape:] = escaped if any(map(self.home_of, found)) else ()
        ended = {name for name in unambiguous(found) if not self.home_of(name)}
        if ended:
            assigned = {name for name in ended if spelling(name) in self._session.variables}
            taken = {*map(spelling, names_within(arguments)), *RESERVED, *names.CONSTANTS, *names.SETTINGS}
            ended -= assigned and assigned & names_within(values, into_records=False)
            ended = {name for name in ended if spelling(name) not in taken}
        if not ended:
            return result
        for place, value in escaped.items():
            self._put(place, with_global_names(value, frozenset(ended)))
        return with_global_names(result, frozenset(ended))

    def _escaped(self, places: list[Place]) -> Iterator[tuple[Place, Value]]:
        for name, index in places:
            holder = self._session.variables.get(name)
            if index is not None and isinstance(holder, (Table, Procedure)):
                if index in holder.entries:
                    yield (name, index), holder.entries[index]
            elif holder is not None:
                yield (name, None), holder

    def _put(self, place: Place, value: Value) -> None:
        name, index = place
        holder = self._session.variables[name]
        if index is None:
            self._session.store(name, value)
        elif isinstance(holder, Procedure):
            holder.entries[index] = value
        else:
            self._session.store(name, containers.with_item(holder, index, value))


def confusion(arguments: list[Value]) -> str:
    """For an error message: the local names among the arguments that look like another name there."""
    found = names_within(arguments, into_records=False)
    doubles = sorted({spelling(name) for name in found - unambiguous(found) if is_local_name(name)})
    if not doubles:
        return ""
    return f". A local name differs from one of the same spelling from outside its procedure: {', '.join(doubles)}"
