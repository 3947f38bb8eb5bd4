"""--replay and --check."""

from __future__ import annotations

import difflib
import re

from ..errors import ZudilinError
from ..files import read_text
from ..language.syntax.scripts import Entry, entries, is_transcript, script_statements
from .added_fields import agrees
from .driver import Driver
from .screen import printable


def replay(driver: Driver, path: str) -> None:
    text = read_text(path)
    found = (
        entries(text)
        if is_transcript(text)
        else [Entry(s.line, [], s.source.split("\n")) for s in script_statements(text)]
    )
    driver.restart()
    for entry in found:
        driver.comment(entry.comments)
        if driver.style != "json":
            lines = [*entry.comments, *(f"> {line}" for line in entry.lines)]
            driver.screen.write("".join(f"{'% ' * (driver.style == 'latex')}{printable(line)}\n" for line in lines))
        driver.run_all(entry.statements)
        if driver.quits:
            return


def check(driver: Driver, path: str) -> bool:
    """Whether every result is as recorded. Prints a diff for each one that is not."""
    text = read_text(path)
    if not is_transcript(text):
        raise ZudilinError(f"{path} is not a transcript: its statements do not follow `> `")
    driver.restart()
    same = different = skipped = 0
    for entry in entries(text):
        results = [driver.run(statement, silent=True) for statement in entry.statements]
        recorded, fresh = _significant(entry.results), _significant([x for result in results for x in result.lines])
        if varies := any(result.varies for result in results):
            skipped += 1
            recorded, fresh = ([line for line in lines if line.startswith("Error,")] for lines in (recorded, fresh))
        if len(recorded) != len(fresh) or not all(map(agrees, recorded, fresh)):
            different += 1
            driver.screen.write(printable(_diff(path, entry, recorded, fresh)))
        elif not varies:
            same += 1
        if driver.quits:
            break
    unchecked = f"; {skipped} with help or timings were not compared" if skipped else ""
    driver.screen.note(f"{path}: {same} statements give the recorded result, and {different} do not{unchecked}")
    return not different


def _significant(lines: list[str]) -> list[str]:
    """Without blank space, and without the line breaks in an article's formulas, which differ between releases."""
    text = "\n".join(line.strip() for line in lines if line.strip())
    return re.sub(r"\n(?=[-+=] )", " ", text).split("\n") if text else []


def _diff(path: str, entry: Entry, recorded: list[str], fresh: list[str]) -> str:
    changes = list(difflib.unified_diff(recorded, fresh, lineterm="", n=1))[2:]
    heading = [f"--- {path}, line {entry.line}, as recorded", "+++ now", *(f" > {line}" for line in entry.lines)]
    return "".join(f"{line}\n" for line in (*heading, *(line for line in changes if not line.startswith("@@"))))
