"""The choice among the output formats."""

from __future__ import annotations

from collections.abc import Callable

from ..language.values import Record, Value
from ..language.values.notation import to_text
from ..notation.documents.blocks import Document
from ..notation.documents.plain import to_plain
from ..notation.documents.typeset import to_latex_document
from .json_lines import json_line
from .latex import to_latex
from .terminal import Terminal


def render(
    value: Value,
    style: str,
    digits: int,
    terminal: Terminal,
    name: str | None = None,
    preview: Callable[[str, str], None] | None = None,
) -> str:
    """The text for a value or a document, with its final line end. `name` is what it was assigned to.

    Before each field of a rich record is computed, `preview` gets the text above the fields, and their table so far.
    """
    if style == "rich":
        from .tables import rich_text  # Only this format pays for importing rich.

        return rich_text(value, digits, terminal, name, preview)
    if style == "json":
        return json_line(value, digits, name)
    if not isinstance(value, Document):
        return (to_latex(value, digits) if style == "latex" else to_text(value, digits)) + "\n"
    if style == "latex" and value.kind == "article":
        return to_latex_document(value)
    return to_plain(value)


def render_head(record: Record, digits: int, terminal: Terminal, name: str | None) -> str:
    """The rich text above a record's fields, none of which is computed."""
    from .tables import rich_head

    return rich_head(record, digits, terminal, name)
