"""One JSON object a line. Every number is a string, so that no reader rounds it."""

from __future__ import annotations

import json
from typing import Any

from flint import fmpq

from ..engine.constants.decimals import DecimalFloat
from ..language.values import (
    Array,
    Builtin,
    List,
    Procedure,
    Range,
    Record,
    Relation,
    Sequence,
    Set,
    Table,
    Truth,
    Value,
)
from ..language.values.notation import to_text
from ..notation.documents.blocks import Document
from ..notation.documents.plain import to_plain

_TYPES = {
    DecimalFloat: "decimal", str: "string", List: "list", Set: "set", Sequence: "sequence", Range: "range",
    Relation: "relation", Table: "table", Array: "array", Procedure: "procedure", Builtin: "procedure",
}  # fmt: skip


def _type_name(value: Value) -> str:
    if isinstance(value, (Record, Document)):
        return value.kind
    if isinstance(value, fmpq):
        return "integer" if value.q == 1 else "fraction"
    if isinstance(value, Truth):
        return "FAIL" if value is Truth.FAIL else "boolean"
    return _TYPES.get(type(value), "expression")


def _data(value: Value, digits: int) -> Any:
    match value:
        case Document():
            return to_plain(value)
        case Record():
            return {name: value.text(name) or _data(value.get(name, digits), digits) for name in value.names}
        case List() | Set() | Sequence():
            return [_data(item, digits) for item in value.items]
        case Truth():
            return {Truth.TRUE: True, Truth.FALSE: False, Truth.FAIL: None}[value]
    return value if isinstance(value, str) else to_text(value, digits)


def json_line(value: Value, digits: int, name: str | None) -> str:
    entry = {"type": _type_name(value), **({"name": name} if name else {}), "value": _data(value, digits)}
    if isinstance(value, Record):
        entry["evidence"] = {field: how for field in value.names if (how := value.evidence(field).value)}
    return json.dumps(entry) + "\n"
