"""The formula within a pasted line, apart from its label, its conditions and its initial values."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...errors import ZudilinError

_LABEL = re.compile(
    r"(?i)(?:(?P<series>(?:[eo]\.\s?)?g\.\s?f\.?)(?:\s*[:=]|\s(?:is\s|satisfies:?)?)"
    r"|(?:conjectur\w+|empirical\w*|d-finite|(?:with\s+)?recurrence(?: relation)?|also|equals|formula)"
    r"\b\s*(?:\([a-z ]+\):|[:,])?)\s*"
)
_BREAK = re.compile(
    r"[,;]|(?<!\.)\.(?=\s|$)|(?<![\\\w])(?=(?:[Ff]or|with|where|[Ii]f|when|and|else)\s|at \w ?=|otherwise)"
    r"|(?<=[a-z]{2}):(?!=)|:(?= a\(n\) ?=)"
    r"|(?<=\s)(?=\(\s*[a-z]\s*[<>][^()]*\)\s*(?:[.,;]|$)|[(\[](?:[Cc]f\.|Eq\.|(?!Pi\b|Catalan\b)[A-Z][a-z]+[,\])]"
    r"|[Ss]ee\s|[Ff]rom\s|[Cc]onjectur|[Cc]orrected|[Oo]ffset|Theorem|[Ww]ith\s|[Ff]or\s|[Ii]f\s"
    r"|(?:[Aa]pply|[Uu]se|[Uu]sing|[Pp]roved|[Vv]erified|[Ff]ollows|[Dd]ue to)\s))"
)
_PREAMBLE = re.compile(
    r"(?:(?:and|with)\s+)?(?:\w(?:[(\[]\s*-?\d+\s*[)\]]|_\{?\d+\}?)\s*=\s*)+[-\d/ ]+|[Ff]or\s.*|[Ii]f\s.*"
    r"|(?:[A-Z][a-zà-ÿ]+(?:-like)?|in|and)(?: [A-Za-zà-ÿ'-]{2,})*"
)
"""Initial values, conditions and mere words."""
_EQUALS = re.compile(r"(?<![<>=])=(?!=)")
_DEFINES = re.compile(r"(?<![<>=:])(?::=|==?)")
_HARMLESS = re.compile(r"[(\[]?\s*(?:[A-Za-z]{2,}|[A-Za-z]\.|\w\s*(?:[<>=]|\\in)|\d+\s*<|\w[(\[_].*=)")
_CASES = re.compile(r"\b(?:otherwise|else|even|odd|prime|mod|divided|times|multiplied|plus|minus)\b")


@dataclass(frozen=True)
class PastedLine:
    sides: list[str]
    """The members of the chain a = b = c."""
    left_out: str
    conditions: str
    """The part of that which is in the formula's own sentence, and defines nothing."""
    series_label: str


def outside_brackets(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    depth = 0
    for place, character in enumerate(text):
        if depth == 0 and (found := pattern.match(text, place)):
            yield found
        depth += (character in "([{") - (character in ")]}")


def split(pattern: re.Pattern[str], text: str) -> list[tuple[int, int]]:
    cuts = [0, *(place for found in outside_brackets(pattern, text) for place in found.span()), len(text)]
    return list(zip(cuts[::2], cuts[1::2], strict=True))


def line_of(text: str, *, is_program: bool) -> PastedLine:
    """
    >>> line = line_of("Conjecture: a(0) = 1; a(n) = n*a(n-1) for n > 0.", is_program=False)
    >>> line.sides, line.left_out
    (['a(n)', 'n*a(n-1)'], 'a(0) = 1; for n > 0')
    """
    series_label = ""
    while label := _LABEL.match(text):
        text, series_label = text[label.end() :], label["series"] or series_label
    if re.search(r"~|\\(?:sim|approx|equiv)\b", re.split(r"[;,]\s|\.\s", text)[0]):
        raise ZudilinError("this is an estimate or a congruence, not an equation")
    if re.search(r"\bd(?:\^\S+)?\s*/\s*d[a-z]\b|\\frac\s*\{\s*d[^{}]*(?:\{\w\})?\}\s*\{\s*d", text):
        raise ZudilinError("derivatives are not read: apply diff to the formula instead")
    pieces = [(start, stop) for start, stop in split(_BREAK, text) if text[start:stop].strip()]
    if not pieces:
        raise ZudilinError("the text holds no formula")
    start, stop = next((span for span in pieces if not _PREAMBLE.fullmatch(text[slice(*span)].strip())), pieces[0])
    left_out = "; ".join(filter(None, (" ".join(part.strip(" ,;.").split()) for part in (text[:start], text[stop:]))))
    conditions = text[:start] + re.split(r"\.\s|\bwhere\b|\b(?:Table|Array)\[|;\s*\w\([^=]*=", text[stop:])[0]
    if case := _CASES.search(conditions):
        raise ZudilinError(f'the words around the formula change it ("{case[0]}"): paste one formula that stands alone')
    after = text[stop:].strip(" ,;.")
    if after and not _HARMLESS.match(after) and not re.match(r"\. [A-Z]", text[stop:]):
        raise ZudilinError(f"cannot read what follows the formula: {after[:60]}")
    formula = re.sub(r"^\s*(?:and|then)\s", "", text[start:stop])
    if is_program:
        _require_plain_listing(after)
        formula = re.sub(r"(?<=\w)_(?:Integer)?(?:\?\w+)?(?=\s*[,\]])", "", formula)
    sides = [formula[a:b].strip() for a, b in split(_DEFINES if is_program else _EQUALS, formula)]
    return PastedLine(list(dict.fromkeys(sides)) if is_program else sides, left_out, conditions, series_label)


def _require_plain_listing(rest: str) -> None:
    """In a program, what follows a definition may only list its values or give more of them."""
    listing = r"(?:Table\[\s*\w+\[[\w, ]+\]\s*,[^\[\]]*\]|Array\[\s*\w+\s*,[^\[\]]*\]|\w+\[\s*-?\d+\s*\]\s*:?=[^;]*)"
    if not all(re.fullmatch(rf"{listing}|(?:for|with|\w\s*>).*|", part.strip()) for part in rest.split(";")):
        raise ZudilinError(f"Formula reads one formula, not a program: it cannot follow {rest[:60]}")
