"""Help pages and articles, as blocks that each output format lays out in its own way."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol


class Typeset(Protocol):
    """A formula, in Maple notation and in LaTeX."""

    @property
    def text(self) -> str: ...

    @property
    def latex(self) -> str: ...


@dataclass(frozen=True)
class Math:
    text: str
    latex: str


NEW_LINE = Math("\n", "\n")
BREAK_IF_LONG = Math("", "")
Inline = str | Typeset


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    parts: tuple[Inline, ...]
    lead: str = ""


@dataclass(frozen=True)
class Display:
    """A formula on lines of its own."""

    parts: tuple[Typeset, ...]

    def lines(self, write: Callable[[list[Typeset]], str], fits: Callable[[str], bool]) -> Iterator[str]:
        """A line that does not fit is broken at each BREAK_IF_LONG."""
        for line in _split(self.parts, NEW_LINE):
            whole = write([part for part in line if part != BREAK_IF_LONG])
            yield from [whole] if BREAK_IF_LONG not in line or fits(whole) else map(write, _split(line, BREAK_IF_LONG))


def _split(parts: Iterable[Typeset], separator: Math) -> list[list[Typeset]]:
    groups: list[list[Typeset]] = [[]]
    for part in parts:
        if part == separator:
            groups.append([])
        else:
            groups[-1].append(part)
    return groups


@dataclass(frozen=True)
class Code:
    """A line to type, after a label."""

    label: str
    text: str


@dataclass(frozen=True)
class Grid:
    header: tuple[str, ...]
    rows: tuple[tuple[Inline, ...], ...]
    alignment: str = "r"


Block = Heading | Paragraph | Display | Code | Grid


@dataclass(frozen=True)
class Document:
    """`kind` is "help", "article" or "record"."""

    kind: str
    title: str
    blocks: tuple[Block, ...]


def paragraph(*parts: Inline, lead: str = "") -> Paragraph:
    return Paragraph(parts, lead)
