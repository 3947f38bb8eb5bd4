"""Which code a process runs. The version number alone does not tell releases apart."""

from __future__ import annotations

import hashlib
from pathlib import Path

from ... import __version__


def _digest(package: Path) -> str:
    digest = hashlib.sha256()
    names = (path.relative_to(package).as_posix() for kind in ("*.py", "*.lark") for path in package.rglob(kind))
    for name in sorted(name for name in names if "/." not in f"/{name}"):  # Hidden files are an editor's.
        digest.update(b"\0".join([name.encode(), (package / name).read_bytes().replace(b"\r\n", b"\n"), b""]))
    return digest.hexdigest()[:12]


RELEASE = f"{__version__}+{_digest(Path(__file__).parents[2])}"
