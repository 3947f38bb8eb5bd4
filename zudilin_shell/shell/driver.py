"""Run statements: pass them to the supervisor, show what comes back, and record it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ..language.syntax.scanner import Statement
from .messages import Note, Output, Report, Run
from .recorder import Recorder
from .screen import Screen
from .supervisor import Supervisor


class Recorded(NamedTuple):
    """`lines` is what a transcript holds of a statement's results."""

    lines: list[str]
    varies: bool


class Driver:
    def __init__(self, supervisor: Supervisor, screen: Screen, style: str, recorder: Recorder | None) -> None:
        self.supervisor, self.screen, self.style, self._recorder = supervisor, screen, style, recorder
        self.failed = self.quits = False

    def run_all(self, statements: Iterable[Statement], source: str | None = None) -> None:
        for statement in statements:
            self.run(statement, source)
            if self.quits:
                return

    def run(self, statement: Statement, source: str | None = None, *, silent: bool = False) -> Recorded:
        """`source` names the file that the statement is from. Ctrl-C raises KeyboardInterrupt."""
        outputs: list[Output] = []
        transcribe = silent or self._recorder is not None

        def listen(message: Report | None) -> None:
            if isinstance(message, Output):
                outputs.extend([message] if transcribe else [])
            if not isinstance(message, (Output, Note)):
                self.screen.show_progress(message)
            elif not silent:
                (self.screen.note if isinstance(message, Note) else self.screen.write)(message.text)

        style, screen = "plain" if silent else self.style, self.screen
        request = Run(
            statement, style, screen.terminal, transcribe, screen.animated, style == "rich" and screen.redraws
        )
        screen.begin_statement()
        try:
            done = self.supervisor.run(request, listen)
        except KeyboardInterrupt:
            self._record_aborted(statement, "interrupted")
            raise
        finally:
            screen.end_statement()
        lines = [line for output in outputs for line in output.plain.split("\n")[:-1]]
        if done.error is not None:
            cause, *detail = done.error.split("\n")
            lines.append(f"Error, {cause}")
        if done.aborted:
            self._record_aborted(statement, done.error or "")
        elif self._recorder is not None and not done.quits:
            self._recorder.add(statement, lines)
        if done.error is not None and not silent:
            self.failed = True
            place = f" (line {statement.line} of {source})" if source else ""
            self.screen.error("\n".join([cause + place, *detail]))
        self.quits = done.quits
        return Recorded(lines, any(output.varies for output in outputs))

    def _record_aborted(self, statement: Statement, cause: str) -> None:
        """If only the display was cut short, the statement took effect, and is kept as a silent one."""
        self.screen.keep_findings()
        if self._recorder is not None:
            self._recorder.comment(f"{cause}: {statement.source}")
            if self.supervisor.committed and not statement.text.startswith("?"):
                self._recorder.add(replace(statement, terminator=":"), [])

    def comment(self, lines: Iterable[str]) -> None:
        if self._recorder is None:
            return
        for line in lines:
            self._recorder.comment(line.removeprefix("#").strip())

    def restart(self) -> None:
        """Begin another transcript with no variables."""
        self.quits = False
        if self.supervisor.state.variables or self.supervisor.state.history:
            self.run(Statement("restart", ":", 0))
