"""How names are spelled, which errors in every layer need. A procedure's local name prints like the global one."""

from __future__ import annotations

import re
from typing import Any

KEYWORDS = frozenset({
    "and", "break", "by", "do", "done", "elif", "else", "end", "error", "exit", "fi", "for", "from", "global",
    "if", "in", "local", "mod", "next", "not", "od", "option", "options", "or", "proc", "quit", "read",
    "restart", "return", "save", "stop", "then", "to", "while",
})  # fmt: skip
NAME = r"[^\W\dˆ²³¹⁰⁴-⁹][^\Wˆ²³¹⁰⁴-⁹]*"
_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", '"': '\\"', "\\": "\\\\", "\u2028": "\\u2028", "\u2029": "\\u2029"}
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


def name_text(name: str) -> str:
    bare = re.fullmatch(NAME, name) and name not in KEYWORDS and name != "π"
    return name if bare else "`" + name.replace("`", "``") + "`"


def string_text(text: str) -> str:
    def escape(match: re.Match[str]) -> str:
        return _ESCAPES.get(match.group(), f"\\x{ord(match.group()):02x}")

    return '"' + re.sub('["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029]', escape, text) + '"'


def shortened(text: str, width: int = 70) -> str:
    return text if len(text) <= width else f"{text[: width - 16]} ... {text[-11:]}"
