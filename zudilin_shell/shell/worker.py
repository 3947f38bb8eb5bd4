"""The worker process: it evaluates and renders, and reports every change of state to the shell."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import Any

from .. import library, notation, procedures, symbolic  # noqa: F401  (declares the procedures)
from ..errors import explain
from ..language.runtime.interpreter import Interpreter, Quit
from ..language.runtime.session import Session
from ..language.syntax.parser import parse
from ..language.syntax.scanner import Statement
from ..language.syntax.tree import name_of
from ..language.values import Value, is_null
from ..notation.documents.blocks import Document
from ..notes import notes_to
from ..procedures.records import shown
from ..render.formats import render, render_head
from ..render.terminal import Terminal
from ..steps import steps_to
from .journal import Journal
from .messages import Done, Note, Output, Preview, Progress, Run, RunningStep, Start


class _NotKeptError(Exception):
    """The shell's copy cannot follow a statement, so this worker has to give way to a new one."""


class Worker:
    def __init__(self, send: Callable[[Any], None]) -> None:
        self._send = send
        self._session = Session(self)
        self._interpreter = Interpreter(self._session)
        self._request: Run | None = None
        self._clock_reads = 0
        self._journal = Journal(self._session)

    def note(self, text: str) -> None:
        self._send(Note(text))

    def progress(self, text: str, done: int, total: int, found: str = "") -> None:
        self._send(Progress(text, done, total, found))

    def step(self, name: str) -> None:
        self._send(RunningStep(name))

    def foresee(self, record: Any) -> None:
        """Only a statement that is the record's own call is sure to show it."""
        request = self._request
        assert request is not None
        if request.previews and request.statement.shown:
            name, procedure = _assigned_and_called(request.statement)
            if procedure.lower() == record.kind:
                self._preview(render_head(shown(record), self._session.digits, Terminal(*request.terminal), name), "")

    def _preview(self, head: str, draft: str) -> None:
        self._send(Preview(head, draft))

    def show(self, value: Value, style: str | None = None, name: str | None = None) -> None:
        request, digits = self._request, self._session.digits
        assert request is not None
        terminal = Terminal(*request.terminal)
        if is_null(value):
            text = plain = "" if request.style == "json" else "\n"
        elif style is None:
            text = render(value, request.style, digits, terminal, name, self._preview if request.previews else None)
            plain = (
                render(value, "plain", digits, terminal) if request.transcribe and request.style != "plain" else text
            )
        else:
            text = plain = render(value, style, digits, terminal)
            if request.style == "json":
                text = render(text.rstrip("\n"), "json", digits, terminal)
        varies = self._session.clock_reads > self._clock_reads or (isinstance(value, Document) and value.kind == "help")
        self._send(Output(text, plain if request.transcribe else "", varies))

    def run(self, request: Run) -> Done:
        self._request, self._clock_reads = request, self._session.clock_reads
        try:
            try:
                value, name = self._interpreter.run(request.statement)
            finally:  # Showing a record can take long, and stopping that must not undo the assignment.
                self._commit()
            if request.statement.shown and not is_null(value):
                self.show(value, name=name)
        except Quit:
            return Done(quits=True)
        except _NotKeptError as error:
            return Done(f"{error}; the variables are kept as they were before", aborted=True)
        except Exception as error:
            return Done(explain(error))
        return Done()

    def _commit(self) -> None:
        try:
            changes = self._journal.changes()
        except Exception as error:
            raise _NotKeptError(explain(error)) from None
        self._send(changes)

    def start(self, request: Start) -> None:
        self._session.earlier_seconds, self._session.transcript = request.seconds, request.transcript
        self._journal.restore(request.state)
        self._send(self._journal.changes())


def _assigned_and_called(statement: Statement) -> tuple[str | None, str]:
    """The names in `x := f(...)` or `f(...)`. For any other statement, the second is empty."""
    node, name = parse(statement), None
    if node.kind == "assignment" and len(node.parts[0]) == 1:
        node, name = node.parts[1], name_of(node.parts[0][0])
    return name, (name_of(node.parts[0]) or "") if node.kind == "call" else ""


def _load_ahead(style: str) -> None:
    """What a first statement is likely to need: the grammar, the limits with SymPy, and what shows them."""
    parse(Statement("0", ";", 0))
    importlib.import_module("..library.limits.sources", __package__)
    render(library.recurrences.parameters.free_shift() + 1, style, 1, Terminal())


def main(requests: Iterator[Run | Start], send: Callable[[Any], None]) -> None:
    worker = Worker(send)
    for request in requests:
        if isinstance(request, Start):
            if request.warm:
                _load_ahead(request.warm)
            worker.start(request)
            send(Done())
        else:
            with notes_to(worker.note), steps_to(worker) if request.steps else nullcontext():
                done = worker.run(request)
            send(done)
