"""The state of a shell: its variables, and a journal of how each statement changed them."""

from __future__ import annotations

from typing import Protocol
from weakref import WeakKeyDictionary

from flint import fmpq

from ...errors import ZudilinError
from ...sizes import MAX_DIGITS
from ...symbolic.numbers import DEFAULT_DIGITS, is_integer
from ..values import Frame, PrintedLine, Procedure, Value
from ..values.notation import describe

HISTORY = 3


class Host(Protocol):
    """What procedures may ask of the program around them."""

    def note(self, text: str) -> None: ...

    def show(self, value: Value, style: str | None = None) -> None:
        """Print a value or a document, in the shell's format or in "plain" or "latex"."""

    def progress(self, text: str, done: int, total: int, found: str = "") -> None: ...


class Session:
    def __init__(self, host: Host) -> None:
        self.host = host
        self.variables: dict[str, Value] = {}
        self.history: list[Value] = []
        self.result_count = 0
        self.digits = DEFAULT_DIGITS
        self.function_names: set[str] = set()
        self.transcript: str | None = None  # The file that is being recorded.
        self.earlier_seconds = 0.0  # The processor time of the workers before this one.
        # Each changed name, with the indices that changed in its list, or None if the whole value did.
        self.changes: dict[str, set[Value] | None] = {}
        # The entries that changed in procedures, and the names that changed in the calls that closures keep.
        self.inner_changes: WeakKeyDictionary[Procedure | Frame, dict[Value, None]] = WeakKeyDictionary()
        # Values that come from the clock differ from run to run, so --check leaves them out.
        self.timed_names: set[str] = set()
        self.clock_reads = 0
        self._unfinished_line: list[str] = []

    def write(self, text: str) -> None:
        """Output goes by whole lines, so the last one waits for `end_line`."""
        *lines, rest = text.split("\n")
        for line in lines:
            self._unfinished_line.append(line)
            self.end_line()
        self._unfinished_line += [rest] if rest else []

    def end_line(self) -> None:
        parts, self._unfinished_line = self._unfinished_line, []
        if parts:
            self.host.show(PrintedLine("".join(parts)), "plain")

    def store(self, name: str, value: Value | None) -> None:
        """Set a global name or, with None, clear it."""
        if name == "Digits":
            self.digits = _checked_digits(value)
        if value is None:
            self.variables.pop(name, None)
        else:
            self.variables[name] = value
        self.changes[name] = None

    def store_item(self, name: str, value: Value, index: Value) -> None:
        """Set a global list that differs from the earlier one at one index."""
        self.variables[name] = value
        indices = self.changes.setdefault(name, set())
        if indices is not None:
            indices.add(index)

    def note_change(self, holder: Procedure | Frame, key: Value) -> None:
        self.inner_changes.setdefault(holder, {})[key] = None

    def remember(self, value: Value, *, timed: bool) -> None:
        self.history = [value, *self.history[: HISTORY - 1]]
        self.result_count += 1
        for age in range(HISTORY, 0, -1):
            self.mark("%" * age, timed=timed if age == 1 else "%" * (age - 1) in self.timed_names)

    def mark(self, name: str, *, timed: bool) -> None:
        (self.timed_names.add if timed else self.timed_names.discard)(name)

    def restart(self) -> None:
        for name in list(self.variables):
            self.store(name, None)
        self.history, self.function_names, self.timed_names = [], set(), set()


def _checked_digits(value: Value | None) -> int:
    if value is None:
        return DEFAULT_DIGITS
    if not is_integer(value) or not 1 <= value <= MAX_DIGITS:
        raise ZudilinError(f"Digits must be an integer from 1 to the limit of {MAX_DIGITS:,}, not {describe(value)}")
    return int(fmpq(value).p)
