"""Documents as plain text, the same at any terminal width."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from .blocks import Block, Code, Display, Document, Grid, Heading, Inline, Paragraph

_WIDTH = 78
_INDENT = "    "


def inline_text(parts: Iterable[Inline]) -> str:
    return "".join(x if isinstance(x, str) else x.text for x in parts)


def _block(block: Block) -> str:
    match block:
        case Heading():
            return f"{block.text}\n{'-' * len(block.text)}"
        case Paragraph():
            text = f"{block.lead} {inline_text(block.parts)}".strip()
            return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)
        case Display():
            return "\n".join(_INDENT + line for line in block.lines(inline_text, lambda x: len(_INDENT + x) <= _WIDTH))
        case Code():
            return f"{block.label} {block.text}"
        case Grid():
            rows = [block.header, *([inline_text([cell]) for cell in row] for row in block.rows)]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def to_plain(document: Document) -> str:
    return "\n\n".join([document.title, *map(_block, document.blocks)]) + "\n"
