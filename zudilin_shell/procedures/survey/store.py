"""The results file of a survey: JSON Lines, each line complete in itself."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from ...errors import ZudilinError
from ...language.files import decode, file_error, is_wide, read_bytes
from .rows import RESULT_FIELDS, Row

FORMAT_VERSION = 1


def case_key(label: dict[str, str]) -> str:
    return json.dumps(label, sort_keys=True)


class Store:
    """`rows` holds what the file had, by `case_key`."""

    def __init__(self, stream: BinaryIO, path: str, identity: dict[str, Any]) -> None:
        self._stream, self._path = stream, path
        self._head = {"format": FORMAT_VERSION, "survey": identity}
        self.rows: dict[str, Row] = {}
        stream.seek(0)
        data = read_bytes(stream, path)
        whole = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
        for number, line in enumerate(decode(whole, path).split("\n"), 1):
            if line.strip():
                self._take(_parsed(line), number)
        self._mend_last_line(data[len(whole) :], len(whole))

    def _take(self, entry: Any, number: int) -> None:
        version = entry.get("format") if isinstance(entry, dict) and "survey" in entry else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise ZudilinError(
                f"{self._path} has format {version}, which is newer than this release: upgrade zudilin-shell"
            )
        if version is not None and entry["survey"] != self._head["survey"]:
            raise ZudilinError(
                f"{self._path} holds a different survey, and was left as it is: choose another file. "
                f"It holds {json.dumps(entry['survey'])[:300]}"
            )
        if (
            version != FORMAT_VERSION
            or "case" not in entry
            or not all(isinstance(entry.get(x), str) for x in RESULT_FIELDS)
        ):
            raise ZudilinError(f"line {number} of {self._path} is not a row of a survey; the file was left as it is")
        self.rows.setdefault(case_key(entry["case"]), {name: entry[name] for name in RESULT_FIELDS})

    def _mend_last_line(self, tail: bytes, offset: int) -> None:
        """A line without its end is a whole row, or what a killed run left of one."""
        if not tail.strip():
            return
        entry, beginning = _parsed(tail.decode("utf-8-sig", errors="replace")), json.dumps(self._head)[:-1].encode()
        if entry is None and (self.rows or beginning.startswith(tail) or tail.startswith(beginning)):
            self._stream.truncate(offset)
        else:
            self._take(entry, len(self.rows) + 1)
            self._write(b"\n")

    def append(self, label: dict[str, str], row: Row) -> None:
        self._write(json.dumps({**self._head, "case": label, **row}).encode() + b"\n")

    def _write(self, data: bytes) -> None:
        try:
            self._stream.seek(0, os.SEEK_END)
            self._stream.write(data)
            self._stream.flush()
            os.fsync(self._stream.fileno())
        except OSError as error:
            raise file_error("write", self._path, error) from None


def _parsed(line: str) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        return None


@contextmanager
def open_store(path: str, identity: dict[str, Any]) -> Iterator[Store]:
    try:
        stream = open(os.path.expanduser(path), "a+b")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise file_error("write", path, error) from None
    with stream:
        _lock(stream, path)
        stream.seek(0)
        if is_wide(stream.read(4)):
            raise ZudilinError(f"{path} is not in UTF-8, so rows cannot be added to it: save it as UTF-8")
        yield Store(stream, path, identity)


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
