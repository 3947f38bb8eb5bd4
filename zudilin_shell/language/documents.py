"""Help pages and articles, as blocks that each output format lays out in its own way."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from .values import Value


@dataclass(frozen=True)
class Math:
    """A formula: in Maple notation, and in LaTeX."""

    text: str
    latex: str


@dataclass(frozen=True)
class Shown:
    """A value inside a text."""

    value: Value


NEW_LINE = Math("\n", "\n")
BREAK_IF_LONG = Math("", "")
Inline = str | Math | Shown


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    parts: tuple[Inline, ...]
    lead: str = ""


@dataclass(frozen=True)
class Formula:
    """A formula on lines of its own."""

    parts: tuple[Math | Shown, ...]

    def lines(self, write: Callable[[list[Math | Shown]], str], fits: Callable[[str], bool]) -> Iterator[str]:
        """A line that does not fit is broken at each BREAK_IF_LONG."""
        for line in _split(self.parts, NEW_LINE):
            whole = write([part for part in line if part != BREAK_IF_LONG])
            yield from [whole] if BREAK_IF_LONG not in line or fits(whole) else map(write, _split(line, BREAK_IF_LONG))


def _split(parts: Iterable[Math | Shown], separator: Math) -> list[list[Math | Shown]]:
    groups: list[list[Math | Shown]] = [[]]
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


Block = Heading | Paragraph | Formula | Code | Grid


@dataclass(frozen=True)
class Document:
    """`kind` is "help" or "article"."""

    kind: str
    title: str
    blocks: tuple[Block, ...]


def paragraph(*parts: Inline, lead: str = "") -> Paragraph:
    return Paragraph(parts, lead)
