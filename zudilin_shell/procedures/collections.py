"""Procedures on sequences, lists, tables and records."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cmp_to_key

from flint import fmpq

from .. import symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic, containers
from ..language.runtime import formula_parts as pasted_programs
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.unevaluated import Unevaluated
from ..language.values import (
    FAIL,
    Array,
    List,
    Range,
    Relation,
    Set,
    Table,
    Truth,
    Value,
    flattened,
    sequence,
    sort_key,
)
from ..language.values.notation import describe
from ..symbolic.numbers import is_numeric, is_symbolic
from . import arguments
from .records import StatedRecord
from .registry import procedure


def _run_through(shell: Evaluator, body: Unevaluated, index: Unevaluated | None, step: Value) -> list[Value]:
    digits = shell.session.digits
    if index is None:
        return list(containers.members(body.value(), step, digits))
    if binding := index.binding():
        return body.each(binding[0], containers.members(binding[1], step, digits))
    source = index.value()
    if is_numeric(source) and isinstance(whole := body.value(), Range):
        return list(containers.members(whole, source, digits))
    if not isinstance(source, Range):
        raise ZudilinError(f"the second argument must have the form i = a..b or i in L, not {describe(source)}")
    return list(flattened(body.value() for _ in containers.members(source, step, digits)))


@procedure("seq(e, i = a..b, [step])", "general", "seq(binomial(2*n,n), n = 0..8);", "add mul map", lazy=True)
def seq(
    shell: Evaluator, body: Unevaluated, index: Unevaluated | None = None, step: Unevaluated | None = None
) -> Value:
    """The sequence of values of e. i in L runs through a list, and seq(a..b, [step]) through a range."""
    return sequence(_run_through(shell, body, index, fmpq(1) if step is None else step.value()))


def _as_formula(shell: Evaluator, head: str, body: Unevaluated, name: str, source: Value) -> Value | None:
    """The inert form for symbolic limits, while a formula is being read."""
    if not (shell.reading_formula and isinstance(source, Range) and any(map(is_symbolic, (source.low, source.high)))):
        return None
    term, name = body.summand(name)
    ends = [arguments.expression(end, "a limit") for end in (source.low, source.high)]
    return symbolic.operations.form_over(
        head, arguments.expression(term, "the term"), [name], ends, shell.session.digits
    )


def _parts(shell: Evaluator, head: str, body: Unevaluated, index: Unevaluated | None) -> tuple[Value, ...]:
    if index is None or (binding := index.binding()) is None:
        return flattened(_run_through(shell, body, index, fmpq(1)))
    if (form := _as_formula(shell, head, body, *binding)) is not None:
        return (form,)
    return flattened(body.each(binding[0], containers.members(binding[1], fmpq(1), shell.session.digits)))


@procedure("add(e, i = a..b)", "general", "add(binomial(10,k)^3, k = 0..10);", "seq sum", lazy=True)
def add(shell: Evaluator, body: Unevaluated, index: Unevaluated | None = None) -> Value:
    """The sum over a range of numbers or a list."""
    return arithmetic.add(_parts(shell, "Sum", body, index), shell.session.digits)


@procedure("mul(e, i = a..b)", "general", "mul(2*i - 1, i = 1..6);", "seq", lazy=True)
def mul(shell: Evaluator, body: Unevaluated, index: Unevaluated | None = None) -> Value:
    """The product over a range of numbers or a list."""
    return arithmetic.multiply(_parts(shell, "Product", body, index), [], shell.session.digits)


@procedure("nops(e)", "general", "nops([1, 4, 9]);", "op")
def nops(shell: Evaluator, value: Value) -> Value:
    """The number of operands: the length of a list."""
    if isinstance(value, Array):
        raise ZudilinError(f"for the number of entries of the {value.kind}, use numelems")
    return fmpq(len(value.entries if isinstance(value, Table) else containers.operands(value, shell.session.digits)))


@procedure("op([i,] e)", "general", "op(2, [1, 4, 9]);", "nops")
def op(shell: Evaluator, first: Value, second: Value | None = None) -> Value:
    """The operands of a list or an expression: all, the i-th, or a range of them."""
    if isinstance(first if second is None else second, Array):
        raise ZudilinError("for the entries of an array, use convert(..., list)")
    parts = containers.operands(first if second is None else second, shell.session.digits)
    return sequence(parts if second is None else containers.select(parts, first))


def _rebuilt(original: Value, parts: Iterable[Value], digits: int) -> Value:
    if isinstance(original, (List, Set)):
        return type(original).of(parts)
    if original.is_Add:
        return arithmetic.add(list(parts), digits)
    return arithmetic.multiply(list(parts), [], digits)


def _has_parts(value: Value) -> bool:
    return isinstance(value, (List, Set)) or (is_symbolic(value) and (value.is_Add or value.is_Mul))


@procedure("map(f, L, ...)", "general", "map(x -> x^2, [1, 2, 3]);", "seq select")
def map_over(shell: Evaluator, function: Value, value: Value, *extra: Value) -> Value:
    """Apply f to each operand: the items of a list, the entries of a table, the terms of a sum, and so on.

    A number, a name, a hypergeom and an inert form are taken whole.
    """
    return _mapped(shell, lambda part: shell.call(function, [part, *extra]), value)


@procedure("map2(f, x, L, ...)", "general", "map2(binomial, 4, [$0..4]);", "map")
def map_second(shell: Evaluator, function: Value, first: Value, value: Value, *extra: Value) -> Value:
    """Like map, with each operand as the second argument of f."""
    return _mapped(shell, lambda part: shell.call(function, [first, part, *extra]), value)


def _mapped(shell: Evaluator, change: Callable[[Value], Value], value: Value) -> Value:
    digits = shell.session.digits
    if _has_parts(value):
        return _rebuilt(value, map(change, containers.operands(value, digits)), digits)
    match value:
        case Array() if value.kind != "array":
            return value.with_entries({index: change(value.at(index)) for index in value.indices()})
        case Table():
            return value.with_entries({index: change(entry) for index, entry in list(value.entries.items())})
        case Relation():
            return Relation(value.operator, change(value.left), change(value.right))
        case Range():
            return Range(change(value.low), change(value.high))
    if is_symbolic(value) and value.is_Pow:
        base, exponent = map(change, containers.operands(value, digits))
        return arithmetic.power(base, exponent, digits)
    if is_symbolic(value) and (call := pasted_programs.call_parts(value)):
        return shell.call(symbolic.operations.named(call[0]), [*map(change, call[1])])
    return change(value)


def _filtered(shell: Evaluator, test: Value, value: Value, extra: tuple[Value, ...], wanted: bool) -> Value:
    if not _has_parts(value):
        raise ZudilinError(f"expected a list or a set, not {describe(value)}")
    parts = containers.operands(value, shell.session.digits)
    kept = [x for x in parts if (shell.decide(shell.call(test, [x, *extra])) is Truth.TRUE) == wanted]
    return _rebuilt(value, kept, shell.session.digits)


@procedure("select(f, L, ...)", "general", "select(x -> x > 2, [1, 5, 2, 7]);", "remove sort")
def select(shell: Evaluator, test: Value, value: Value, *extra: Value) -> Value:
    """The items for which f is true."""
    return _filtered(shell, test, value, extra, True)


@procedure("remove(f, L, ...)", "general", "remove(type, [1, 5, 2, 7], even);", "select")
def remove(shell: Evaluator, test: Value, value: Value, *extra: Value) -> Value:
    """The items for which f is not true."""
    return _filtered(shell, test, value, extra, False)


@procedure("sort(L, [before])", "general", "sort([3, 1, 2], (a, b) -> a > b);", "select")
def sort(shell: Evaluator, value: Value, before: Value | None = None, *, key: Value | None = None) -> Value:
    """A list in order: by size, by a test of two items, or by the option key = f."""
    if is_symbolic(value) or is_numeric(value):  # A polynomial is always printed in order.
        return value
    parts = arguments.listed(value, "L")
    keys = [part if key is None else shell.call(key, [part]) for part in parts]

    def compare(i: int, j: int) -> int:
        return -(arithmetic.decide(shell.call(before, [keys[i], keys[j]])) is Truth.TRUE)

    def natural(i: int) -> tuple[object, ...]:
        return keys[i] is FAIL, sort_key(
            symbolic.operations.constant_value(keys[i]) if is_symbolic(keys[i]) else keys[i]
        )

    order = (
        sorted(range(len(parts)), key=natural) if before is None else sorted(range(len(parts)), key=cmp_to_key(compare))
    )
    return List(tuple(parts[i] for i in order))


def _side(value: Value, index: int) -> Value:
    if not isinstance(value, (Relation, Range)):
        raise ZudilinError(f"expected an equation or a range, not {describe(value)}")
    return containers.operands(value, 0)[index]


@procedure("lhs(e)", "general", "lhs(x = 3);", "rhs")
def lhs(shell: Evaluator, value: Value) -> Value:
    """The left side of an equation or a range."""
    return _side(value, 0)


@procedure("rhs(e)", "general", "rhs(x = 3);", "lhs")
def rhs(shell: Evaluator, value: Value) -> Value:
    """The right side of an equation or a range."""
    return _side(value, 1)


@procedure("table([[index = value, ...]])", "general", "T := table([0 = 1]): T[1] := 5: T;")
def table(shell: Evaluator, entries: Value | None = None) -> Value:
    """A table. Assigning to T[i] makes one too."""
    given = enumerate(() if entries is None else arguments.listed(entries, "the entries"), 1)
    return Table(dict((x.left, x.right) if isinstance(x, Relation) else (fmpq(i), x) for i, x in given))


@procedure("Record(name = value, ...)", "general", "P := Record(x = 1, y = 2): P:-y;", "Verify", held="series")
def record(shell: Evaluator, /, **fields: Value) -> Value:
    """A record with these fields: the notation in which every record is printed and saved."""
    return StatedRecord.read_back(fields)
