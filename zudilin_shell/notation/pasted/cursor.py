"""The tokens of a formula, and a place among them."""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

from ...errors import ZudilinError
from ...symbolic.expressions.printing import describe

SIGNS = r"(?P<sign>\.\.+|[<>=!]=|->|\S)"
CLOSERS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉", "|": "|"}


class Lexeme(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def lexemes(pattern: re.Pattern[str], text: str) -> list[Lexeme]:
    return [Lexeme(found.lastgroup or "", found.group(), *found.span()) for found in pattern.finditer(text)]


class Cursor:
    def __init__(self, text: str, tokens: list[Lexeme]) -> None:
        self.text, self.at = text, 0
        self.tokens = [*tokens, Lexeme("end", "", len(text), len(text))]

    def peek(self, ahead: int = 0) -> Lexeme:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)]

    def sees(self, *words: str) -> bool:
        return self.peek().text in words

    def advance(self) -> Lexeme:
        if self.sees(""):
            self.fail()
        self.at += 1
        return self.tokens[self.at - 1]

    def take(self, *words: str) -> str:
        return self.advance().text if self.sees(*words) else ""

    def expect(self, word: str) -> None:
        if not self.take(word):
            self.fail(word)

    @property
    def touches(self) -> bool:
        """Whether no space comes before the next token."""
        return self.at > 0 and self.tokens[self.at - 1].end == self.peek().start

    def source(self, first: int, stop: int | None = None) -> str:
        """The text of those tokens, by default up to here."""
        return self.text[self.tokens[first].start : self.tokens[(self.at if stop is None else stop) - 1].end]

    def fail(self, wanted: str = "") -> NoReturn:
        token = self.peek()
        if token.text.startswith(".."):
            raise ZudilinError("a formula with ... in it leaves its terms to be guessed: write it with a sum")
        cause = f"unexpected {describe(self.text[token.start :][:24])}" if token.text else "it ends too early"
        hint = f", where {describe(wanted)} should come" if wanted else ""
        raise ZudilinError(f"cannot read {describe(self.text.strip())}: {cause}{hint}")
