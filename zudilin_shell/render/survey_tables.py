"""The rows of a survey as a table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.console import RenderableType
from rich.text import Text

from ..engine.constants.decimals import DecimalFloat
from ..engine.evidence import Evidence
from ..language.values import FAIL, Record, Truth, Value
from ..language.values.notation import to_text
from .cells import Layout

_MARKS = {
    Evidence.PROVED.value: "P",
    Evidence.DERIVED.value: "D",
    Evidence.NUMERICAL.value: "N",
    Evidence.CONJECTURED.value: "C",
    Evidence.STATED.value: "S",
}
_SURE = (Evidence.PROVED.value, Evidence.GIVEN.value)
_RESULTS = ("value", "closed form", "value, closed form")
_NARROWEST_RESULT = 18


class _Columns(NamedTuple):
    """Below 120 columns a value and its closed form share a cell, as do delta and the measure."""

    wide: bool
    of_calls: bool
    miracle: bool
    measure: bool

    @property
    def headings(self) -> list[str]:
        delta = (["delta", "measure"] if self.wide else ["delta,\nmeasure"]) if self.measure else ["delta"]
        first = ["order" if self.wide else "ord", *["miracle"] * self.miracle, "verdict"]
        return [*first, *(_RESULTS[:2] if self.wide else _RESULTS[2:]), "rate", *delta]


def survey_parts(rows: Sequence[Record], layout: Layout) -> list[RenderableType]:
    parameters = rows[0].names[: rows[0].names.index("order")]
    of_calls = "delta_at" not in parameters and all(row.has("delta_at", "order_evidence") for row in rows)
    columns = _Columns(
        layout.width >= 120,
        of_calls,
        not of_calls or any(row.get("miracle") is Truth.FALSE for row in rows),
        of_calls and any(_is_limiting(row) for row in rows),
    )
    cases = [[layout.cell(row.get(name)) for name in parameters] for row in rows]
    results = [_cells(row, columns, layout) for row in rows]
    headings = [*parameters, *columns.headings]
    lines = [case + result for case, result in zip(cases, results, strict=True)]
    is_crowded = len(parameters) > 1 and layout.width >= 70 and _least_width(headings, lines) > layout.width
    if is_crowded:  # The parameters share a cell, which wraps.
        headings = [", ".join(parameters), *columns.headings]
        lines = [[Text(", ").join(case), *result] for case, result in zip(cases, results, strict=True)]
    table = layout.table(headings, dense=True)
    for line in lines:
        table.add_row(*line)
    for column in table.columns[is_crowded:]:
        column.no_wrap = layout.width >= 70 and str(column.header) not in _RESULTS
    if is_crowded:
        table.columns[0].max_width = max(8, layout.width - _least_width(columns.headings, results) - 1)
    return [table, Text(_footer(rows, columns), style="dim"), *_survey_notes(rows, parameters, layout)]


def _least_width(headings: Sequence[str], lines: Sequence[Sequence[Text]]) -> int:
    def width(i: int) -> int:
        texts = [headings[i], *(line[i].plain for line in lines if i < len(line))]
        return max(len(part) for text in texts for part in text.split("\n"))

    return sum(1 + (_NARROWEST_RESULT if name in _RESULTS else width(i)) for i, name in enumerate(headings)) - 1


def _is_limiting(row: Record) -> bool:
    """Whether its delta is a limit, and not one term's."""
    return to_text(row.get("delta_at")) == "infinity"


def short(value: Value, digits: int) -> Value:
    return DecimalFloat.of(value.exact, digits) if isinstance(value, DecimalFloat) and value.digits > digits else value


def _marked(value: Value, how: Value, layout: Layout) -> Text:
    if value is FAIL:
        return Text("-")
    return Text.assemble(layout.cell(value), (f" [{_MARKS[how]}]" if how in _MARKS else "", "dim"))


def _cells(row: Record, columns: _Columns, layout: Layout) -> list[Text]:
    values = row.fields()
    if values["status"] != "ok":
        blanks = [Text()] * (1 + columns.miracle)
        return [*blanks, layout.cell(values["status"], "red"), layout.cell(values["message"], "red")]

    def shown(name: str, digits: int, *, mark: bool) -> Text:
        return _marked(short(values[name], digits), values.get(f"{name}_evidence") if mark else "", layout)

    def pair(first: Text, second: Text, *, both: bool) -> list[Text]:
        return [first, second] if columns.wide else [Text("\n").join([first, second][: 1 + both])]

    has_value = values["value"] is not FAIL
    value = shown("value", 20 if columns.wide else 12, mark=True)
    delta = [shown("delta", 3, mark=columns.measure)]
    if columns.measure:
        delta = pair(delta[0], shown("measure", 6, mark=True), both=values["measure"] is not FAIL)
    return [
        shown("order", 0, mark=columns.of_calls and values["order_evidence"] not in _SURE),
        *[layout.cell(values["miracle"])] * columns.miracle,
        _marked(values["convergence"], "" if has_value else values["value_evidence"], layout),
        *pair(value, _marked(values["closed_form"], values["closed_form_evidence"], layout), both=has_value),
        shown("rate", 4, mark=False),
        *delta,
    ]


def _footer(rows: Sequence[Record], columns: _Columns) -> str:
    is_stated = any(row.get("value_evidence") == Evidence.STATED.value for row in rows)
    legend = ", ".join(f"[{mark}] {meaning}" for meaning, mark in _MARKS.items() if mark != "S" or is_stated)
    claims = ["Order and miracle are proved."]
    if columns.of_calls:
        claims = ["An order without a mark is proved or given."]
        if terms := {to_text(row.get("delta_at")) for row in rows} - {"FAIL", "infinity"}:
            which = "A delta marked [N]" if columns.measure else "Delta"
            claims.append(f"{which} is that at n = {min(terms)}: Irrationality gives its limit.")
    return f"{len(rows)} rows. {' '.join(claims)} {legend}. The records have more digits."


def _survey_notes(rows: Sequence[Record], parameters: Sequence[str], layout: Layout) -> Iterator[Text]:
    """The messages of rows that did not fail, each once."""
    noted: dict[Value, list[Record]] = {}
    for row in rows:
        if row.get("status") == "ok" and row.get("message") != "":
            noted.setdefault(row.get("message"), []).append(row)
    for message, (first, *others) in noted.items():
        case = Text(", ").join(Text.assemble(layout.cell(x), " = ", layout.cell(first.get(x))) for x in parameters)
        more = f" and {len(others)} more" if others else ""
        yield Text.assemble("For ", case, more, ": ", layout.cell(message), style="dim")
