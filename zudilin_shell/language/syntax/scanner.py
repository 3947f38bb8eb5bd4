"""Cut text into statements.

This needs no grammar, so one statement's syntax error never takes the others with it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...names import KEYWORDS
from ...notation.tokens import TOKEN, mend
from .angles import AngleBrackets

_HELP = re.compile(r"\?[^\n;#]*;?")
_QUOTED_FILE = re.compile(r"['‘`]([^'‘’`\n]*)['‘’]")
_CONTINUATION = re.compile(r"\\[ \t]*\n")
_MORE_ROWS = re.compile(r"(?:(?!:=)[^>])*(?:>|\Z)")
_BLOCKS = ("proc", "if", "do")
_ENDINGS = frozenset({")", "]", "}", "!", "%", "'", "end", "fi", "od", "quit", "done", "stop", "exit", "restart"})


@dataclass(frozen=True)
class Statement:
    """`text` is without its terminator, which is empty for a last statement that lacks one."""

    text: str
    terminator: str
    line: int
    depth: int = 0
    complete: bool = True

    @property
    def shown(self) -> bool:
        return self.terminator != ":"

    @property
    def source(self) -> str:
        return self.text if self.text.startswith("?") else self.text + (self.terminator or ";")


class _Pending:
    """The statement that is being read."""

    def __init__(self, line: int) -> None:
        self.line, self.depth, self.blocks = line, 0, 0
        self.parts: list[str] = []
        self.open: list[str] = []
        self.length, self.angles = 0, AngleBrackets()
        self.declares = False  # As in n -> local k; ..., where the `;` ends no statement.
        self.last, self.can_end, self.awaits_do = "", False, False

    def add(self, kind: str, text: str) -> None:
        self.parts.append(text)
        if kind in ("space", "comment"):
            return
        self.declares = (text == "local" and self.last == "->") or (self.declares and text not in (";", ":"))
        closing_word = self.last == "end" and text in _BLOCKS
        if text in ("(", "[", "{") or (text in _BLOCKS and not closing_word):
            self.open.append(text)
            self.blocks += text in _BLOCKS
            self.depth = max(self.depth, len(self.open))
        elif text in (")", "]", "}") and self.open and self.open[-1] not in _BLOCKS:
            self.open.pop()
        elif text in ("end", "fi", "od") and self.blocks:
            while self.open.pop() not in _BLOCKS:
                pass
            self.blocks -= 1
        self.awaits_do = text in ("for", "while", "from", "to") or (self.awaits_do and text != "do")
        is_operand = kind in ("string", "quoted", "unclosed", "number", "power", "name") and text not in KEYWORDS
        is_angle = self.angles.read(text)
        self.can_end = is_operand or closing_word or text in _ENDINGS or (is_angle and text == ">")
        self.can_end &= not self.angles.are_open
        self.last, self.length = text, len(self.parts)

    def finish(self, terminator: str) -> Statement:
        complete = bool(terminator) or (self.can_end and not self.open and not self.awaits_do and not self.declares)
        return Statement("".join(self.parts[: self.length]), terminator, self.line, self.depth, complete)


def statements(text: str, line: int = 1) -> Iterator[Statement]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text, joints = _join_lines(text)
    pending: _Pending | None = None
    position = 0
    while position < len(text):
        while joints and joints[-1] <= position:
            joints.pop()
            line += 1
        match = TOKEN.match(text, position)
        assert match and match.lastgroup
        kind, token = match.lastgroup, mend(match.lastgroup, match.group())
        if pending is None and (topic := _HELP.match(text, position)):
            match = topic
            yield Statement(topic.group().rstrip(";: \t"), ";", line)
        elif pending is not None and pending.last == "read" and (name := _QUOTED_FILE.match(text, position)):
            match = name
            pending.add("quoted", f"`{name.group(1)}`")
        elif token == ";" and pending and pending.angles.are_open and _MORE_ROWS.match(text, position):
            pending.add(kind, token)
        elif token in (";", ":") and not (pending and (pending.blocks or pending.declares)):
            if pending is not None:
                yield pending.finish(token)
            pending = None
        elif pending is not None or (kind not in ("space", "comment") and token != ">"):
            pending = pending or _Pending(line)
            pending.add(kind, token)
            if kind == "unclosed" and not pending.blocks:
                yield pending.finish(";")
                pending = None
        line += token.count("\n")
        position = match.end()
    if pending is not None:
        yield pending.finish("")


def _join_lines(text: str) -> tuple[str, list[int]]:
    """Undo backslash continuations, and say where they were, last first.

    A comment that ends in a backslash does not swallow the next line.
    """
    parts: list[str] = []
    joints: list[int] = []
    done = length = 0
    for match in _CONTINUATION.finditer(text):
        current = text[max(done, text.rfind("\n", done, match.start()) + 1) : match.start()]
        if "#" not in current or all(token.lastgroup != "comment" for token in TOKEN.finditer(current)):
            parts.append(text[done : match.start()])
            length += len(parts[-1])
            joints.append(length)
            done = match.end()
    return "".join(parts) + text[done:], joints[::-1]


def is_complete(text: str) -> bool:
    """Whether the text can run as it is, perhaps without its final semicolon."""
    return not text.rstrip().endswith("\\") and all(statement.complete for statement in statements(text))


def one_line(text: str) -> str:
    """The same code without comments and line breaks."""
    gaps = ("space", "comment")
    parts: list[str] = []
    for token in TOKEN.finditer(text):
        if token.lastgroup not in gaps:
            parts.append(token.group())
        elif parts and parts[-1] != " ":
            parts.append(" ")
    return "".join(parts).strip()
