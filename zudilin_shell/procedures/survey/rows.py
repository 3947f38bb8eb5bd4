"""A row of a survey as text, which is how it travels and is stored."""

from __future__ import annotations

from collections.abc import Iterable

from ...language.notation import to_text
from ...language.symbolic.records import LimitRecord

Row = dict[str, str]

VALUE_FIELDS = ("order", "miracle", "convergence", "value", "closed_form", "rate", "delta")
TEXT_FIELDS = ("value_evidence", "closed_form_evidence", "status", "message")
RESULT_FIELDS = (*VALUE_FIELDS, *TEXT_FIELDS)


def finished_row(record: LimitRecord, digits: int) -> Row:
    return {
        "order": str(record.limit.B.operator.order),
        **{name: to_text(record.get(name, digits)) for name in VALUE_FIELDS[1:]},
        "value_evidence": record.evidence("value" if record.limit.converges else "convergence").value,
        "closed_form_evidence": record.evidence("closed_form").value,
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
