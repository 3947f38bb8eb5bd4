"""Lists of records as tables: surveys, searches, convergence with its plot, and any others."""

from __future__ import annotations

from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from ..language.values import Record
from .cells import Layout
from .search_tables import search_parts
from .survey_tables import survey_parts


def rows_parts(rows: Sequence[Record], layout: Layout) -> list[RenderableType]:
    if rows[0].layout == "survey":
        return survey_parts(rows, layout)
    if rows[0].layout == "direction":
        return search_parts(rows, layout)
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
