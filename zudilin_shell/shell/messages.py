"""What the shell and its worker say to each other. Only plain data, so the shell needs no mathematics."""

from __future__ import annotations

from typing import NamedTuple

from ..language.syntax.scanner import Statement


class Run(NamedTuple):
    """`terminal` is (width, colour, unicode). With `transcribe`, output comes in plain form too.

    With `steps` the worker names its steps, and with `previews` it sends what is known of a record before the rest.
    """

    statement: Statement
    style: str
    terminal: tuple[int, bool, bool]
    transcribe: bool
    steps: bool = False
    previews: bool = False


class Variable(NamedTuple):
    """A pickled value, the pickled items assigned in its list since, and what completion shows of it."""

    value: bytes
    items: list[bytes]
    summary: str
    fields: dict[str, tuple[str, ...]]


class State(NamedTuple):
    """Enough to start a new worker where the last one stopped.

    `objects` are the procedures, calls and tables to which pickles refer by number: each one's first state, and then
    its changes.
    """

    variables: dict[str, Variable]
    history: list[bytes]
    marks: dict[str, set[str]]
    objects: dict[int, list[bytes]]


class Start(NamedTuple):
    """With an output format in `warm`, the worker loads SymPy and the engine now, and not at their first use.

    `seconds` is the processor time of the earlier workers, and `transcript` the file that is being recorded.
    """

    state: State
    warm: str | None
    seconds: float
    transcript: str | None


class Changes(NamedTuple):
    """A name maps to its new value, to new items in it, or to None if it was cleared.

    `objects` adds to those of the state or, with `afresh`, replaces them.
    """

    variables: dict[str, Variable | list[bytes] | None]
    results: list[bytes]
    kept_results: int
    marks: dict[str, set[str]] | None
    objects: dict[int, list[bytes]]
    afresh: bool

    def apply_to(self, state: State) -> None:
        if self.afresh:
            state.objects.clear()
        for number, pickles in self.objects.items():
            state.objects.setdefault(number, []).extend(pickles)
        for name, change in self.variables.items():
            if change is None:
                state.variables.pop(name, None)
            elif isinstance(change, list):
                state.variables[name].items.extend(change)
            else:
                state.variables[name] = change
        state.history[:] = self.results + state.history[: self.kept_results]
        state.marks.update(self.marks or {})


class Output(NamedTuple):
    """`varies` marks help and timings, which --check does not compare."""

    text: str
    plain: str
    varies: bool


class Note(NamedTuple):
    text: str


class Progress(NamedTuple):
    """`found` says what is known so far. It stays on the screen if the work is stopped."""

    text: str
    done: int
    total: int
    found: str = ""


class RunningStep(NamedTuple):
    """The name is empty when no named step is running."""

    name: str


class Preview(NamedTuple):
    """The next output should begin with `head`. `draft` is the table of the fields so far, which it replaces."""

    head: str
    draft: str


Report = Output | Note | Progress | RunningStep | Preview


class Done(NamedTuple):
    """`aborted` means that the worker was stopped or died, so the statement would not replay."""

    error: str | None = None
    quits: bool = False
    aborted: bool = False
