"""Procedures that show values."""

from __future__ import annotations

from ..errors import ZudilinError
from ..language.runtime import names
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.printf import formatted
from ..language.values import NULL, Value, sequence
from ..language.values.notation import describe, to_text
from .registry import procedure


def _declare_printing(name: str, style: str | None, text: str) -> None:
    @procedure(f"{name}(e, ...)", "general", f"{name}(Pi^2/6);", text=text)
    def show(shell: Evaluator, *values: Value) -> Value:
        shell.session.end_line()
        shell.session.host.show(sequence(values), style)
        return NULL


_declare_printing("print", None, "Show values, also from within a loop or a procedure.")
_declare_printing("lprint", "plain", "Show values in one line of Maple notation.")
_declare_printing("latex", "latex", "Show values in LaTeX.")


@procedure("sprintf(format, x, ...)", "general", 'sprintf("%d! = %a", 5, 5!);', "printf cat")
def sprintf(shell: Evaluator, pattern: Value, *values: Value) -> Value:
    """The string that printf would show."""
    if (text := names.spelled(pattern)) is None:
        raise ZudilinError(f"the format must be a string, not {describe(pattern)}")
    if not isinstance(pattern, str):  # Old programs give the format in back quotes.
        text = text.replace("\\n", "\n").replace("\\t", "\t")
    return formatted(text, values, to_text, lambda value: names.joined([value]))


@procedure("printf(format, x, ...)", "general", 'for n to 5 do printf("%d, ", n!) od;', "sprintf print")
def printf(shell: Evaluator, pattern: Value, *values: Value) -> Value:
    """Show values in a format.

    %d is an integer, %f, %e and %g a decimal, %s a string, %a any value, and %q all that are left. Flags, widths
    and precisions are as in C, but a tie is rounded away from 0. A line that is not finished ends with the statement.
    """
    shell.session.write(sprintf(shell, pattern, *values))
    return NULL
