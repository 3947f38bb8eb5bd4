"""The arithmetic of matrices and vectors. A Vector is a column."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError
from ...symbolic.numbers import is_algebraic, is_integer
from ..values import Array, Value, sequence
from ..values.notation import describe

Grid = list[list[Value]]


def is_linear(value: Value) -> bool:
    return isinstance(value, Array) and value.kind in ("Matrix", "Vector")


def rows_of(array: Array) -> Grid:
    values, width = array.values(), len(array.bounds[1]) if array.kind == "Matrix" else 1
    return [[*values[i * width : (i + 1) * width]] for i in range(len(array.bounds[0]))]


def matrix_of(rows: Sequence[Sequence[Value]]) -> Array:
    entries = {sequence((fmpq(i), fmpq(j))): x for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1)}
    return Array("Matrix", (range(1, len(rows) + 1), range(1, len(rows[0]) + 1 if rows else 1)), entries)


def _vector_of(rows: Grid) -> Array:
    return Array("Vector", (range(1, len(rows) + 1),), {fmpq(i): row[0] for i, row in enumerate(rows, 1)})


def shape(array: Array) -> str:
    sizes = [len(bound) for bound in array.bounds]
    return f"a Vector of {sizes[0]}" if array.kind == "Vector" else f"a {sizes[0]} by {sizes[1]} Matrix"


def formulas(value: Value, action: str, *, is_square: bool = False) -> Grid:
    """The rows, if they can be computed with."""
    if not is_linear(value):
        raise ZudilinError(f"{action} needs a Matrix, not {describe(value)}")
    rows = rows_of(value)
    if not rows or not rows[0] or (is_square and (value.kind != "Matrix" or len(rows) != len(rows[0]))):
        raise ZudilinError(f"{action} needs a {'square ' * is_square}Matrix with entries, not {shape(value)}")
    if stray := [x for row in rows for x in row if not is_algebraic(x)]:
        raise ZudilinError(f"{action} needs entries that are numbers or expressions, not {describe(stray[0])}")
    return rows


def total(terms: Sequence[Value], add: Callable[[Sequence[Value]], Value]) -> Array:
    """As in Maple, a scalar is added to the diagonal of a Matrix."""
    first, *others = arrays = [term for term in terms if is_linear(term)]
    scalars = [term for term in terms if not is_linear(term)]
    if stray := [each for each in others if (each.kind, each.bounds) != (first.kind, first.bounds)]:
        raise ZudilinError(f"cannot add {shape(first)} and {shape(stray[0])}")
    if scalars and (first.kind == "Vector" or not all(map(is_algebraic, scalars))):
        raise ZudilinError(f"cannot add {shape(first)} and {describe(scalars[0])}")

    def entry(index: Value) -> Value:
        on_diagonal = bool(scalars) and index.items[0] == index.items[1]
        return add([*(each.at(index) for each in arrays), *scalars * on_diagonal])

    result: Array = first.with_entries({index: entry(index) for index in first.indices()})
    return result


def dot(left: Value, right: Value, digits: int) -> Value:
    """A Vector or a single row, times a Vector, is a scalar."""
    rows, columns = formulas(left, "`.`"), formulas(right, "`.`")
    if left.kind == right.kind == "Vector":
        rows = [[row[0] for row in rows]]
    if len(rows[0]) != len(columns):
        raise ZudilinError(f"cannot multiply {shape(left)} by {shape(right)}")
    product = symbolic.operations.matrix_product(rows, columns, digits)
    if right.kind == "Matrix":
        return matrix_of(product)
    return product[0][0] if len(product) == 1 else _vector_of(product)


def power(base: Array, exponent: Value, digits: int) -> Array:
    rows = formulas(base, "a power", is_square=True)
    if not is_integer(exponent):
        raise ZudilinError(f"the power of a Matrix must be an integer, not {describe(exponent)}")
    return matrix_of(symbolic.operations.matrix_power(rows, int(exponent.p), digits))


def transposed(value: Value) -> Array:
    if not is_linear(value):
        raise ZudilinError(f"expected a Matrix or a Vector, not {describe(value)}")
    if value.kind == "Vector":
        return matrix_of([value.values()])
    return Array("Matrix", value.bounds[::-1], {sequence(index.items[::-1]): x for index, x in value.entries.items()})


def stacked(blocks: Sequence[Value]) -> Array:
    """<a, b, ...>: one below the other."""
    rows = [row for block in blocks for row in (rows_of(block) if is_linear(block) else [[block]])]
    if len({*map(len, rows)}) > 1:
        raise ZudilinError("the rows between < and > must have the same length")
    return matrix_of(rows) if any(is_linear(x) and x.kind == "Matrix" for x in blocks) else _vector_of(rows)


def beside(blocks: Sequence[Value]) -> Array:
    """<a | b | ...>: one beside the other."""
    parts = [rows_of(block) if is_linear(block) else [[block]] for block in blocks]
    if len({*map(len, parts)}) > 1:
        raise ZudilinError("the columns between < and > must have the same length")
    return matrix_of([[x for piece in pieces for x in piece] for pieces in zip(*parts, strict=True)])
