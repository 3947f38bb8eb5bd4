"""The choice among the output formats."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..language.documents import Document
from ..language.files import write_atomically
from ..language.notation import to_text
from ..language.values import Value
from . import latex_documents, text_documents
from .json_lines import json_line
from .latex import to_latex

# The sentence counts only after the title, since other files can quote it.
_ARTICLE = re.compile(
    r"(# [^\n]*|\\documentclass.{0,4000}?\\maketitle)\s+This article was computed by zudilin-shell", re.S
)


class Terminal(NamedTuple):
    width: int = 80
    colour: bool = False
    unicode: bool = True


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
        return latex_documents.to_latex_document(value)
    return text_documents.to_plain(value)


def export(document: Document, path: str) -> None:
    is_latex = path.lower().endswith(".tex")
    text = (latex_documents.to_latex_document if is_latex else latex_documents.to_markdown)(document)
    write_atomically(path, text, lambda earlier: None if _ARTICLE.match(earlier) else "was not one of our articles")
