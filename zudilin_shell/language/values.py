"""The values of the language.

Besides the classes here they are `fmpq` for exact numbers, `DecimalFloat`, `str`, and SymPy
expressions for whatever holds a name or a constant.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any

from flint import fmpq

from ..engine.constants.decimals import DecimalFloat
from ..engine.evidence import Evidence
from ..errors import ZudilinError
from .limits import MAX_ITEMS, require_items
from .syntax import Definition
from .tables import Table as Table

Value = Any
DEFAULT_DIGITS = 30
DEFAULT_ORDER = 6
_LOCAL_NAME = re.compile(r".+@[0-9a-f]{16}")
_NO_NAMES: frozenset[str] = frozenset()


class Truth(Enum):
    TRUE = "true"
    FALSE = "false"
    FAIL = "FAIL"


FAIL = Truth.FAIL


def truth(holds: object) -> Truth:
    return Truth.TRUE if holds else Truth.FALSE


class _Container:
    items: tuple[Value, ...]

    @cached_property
    def free_names(self) -> frozenset[str]:
        """Kept, because every use of a global list asks whether a name in it has been assigned since."""
        found: set[str] = set()
        for item in self.items:
            if not isinstance(item, fmpq):
                found |= free_names(item)
        return frozenset(found) or _NO_NAMES


def local_name(name: str, serial: str) -> str:
    """The full name of one call's local name. Only saved files show it."""
    return f"{name}@{serial}"


def is_local_name(name: str) -> bool:
    return _LOCAL_NAME.fullmatch(name) is not None


def spelling(name: str) -> str:
    return name.rpartition("@")[0] if is_local_name(name) else name


def full_name(symbol: Any) -> str:
    return str(getattr(symbol, "full_name", symbol.name))


def free_names(value: Value) -> frozenset[str]:
    if isinstance(value, _Container):
        return value.free_names
    if isinstance(value, Range):
        return free_names(value.low) | free_names(value.high)
    if isinstance(value, Relation):
        return free_names(value.left) | free_names(value.right)
    return frozenset(map(full_name, value.free_symbols)) if is_symbolic(value) else _NO_NAMES


@dataclass(frozen=True)
class Sequence(_Container):
    """a, b, c. It never has exactly one item, and never holds another sequence."""

    items: tuple[Value, ...]


NULL = Sequence(())


def items(value: Value) -> tuple[Value, ...]:
    return value.items if isinstance(value, Sequence) else (value,)


def flattened(values: Iterable[Value]) -> tuple[Value, ...]:
    """With sequences spliced in. It stops at the first value that passes the limit on items."""
    flat: list[Value] = []
    for value in values:
        if isinstance(value, Sequence):
            require_items(len(flat) + len(value.items))
            flat += value.items
        else:
            flat.append(value)
            if len(flat) > MAX_ITEMS:
                require_items(len(flat))
    return tuple(flat)


def sequence(values: Iterable[Value]) -> Value:
    flat = flattened(values)
    return flat[0] if len(flat) == 1 else Sequence(flat)


def is_null(value: Value) -> bool:
    return isinstance(value, Sequence) and not value.items


@dataclass(frozen=True)
class List(_Container):
    """`shift` marks [operator, certificate], which is shown as a table."""

    items: tuple[Value, ...]
    shift: Value = field(default=None, compare=False)

    @staticmethod
    def of(values: Iterable[Value]) -> List:
        return List(flattened(values))


@dataclass(frozen=True)
class Set(_Container):
    items: tuple[Value, ...]

    @staticmethod
    def of(values: Iterable[Value]) -> Set:
        return Set(tuple(sorted(dict.fromkeys(flattened(values)), key=sort_key)))


@dataclass(frozen=True)
class Range:
    low: Value
    high: Value


@dataclass(frozen=True)
class Relation:
    operator: str
    left: Value
    right: Value


@dataclass(eq=False)
class Frame:
    """The parameters and local names of one call. An unassigned one holds None.

    `serial` is empty until a local name is used as a symbol. `history` is kept only if the procedure uses %.
    """

    variables: dict[str, Value | None]
    global_: frozenset[str]
    outer: Frame | None
    parameters: frozenset[str] = _NO_NAMES
    serial: str = ""
    running: bool = False
    history: list[Value] | None = None


def enclosing(frame: Frame | None) -> Iterator[Frame]:
    """A call, and those in whose text its procedure stands."""
    while frame is not None:
        yield frame
        frame = frame.outer


def owner(name: str, frame: Frame | None) -> Frame | None:
    """The call to which a name is local, or None for a global name."""
    while frame is not None and name not in frame.variables:
        frame = None if name in frame.global_ else frame.outer
    return frame


@dataclass(eq=False)
class Procedure:
    """`entries` are values set by f(0) := 1; `remembered` is the cache of `option remember`."""

    definition: Definition
    frame: Frame | None
    entries: dict[Value, Value] = field(default_factory=dict)
    remembered: dict[Value, Value] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Builtin:
    """A procedure of the shell. `lazy` ones get their arguments unevaluated."""

    name: str
    function: Callable[..., Value]
    usage: str
    arity: tuple[int, int | None]
    options: frozenset[str] | None
    lazy: bool

    def __reduce__(self) -> tuple[Callable[[str], Builtin], tuple[str]]:
        return _builtin_named, (self.name,)


BUILTINS: dict[str, Builtin] = {}
"""Filled by the declarations in `procedures`."""


def _builtin_named(name: str) -> Builtin:
    return BUILTINS[name]


class Record:
    """Named fields. Subclasses compute theirs when they are read, to the Digits of that moment."""

    def __init__(self, fields: Mapping[str, Value], evidence: Mapping[str, Evidence] | None = None) -> None:
        self._fields, self._evidence = dict(fields), dict(evidence or {})

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._fields)

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        return self._fields[name]

    def evidence(self, name: str) -> Evidence:
        return self._evidence.get(name, Evidence.OPEN)

    def fields(self, digits: int = DEFAULT_DIGITS) -> dict[str, Value]:
        return {name: self.get(name, digits) for name in self.names}

    def has(self, *names: str) -> bool:
        return set(names) <= set(self.names)

    @property
    def kind(self) -> str:
        if self.has("A", "B", "C", "operator", "value"):
            return "limit"
        return "recurrence" if self.has("operator", "start", "initial", "valid_from") else "record"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and (self is other or self.fields() == other.fields())

    def __hash__(self) -> int:
        return hash(frozenset(self.names))


def is_symbolic(value: Value) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def is_numeric(value: Value) -> bool:
    return isinstance(value, (fmpq, DecimalFloat))


def is_algebraic(value: Value) -> bool:
    return is_numeric(value) or is_symbolic(value)


def is_integer(value: Value) -> bool:
    return isinstance(value, fmpq) and value.q == 1


def map_inside(value: Value, change: Callable[[Value], Value]) -> Value:
    """Apply `change` to every expression within lists, sets, sequences, ranges and relations."""
    if isinstance(value, Set):
        return Set.of(map_inside(item, change) for item in value.items)
    if isinstance(value, (List, Sequence)):
        return (List.of if isinstance(value, List) else sequence)(map_inside(item, change) for item in value.items)
    if isinstance(value, Range):
        return Range(map_inside(value.low, change), map_inside(value.high, change))
    if isinstance(value, Relation):
        return Relation(value.operator, map_inside(value.left, change), map_inside(value.right, change))
    return change(value) if is_algebraic(value) else value


def exact(value: fmpq | DecimalFloat) -> fmpq:
    if isinstance(value, fmpq):
        return value
    if abs(value.exponent) > 10**8:
        raise ZudilinError("the number's exponent is too large to compute with")
    return value.exact


def sort_key(value: Value) -> tuple[Any, ...]:
    """Numbers first and by size; then an order that does not depend on the run."""
    if is_numeric(value):
        return (0, exact(value), isinstance(value, DecimalFloat))
    if isinstance(value, (List, Set, Sequence)):
        return (2, type(value).__name__, [sort_key(item) for item in value.items])
    if isinstance(value, (Record, Procedure, Builtin)):
        return (3,)
    return (1, type(value).__name__ if not is_symbolic(value) else "", str(value))
