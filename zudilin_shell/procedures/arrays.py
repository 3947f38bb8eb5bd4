"""Arrays, vectors and matrices, as containers."""

from __future__ import annotations

import math
from collections.abc import Iterator

from flint import fmpq

from ..errors import ZudilinError
from ..language.runtime import containers, names
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.unevaluated import Unevaluated
from ..language.syntax.tree import name_of
from ..language.values import (
    Array,
    Builtin,
    List,
    Procedure,
    Range,
    Relation,
    Set,
    Table,
    Value,
    items,
    sequence,
    sort_key,
    truth,
)
from ..language.values.notation import describe
from ..sizes import require_items
from ..symbolic.numbers import is_integer, is_symbolic
from . import arguments
from .registry import procedure

_DIMENSIONS = {"Vector": 1, "Matrix": 2}
_MAX_DIMENSIONS = 63


def _bound(given: Value) -> range:
    low, high = (given.low, given.high) if isinstance(given, Range) else (fmpq(1), given)
    first, last = (arguments.integer(end, "a bound") for end in (low, high))
    return range(first, max(first, last + 1))


def _shape(contents: Value, depth: int) -> list[range]:
    """That of nested lists."""
    shape: list[range] = []
    level = [contents]
    while level and len(shape) < depth and all(isinstance(each, List) for each in level):
        shape.append(range(1, max(len(each.items) for each in level) + 1))
        level = [item for each in level for item in each.items]
    return shape


def _placed(contents: Value, bounds: tuple[range, ...], *outer: fmpq) -> Iterator[tuple[Value, Value]]:
    if len(outer) == len(bounds):
        yield sequence(outer), contents
        return
    listed, bound = arguments.listed(contents, "a row"), bounds[len(outer)]
    if len(listed) > len(bound):
        raise ZudilinError(f"{len(listed)} entries do not fit the range {bound.start}..{bound.stop - 1}")
    for i, item in zip(bound, listed, strict=False):
        yield from _placed(item, bounds, *outer, fmpq(i))


def _entries(shell: Evaluator, array: Array, contents: Value) -> dict[Value, Value]:
    if not isinstance(contents, (List, Set)):
        contents = names.as_procedure(contents, shell.session)
        if isinstance(contents, (Procedure, Builtin)):
            return {index: shell.call(contents, list(items(index))) for index in array.indices()}
        return dict.fromkeys(array.indices(), contents)
    if all(isinstance(each, Relation) and each.operator == "=" for each in contents.items):
        return {array.checked(each.left): each.right for each in contents.items}
    return dict(_placed(contents, array.bounds))


def built(shell: Evaluator, kind: str, *given: Value) -> Array:
    """The sizes or ranges come first, and then perhaps what fills it."""
    bounds: list[range] = []
    rest, most = list(given), _DIMENSIONS.get(kind, _MAX_DIMENSIONS)
    while rest and len(bounds) < most and (isinstance(rest[0], Range) or (kind in _DIMENSIONS and is_integer(rest[0]))):
        bounds.append(_bound(rest.pop(0)))
    rest = [each.nested() if isinstance(each, Array) else each for each in rest]
    bounds = bounds or (_shape(rest[0], most) if rest else [range(1, 1)])
    if kind == "Matrix" and len(bounds) == 1:
        is_row = bool(rest) and isinstance(rest[0], List) and given[0] is rest[0]
        bounds, rest = ([range(1, 2), *bounds], [List((rest[0],)), *rest[1:]]) if is_row else (bounds * 2, rest)
    if not bounds or len(rest) > 1 or (kind in _DIMENSIONS and any(each.start != 1 for each in bounds)):
        sizes = "sizes" if kind in _DIMENSIONS else "ranges"
        raise ZudilinError(
            f"expected {sizes}, and then a list, a procedure or a value, not {describe(sequence(given))}"
        )
    require_items(math.prod(max(1, len(each)) for each in bounds))
    array = Array(kind, tuple(bounds))
    return array.with_entries(_entries(shell, array, rest[0])) if rest else array


def _declare(usage: str, example: str, text: str) -> None:
    @procedure(usage, "general", example, "table convert", text=text)
    def build(shell: Evaluator, *given: Value, fill: Value | None = None, datatype: Value | None = None) -> Value:
        if datatype is not None and describe(datatype) not in ("integer", "anything", "rational"):
            raise ZudilinError(f"the datatype must be integer, rational or anything, not {describe(datatype)}")
        array = built(shell, usage.partition("(")[0], *given)
        return array if fill is None else array.with_entries({**dict.fromkeys(array.indices(), fill), **array.entries})


_declare(
    "Array(a..b, ..., [contents])",
    "A := Array(0..4, i -> i^2): A[0] := 7: A;",
    "An array, whose entries are 0 at first.\n\nThe contents are a list, a list of rows, equations index = value, a "
    "procedure of the indices, or one value. The option fill = x gives the other entries. An array is a value, as a "
    "table is: a procedure that changes its entries must return it.",
)
_declare("array(a..b, ..., [contents])", "array(0..2, [1, 1, 2]);", "Like Array, but an entry has no value at first.")
_declare(
    "Vector(n, [contents])",
    "Vector(3, i -> 1/i);",
    "An Array from 1 to n, and a column for a Matrix. <a, b> is one too.",
)
_declare(
    "Matrix(m, n, [contents])",
    "Matrix(2, 3, binomial);",
    "An Array of m rows and n columns.\n\nMatrix([[a, b], [c, d]]), <a, b; c, d> and <<a, c> | <b, d>> are the same. "
    "Matrices have sums, scalar multiples, the product A.B, and integer powers: M^(-1) is the inverse. subs, eval, "
    "normal and their kin act on each entry.",
)


def _indices(table: Value) -> list[Value]:
    if not isinstance(table, Table):
        raise ZudilinError(f"expected a table or an array, not {describe(table)}")
    is_full = isinstance(table, Array) and table.kind != "array"
    return list(table.indices()) if isinstance(table, Array) and is_full else sorted(table.entries, key=sort_key)


def _each_listed(values: list[Value], option: Value | None) -> Value:
    if option is not None and describe(option) != "nolist":
        raise ZudilinError(f"the only option is nolist, not {describe(option)}")
    return sequence(values if option is not None else (List(items(each)) for each in values))


@procedure("indices(T, [nolist])", "general", "indices(table([2 = 4, 3 = 9]));", "entries")
def indices(shell: Evaluator, table: Value, option: Value | None = None) -> Value:
    """The indices of a table in order, each in a list."""
    return _each_listed(_indices(table), option)


@procedure("entries(T, [nolist])", "general", "entries(table([2 = 4, 3 = 9]), nolist);", "indices")
def entries(shell: Evaluator, table: Value, option: Value | None = None) -> Value:
    """The entries of a table in the order of their indices, each in a list."""
    return _each_listed([containers.item(table, index) for index in _indices(table)], option)


@procedure("numelems(L)", "general", "numelems(Array(0..4));", "nops")
def numelems(shell: Evaluator, value: Value) -> Value:
    """The number of items in a list, set, table or array."""
    return fmpq(len(value.items if isinstance(value, (List, Set)) else _indices(value)))


@procedure("copy(A)", "general", "B := copy(Array(1..2));", "Array")
def copy(shell: Evaluator, value: Value) -> Value:
    """The value itself, since an assignment copies it anyway."""
    return value


@procedure("assigned(x)", "general", "T[1] := 5: assigned(T[1]), assigned(T[2]);", "table", lazy=True)
def assigned(shell: Evaluator, target: Unevaluated) -> Value:
    """Whether a name or an entry of a table has a value."""
    node = target.node
    if (name := name_of(node.parts[0] if node.kind == "index" else node)) is None:
        raise ZudilinError("assigned takes a name, or an entry such as T[1]")
    holder = names.stored(name, target.frame, shell.session)
    if node.kind != "index" or holder is None or is_symbolic(holder):
        return truth(node.kind != "index" and holder is not None)
    if not isinstance(holder, Table) or node.parts[1] is None:
        raise ZudilinError(f"assigned takes an entry of a table, and {name} holds {describe(holder)}")
    index = shell.evaluate(node.parts[1], target.frame)
    shell.require_no_names(index, f"whether {name} has that entry")
    return truth(index in holder.entries or (isinstance(holder, Array) and index in _indices(holder)))
