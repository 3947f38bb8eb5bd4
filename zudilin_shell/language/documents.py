"""Help pages and articles, as blocks that each output format lays out in its own way."""

from __future__ import annotations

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
