"""The choice among the output formats."""

from __future__ import annotations

from ..language.values import Value
from ..language.values.notation import to_text
from ..library.documents.blocks import Document
from ..library.documents.plain import to_plain
from ..library.documents.typeset import to_latex_document
from .json_lines import json_line
from .latex import to_latex
from .terminal import Terminal


def render(value: Value, style: str, digits: int, terminal: Terminal, name: str | None = None) -> str:
    """The text for a value or a document, with its final line end. `name` is what it was assigned to."""
    if style == "rich":
        from .tables import rich_text  # Only this format pays for importing rich.

        return rich_text(value, digits, terminal, name)
    if style == "json":
        return json_line(value, digits, name)
    if not isinstance(value, Document):
        return (to_latex(value, digits) if style == "latex" else to_text(value, digits)) + "\n"
    if style == "latex" and value.kind == "article":
        return to_latex_document(value)
    return to_plain(value)
