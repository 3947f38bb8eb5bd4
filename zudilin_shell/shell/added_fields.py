"""For --check: a field that a later release has added to a record makes no difference."""

from __future__ import annotations

import re

from ..names import NAME

_QUOTED = r"`(?:[^`]|``)*`"
_PIECE = re.compile(rf"""(?:{NAME}|{_QUOTED})(?: = |\()?|"(?:[^"\\]|\\.)*"|\d+|, |.""")
_RECORD, _COMMA = "Record(", ", "


def agrees(recorded: str, fresh: str) -> bool:
    """Whether the lines are the same, but for further fields in the fresh one's records, at any depth.

    >>> agrees("[Record(b = 2)]", "[Record(a = f(1, 2), b = 2, c = 3)]"), agrees("Record(a = 1)", "Record(b = 1)")
    (True, False)
    """
    if recorded == fresh or _RECORD not in recorded:
        return recorded == fresh
    old, new = ([*_PIECE.findall(line), ""] for line in (recorded, fresh))
    brackets: list[str] = []
    at = 0
    for piece in old:
        if brackets[-1:] == [_RECORD]:
            while new[at] not in (piece, ")", "") and (new[at - 1] in (_RECORD, _COMMA) or new[at] + piece == ", )"):
                at = _end_of_field(new, at + 1)
                at += new[at] == _COMMA and piece != ")"
        if new[at] != piece:
            return False
        at += 1
        if (step := _depth_change(piece)) > 0:
            brackets.append(piece)
        elif step < 0:
            del brackets[-1:]
    return True


def _depth_change(piece: str) -> int:
    return piece.endswith(("(", "[", "{")) - (piece in (")", "]", "}"))


def _end_of_field(pieces: list[str], at: int) -> int:
    depth = 0
    while pieces[at] and (depth or pieces[at] not in (_COMMA, ")")):
        depth += _depth_change(pieces[at])
        at += 1
    return at
