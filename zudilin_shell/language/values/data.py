"""Truth values, sequences, lists, sets, ranges and relations."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any

from flint import fmpq

from ...engine.constants.decimals import DecimalFloat
from ...names import full_name
from ...sizes import MAX_ITEMS, require_items
from ...symbolic.functions.long_sums import known_sum
from ...symbolic.numbers import exact, is_algebraic, is_numeric, is_symbolic
from .nesting import inside_out
from .procedures import Builtin, Procedure
from .records import Record
from .tables import Table

Value = Any
DEFAULT_ORDER = 6
_HASHED_LEVELS = 50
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
        for part in inside_out(self, _without_known_names):
            if part is not self:
                free_names(part)  # Kept from now on, so the part around it need not go deep.
        for item in self.items:
            if not isinstance(item, fmpq):
                found |= free_names(item)
        return frozenset(found) or _NO_NAMES

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Container) and _are_equal(self, other)

    def __hash__(self) -> int:
        return _hash(self, _HASHED_LEVELS)


def _without_known_names(value: _Container) -> list[_Container]:
    return [item for item in value.items if isinstance(item, _Container) and "free_names" not in vars(item)]


def _are_equal(first: _Container, second: _Container) -> bool:
    """Without recursion, so at any depth."""
    pairs: list[tuple[Value, Value]] = [(first, second)]
    while pairs:
        left, right = pairs.pop()
        if left is right:
            continue
        if not isinstance(left, _Container):
            if left != right:
                return False
        elif type(left) is not type(right) or len(left.items) != len(right.items):
            return False
        elif not {List, Set}.isdisjoint(map(type, left.items)):
            pairs += zip(reversed(left.items), reversed(right.items), strict=True)
        elif left.items != right.items:
            return False
    return True


def _hash(value: _Container, levels: int) -> int:
    inner = value.items if levels else ()
    return hash(tuple(_hash(item, levels - 1) if isinstance(item, _Container) else item for item in inner))


def free_names(value: Value) -> frozenset[str]:
    if isinstance(value, _Container):
        return value.free_names
    if isinstance(value, Range):
        return free_names(value.low) | free_names(value.high)
    if isinstance(value, Relation):
        return free_names(value.left) | free_names(value.right)
    if not is_symbolic(value):
        return _NO_NAMES
    return frozenset(map(full_name, known.symbols if (known := known_sum(value)) else value.free_symbols))


@dataclass(frozen=True, eq=False)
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


@dataclass(frozen=True, eq=False)
class List(_Container):
    """`shift` marks [operator, certificate], which is shown as a table."""

    items: tuple[Value, ...]
    shift: Value = None

    @staticmethod
    def of(values: Iterable[Value]) -> List:
        return List(flattened(values))


@dataclass(frozen=True, eq=False)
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


@dataclass(frozen=True)
class PrintedLine:
    """A line from printf on its way to the screen. No variable holds one."""

    text: str


def parts_of(value: Value) -> tuple[Value, ...]:
    """The values right inside a list, a set, a sequence, a range or a relation."""
    if isinstance(value, _Container):
        return value.items
    if isinstance(value, Range):
        return value.low, value.high
    return (value.left, value.right) if isinstance(value, Relation) else ()


def map_inside(value: Value, change: Callable[[Value], Value]) -> Value:
    """Apply `change` to every expression within lists, sets, sequences, ranges, relations and arrays."""
    if isinstance(value, Table):
        return value.mapped(lambda entry: map_inside(entry, change))
    if isinstance(value, Set):
        return Set.of([map_inside(item, change) for item in value.items])
    if isinstance(value, (List, Sequence)):
        return (List.of if isinstance(value, List) else sequence)([map_inside(item, change) for item in value.items])
    if isinstance(value, Range):
        return Range(map_inside(value.low, change), map_inside(value.high, change))
    if isinstance(value, Relation):
        return Relation(value.operator, map_inside(value.left, change), map_inside(value.right, change))
    return change(value) if is_algebraic(value) else value


def sort_key(value: Value) -> tuple[Any, ...]:
    """Numbers first and by size; then an order that does not depend on the run."""
    if is_numeric(value):
        return (0, exact(value), isinstance(value, DecimalFloat))
    if isinstance(value, (List, Set, Sequence)):
        return (2, type(value).__name__, [sort_key(item) for item in value.items])
    if isinstance(value, (Record, Procedure, Builtin)):
        return (3,)
    return (1, type(value).__name__ if not is_symbolic(value) else "", str(value))
