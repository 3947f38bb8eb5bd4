"""Values in LaTeX."""

from __future__ import annotations

from collections.abc import Iterable

from .. import library, notation
from ..language.runtime.matrices import rows_of
from ..language.values import Array, List, Range, Record, Relation, Sequence, Set, Truth, Value
from ..language.values.notation import to_text
from ..notation.documents.latex_text import RELATIONS, escape
from ..symbolic.numbers import DEFAULT_DIGITS, is_algebraic


def to_latex(value: Value, digits: int = DEFAULT_DIGITS) -> str:
    def joined(values: Iterable[Value]) -> str:
        return r",\allowbreak ".join([to_latex(item, digits) for item in values])

    match value:
        case str():
            return rf"\text{{{escape(value)}}}"
        case Truth():
            return rf"\mathrm{{{value.value}}}"
        case Sequence():
            return joined(value.items)
        case List():
            return f"[{joined(value.items)}]"
        case Set():
            return rf"\{{{joined(value.items)}\}}"
        case Array(kind="Matrix" | "Vector") if all(value.bounds):
            # Unlike pmatrix, array has no limit on its columns. The braces keep \\ from reading a [ as its option.
            lines = (" & ".join(f"{{{to_latex(entry, digits)}}}" for entry in row) for row in rows_of(value))
            columns = "c" * len(rows_of(value)[0])
            return rf"\left[\begin{{array}}{{{columns}}}" + r" \\ ".join(lines) + r"\end{array}\right]"
        case Range():
            return rf"{to_latex(value.low, digits)}\mathbin{{..}}{to_latex(value.high, digits)}"
        case Relation():
            sides = (to_latex(side, digits) for side in (value.left, value.right))
            return f" {RELATIONS.get(value.operator, value.operator)} ".join(sides)
        case Record():
            rows = (
                rf"\text{{{escape(name)}}} &= {_field(value, x, digits)}{_evidence(value, name)}"
                for name, x in value.fields(digits).items()
            )
            return r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}"
    if is_algebraic(value):
        return notation.latex.quantity_latex(value)
    return rf"\texttt{{{escape(to_text(value, digits))}}}"


def _field(record: Record, value: Value, digits: int) -> str:
    law = library.irrationality.law_notation.read_notation(value) if record.kind == "irrationality" else None
    return library.irrationality.law_notation.written(law).latex if law else to_latex(value, digits)


def _evidence(record: Record, name: str) -> str:
    how = record.evidence(name).value
    return rf"\quad\text{{({how})}}" if how else ""
