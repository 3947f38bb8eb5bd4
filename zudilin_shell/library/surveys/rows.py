"""A row of a survey as text, which is how it travels and is stored."""

from __future__ import annotations

from collections.abc import Iterable

from ..limit_records import Limit
from ..results import entry_text

Row = dict[str, str]

VALUE_FIELDS = ("order", "miracle", "convergence", "value", "closed_form", "rate", "delta")
TEXT_FIELDS = ("value_evidence", "closed_form_evidence", "status", "message")
RESULT_FIELDS = (*VALUE_FIELDS, *TEXT_FIELDS)


def finished_row(record: Limit, digits: int) -> Row:
    return {
        "order": str(record.ratio.B.operator.order),
        **{name: entry_text(record.entry(name, digits)) for name in VALUE_FIELDS[1:]},
        "value_evidence": record.label("value" if record.ratio.converges else "convergence").value,
        "closed_form_evidence": record.label("closed_form").value,
        "status": "ok",
        "message": "",
    }


def failed_row(status: str, message: str) -> Row:
    return {
        **dict.fromkeys(VALUE_FIELDS, "FAIL"),
        **dict.fromkeys(TEXT_FIELDS, ""),
        "status": status,
        "message": message,
    }


def with_notes(row: Row, notes: Iterable[str]) -> Row:
    return {**row, "message": "; ".join(filter(None, [row["message"], *dict.fromkeys(notes)]))}
