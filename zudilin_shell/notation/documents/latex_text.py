"""Text and measures for LaTeX."""

from __future__ import annotations

import re
import unicodedata

_SPECIAL = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}", **{c: "\\" + c for c in "#$%&_{}"},
}  # fmt: skip
RELATIONS = {"<=": r"\le", ">=": r"\ge", "<>": r"\ne"}
_LONGEST_LINE = 80


def escape(text: str) -> str:
    """Text that pdflatex sets as it stands. Characters beyond Latin-1 are given by their code."""

    def one(character: str) -> str:
        if character in _SPECIAL:
            return _SPECIAL[character]
        is_safe = character.isascii() or (ord(character) < 256 and len(unicodedata.normalize("NFD", character)) == 2)
        return character if is_safe and character.isprintable() else f"[U+{ord(character):04X}]"

    return "".join(map(one, text))


def visible_length(latex: str) -> int:
    return len(re.sub(r"\\[a-zA-Z]+|[{}^_\\, ]", "", latex))


def fits_on_line(latex: str) -> bool:
    """Whether a formula fits across an article's page. TeX sets wide spaces around signs."""
    return visible_length(latex) + 1.4 * len(re.findall("[-+=]", latex)) <= _LONGEST_LINE
