"""Statements from standard input, run as they arrive."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator

from ..errors import ZudilinError
from ..files import decode, is_wide, read_bytes
from ..language.syntax.scanner import Statement, statements
from ..language.syntax.scripts import is_transcript, script_statements
from ..sizes import MAX_FILE_BYTES

_NAME = "standard input"
_HAS_CODE = re.compile(rb"^[ \t]*[^#\s].*\n", re.MULTILINE)


def piped_statements(stream: io.BufferedReader) -> Iterator[Statement]:
    data = b""
    while not _HAS_CODE.search(data.removeprefix(b"\xef\xbb\xbf")) and len(data) < 2**16 and (chunk := stream.read1()):
        data += chunk
    # UTF-16 cannot be cut at a byte 10, and a transcript's lines mean what their neighbours say.
    if is_wide(data[:200]) or is_transcript(decode(data, _NAME)) or not _HAS_CODE.search(data):
        yield from script_statements(decode(data + read_bytes(stream, _NAME), _NAME))
        return
    unfinished, line, at_end = "", 1, False
    while not at_end:
        cut = data.rfind(b"\n") + 1
        if cut and not data[:cut].rstrip().endswith(b"\\"):
            text, data = unfinished + decode(data[:cut], _NAME), data[cut:]
            found = list(statements(text, line))
            line, unfinished = line + text.count("\n"), ""
            if found and not found[-1].terminator:
                last = found.pop()
                unfinished = last.text + "\n" * max(1, line - last.line - last.text.count("\n"))
                line = last.line
            yield from found
        chunk = stream.read1(2**20)
        data, at_end = data + chunk, not chunk
        if len(data) + len(unfinished) > MAX_FILE_BYTES:
            raise ZudilinError(f"a statement is too large: the limit is {MAX_FILE_BYTES // 2**20} MB")
    yield from statements(unfinished + decode(data, _NAME), line)
