"""The worker process: it evaluates and renders, and reports every change of state to the shell."""

from __future__ import annotations

import importlib
import pickle
from collections.abc import Callable, Iterator
from typing import Any

from flint import fmpq

from .. import procedures  # noqa: F401  (declares the procedures)
from ..engine import pickling
from ..errors import explain
from ..language import containers
from ..language.documents import Document
from ..language.interpreter import Interpreter, Quit
from ..language.notation import describe
from ..language.parser import parse
from ..language.scanner import Statement
from ..language.session import Session
from ..language.values import List, Procedure, Record, Sequence, Set, Table, Value, is_null, is_symbolic
from ..notes import notes_to
from ..render.formats import Terminal, export, render
from .messages import Changes, Done, Note, Output, Progress, Run, Start, State, Variable


class Worker:
    def __init__(self, send: Callable[[Any], None]) -> None:
        self._send = send
        self._session = Session(self)
        self._interpreter = Interpreter(self._session)
        self._request: Run | None = None
        self._clock_reads = 0
        self._sent_results = 0
        self._sent_marks: dict[str, set[str]] = {}

    def note(self, text: str) -> None:
        self._send(Note(text))

    def progress(self, text: str, done: int, total: int) -> None:
        self._send(Progress(text, done, total))

    def export(self, document: Document, path: str) -> None:
        export(document, path)

    def show(self, value: Value, style: str | None = None, name: str | None = None) -> None:
        request, digits = self._request, self._session.digits
        assert request is not None
        terminal = Terminal(*request.terminal)
        if is_null(value):
            text = plain = "" if request.style == "json" else "\n"
        elif style is None:
            text = render(value, request.style, digits, terminal, name)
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
                self._send(self._changes())
            if request.statement.shown and not is_null(value):
                self.show(value, name=name)
        except Quit:
            return Done(quits=True)
        except Exception as error:
            return Done(explain(error))
        return Done()

    def _changes(self) -> Changes:
        session = self._session
        changed, session.changes = session.changes, {}
        variables = {name: self._change(name, indices) for name, indices in changed.items()}
        fresh = session.history[: session.result_count - self._sent_results]
        self._sent_results = session.result_count
        marks = {"timed_names": session.timed_names, "function_names": session.function_names}
        news = None if marks == self._sent_marks else {name: set(names) for name, names in marks.items()}
        self._sent_marks = news or self._sent_marks
        return Changes(variables, [pickle.dumps(value) for value in fresh], len(session.history) - len(fresh), news)

    def _change(self, name: str, indices: list[Value] | None) -> Variable | list[bytes] | None:
        value = self._session.variables.get(name)
        if value is None:
            return None
        if indices is None:
            return Variable(pickle.dumps(value), [], _summary(value), _field_names(value))
        entries = {i: value.entries[i] if isinstance(value, Procedure) else containers.item(value, i) for i in indices}
        return [pickle.dumps(entry) for entry in entries.items()]

    def restore(self, state: State) -> None:
        session = self._session
        for name, variable in state.variables.items():
            value = pickle.loads(variable.value)
            for index, entry in map(pickle.loads, variable.entries):
                if isinstance(value, Procedure):
                    value.entries[index] = entry
                else:
                    value = containers.with_item(value, index, entry)
            session.store(name, value)
        session.changes, session.history = {}, [pickle.loads(value) for value in state.history]
        for name, names in state.marks.items():
            setattr(session, name, names)


def _summary(value: Value) -> str:
    """A few words for the completion menu, which must cost nothing however large the value is."""
    if isinstance(value, (List, Set, Sequence)):
        return f"a {type(value).__name__.lower()} of {len(value.items)}"
    if isinstance(value, Procedure):
        return value.definition.text[:60]
    if isinstance(value, fmpq):
        return str(value) if value.height_bits() < 100 else "a long number"
    if isinstance(value, Record):
        return describe(value)
    return "an expression" if is_symbolic(value) else "a table" if isinstance(value, Table) else "a value"


def _field_names(value: Value) -> dict[str, tuple[str, ...]]:
    """The fields of a record under "", and those of its recurrences under their names."""
    if not isinstance(value, Record):
        return {}
    inner = {name: value.get(name) for name in "ABC"} if value.kind == "limit" else {}
    return {"": value.names, **{name: part.names for name, part in inner.items() if isinstance(part, Record)}}


def main(requests: Iterator[Run | Start], send: Callable[[Any], None]) -> None:
    pickling.register()
    worker = Worker(send)
    for request in requests:
        if isinstance(request, Start):
            if request.warm:
                importlib.import_module("zudilin_shell.render.record_tables")
                parse(Statement("0", ";", 0))
            worker.restore(request.state)
            send(Done())
        else:
            with notes_to(worker.note):
                done = worker.run(request)
            send(done)
