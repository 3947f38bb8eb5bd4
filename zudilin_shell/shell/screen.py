"""Standard output and standard error: results, notes, errors and the progress display."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import shutil
import sys
import time
import unicodedata
from typing import Any

from .messages import Progress

_QUIET_SECONDS = 0.7


def _without_accents(error: UnicodeError) -> tuple[str, int]:
    """On a terminal that lacks a character, é becomes e, and anything else an escape."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    bare = unicodedata.normalize("NFD", character)[0]
    return (bare if bare.isascii() else ascii(character)[1:-1]), error.start + 1


def printable(text: str) -> str:
    """Text from a file or a user, with whatever a terminal could take for a command written as an escape."""
    return "".join(
        c if c.isprintable() or c in "\n\t" or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text
    )


def _has_unicode() -> bool:
    # Python turns the C locale into UTF-8, though whoever set it asked for ASCII.
    asked_for_ascii = os.environ.get("LC_ALL") in ("C", "POSIX")
    return "utf" in (sys.stdout.encoding or "").lower() and not asked_for_ascii


def _has_colour(stream: Any) -> bool:
    return bool(stream.isatty()) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


class Screen:
    def __init__(self) -> None:
        self.unicode = _has_unicode()
        codecs.register_error("without_accents", _without_accents)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                narrowed = "ascii" if not self.unicode and stream.isatty() else None
                stream.reconfigure(encoding=narrowed, errors="without_accents")
        self._animated = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._display: Any = None
        self._progress: Progress | None = None
        self._started = self._quiet_since = time.monotonic()

    @property
    def terminal(self) -> tuple[int, bool, bool]:
        return max(20, shutil.get_terminal_size().columns), _has_colour(sys.stdout), self.unicode

    def write(self, text: str) -> None:
        self.clear_progress()
        # In pieces, so that Ctrl-C is heard while a million digits go by.
        for start in range(0, len(text), 2**14):
            sys.stdout.write(text[start : start + 2**14])
        sys.stdout.flush()

    def end_line(self) -> None:
        """Leave the line that holds ^C or half a result."""
        self.write("\x1b[0m\n" if _has_colour(sys.stdout) else "\n")

    def note(self, text: str) -> None:
        self._aside(f"Note, {text}", "2")

    def error(self, text: str) -> None:
        self._aside(f"Error, {text}", "31")

    def _aside(self, text: str, colour: str) -> None:
        self.clear_progress()
        text = printable(text)
        with contextlib.suppress(OSError):
            print(f"\x1b[{colour}m{text}\x1b[0m" if _has_colour(sys.stderr) else text, file=sys.stderr, flush=True)

    def begin_statement(self) -> None:
        self._started = self._quiet_since = time.monotonic()
        self._progress = None

    def show_progress(self, progress: Progress | None) -> None:
        """Called often. The display appears once the work has been silent for a moment."""
        self._progress = progress or self._progress
        if not self._animated or time.monotonic() - self._quiet_since < _QUIET_SECONDS:
            return
        if self._display is None:
            from .progress import ProgressDisplay

            self._display = ProgressDisplay(self.unicode, _has_colour(sys.stderr))
        self._display.update(self._progress, time.monotonic() - self._started)

    def clear_progress(self) -> None:
        self._quiet_since = time.monotonic()
        display, self._display = self._display, None
        if display is not None:
            display.close()
