"""A row of a survey as text, which is how it travels and is stored."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..limits.records import Limit
from ..results import Result, entry_text

Row = dict[str, str]


class RowFormat(NamedTuple):
    """The fields of a row, after those of its case. `values` are in Maple notation, and `texts` are words."""

    version: int
    values: tuple[str, ...]
    texts: tuple[str, ...]

    @property
    def fields(self) -> tuple[str, ...]:
        return (*self.values, *self.texts)

    def failed(self, status: str, message: str) -> Row:
        blank = dict.fromkeys(self.values, "FAIL") | dict.fromkeys(self.texts, "")
        return {**blank, "status": status, "message": message}


_OF_A_LIMIT = ("miracle", "convergence", "value", "closed_form", "rate", "delta")
SUMMAND_ROWS = RowFormat(1, ("order", *_OF_A_LIMIT), ("value_evidence", "closed_form_evidence", "status", "message"))
CALL_ROWS = RowFormat(
    2,
    (*SUMMAND_ROWS.values, "delta_at", "measure"),
    ("order_evidence", "value_evidence", "closed_form_evidence", "delta_evidence", "measure_evidence")
    + ("status", "message"),
)
SEARCH_ROWS = RowFormat(3, ("tried", "skipped"), ("found", "status", "message"))
NEWEST_VERSION = SEARCH_ROWS.version


def finished_row(record: Result, live: Limit, digits: int) -> Row:
    """`live` is the record itself, or what the recurrences of a stated one define."""
    return {
        "order": str(live.ratio.B.operator.order),
        **{name: entry_text(record.entry(name, digits)) for name in _OF_A_LIMIT},
        "value_evidence": record.label("value" if live.ratio.converges else "convergence").value,
        "closed_form_evidence": record.label("closed_form").value,
        "status": "ok",
        "message": "",
    }


def with_notes(row: Row, notes: Iterable[str]) -> Row:
    return {**row, "message": "; ".join(filter(None, [row["message"], *dict.fromkeys(notes)]))}
