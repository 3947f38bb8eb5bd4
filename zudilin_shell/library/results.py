"""What all records share: named entries, how each is known, and their display in a notebook."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from typing import Any, TypeAlias, TypeVar, cast

import sympy as sp

from ..engine.evidence import Evidence
from ..errors import ZudilinError, record_name
from ..notation.documents.blocks import Block, Document, Grid, Inline
from ..notation.documents.typeset import to_markdown
from ..notation.reader import Equation
from ..notation.shown import Shown
from ..notes import note
from ..symbolic.expressions.printing import describe, quantity_text
from ..symbolic.numbers import DEFAULT_DIGITS, Quantity, is_algebraic
from .callers import public

Entry: TypeAlias = "Quantity | bool | str | Equation | Result | tuple[Entry, ...] | None"
"""A field as the shell takes it, with None for FAIL."""
Holder = TypeVar("Holder")
NAMED_KINDS = ("limit", "recurrence", "irrationality")
_LONGEST_CELL = 600
_MOST_ROWS = 200


class Result(ABC):
    """`kind` says which record it is. An entry may be computed when it is first read."""

    kind: str
    on_demand: tuple[str, ...] = ()
    """Further entries, which are too costly to be written out with the fields."""

    @property
    @abstractmethod
    def fields(self) -> tuple[str, ...]: ...

    @abstractmethod
    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        """An Entry. Which kind it is depends on the name, as with getattr."""

    @abstractmethod
    def label(self, name: str) -> Evidence: ...

    def text(self, name: str) -> str | None:
        """An entry in Maple notation, where that is cheaper to write than the entry is to make."""
        return None

    @property
    def type_name(self) -> str:
        """What messages and JSON call it."""
        return self.kind if self.kind in NAMED_KINDS else "record"

    def has(self, *names: str) -> bool:
        return set(names) <= set(self.fields)

    @public
    def evidence(self, field: str) -> str:
        """How a field is known: "proved", "conjectured" and so on."""
        if not self.has(field):
            raise ZudilinError(f"the record has no field {field}; its fields are {', '.join(self.fields)}")
        return self.label(field).value

    def blocks(self) -> Iterator[Block]:
        yield field_grid((name, cell(self.entry(name)), self.label(name)) for name in self.fields)

    @public
    def _repr_markdown_(self) -> str:
        return to_markdown(Document("record", "", tuple(self.blocks())))


class Computed(Result):
    """A record whose entries are all known when it is made."""

    def __init__(self, entries: Mapping[str, Entry], labels: Mapping[str, Evidence] | None = None) -> None:
        self._entries, self._labels = dict(entries), dict(labels or {})

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(self._entries)

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        return self._entries[name]

    def label(self, name: str) -> Evidence:
        return self._labels.get(name, Evidence.OPEN)

    def __repr__(self) -> str:
        shown = (f"{name}={describe(self.entry(name))}" for name in self.fields)
        return f"<{type(self).__name__} {', '.join(shown)}>"


def field(name: str) -> Any:
    """An attribute that gives Python programs that entry."""
    return property(public(lambda self: self.entry(name) if self.has(name) else None), doc=f"The field {name}.")


class Rows(tuple[Result, ...]):
    """Records with the same fields, which a notebook shows as one table."""

    __slots__ = ()

    @public
    def _repr_markdown_(self) -> str:
        names = self[0].fields if self else ()
        if len(self) > _MOST_ROWS:
            note(f"the table shows the first {_MOST_ROWS} of {len(self):,} rows")
        rows = tuple(tuple(cell(row.entry(name)) for name in names) for row in self[:_MOST_ROWS])
        return to_markdown(Document("record", "", (Grid(names, rows, "l"),)))


def describe_entry(value: object) -> str:
    if isinstance(value, Result):
        return record_name(value.type_name)
    return entry_text(value) if value is None or isinstance(value, bool) else describe(value)


def entry_text(entry: Entry) -> str:
    """A truth, FAIL or a Quantity in Maple notation."""
    if entry is None or isinstance(entry, bool):
        return {None: "FAIL", True: "true", False: "false"}[entry]
    return quantity_text(entry)


def cell(entry: Entry) -> Inline:
    text = entry if isinstance(entry, str) else entry_text(entry)
    if len(text) > _LONGEST_CELL:
        return f"{text[:60]} ... ({len(text):,} characters in all)"
    is_word = isinstance(entry, sp.Symbol) and len(text) > 1
    return Shown(entry) if is_algebraic(entry) and not is_word else text


def field_grid(rows: Iterable[tuple[str, Inline, Evidence]]) -> Grid:
    return Grid(("field", "result", "how it is known"), tuple((name, x, how.value) for name, x, how in rows), "l")


def with_expressions(holder: Holder, change: Callable[[sp.Expr], sp.Expr]) -> Holder:
    """A copy of a record with each SymPy expression in it changed. The engine's objects know no user's names."""
    part: Any = holder
    if isinstance(part, sp.Basic):
        part = change(cast(sp.Expr, part))
    elif type(part) is tuple:
        part = tuple(with_expressions(each, change) for each in part)
    elif type(part) is dict:
        part = {with_expressions(key, change): with_expressions(each, change) for key, each in part.items()}
    elif isinstance(part, Result) or (is_dataclass(part) and ".engine." not in type(part).__module__):
        part = copy.copy(part)
        vars(part).update(with_expressions(vars(part), change))
    result: Holder = part
    return result
