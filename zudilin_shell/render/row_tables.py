"""Lists of records as tables: surveys, convergence with its plot, and any others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.text import Text

from ..engine.constants.decimals import DecimalFloat
from ..engine.evidence import Evidence
from ..language.values import FAIL, Record, Value
from .cells import Layout

_MARKS = {
    Evidence.PROVED.value: "P",
    Evidence.DERIVED.value: "D",
    Evidence.NUMERICAL.value: "N",
    Evidence.CONJECTURED.value: "C",
}


def rows_parts(rows: Sequence[Record], layout: Layout) -> list[RenderableType]:
    if rows[0].layout == "survey":
        return _survey(rows, layout)
    table = layout.table(rows[0].names)
    for row in rows:
        table.add_row(*map(layout.cell, row.fields(layout.digits).values()))
    if rows[0].layout != "convergence":
        return [table]
    from .plots import digits_plot  # Only a plot pays for importing plotille.

    return [
        Text("Correct decimal places (checked numerically)", style="bold"),
        table,
        Text(digits_plot(rows, layout), no_wrap=True),
    ]


def _short(value: Value, digits: int) -> Value:
    return DecimalFloat.of(value.exact, digits) if isinstance(value, DecimalFloat) and value.digits > digits else value


def _survey(rows: Sequence[Record], layout: Layout) -> list[RenderableType]:
    """Below 120 columns a value and its closed form share a cell, and headings are short."""
    parameters = rows[0].names[: rows[0].names.index("order")]
    wide = layout.width >= 120
    digits = 20 if wide else 12
    results = ("value", "closed form") if wide else ("value, closed form",)
    table = layout.table(
        (*parameters, "order" if wide else "ord", "miracle", "verdict", *results, "rate", "delta"), dense=True
    )
    for row in rows:
        values = row.fields()
        cells = [layout.cell(values[name]) for name in parameters]
        if values["status"] != "ok":
            trouble = [Text(), Text(), layout.cell(values["status"], "red"), layout.cell(values["message"], "red")]
            table.add_row(*cells, *trouble)
            continue
        marked = [
            Text.assemble(layout.cell(value), (f" [{_MARKS[how]}]" if how in _MARKS else "", "dim"))
            if value is not FAIL
            else Text("-")
            for value, how in (
                (_short(values["value"], digits), values["value_evidence"]),
                (values["closed_form"], values["closed_form_evidence"]),
            )
        ]
        verdict = layout.cell(values["convergence"])
        if values["value"] is FAIL and values["value_evidence"] in _MARKS:
            verdict.append(f" [{_MARKS[values['value_evidence']]}]", "dim")
        figures = (
            Text("-") if values[name] is FAIL else layout.cell(_short(values[name], size))
            for name, size in (("rate", 4), ("delta", 3))
        )
        cells += [layout.cell(values["order"]), layout.cell(values["miracle"]), verdict]
        table.add_row(
            *cells,
            *(marked if wide else [Text("\n").join(marked if values["value"] is not FAIL else marked[:1])]),
            *figures,
        )
    for column in table.columns:
        column.no_wrap = layout.width >= 70 and str(column.header) not in results
    legend = ", ".join(f"[{mark}] {meaning}" for meaning, mark in _MARKS.items())
    footer = f"{len(rows)} rows. Order and miracle are proved. {legend}. The records have more digits."
    return [table, Text(footer, style="dim"), *_survey_notes(rows, parameters, layout)]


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
