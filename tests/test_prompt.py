"""The real prompt, through a pseudo-terminal, read off an emulated screen."""

import contextlib
import os
from pathlib import Path

import pexpect
import pyte
import pytest

from zudilin_shell.render.terminal import Terminal as Size

from .helpers import COMMAND, Shell
from .watching import all_gone, descendants, wait_until

UP, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x03", "\x04", "\x12"


class Terminal:
    def __init__(self, columns=80, rows=90, arguments=(), **environment):
        inherited = {
            name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES", "NO_COLOR", "LC_ALL")
        }
        environment = {
            **inherited,
            "TERM": "xterm",
            "PYTHONIOENCODING": "utf-8",
            "ZUDILIN_SHELL_HISTORY": "history",
            **environment,
        }
        self.child = pexpect.spawn(COMMAND[0], list(arguments), env=environment, dimensions=(rows, columns))
        self.screen = pyte.Screen(columns, rows)
        self.screen.write_process_input = self.child.send  # Answers the question where the cursor is.
        self._stream, self.received, self._lines = pyte.ByteStream(self.screen), b"", []
        self.await_prompt()

    def text(self):
        with contextlib.suppress(pexpect.TIMEOUT, pexpect.EOF):
            data = self.child.read_nonblocking(2**16, 0.02)
            self.received += data
            self._stream.feed(data)
            self._lines = [line.rstrip() for line in self.screen.display]  # Slow, so only when it has changed.
        return "\n".join(self._lines)

    def see(self, expected):
        return wait_until(lambda: expected in self.text(), self.text)

    def await_prompt(self):
        wait_until(
            lambda: "Ctrl-D leaves" in self.text() and self._lines[self.screen.cursor.y] == ">",
            self.text,
        )

    def enter(self, keys, expected):
        self.child.send(keys)
        self.see(expected)
        self.await_prompt()
        return True

    def colours(self):
        return {cell.fg for line in self.screen.buffer.values() for cell in line.values()} - {"default"}


@pytest.fixture
def open_terminal():
    opened = []
    yield lambda **options: opened.append(Terminal(**options)) or opened[-1]
    for terminal in opened:
        terminal.child.close(force=True)


def test_completion_and_the_toolbar(open_terminal):
    terminal = open_terminal()
    terminal.child.send("result := Ape")
    assert terminal.see("AperyLimit  From a summand")
    terminal.child.send("\t")
    terminal.see("result := AperyLimit")
    terminal.child.send("(binomial(n,k)^3, n, ")
    assert terminal.see("AperyLimit(F, n, k, r)")
    terminal.enter("k, 2):\r", "k, 2):")
    terminal.child.send("resu")
    assert terminal.see("a limit record")
    terminal.child.send("lt:-B:-va")
    assert terminal.see("the operator holds from this n on")
    terminal.child.send("\x15result:-clo")
    terminal.see("the limit as a formula")
    terminal.child.send("\t")
    terminal.see("result:-closed_form")
    assert terminal.enter(";\r", "\nPi^2/2\n")
    assert terminal.colours()


def test_multi_line_input_and_pasting(open_terminal):
    terminal = open_terminal()
    assert terminal.enter("f := proc(n)\rn^3\rend:\r", "> f := proc(n)\n  n^3\n  end:")
    assert terminal.enter("f(11) +\r1\r", "\n1332\n")
    assert terminal.enter("\x1b[200~> x := 4:\n> x!;\n      24\n> x^x;\x1b[201~\r", "\n24\n256\n")


def test_history_lasts_and_can_be_searched(open_terminal):
    first = open_terminal()
    first.enter("123*456\r", "56088")
    first.enter("7^7\r", "823543")
    children = descendants(first.child.pid)
    first.child.send(CTRL_D)
    wait_until(lambda: not (first.text() and first.child.isalive()))
    assert first.child.exitstatus == 0 and all_gone(children)
    second = open_terminal()
    second.child.send(UP)
    second.see("> 7^7")
    assert second.enter("\r", "823543")
    second.child.send(CTRL_R + "123")
    second.see("123*456")
    assert second.enter("\r\r", "56088")


def test_ctrl_c_in_a_long_computation(open_terminal):
    terminal = open_terminal()
    terminal.enter("x := 41;\r", "\nx := 41\n")
    terminal.child.send("x := evalf(Zeta(3), 10^8):\r")
    terminal.see("Working 1 s")
    terminal.see("Working 2 s")
    terminal.enter(CTRL_C, "interrupted; the variables are kept")
    assert terminal.enter("x + 1\r", "\n42\n")
    assert "Working" not in terminal.text()


def test_no_colour_on_a_narrow_ascii_terminal(open_terminal):
    terminal = open_terminal(columns=60, NO_COLOR="1", LC_ALL="C")
    terminal.enter("AperyLimit(binomial(n,k)^3, n, k, 2)\r", "Pi^2/2")
    assert terminal.received.isascii() and not terminal.colours()


# In the worker, these steps wait for as long as a file of their name exists.
GATES = """
import os, sys, time

def gated(function, name_of):
    def waiting(*arguments, **options):
        while os.path.exists(name_of(*arguments)):
            time.sleep(0.01)
        return function(*arguments, **options)
    return waiting

if "zudilin_shell.shell.worker" in sys.orig_argv:
    from zudilin_shell.engine.summation import sum_recurrences
    from zudilin_shell.library.limits.records import Limit
    from zudilin_shell.library.irrationality.figures import Figures

    sum_recurrences.telescope = gated(sum_recurrences.telescope, lambda *_: "telescope")
    Limit.entry = gated(Limit.entry, lambda self, name, *_: name)
    Figures.remarks = gated(Figures.remarks, lambda self: "law")
"""
LIMIT = "AperyLimit(binomial(n,k)^3, n, k, 2)"


@pytest.fixture
def gated_terminal(open_terminal, tmp_path):
    def opened(*gates, **options):
        (tmp_path / "sitecustomize.py").write_text(GATES)
        for gate in gates:
            Path(gate).touch()
        path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
        return open_terminal(PYTHONPATH=path, **options)

    return opened


def at_once(code):
    """The notes and the result, as they are printed without a terminal."""
    shell = Shell("rich", Size(80))
    text = shell(code)
    return "".join(f"Note, {note}\n" for note in shell.notes) + text


def test_a_slow_field_does_not_hold_back_the_rest(gated_terminal):
    terminal = gated_terminal("telescope", "value", "delta", arguments=["--record", "transcript"])
    whole = at_once(f"{LIMIT};")
    terminal.child.send(f"{LIMIT};\r")
    terminal.see("Telescoping")
    Path("telescope").unlink()
    terminal.see("Computing the value")
    terminal.see("digits a term")
    assert whole[: whole.index("\n\n╭")] in terminal.text() and "│ value" not in terminal.text()
    Path("value").unlink()
    terminal.see("Computing delta")
    terminal.see("Pi^2/2")
    Path("delta").unlink()
    assert terminal.enter("", f"> {LIMIT};\n{whole}\n>")
    assert "Computing" not in terminal.text()
    assert Path("transcript").read_text().count("closed_form") == 1


def test_ctrl_c_in_a_slow_field_leaves_what_is_known_and_the_record(gated_terminal):
    terminal = gated_terminal("closed_form")
    terminal.child.send(f"R := {LIMIT};\r")
    terminal.see("Looking for a closed form")
    terminal.enter(CTRL_C, "interrupted; the variables are kept")
    text = terminal.text()
    assert [text.count(part) for part in ("\nR :=\n", "│ B(n+2)", "│ field", "│ value", "Looking")] == [1, 1, 1, 1, 0]
    assert terminal.enter("degree(R:-operator, N) + 40;\r", "\n42\n")


def test_irrationality_shows_its_forms_first_and_its_notes_above_them(gated_terminal):
    terminal = gated_terminal("law")
    call = "Z := Irrationality(RecLimit((n+2)*N^2-(3*n+4)*N+2*n+2, n, N, [0,1], [1,2]));"
    whole = at_once(call).replace("\nB: ", "\nZ :=\nB: ")
    assert whole.startswith("Note,")
    terminal.child.send(f"{call}\r")
    terminal.see("Finding the law of the denominators")
    terminal.see("where c is the constant")
    Path("law").unlink()
    terminal.enter("", "how it is known")
    assert "".join(terminal.text().split("\n> ")[1].split()).startswith("".join((call + whole + ">").split()))
    terminal.child.send("Z:-limit:-B:-va")
    assert terminal.see("the operator holds from this n on")


def test_a_long_note_breaks_between_words(open_terminal):
    terminal = open_terminal(columns=60)
    assert terminal.enter("binomial := 1:\r", "Note,")
    assert "Note, binomial now hides the procedure of that name;\n  binomial := 'binomial' undoes it" in terminal.text()
