"""The results file of a survey: JSON Lines, each line complete in itself."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from ...errors import ZudilinError
from ...files import decode, file_error, is_wide
from ...notes import note
from ...sizes import MAX_FILE_BYTES
from .plan import Case
from .row_results import RowChecker
from .rows import NEWEST_VERSION, Row, RowFormat

_STRING_BODY = re.compile(r'(?:[ !#-\[\]-~]+|\\["\\bfnrtu]|\\\Z)*')


class Store:
    """`columns` are the names of a case's values."""

    def __init__(
        self, stream: BinaryIO, path: str, identity: dict[str, object], columns: tuple[str, ...], form: RowFormat
    ) -> None:
        self._stream, self._path, self._columns = stream, path, columns
        self._version, self._fields = form.version, form.fields
        self._head = {"format": form.version, "survey": identity}
        self._opening = json.dumps(self._head)[:-1] + ", "
        self._checker = RowChecker(form)

    def read(self, check: Callable[[Row], object] = lambda row: None) -> Iterator[tuple[Case, Row]]:
        """The rows, one at a time. Once all of them have proved sound, the file is made ready for more.

        `check` raises an error for a row whose texts are damaged.
        """
        offset = 0
        for number, raw in enumerate(self._lines(), 1):
            line = (raw if raw.isascii() else decode(raw.encode("latin-1"), self._path)).lstrip()
            is_ended = raw[-1] in "\r\n"
            if line and not is_ended and self._is_half_written(line):
                self._cut_at(offset)
                note(f"the last line of {self._path} was a half-written row, and was dropped")
            elif line:
                yield self._row(self._parsed(line), number, check)
                if not is_ended:
                    self._write(b"\n")
            if not is_ended:
                return
            offset += len(raw)

    def _lines(self) -> Iterator[str]:
        """With their ends, and a character for each byte."""
        try:
            with open(os.dup(self._stream.fileno()), encoding="latin-1", newline="") as text:
                text.seek(0)
                while line := text.readline(MAX_FILE_BYTES):
                    if len(line) == MAX_FILE_BYTES:
                        raise ZudilinError(f"{self._path} has a line too long for a row, and was left as it is")
                    yield line
        except OSError as error:
            raise file_error("read", self._path, error) from None

    def _parsed(self, line: str) -> Any:
        """The opening of a row can be far longer than the rest, and is the same in all."""
        try:
            if line.startswith(self._opening):
                return {**self._head, **json.loads("{" + line[len(self._opening) :])}
            return json.loads(line)
        except (ValueError, RecursionError):
            return None

    def _row(self, entry: Any, number: int, check: Callable[[Row], object]) -> tuple[Case, Row]:
        version = entry.get("format") if isinstance(entry, dict) and "survey" in entry else None
        if isinstance(version, int) and version > NEWEST_VERSION:
            raise ZudilinError(
                f"{self._path} has format {version}, which is newer than this release: upgrade zudilin-shell"
            )
        if version is not None and entry["survey"] != self._head["survey"]:
            raise ZudilinError(
                f"{self._path} holds a different survey, and was left as it is: choose another file. "
                f"It holds {json.dumps(entry['survey'])[:300]}"
            )
        try:
            # Equal texts are shared, which saves most of the memory. Only a string can be interned.
            case = tuple([sys.intern(entry["case"][name]) for name in self._columns])
            row = {name: sys.intern(entry[name]) for name in self._fields}
        except (KeyError, TypeError):
            version = None
        if version != self._version:
            raise ZudilinError(f"line {number} of {self._path} is not a row of a survey; the file was left as it is")
        try:
            self._checker.check(row)
            check(row)
        except ZudilinError as error:
            raise ZudilinError(
                f"{self._path} has a damaged row in line {number}, and was left as it is: {error}"
            ) from None
        return case, row

    def _is_half_written(self, line: str) -> bool:
        """Whether the line is what `append` writes, cut short. Parameters may have been given in any order."""
        case = ['": "', '", "'] * (len(self._columns) - 1)
        results = [f'", "{name}": "' for name in self._fields[1:]]
        between_strings = [self._opening + '"case": {"', *case, '": "', f'"}}, "{self._fields[0]}": "', *results, '"}']
        for fixed in between_strings:
            if not line.startswith(fixed):
                return fixed.startswith(line)
            string = _STRING_BODY.match(line, len(fixed))
            assert string
            line = line[string.end() :]
        return False

    def append(self, case: Case, row: Row) -> None:
        label = dict(zip(self._columns, case, strict=True))
        self._write(json.dumps({**self._head, "case": label, **row}).encode() + b"\n")

    def _cut_at(self, offset: int) -> None:
        try:
            self._stream.truncate(offset)
        except OSError as error:
            raise file_error("write", self._path, error) from None

    def _write(self, data: bytes) -> None:
        try:
            self._stream.seek(0, os.SEEK_END)
            self._stream.write(data)
            self._stream.flush()
            os.fsync(self._stream.fileno())
        except OSError as error:
            raise file_error("write", self._path, error) from None


@contextmanager
def open_store(path: str, identity: dict[str, object], columns: tuple[str, ...], form: RowFormat) -> Iterator[Store]:
    try:
        stream = open(os.path.expanduser(path), "a+b")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise file_error("write", path, error) from None
    with stream:
        _lock(stream, path)
        stream.seek(0)
        if is_wide(stream.read(4)):
            raise ZudilinError(f"{path} is not in UTF-8, so rows cannot be added to it: save it as UTF-8")
        yield Store(stream, path, identity, columns, form)


def _lock(stream: BinaryIO, path: str) -> None:
    """Two runs on one file would double its rows."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ZudilinError(f"another survey is writing to {path}") from None
        except OSError:
            pass  # Some network file systems have no locks.
