"""The library's records and values in the language, and the language's as the library takes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

from .. import library, notation, symbolic
from ..engine.evidence import Evidence
from ..language.values import FAIL, Array, List, Range, Record, Relation, Set, Truth, Value, truth
from ..language.values.notation import describe
from ..symbolic.numbers import DEFAULT_DIGITS, is_algebraic, is_numeric, is_symbolic

# A record's notation does not say what it is, so reading one back goes by its fields: here, and only here.
_MEASURE = {"constant", "denominators", "growth", "decay", "delta", "measure"}
_OF_A_ROW = {"value_evidence", "closed_form_evidence", "status", "message"}
_SIGNS = [
    ("limit", {"A", "B", "C", "operator", "value"}),
    ("recurrence", {"operator", "start", "initial", "valid_from"}),
    ("irrationality", {*_MEASURE, "limit"}),
    ("irrationality", {*_MEASURE, "expression", "variable"}),
    ("direction", {"number", "delta", "measure", "expression", "variable"}),
    ("fraction", {"b0", "a1", "b1", "a", "b"}),
    ("survey", {"order", "miracle", "convergence", "value", "closed_form", "rate", "delta", *_OF_A_ROW}),
]


def given(value: Value) -> Any:
    """As an argument for the library. A string is not read as a formula, and FAIL does not leave an option out."""
    return library.inputs.Opaque(value.value) if isinstance(value, Truth) else _entry(value)


def _entry(value: Value) -> Any:
    match value:
        case Truth():
            return {Truth.TRUE: True, Truth.FALSE: False, FAIL: None}[value]
        case List():
            return tuple(map(given, value.items))
        case Array(kind="Matrix" | "Vector"):
            return _entry(value.nested())
        case Range():
            return library.inputs.Interval(given(value.low), given(value.high))
        case Relation(operator="="):
            return notation.reader.Equation(given(value.left), given(value.right))
        case LiveRecord() | StatedRecord() if value.kind != "record" or value.layout == "direction":
            return value.result
    return value if is_algebraic(value) else library.inputs.Opaque(describe(value))


def _inequality(value: Value) -> Any:
    if isinstance(value, Relation) and is_algebraic(value.left) and is_algebraic(value.right):
        return library.limits.parametric.inequality(value.operator, value.left, value.right)
    return given(value)


def given_values(value: Value) -> Any:
    """Where a set will do for a list."""
    return given(List(value.items) if isinstance(value, Set) else value)


def shown(entry: Any) -> Value:
    """What the library gives, as a value."""
    if entry is None or isinstance(entry, bool):
        return FAIL if entry is None else truth(entry)
    if is_symbolic(entry) and entry.is_Relational:
        return Relation(*library.limits.parametric.parts_of(entry))
    if is_algebraic(entry) or isinstance(entry, str):
        return symbolic.operations.from_sympy(entry) if is_symbolic(entry) else entry
    if isinstance(entry, (tuple, list)):
        return List(tuple(map(shown, entry)))
    if isinstance(entry, library.inputs.Interval):
        return Range(entry.low, entry.high)
    if isinstance(entry, library.inputs.Opaque):
        return entry.description
    if isinstance(entry, notation.reader.Equation):
        return Relation("=", shown(entry.left), shown(entry.right))
    return LiveRecord(entry)


class LiveRecord(Record):
    def __init__(self, result: library.results.Result) -> None:
        self.result, self.kind, self.layout = result, result.type_name, result.kind
        self.on_demand = result.on_demand

    @property
    def names(self) -> tuple[str, ...]:
        return self.result.fields

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        return shown(self.result.entry(name, digits))

    def evidence(self, name: str) -> Evidence:
        return self.result.label(name)

    def text(self, name: str) -> str | None:
        return self.result.text(name)

    def with_field(self, name: str, value: Value, digits: int) -> Record:
        return StatedRecord({**self.fields(digits), name: value}, self.layout)

    def contents(self) -> Iterable[Value]:
        found: list[Value] = []

        def noted(expression: Value) -> Value:
            found.append(expression)
            return expression

        library.results.with_expressions(self.result, noted)
        return found

    def mapped(self, change: Callable[[Value], Value]) -> Record:
        return LiveRecord(library.results.with_expressions(self.result, change))


class StatedRecord(Record):
    """Fields as they were typed, read from a file or edited. They can hold any values."""

    def __init__(self, values: Mapping[str, Value], layout: str) -> None:
        self._values, self.layout = dict(values), layout
        self.kind = layout if layout in ("limit", "recurrence", "irrationality") else "record"

    @staticmethod
    def read_back(values: Mapping[str, Value]) -> StatedRecord:
        usual = "convergence" if tuple(values)[:2] == ("n", "digits") else "record"
        return StatedRecord(values, next((kind for kind, names in _SIGNS if names <= set(values)), usual))

    @cached_property
    def result(self) -> library.limits.stated.Stated:
        keeps_text = self.kind == "irrationality"  # Its laws are strings.
        entries = {name: x if keeps_text and isinstance(x, str) else _entry(x) for name, x in self._values.items()}
        if self.kind == "limit" and isinstance(condition := self._values.get("condition"), List):
            entries["condition"] = tuple(map(_inequality, condition.items))
        return library.limits.stated.Stated(self.layout, entries)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "result"}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._values)

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        follows_digits = self.kind == "limit" and is_numeric(self._values[name])
        return shown(self.result.entry(name, digits)) if follows_digits else self._values[name]

    def evidence(self, name: str) -> Evidence:
        return Evidence.OPEN if self.kind == "record" else Evidence.STATED

    def with_field(self, name: str, value: Value, digits: int) -> Record:
        return StatedRecord({**self.fields(digits), name: value}, self.layout)

    def contents(self) -> Iterable[Value]:
        return self._values.values()

    def mapped(self, change: Callable[[Value], Value]) -> Record:
        return StatedRecord({name: change(value) for name, value in self._values.items()}, self.layout)
