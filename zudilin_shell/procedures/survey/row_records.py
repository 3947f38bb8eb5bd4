"""Rows as records. A field is parsed when it is read, since parsing all of them would be the whole cost of resuming."""

from __future__ import annotations

import re
from functools import lru_cache

from flint import fmpq, fmpz

from ...errors import ZudilinError, explain
from ...language.documents import Document
from ...language.evaluator import Evaluator
from ...language.formulas import parse_formula
from ...language.notation import describe
from ...language.parser import number_from
from ...language.session import Session
from ...language.values import DEFAULT_DIGITS, Record, Value
from .rows import TEXT_FIELDS, VALUE_FIELDS, Row

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]*(?:e-?[0-9]{1,7})?|/[1-9][0-9]*)?")
# An integer that could be any other: 0 and 1 make poles, and exponents and factorials make sizes.
_ORDINARY_INTEGER = re.compile(r"(?<![\w.^])(?:[2-9]|[1-9][0-9]+)(?![\w.!])")


class _Unheard:
    def note(self, text: str) -> None: ...
    def show(self, value: Value, style: str | None = None) -> None: ...
    def progress(self, text: str, done: int, total: int) -> None: ...
    def export(self, document: Document, path: str) -> None: ...


@lru_cache(maxsize=2**16)
def _value(text: str) -> Value:
    if _NUMBER.fullmatch(text):
        above, _, below = text.removeprefix("-").partition("/")
        size = fmpq(fmpz(above), fmpz(below)) if below else number_from(above)
        return -size if text[0] == "-" else size
    try:
        return Evaluator(Session(_Unheard())).evaluate(parse_formula(text), None)
    except (ZudilinError, ArithmeticError, RecursionError) as error:
        raise ZudilinError(f"cannot read {describe(text)}: {explain(error)}") from None


class RowRecord(Record):
    """Its fields are kept as the row's texts."""

    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Value:
        text = super().get(name, digits)
        return text if name in TEXT_FIELDS else _value(text)


class RowChecker:
    """Finds damaged rows. Of the formulas that differ only in their integers, it evaluates the first."""

    def __init__(self) -> None:
        self._sound: set[str] = set()

    def check(self, row: Row) -> None:
        for name in VALUE_FIELDS:
            text = row[name]
            if text not in self._sound and not _NUMBER.fullmatch(text):
                shape = _ORDINARY_INTEGER.sub("2", text)
                if shape not in self._sound:
                    _value(text)
                    self._sound.add(shape)
