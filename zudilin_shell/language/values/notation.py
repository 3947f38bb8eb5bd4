"""Values in one line of Maple notation that reads back."""

from __future__ import annotations

import math
from collections.abc import Iterable

from flint import fmpq

from ... import symbolic
from ...engine.constants.decimals import DecimalFloat
from ...errors import ZudilinError, record_name
from ...names import name_text, shortened, string_text
from ...symbolic.numbers import DEFAULT_DIGITS
from . import (
    Array,
    Builtin,
    List,
    PrintedLine,
    Procedure,
    Range,
    Record,
    Relation,
    Sequence,
    Set,
    Table,
    Truth,
    Value,
    owner,
    sort_key,
)


class Notation:
    def __init__(self, digits: int = DEFAULT_DIGITS) -> None:
        self._digits = digits
        self._open: list[Procedure] = []

    def __call__(self, value: Value) -> str:
        match value:
            case fmpq() | DecimalFloat():
                return str(value)
            case str():
                return string_text(value)
            case PrintedLine():
                return "".join(c if c.isprintable() or c == "\t" else string_text(c)[1:-1] for c in value.text)
            case Truth():
                return value.value
            case Sequence():
                return self._joined(value.items) if value.items else "NULL"
            case List():
                return f"[{self._joined(value.items)}]"
            case Set():
                return f"{{{self._joined(value.items)}}}"
            case Range():
                return f"{self._operand(value.low, Range)} .. {self._operand(value.high, Range)}"
            case Relation():
                return f"{self._operand(value.left)} {value.operator} {self._operand(value.right)}"
            case Array():
                return self._array(value)
            case Table():
                keys = sorted(value.entries, key=sort_key)
                listed = self._joined(Relation("=", key, value.entries[key]) for key in keys)
                return f"{self._constructor('table')}([{listed}])"
            case Record():
                listed = ", ".join(f"{name_text(name)} = {self._field(value, name)}" for name in value.names)
                return f"{self._constructor('Record')}({listed})"
            case Procedure():
                return self._procedure(value)
        return self._formula(value)

    def _field(self, record: Record, name: str) -> str:
        return record.text(name) or self._operand(record.get(name, self._digits))

    def _array(self, array: Array) -> str:
        """With a list of the entries where that reads back, and otherwise with their indices."""
        by_size = array.kind in ("Vector", "Matrix")
        shape = ", ".join(str(len(each)) if by_size else f"{each.start} .. {each.stop - 1}" for each in array.bounds)
        is_full = array.kind != "array" or len(array.entries) == math.prod(map(len, array.bounds))
        if is_full and not any(isinstance(entry, (Relation, Sequence)) for entry in array.entries.values()):
            contents = array.nested()
        else:
            contents = List(tuple(Relation("=", i, array.entries[i]) for i in sorted(array.entries, key=sort_key)))
        return f"{self._constructor(array.kind)}({shape}, {self(contents)})"

    def _constructor(self, name: str) -> str:
        return name

    def _formula(self, value: Value) -> str:
        return name_text(value.name) if isinstance(value, Builtin) else symbolic.operations.expression_text(value)

    def _joined(self, values: Iterable[Value]) -> str:
        # Unlike map(self, ...) or self(...), this does not recurse through C, where the depth is fixed.
        return ", ".join([self.__call__(value) for value in values])

    def _operand(self, value: Value, *looser: type) -> str:
        return f"({self(value)})" if isinstance(value, (Sequence, Relation, Procedure, *looser)) else self(value)

    def _procedure(self, procedure: Procedure) -> str:
        """A procedure that uses the names of an enclosing one is written as a call that binds them."""
        definition = procedure.definition
        own = {name for name, _ in definition.parameters} | definition.local | definition.global_
        captured = {
            name: value
            for name in sorted(definition.mentioned - own - {"args", "nargs", "procname"})
            if (home := owner(name, procedure.frame)) and (value := home.variables[name]) is not None
        }
        if not captured:
            return definition.text
        if procedure in self._open:
            raise ZudilinError("a local procedure that calls itself by its local name has no notation: use procname")
        self._open.append(procedure)
        bindings = "".join(f"{name_text(name)} := {self(value)}; " for name, value in captured.items())
        self._open.pop()
        return f"(proc() local {', '.join(map(name_text, captured))}; {bindings}{definition.text} end proc)()"


def to_text(value: Value, digits: int = DEFAULT_DIGITS) -> str:
    return Notation(digits)(value)


def describe(value: Value) -> str:
    """A value as error messages name it."""
    if isinstance(value, Record):
        return record_name(value.kind)
    if isinstance(value, Builtin):
        return f"the procedure {value.name}"
    return shortened(to_text(value))
