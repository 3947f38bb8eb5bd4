"""Standard output and standard error: results, notes, errors and the progress display."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import shutil
import sys
import textwrap
import time
import unicodedata
from typing import Any

from .early_output import EarlyOutput
from .messages import Preview, Progress, RunningStep

_QUIET_SECONDS = 0.7
_FRAME_SECONDS = 0.05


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


def _wrapped(text: str) -> str:
    """The first line, broken between words. Later ones may point at a column. A formula stays whole, to be copied."""
    first, *rest = text.split("\n")
    lines = textwrap.wrap(first, _width(), subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
    return "\n".join([*lines, *rest])


def _width() -> int:
    return max(20, shutil.get_terminal_size().columns)


def _write(text: str) -> None:
    # In pieces, so that Ctrl-C is heard while a million digits go by.
    for start in range(0, len(text), 2**14):
        sys.stdout.write(text[start : start + 2**14])
    sys.stdout.flush()


class Screen:
    """It is `animated` if it can show progress, and `redraws` if results go to a terminal too."""

    def __init__(self) -> None:
        self.unicode = _has_unicode()
        codecs.register_error("without_accents", _without_accents)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                narrowed = "ascii" if not self.unicode and stream.isatty() else None
                stream.reconfigure(encoding=narrowed, errors="without_accents")
        self.animated = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self.redraws = self.animated and sys.stdout.isatty()
        self._early = EarlyOutput(_write)
        self._display: Any = None
        self._progress: Progress | None = None
        self._step = ""
        self._started = self._quiet_since = self._last_frame = time.monotonic()

    @property
    def terminal(self) -> tuple[int, bool, bool]:
        return _width(), _has_colour(sys.stdout), self.unicode

    def write(self, text: str) -> None:
        self._clear_progress()
        _write(self._early.finish(text))

    def end_line(self) -> None:
        """Leave the line that holds ^C or half a result."""
        self.write("\x1b[0m\n" if _has_colour(sys.stdout) else "\n")

    def note(self, text: str) -> None:
        self._aside(f"Note, {text}", "2")

    def error(self, text: str) -> None:
        self._aside(f"Error, {text}", "31")

    def _aside(self, text: str, colour: str) -> None:
        self._clear_progress()
        if self.redraws:
            self._early.withdraw()
        text = _wrapped(printable(text)) if sys.stderr.isatty() else printable(text)
        with contextlib.suppress(OSError):
            print(f"\x1b[{colour}m{text}\x1b[0m" if _has_colour(sys.stderr) else text, file=sys.stderr, flush=True)

    def begin_statement(self) -> None:
        self._started = self._quiet_since = time.monotonic()
        self._progress, self._step = None, ""

    def end_statement(self) -> None:
        self._clear_progress()
        self._early.leave()

    def keep_findings(self) -> None:
        """Of a statement that was stopped."""
        if self._progress and self._progress.found:
            self.note(self._progress.found)

    def show_progress(self, news: Progress | RunningStep | Preview | None) -> None:
        """Called often. A record's head appears at the first silence, and the rest once the work is long."""
        if isinstance(news, Progress):
            self._progress = news
        elif isinstance(news, RunningStep):
            self._step = news.name
        elif news is not None:
            self._early.known = news
        now = time.monotonic()
        is_long = self.animated and now - self._quiet_since >= _QUIET_SECONDS
        if news is None and (preview := self._early.wanted(with_draft=is_long)):
            self._close_display()
            self._early.draw(preview)
        if is_long and (self._display is None or now - self._last_frame >= _FRAME_SECONDS):
            self._draw_progress(now)

    def _draw_progress(self, now: float) -> None:
        if self._display is None:
            from .progress import ProgressDisplay

            self._display = ProgressDisplay(self.unicode, _has_colour(sys.stderr))
        self._display.update(self._progress, self._step, now - self._started)
        self._last_frame = now

    def _clear_progress(self) -> None:
        self._quiet_since = time.monotonic()
        self._close_display()

    def _close_display(self) -> None:
        display, self._display = self._display, None
        if display is not None:
            display.close()
