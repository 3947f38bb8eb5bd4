"""--record: write the transcript as the work goes on."""

from __future__ import annotations

import os

from ..errors import ZudilinError
from ..files import file_error, is_wide, read_text
from ..language.syntax.scanner import Statement
from ..language.syntax.scripts import escape_result, header, is_versioned_transcript


class Recorder:
    """An earlier transcript is added to, after a `restart`. Any other file that is not empty is refused."""

    def __init__(self, path: str) -> None:
        self._path = path
        try:
            earlier = read_text(path) if os.path.isfile(path) else ""
            if earlier:
                with open(path, "rb") as stream:
                    if not is_versioned_transcript(earlier) or is_wide(stream.read(4)):
                        raise ZudilinError(f"{path} exists and is not a UTF-8 transcript, so it was left as it is")
            self._stream = open(path, "ab", buffering=0)  # noqa: SIM115
        except (OSError, ValueError) as error:
            raise file_error("write", path, error) from None
        self._write("\n> restart:\n" if earlier else header("transcript"))

    def add(self, statement: Statement, results: list[str]) -> None:
        code = [f"> {line}" for line in statement.source.split("\n")]
        self._write("".join(f"{line.rstrip()}\n" for line in (*code, *map(escape_result, results))))

    def comment(self, text: str) -> None:
        self._write("".join(f"# {line}".rstrip() + "\n" for line in text.split("\n")))

    def _write(self, text: str) -> None:
        """One unbuffered write for each statement, so that a killed shell leaves whole statements."""
        try:
            rest = memoryview(text.encode(errors="backslashreplace"))
            while rest:
                rest = rest[self._stream.write(rest) :]
        except OSError as error:
            raise file_error("write", self._path, error) from None

    def close(self) -> None:
        self._stream.close()
