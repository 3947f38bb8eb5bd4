"""The best directions of a search as a table, and for two free parameters a map."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.text import Text

from .. import library
from ..engine.evidence import Evidence
from ..language.values import Record
from ..procedures.records import LiveRecord
from .cells import Layout
from .survey_tables import short

_SHOWN_DIGITS = 10
_SHADES = (("░", ".", "blue"), ("▒", ":", "cyan"), ("▓", "+", "green"), ("█", "#", "yellow"))
_SHARES = (0.5, 0.8, 0.95)


def search_parts(rows: Sequence[Record], layout: Layout) -> list[RenderableType]:
    names = [name for name in rows[0].names if name not in ("expression", "variable")]
    table = layout.table(names, dense=True)
    for row in rows:
        table.add_row(*(layout.cell(short(row.get(x), _SHOWN_DIGITS), "bold" * (x == "measure")) for x in names))
    is_proved = all(row.evidence("delta") is Evidence.PROVED for row in rows)
    footer = "Each row is proved, with delta as a lower bound." if is_proved else "The rows are as stated."
    parts: list[RenderableType] = [table, Text(f"{footer} The records have more digits.", style="dim")]
    result = rows[0].result if isinstance(rows[0], LiveRecord) else None
    if isinstance(result, library.searches.directions.BestDirection) and result.plot:
        parts += [Text(), *_map(result.plot, layout)]
    return parts


def _map(plot: library.searches.directions.DeltaMap, layout: Layout) -> Iterator[Text]:
    across, upwards, deltas = plot
    ordered = sorted(deltas.values())
    limits = [ordered[int(share * (len(ordered) - 1))] for share in _SHARES]
    margin = max(len(str(end)) for end in (upwards.name, upwards.low, upwards.high))
    width = max(1, min(3, (layout.width - margin - 2) // across.cells))

    def cell(delta: float | None) -> Text:
        if delta is None or delta > ordered[-1] - 1e-11:
            return Text((" " if delta is None else "*") * width, "bold red")
        block, letter, colour = _SHADES[bisect_left(limits, delta)]
        return Text((block if layout.unicode else letter) * width, colour)

    yield Text.assemble(layout.cell(upwards.name))
    for row in reversed(range(upwards.cells)):
        label = {0: upwards.low, upwards.cells - 1: upwards.high}.get(row, "")
        yield Text.assemble(
            f"{label:>{margin}}|", *(cell(deltas.get((x, row))) for x in range(across.cells)), no_wrap=True
        )
    length = width * across.cells
    yield Text(f"{'':>{margin}}+{'-' * length}", no_wrap=True)
    ends = f"{'':>{margin}} {across.low} {across.high:>{max(1, length - len(str(across.low)) - 1)}} "
    yield Text.assemble(ends, layout.cell(across.name))
    shades = ((block if layout.unicode else letter) for block, letter, _ in _SHADES[1:])
    key = ", ".join(f"{shade} above {limit:.3g}" for shade, limit in zip(shades, limits, strict=True))
    yield Text(f"Estimates of delta: {key}, * the best. A blank was skipped, a multiple, or not tried.", style="dim")
