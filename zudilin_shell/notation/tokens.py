"""The words of Maple notation: names, numbers and strings. The prompt uses them, and must not wait for FLINT."""

from __future__ import annotations

import re

from ..names import NAME

NUMBER = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b\ufeff]+)
    |(?P<comment>\#[^\n]*)
    |(?P<string>"(?:[^"\\\n]|\\.)*"|[“”„][^“”"\n]*[“”"])
    |(?P<quoted>`(?:[^`\n]|``)*`|‘[^‘’\n]*‘)
    |(?P<unclosed>["`][^\n]*)
    |(?P<operator>:=|::|:-(?=[ ]*(?:[^\W\d]|`))|->|\.\.|ˆ)
    |(?P<number>{NUMBER})
    |(?P<name>{NAME})
    |(?P<power>[²³¹⁰⁴-⁹]+)
    |(?P<other>.)""",
    re.VERBOSE,
)
_MENDED = {
    **dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("×·⋅∗", "*"), **dict.fromkeys("‘’", "'"),
    "÷": "/", "∕": "/", "ˆ": "^", "≤": "<=", "≥": ">=", "≠": "<>", "→": "->", "…": "..", "π": "Pi",
}  # fmt: skip
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def mend(kind: str, text: str) -> str:
    """A token with plain characters for those that come from a PDF."""
    if kind == "space":
        return re.sub(r"[^\n]", " ", text)
    if kind == "string" and text[0] != '"':
        return '"' + text[1:-1].replace("\\", "\\\\") + '"'
    if kind == "quoted":
        return f"`{text[1:-1]}`"
    if kind == "power":
        return "^" + text.translate(_SUPERSCRIPTS)
    return _MENDED.get(text, text)
