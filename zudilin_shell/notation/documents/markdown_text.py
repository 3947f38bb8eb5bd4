"""Text and formulas for Markdown, so that no name or message can become a link, an image, HTML or a new block."""

from __future__ import annotations

import re

_INLINE_MARK = re.compile(r"[][\\`*_$|<>#&~@]|:(?=//)|(?<=www)\.", re.IGNORECASE)
_BLOCK_MARK = re.compile(r"^(\d*)((?<=\d)[.)](?!\S)|(?<!\d)[-+=:])")
_LINK_JOINT = re.compile(r"(?<=\])(?=[(\[:])|(?<=:)(?=//)|(?<=www)(?=\.)", re.IGNORECASE)


def escape(text: str) -> str:
    """On one line, since a line break would end a heading or a table's row."""
    return _INLINE_MARK.sub(r"\\\g<0>", re.sub(r"\s*[^\S \xa0]\s*", " ", text))


def as_paragraph(line: str) -> str:
    """Escaped text, with a start that cannot be taken for a list or a rule."""
    return _BLOCK_MARK.sub(r"\1\\\2", line)


def unlinked(latex: str) -> str:
    """Some renderers find links before formulas, and [x^n](1+x) is one. A space ends it, and TeX ignores that."""
    return _LINK_JOINT.sub(" ", latex)
