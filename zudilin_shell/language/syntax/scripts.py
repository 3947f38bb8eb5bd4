"""Scripts, transcripts and `save` files: which lines are statements, and which are results."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...errors import ZudilinError
from .scanner import Statement, is_complete, statements

FORMAT_VERSION = 1
_HEADER = re.compile(r"\s*# zudilin-shell (transcript|save), format (\d{1,9})\b")
_PROMPT = re.compile(r"[ \t\xa0]*> ?")
_RESERVED_STARTS = (">", "#", "\\")


@dataclass
class Entry:
    """The statements after one prompt, with the comments before them and the results after them."""

    line: int
    comments: list[str]
    lines: list[str]
    results: list[str] = field(default_factory=list)

    @property
    def statements(self) -> list[Statement]:
        return list(statements("\n".join(self.lines), self.line))


def header(kind: str) -> str:
    return f"# zudilin-shell {kind}, format {FORMAT_VERSION}\n"


def is_versioned_transcript(text: str) -> bool:
    """Raises if the text comes from a later release."""
    match = _HEADER.match(text)
    if match and int(match.group(2)) > FORMAT_VERSION:
        raise ZudilinError(
            f"this {match.group(1)} file has format {match.group(2)}, and this release reads up to "
            f"format {FORMAT_VERSION}: upgrade zudilin-shell"
        )
    return bool(match and match.group(1) == "transcript")


def is_transcript(text: str) -> bool:
    first = re.search(r"^[ \t\xa0]*([^#\s])", text, re.MULTILINE)
    return is_versioned_transcript(text) or bool(first and first.group(1) == ">")


def escape_result(line: str) -> str:
    return "\\" + line if line.lstrip().startswith(_RESERVED_STARTS) else line


def entries(text: str) -> list[Entry]:
    """A line without a prompt is a result, unless it goes on with an unfinished statement.

    Where no header vouches for the layout, one that ends as a statement does is a statement too.
    """
    strict = is_versioned_transcript(text)
    found: list[Entry] = []
    comments: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        prompt = _PROMPT.match(line)
        code = line[prompt.end() :] if prompt else line
        current = found[-1] if found and not found[-1].results else None
        if current and (prompt or not strict) and _goes_on(current.lines, code, strict, bool(prompt)):
            current.lines.append(code)
        elif not prompt and line.lstrip().startswith("#"):
            comments += [] if _HEADER.match(line) else [line.strip()]
        elif prompt or (not strict and _is_bare_statement(line)):
            found.append(Entry(number, comments, [code]))
            comments = []
        elif found and line.strip():
            _add_result(found[-1].results, line.rstrip(), strict)
    return found


def _goes_on(lines: list[str], following: str, strict: bool, prompted: bool) -> bool:
    text = "\n".join(lines)
    if not is_complete(text):
        return not following.startswith("Error,")
    if all(statement.terminator for statement in statements(text)):
        return False
    return strict or bool(re.match(r"\s*[-+*/^;:]", following) and (prompted or following.rstrip()[-1] in ";:"))


def _is_bare_statement(line: str) -> bool:
    if line.lstrip().startswith(("Try:", "Error,")):
        return False
    first = next(statements(line), None)
    return first is not None and (first.terminator == ";" or (first.terminator == ":" and ":=" in first.text))


def _add_result(results: list[str], line: str, strict: bool) -> None:
    if not strict and results and results[-1].endswith("\\"):
        results[-1] = results[-1][:-1] + line.lstrip()
    else:
        results.append(line.removeprefix("\\"))


def script_statements(text: str) -> Iterator[Statement]:
    """The statements of a script, a transcript or a `save` file."""
    if not is_transcript(text):
        return statements(text)
    return (statement for entry in entries(text) for statement in entry.statements)
