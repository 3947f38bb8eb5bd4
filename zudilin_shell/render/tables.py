"""The rich format."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.text import Text

from ..errors import ZudilinError
from ..language.runtime.matrices import rows_of
from ..language.values import Array, List, Record, Value
from ..language.values.notation import to_text
from ..names import name_text
from ..notation.documents.blocks import Code, Display, Document, Grid, Heading, Paragraph
from ..notation.documents.plain import inline_text
from .cells import Layout, spaced
from .record_tables import FieldRow, all_fields, field_rows, field_table, record_head, telescoper_parts
from .row_tables import rows_parts
from .terminal import Terminal

_INDENT = 4
_MOST_GRID_ROWS = 100
_LEAST_COLUMN = 8


def rich_text(
    value: Value, digits: int, terminal: Terminal, name: str | None, preview: Callable[[str, str], None] | None = None
) -> str:
    layout, assignment = Layout(terminal.width, terminal.unicode, digits), _assignment(name)
    if isinstance(value, Record) and value.names:
        return _record_text(value, layout, terminal, assignment, preview)
    parts = _parts(value, layout)
    if parts is None:  # The terminal folds a long value itself, and it can then be copied whole.
        return " ".join([*(text.plain for text in assignment), to_text(value, digits)]).lstrip() + "\n"
    return _printed([*assignment, *parts], terminal)


def rich_head(record: Record, digits: int, terminal: Terminal, name: str | None) -> str:
    try:
        parts = record_head(record, Layout(terminal.width, terminal.unicode, digits))
    except ZudilinError:
        return ""
    return _printed([*_assignment(name), *parts], terminal)


def _assignment(name: str | None) -> list[Text]:
    return [Text(f"{name_text(name)} :=")] if name else []


def _record_text(
    record: Record,
    layout: Layout,
    terminal: Terminal,
    assignment: list[Text],
    preview: Callable[[str, str], None] | None,
) -> str:
    # An edited record may no longer define a sequence; its fields can still be shown.
    with suppress(ZudilinError):
        if record.kind != "record":
            head, rows = _printed([*assignment, *record_head(record, layout)], terminal), list[FieldRow]()

            def table() -> str:
                return _printed([field_table(rows, layout)], terminal) if rows else ""

            if preview:
                preview(head, "")
            for row in field_rows(record, layout):
                rows.append(row)
                if preview:
                    preview(head, table())
            return head + table()
    return _printed([*assignment, *all_fields(record, layout)], terminal)


def _printed(parts: Iterable[RenderableType], terminal: Terminal) -> str:
    output = io.StringIO()
    console = Console(
        file=output,
        width=terminal.width,
        height=25,
        force_terminal=terminal.colour,
        color_system="standard" if terminal.colour else None,
        legacy_windows=False,
    )
    for part in parts:
        console.print(part, soft_wrap=isinstance(part, Text) and bool(part.no_wrap))
    return "".join(line.rstrip(" ") + "\n" for line in output.getvalue().splitlines())


def _parts(value: Value, layout: Layout) -> list[RenderableType] | None:
    if isinstance(value, Document):
        return list(_document(value, layout))
    if isinstance(value, Array) and value.kind == "Matrix" and _fits_grid(value, layout):
        return [_grid(value, layout)]
    if isinstance(value, List) and value.shift is not None:
        return telescoper_parts(value, layout)
    if isinstance(value, List) and value.items and all(_is_row(item, value.items[0]) for item in value.items):
        return rows_parts(value.items, layout)
    return None


def _fits_grid(matrix: Array, layout: Layout) -> bool:
    height, width = map(len, matrix.bounds)
    return 0 < height <= _MOST_GRID_ROWS and 0 < width <= layout.width // _LEAST_COLUMN


def _grid(matrix: Array, layout: Layout) -> RenderableType:
    rows = [[*map(layout.cell, row)] for row in rows_of(matrix)]
    table = layout.table([""] * len(rows[0]))
    table.show_header, table.show_lines = False, max(sum(len(x) + 3 for x in row) for row in rows) >= layout.width
    for row in rows:
        table.add_row(*row)
    return table


def _is_row(item: Value, first: Value) -> bool:
    return isinstance(item, Record) and item.kind == "record" and bool(item.names) and item.names == first.names


def _formula(formula: Display, width: int) -> RenderableType:
    lines = formula.lines(inline_text, lambda line: len(line) <= width - _INDENT)
    # Spaces are only there to break at, so a line that fits does without them.
    text = "\n".join(line if len(line) <= width - _INDENT else spaced(line) for line in lines)
    return Padding(Text(text, style="cyan", overflow="fold"), (0, 0, 0, _INDENT), expand=False)


def _document(document: Document, layout: Layout) -> Iterator[RenderableType]:
    yield Text(document.title, style="bold cyan")
    for block in document.blocks:
        if not isinstance(block, Grid):
            yield Text()
        match block:
            case Heading():
                yield Text(block.text, style="bold underline")
            case Paragraph():
                text = Text.assemble((block.lead + " " if block.lead else "", "bold"), inline_text(block.parts))
                text.highlight_words(["[proved]"], "green")
                text.highlight_regex(r"\[(derived and )?checked numerically\]|\[conjectured\]", "yellow")
                yield text
            case Display():
                yield _formula(block, layout.width)
            case Code():
                yield Text.assemble((block.label + " ", "bold"), (block.text, "green"), no_wrap=True)
            case Grid():
                table = layout.table(block.header)
                for row in block.rows:
                    table.add_row(*(Text(inline_text([cell]), style="" if i else "cyan") for i, cell in enumerate(row)))
                yield table
