"""A row of a survey: as text, which is how it travels and is stored, and as a record."""

from __future__ import annotations

from ...language.evaluator import Evaluator
from ...language.formulas import parse_formula
from ...language.notation import to_text
from ...language.session import Session
from ...language.symbolic.records import LimitRecord
from ...language.values import Record, Value

Row = dict[str, str]

_VALUE_FIELDS = ("order", "miracle", "convergence", "value", "closed_form", "rate", "delta")
_TEXT_FIELDS = ("value_evidence", "closed_form_evidence", "status", "message")
RESULT_FIELDS = (*_VALUE_FIELDS, *_TEXT_FIELDS)


def finished_row(record: LimitRecord, digits: int) -> Row:
    return {
        "order": str(record.limit.B.operator.order),
        **{name: to_text(record.get(name, digits)) for name in _VALUE_FIELDS[1:]},
        "value_evidence": record.evidence("convergence").value,
        "closed_form_evidence": record.evidence("closed_form").value,
        "status": "ok",
        "message": "",
    }


def failed_row(status: str, message: str) -> Row:
    return {
        **dict.fromkeys(_VALUE_FIELDS, "FAIL"),
        **dict.fromkeys(_TEXT_FIELDS, ""),
        "status": status,
        "message": message,
    }


def _value(text: str, session: Session) -> Value:
    return Evaluator(session).evaluate(parse_formula(text), None)


def row_record(label: dict[str, str], row: Row, session: Session) -> Record:
    texts = {**label, **{name: row[name] for name in _VALUE_FIELDS}}
    return Record(
        {**{name: _value(text, session) for name, text in texts.items()}, **{name: row[name] for name in _TEXT_FIELDS}}
    )
