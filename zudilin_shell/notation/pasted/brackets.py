"""Cutting a line at what stands outside its brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator

FULL_STOP = re.compile(
    r"(?<!\.)(?<![Gg]\.[Ff])(?<![Gg]\. f)(?<!\b[EeOoGg])\.(?=\s|$)|(?<=\.\.)\.(?= [A-Z])|(?<=\b[eg])\.(?= [A-Z]|$)"
)
"""Not the points in g.f., or those of an ellipsis."""


def outside_brackets(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    depth = end = 0
    for place, character in enumerate(text):
        if depth == 0 and place >= end and (found := pattern.match(text, place)):
            end = found.end()
            yield found
        depth += (character in "([{") - (character in ")]}")


def split(pattern: re.Pattern[str], text: str) -> list[tuple[int, int]]:
    cuts = [0, *(place for found in outside_brackets(pattern, text) for place in found.span()), len(text)]
    return list(zip(cuts[::2], cuts[1::2], strict=True))


def pieces(pattern: re.Pattern[str], text: str) -> list[str]:
    return [text[start:stop].strip() for start, stop in split(pattern, text)]
