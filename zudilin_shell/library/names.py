"""Names that belong to one call of a procedure. They print like the global name, and differ from it."""

from __future__ import annotations

import re
from typing import Any

_LOCAL_NAME = re.compile(r".+@[0-9a-f]{16}")


def local_name(name: str, serial: str) -> str:
    """The full name of one call's local name. Only saved files show it."""
    return f"{name}@{serial}"


def is_local_name(name: str) -> bool:
    return _LOCAL_NAME.fullmatch(name) is not None


def spelling(name: str) -> str:
    return name.rpartition("@")[0] if is_local_name(name) else name


def full_name(symbol: Any) -> str:
    return str(getattr(symbol, "full_name", symbol.name))
