"""Text files as people save them."""

from __future__ import annotations

import codecs
import itertools
import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from .errors import ZudilinError
from .notes import note
from .sizes import MAX_FILE_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error("windows-1252", _as_windows_1252)


def file_error(action: str, path: str, error: OSError | ValueError) -> ZudilinError:
    return ZudilinError(f"cannot {action} {path}: {getattr(error, 'strerror', None) or error}")


def is_wide(head: bytes) -> bool:
    """Whether a text that starts so is UTF-16 or UTF-32."""
    return b"\0" in head or any(head.startswith(mark) for mark, _ in _MARKS)


def decode(data: bytes, name: str) -> str:
    """The text, with plain line ends. Bytes that are not UTF-8 are read as Windows-1252."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding) if encoding else data.decode("utf-8-sig", errors="windows-1252")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ZudilinError(f"{name} is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def read_bytes(stream: BinaryIO, name: str) -> bytes:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise ZudilinError(f"{name} is too large: files are limited to {MAX_FILE_BYTES // 2**20} MB")
    return data


def read_text(path: str) -> str:
    try:
        with open(os.path.expanduser(path), "rb") as stream:
            return decode(read_bytes(stream, path), path)
    except (OSError, ValueError) as error:
        raise file_error("read", path, error) from None


def is_same_file(first: str, second: str) -> bool:
    try:
        return os.path.realpath(first) == os.path.realpath(second) or os.path.samefile(first, second)
    except (OSError, ValueError):
        return False


def require_unrecorded(path: str, transcript: str | None) -> None:
    if transcript is not None and "\0" not in path and is_same_file(os.path.expanduser(path), transcript):
        raise ZudilinError(
            f"{path} is the transcript that is being recorded, and was left as it is: choose another file"
        )


def _reason_to_keep(target: Path, objection: Callable[[str], str | None]) -> str | None:
    if not target.exists() or not target.stat().st_size:
        return None
    try:
        return objection(read_text(str(target)))
    except ZudilinError:
        return "could not be read as text"


def _back_up(target: Path) -> Path:
    """A copy under the first free name of x.bak, x.bak2, ..."""
    for number in itertools.count(1):
        backup = target.with_name(f"{target.name}.bak{number if number > 1 else ''}")
        try:
            backup.touch(0o600, exist_ok=False)
        except FileExistsError:
            continue
        break
    try:
        # Windows syncs only a file that is open for writing, so a read-only mode has to come last.
        with target.open("rb") as source, backup.open("wb") as stream:
            shutil.copyfileobj(source, stream)
            stream.flush()
            os.fsync(stream.fileno())
        shutil.copystat(target, backup)
    except OSError:
        backup.unlink()
        raise
    return backup


def write_atomically(path: str, text: str, objection: Callable[[str], str | None]) -> None:
    """Either the whole text replaces the file, or the file stays as it was.

    `objection` gets the file's earlier text. If it says why that must not be lost, a backup is kept.
    """
    try:
        target = Path(os.path.realpath(os.path.expanduser(path)))
        if target.exists() and not target.is_file():
            raise ZudilinError(f"cannot write {path}: it is not a regular file")
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            with draft.open("w", encoding="utf-8", newline="\n") as stream:
                stream.write(text)
                stream.flush()
                os.fsync(stream.fileno())
            if reason := _reason_to_keep(target, objection):
                backup = _back_up(target)
                is_beside = not os.path.islink(os.path.expanduser(path))
                shown = os.path.join(os.path.dirname(path), backup.name) if is_beside else backup
                note(f"the earlier {path} {reason}, so it is kept as {shown}")
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise file_error("write", path, error) from None
