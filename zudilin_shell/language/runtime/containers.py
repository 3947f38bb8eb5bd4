"""Indexing, fields, and the values that a range or a container runs through."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError
from ...sizes import require_items
from ...symbolic.numbers import exact, is_integer, is_numeric, is_symbolic, rounded
from ..values import Array, List, Range, Record, Relation, Sequence, Set, Table, Value, sequence, truth
from ..values.notation import describe
from .names import nearest


class SymbolicRangeError(ZudilinError):
    pass


def position(index: Value, length: int, *, past_end: bool = False) -> int:
    """From Maple's index, which starts at 1 and counts back from -1, to Python's."""
    if not is_integer(index):
        raise ZudilinError(f"an index must be an integer, not {describe(index)}")
    place = int(index.p) - 1 if index >= 0 else length + int(index.p)
    if not -past_end <= place < length + past_end:
        raise ZudilinError(f"index {describe(index)} is out of range: there are {length} items, counted from 1")
    return place


def select(parts: tuple[Value, ...], index: Value) -> tuple[Value, ...]:
    if not isinstance(index, Range):
        return (parts[position(index, len(parts))],)
    low, high = (position(end, len(parts), past_end=True) for end in (index.low, index.high))
    if low <= high:
        position(index.low, len(parts))
        position(index.high, len(parts))
    return parts[max(low, 0) : high + 1]


def _section(array: Array, index: Range) -> Array:
    first, last = (int(array.checked(end).p) for end in (index.low, index.high))
    places = range(first, last + 1)
    start = 1 if array.kind == "Vector" else first
    entries = {fmpq(start + i - first): array.at(fmpq(i)) for i in places}
    return Array(array.kind, (range(start, start + len(places)),), entries)


def item(container: Value, index: Value) -> Value:
    if isinstance(container, Array):
        return _section(container, index) if isinstance(index, Range) else container.at(index)
    if isinstance(container, Table):
        if index not in container.entries:
            raise ZudilinError(f"the table has no entry {describe(index)}")
        return container.entries[index]
    if isinstance(container, str):
        return "".join(select(tuple(container), index))
    if not isinstance(container, (List, Set, Sequence)):
        raise ZudilinError(f"{describe(container)} cannot be indexed: it is not a list, a set or a table")
    if isinstance(index, Sequence):
        for each in index.items:
            container = item(container, each)
        return container if index.items else sequence(container.items)
    chosen = select(container.items, index)
    if isinstance(index, Range) and not isinstance(container, Sequence):
        return type(container)(chosen)
    return sequence(chosen)


def with_item(container: Value, index: Value, value: Value) -> Value:
    if isinstance(container, Table):
        return container.with_entry(container.checked(index) if isinstance(container, Array) else index, value)
    if not isinstance(container, List) or isinstance(value, Sequence):
        raise ZudilinError(f"cannot put {describe(value)} into {describe(container)}")
    if isinstance(index, Sequence) and index.items:
        index, rest = index.items[0], sequence(index.items[1:])
        value = with_item(item(container, index), rest, value)
    place = position(index, len(container.items))
    return List((*container.items[:place], value, *container.items[place + 1 :]))


def set_operation(operator: str, left: Value, right: Value) -> Value:
    if not (isinstance(left, Set) and isinstance(right, Set)):
        raise ZudilinError(f"`{operator}` needs two sets, not {describe(left)} and {describe(right)}")
    others = set(right.items)
    if operator == "union":
        return Set.of((*left.items, *right.items))
    if operator == "subset":
        return truth(others.issuperset(left.items))
    return Set(tuple(each for each in left.items if (each in others) == (operator == "intersect")))


def require_field(record: Value, name: str) -> Record:
    if not isinstance(record, Record):
        raise ZudilinError(f"{describe(record)} is not a record, so it has no field {name}")
    if name not in (*record.names, *record.on_demand):
        close = nearest(name, record.names)
        hint = f"did you mean {close}?" if close else f"its fields are {', '.join(record.names)}"
        raise ZudilinError(f"the record has no field {name}; {hint}")
    return record


def operands(value: Value, digits: int) -> tuple[Value, ...]:
    if isinstance(value, (List, Set, Sequence)):
        return value.items
    if isinstance(value, Range):
        return value.low, value.high
    if isinstance(value, Relation):
        return value.left, value.right
    if isinstance(value, Record):
        return tuple(value.fields(digits).values())
    if isinstance(value, fmpq) and value.q != 1:
        return fmpq(value.p), fmpq(value.q)
    if not is_symbolic(value):
        return (value,)
    return _form_operands(value) if symbolic.operations.is_form(value) else symbolic.operations.operands(value)


def _form_operands(value: Value) -> tuple[Value, ...]:
    """The arguments of Sum, Int and their kin, as they are printed."""
    form = symbolic.operations.BoundForm.of(value)
    body, *ends = map(symbolic.operations.from_sympy, (form.body, *form.ends))
    if form.name == "coeftayl":
        return body, Relation("=", form.variable, fmpq(0)), ends[0]
    return (body, Relation("=", form.variable, Range(*ends))) if ends else (body, *form.variables)


def progression(first: Value, last: Value | None, step: Value, digits: int) -> Iterator[Value]:
    """first, first + step, ... as far as last, or without end."""
    for value in (first, step):
        if not is_numeric(value):
            raise SymbolicRangeError(f"a range to run through needs numbers, and {describe(value)} is not one")
    if not exact(step):
        raise ZudilinError("the step of a range cannot be 0")
    count = None if last is None else _steps(first, last, step) + 1
    exactly = isinstance(first, fmpq) and isinstance(step, fmpq)
    value, stride, done = exact(first), exact(step), 0
    while count is None or done < count:
        yield value if exactly else rounded(value, digits)
        value, done = value + stride, done + 1


def _steps(first: Value, last: Value, step: Value) -> int:
    if is_symbolic(last):
        last = symbolic.operations.constant_value(last)
    if not is_numeric(last):
        raise SymbolicRangeError(f"a range to run through needs numbers, and {describe(last)} is not one")
    return int(((exact(last) - exact(first)) / exact(step)).floor())


def members(source: Value, step: Value, digits: int) -> Iterator[Value]:
    """What `seq` and its kin run through: a range, or a value's operands."""
    if isinstance(source, Array):
        return iter(source.values())
    if not isinstance(source, Range):
        return iter(operands(source, digits))
    if is_numeric(source.low) and is_numeric(step) and exact(step):
        require_items(_steps(source.low, source.high, step) + 1)
    return progression(source.low, source.high, step, digits)
