"""What the shell and its worker say to each other. Only plain data, so the shell needs no mathematics."""

from __future__ import annotations

from typing import NamedTuple

from ..language.scanner import Statement


class Run(NamedTuple):
    """`terminal` is (width, colour, unicode). With `transcribe`, output comes in plain form too."""

    statement: Statement
    style: str
    terminal: tuple[int, bool, bool]
    transcribe: bool


class Variable(NamedTuple):
    """A pickled value, the pickled entries assigned in it since, and what completion shows of it."""

    value: bytes
    entries: list[bytes]
    summary: str
    fields: dict[str, tuple[str, ...]]


class State(NamedTuple):
    """Enough to start a new worker where the last one stopped."""

    variables: dict[str, Variable]
    history: list[bytes]
    marks: dict[str, set[str]]


class Start(NamedTuple):
    """With `warm`, the worker loads SymPy and the engine now, and not at their first use."""

    state: State
    warm: bool


class Changes(NamedTuple):
    """A name maps to its new value, to new entries in it, or to None if it was cleared."""

    variables: dict[str, Variable | list[bytes] | None]
    results: list[bytes]
    kept_results: int
    marks: dict[str, set[str]] | None


class Output(NamedTuple):
    """`varies` marks help and timings, which --check does not compare."""

    text: str
    plain: str
    varies: bool


class Note(NamedTuple):
    text: str


class Progress(NamedTuple):
    text: str
    done: int
    total: int


class Done(NamedTuple):
    """`aborted` means that the worker was stopped or died, so the statement would not replay."""

    error: str | None = None
    quits: bool = False
    aborted: bool = False
