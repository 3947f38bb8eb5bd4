"""Rows as records. A field is parsed when it is read, since parsing all of them would be the whole cost of resuming."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpz

from ...engine.evidence import Evidence
from ...errors import ZudilinError, explain
from ...notation.reader import read_formula
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import DEFAULT_DIGITS, number_from
from ..callers import public
from ..results import Computed, Entry
from .rows import CALL_ROWS, SUMMAND_ROWS, Row, RowFormat

_WORDS = {"true": True, "false": False, "FAIL": None}
_LABELS = {label.value: label for label in Evidence}
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]*(?:e-?[0-9]{1,7})?|/[1-9][0-9]*)?")
# An integer that could be any other: 0 and 1 make poles, and exponents and factorials make sizes.
_ORDINARY_INTEGER = re.compile(r"(?<![\w.^])(?:[2-9]|[1-9][0-9]+)(?![\w.!])")


@lru_cache(maxsize=2**16)
def _entry(text: str) -> Entry:
    if text in _WORDS:
        return _WORDS[text]
    if _NUMBER.fullmatch(text):
        above, _, below = text.removeprefix("-").partition("/")
        size = fmpq(fmpz(above), fmpz(below)) if below else number_from(above)
        return -size if text[0] == "-" else size
    try:
        return read_formula(text)
    except (ZudilinError, ArithmeticError, RecursionError) as error:
        raise ZudilinError(f"cannot read {describe(text)}: {explain(error)}") from None


class SurveyRow(Computed):
    """Its entries are kept as the row's texts. Each is an attribute too."""

    kind = "survey"
    _form = SUMMAND_ROWS

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        text = super().entry(name)
        return text if name in self._form.texts else _entry(text)

    @public
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not self.has(name):
            raise AttributeError(name)
        return self.entry(name).name if name == "convergence" and self.entry(name) else self.entry(name)


class CallRow(SurveyRow):
    """A row of a survey over a call."""

    _form = CALL_ROWS

    def label(self, name: str) -> Evidence:
        key = f"{name}_evidence"
        return _LABELS.get(self.entry(key), Evidence.OPEN) if key in self._form.texts else Evidence.OPEN


class RowChecker:
    """Finds damaged rows. Of the formulas that differ only in their integers, it evaluates the first."""

    def __init__(self, form: RowFormat) -> None:
        self._form = form
        self._sound: set[str] = set()

    def check(self, row: Row) -> None:
        for name in self._form.values:
            text = row[name]
            if text not in self._sound and not _NUMBER.fullmatch(text):
                shape = _ORDINARY_INTEGER.sub("2", text)
                if shape not in self._sound:
                    _entry(text)
                    self._sound.add(shape)
