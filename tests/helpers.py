"""Ways to drive the product: in this process, and as the installed command."""

import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from flint import fmpq

from zudilin_shell import procedures  # noqa: F401  (declares the procedures)
from zudilin_shell.language.runtime.interpreter import Interpreter
from zudilin_shell.language.runtime.session import Session
from zudilin_shell.language.syntax.scanner import statements
from zudilin_shell.language.values import List, is_null
from zudilin_shell.notes import notes_to
from zudilin_shell.render.formats import render
from zudilin_shell.render.terminal import Terminal

ROOT = Path(__file__).parent.parent
COMMAND = [str(Path(sys.executable).with_name("zudilin-shell"))]
APERY = "(n+2)^3*N^2 - (2*n+3)*(17*n^2+51*n+39)*N + (n+1)^3"


class Shell:
    """A session in this process. Errors are raised, and notes are collected."""

    def __init__(self, style="plain", terminal=None):
        self.session = Session(self)
        self.interpreter = Interpreter(self.session)
        self.style, self.terminal = style, terminal or Terminal()
        self.notes, self._output = [], []

    def note(self, text):
        self.notes.append(text)

    def show(self, value, style=None):
        self._output.append(render(value, style or self.style, self.session.digits, self.terminal))

    def progress(self, text, done, total, found=""):
        self.found = found

    def value(self, code):
        """The value of the last statement."""
        with notes_to(self.note):
            return [self.interpreter.run(statement)[0] for statement in statements(code)][-1]

    def __call__(self, code):
        """What the statements print."""
        self._output = []
        for statement in statements(code):
            with notes_to(self.note):
                value, _ = self.interpreter.run(statement)
                if statement.shown and not is_null(value):
                    self.show(value)
        return "".join(self._output).removesuffix("\n")

    def fractions(self, code):
        return [Fraction(int(x.p), int(x.q)) for x in self.value(code).items]

    def applied(self, operator, terms, start):
        """The operator, read back from its notation, applied to a list that begins at n = start."""
        self.session.store("the terms", List(tuple(fmpq(x.numerator, x.denominator) for x in terms)))
        return self.fractions(f"ApplyOpe({self(operator)}, n, N, `the terms`, start = {start})")


def run(*arguments, stdin=b"", cwd=None, env=None):
    """The command as a whole process, with its output decoded."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        cwd=cwd,
        env={**os.environ, "COLUMNS": "80", "PYTHONIOENCODING": "utf-8", **(env or {})},
        timeout=240,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr
    return done


def plain(code, *arguments, **options):
    return run("--format", "plain", *arguments, "-c", code, **options)
