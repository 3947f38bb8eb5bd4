"""The rich format."""

from __future__ import annotations

import io
from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.text import Text

from ..language.values import List, Record, Value
from ..language.values.notation import to_text
from ..library.documents.blocks import Code, Display, Document, Grid, Heading, Paragraph
from ..library.documents.plain import inline_text
from ..library.tokens import name_text
from .cells import Layout, spaced
from .record_tables import record_parts, telescoper_parts
from .row_tables import rows_parts
from .terminal import Terminal

_INDENT = 4


def rich_text(value: Value, digits: int, terminal: Terminal, name: str | None) -> str:
    assignment = f"{name_text(name)} :=" if name else ""
    parts = _parts(value, Layout(terminal.width, terminal.unicode, digits))
    if parts is None:  # The terminal folds a long value itself, and it can then be copied whole.
        return f"{assignment} {to_text(value, digits)}".lstrip() + "\n"
    output = io.StringIO()
    console = Console(
        file=output,
        width=terminal.width,
        height=25,
        force_terminal=terminal.colour,
        color_system="standard" if terminal.colour else None,
        legacy_windows=False,
    )
    for part in ([Text(assignment)] if name else []) + parts:
        console.print(part, soft_wrap=isinstance(part, Text) and bool(part.no_wrap))
    return "".join(line.rstrip(" ") + "\n" for line in output.getvalue().splitlines())


def _parts(value: Value, layout: Layout) -> list[RenderableType] | None:
    if isinstance(value, Document):
        return list(_document(value, layout))
    if isinstance(value, Record) and value.names:
        return record_parts(value, layout)
    if isinstance(value, List) and value.shift is not None:
        return telescoper_parts(value, layout)
    if isinstance(value, List) and value.items and all(_is_row(item, value.items[0]) for item in value.items):
        return rows_parts(value.items, layout)
    return None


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
