"""Colours at the prompt."""

from __future__ import annotations

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from ..names import KEYWORDS
from ..notation.tokens import TOKEN
from .completion import declarations

STYLES = {
    "prompt": "bold ansigreen",
    "keyword": "bold ansimagenta",
    "procedure": "ansicyan",
    "number": "ansiyellow",
    "string": "ansigreen",
    "quoted": "ansigreen",
    "unclosed": "ansired",
    "comment": "italic ansibrightblack",
    "matching-bracket.other": "bold underline noreverse bg:default ansibrightcyan",
    "matching-bracket.cursor": "bold underline noreverse bg:default ansibrightcyan",
}


def _style(kind: str | None, text: str) -> str:
    if kind == "name":
        kind = "keyword" if text in KEYWORDS else "procedure" if text in declarations() else None
    return f"class:{kind}" if kind in STYLES else ""


class ShellLexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda row: [(_style(t.lastgroup, t.group()), t.group()) for t in TOKEN.finditer(document.lines[row])]
