"""The pieces of rich tables. Text from users only ever enters as `Text`, never as markup."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from rich import box
from rich.table import Table
from rich.text import Text

from ..engine.evidence import Evidence
from ..language.values import Value
from ..language.values.notation import to_text
from ..symbolic.numbers import is_symbolic

_LONGEST_CELL = 600
_LONG_SUM = 36
_STYLES = {Evidence.PROVED: "green", Evidence.CONJECTURED: "magenta", Evidence.STATED: "red", Evidence.GIVEN: "dim"}


def spaced(text: str) -> str:
    """Put spaces, where lines may break, around + and - in each long sum of a formula."""
    pieces = re.split(r"((?<=[\w)!])(?<!\de)[-+]|[()])", text)
    signs: list[list[int]] = [[]]
    starts, position = [0], 0
    for i, piece in enumerate([*pieces, ")"]):
        position += len(piece)
        if piece == "(":
            signs.append([])
            starts.append(position)
        elif piece == ")" and signs:
            is_long = position - starts.pop() > _LONG_SUM
            for sign in signs.pop():
                pieces[sign] = f" {pieces[sign]} " if is_long else pieces[sign]
        elif i % 2 and signs:
            signs[-1].append(i)
    return "".join(pieces)


def formula_cell(text: str, style: str = "", space: Callable[[str], str] = spaced) -> Text:
    """Text that is too long for a table says how much of it is left out."""
    if len(text) <= _LONGEST_CELL:
        return Text(space(text), style=style)
    head, tail = text[: _LONGEST_CELL // 2], text[-40:]
    gap = f" ... [{len(text) - len(head) - len(tail):,} characters left out] ... "
    return Text.assemble(space(head), (gap, "dim"), space(tail), style=style)


def evidence_text(evidence: Evidence) -> Text:
    return Text(evidence.value, style=_STYLES.get(evidence, "yellow"))


@dataclass(frozen=True)
class Layout:
    width: int
    unicode: bool
    digits: int

    def cell(self, value: Value, style: str = "") -> Text:
        text = value if isinstance(value, str) and value.isprintable() else to_text(value, self.digits)
        return formula_cell(text, style, spaced if is_symbolic(value) else str)

    def table(self, header: Iterable[str], *, dense: bool = False) -> Table:
        frame = (box.SIMPLE_HEAD if dense else box.ROUNDED) if self.unicode else box.ASCII
        padding = (0, 0 if dense or self.width < 50 else 1)
        table = Table(box=frame, show_edge=not dense, padding=padding, border_style="dim")
        for name in header:
            table.add_column(Text(name), overflow="fold")
        return table
