"""The words of Maple notation: names, numbers and strings. The prompt uses them, and must not wait for FLINT."""

from __future__ import annotations

import re

KEYWORDS = frozenset({
    "and", "break", "by", "do", "done", "elif", "else", "end", "error", "exit", "fi", "for", "from", "global",
    "if", "in", "local", "mod", "next", "not", "od", "option", "options", "or", "proc", "quit", "read",
    "restart", "return", "save", "stop", "then", "to", "while",
})  # fmt: skip
NAME = r"[^\W\dˆ²³¹⁰⁴-⁹][^\Wˆ²³¹⁰⁴-⁹]*"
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
_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", '"': '\\"', "\\": "\\\\", "\u2028": "\\u2028", "\u2029": "\\u2029"}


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


def name_text(name: str) -> str:
    bare = re.fullmatch(NAME, name) and name not in KEYWORDS and name != "π"
    return name if bare else "`" + name.replace("`", "``") + "`"


def string_text(text: str) -> str:
    def escape(match: re.Match[str]) -> str:
        return _ESCAPES.get(match.group(), f"\\x{ord(match.group()):02x}")

    return '"' + re.sub('["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029]', escape, text) + '"'


def shortened(text: str, width: int = 70) -> str:
    return text if len(text) <= width else f"{text[: width - 16]} ... {text[-11:]}"
