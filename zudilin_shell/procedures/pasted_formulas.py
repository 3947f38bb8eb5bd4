"""Formulas in other notations."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from .. import notation
from ..errors import ZudilinError
from ..language.runtime import names
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.unevaluated import Unevaluated
from ..language.syntax.tree import Node
from ..language.values import Builtin, Procedure, Record, Value
from ..language.values.notation import to_text
from ..notes import note
from ..symbolic.numbers import is_algebraic
from . import arguments
from .records import shown
from .registry import procedure


@procedure(
    'Formula("text", n)', "main", 'Formula("a(n) = Sum_{k=0..n} C(n,k)^2*C(2k,k).");', "Rec Recurrence value Sum"
)
def formula(shell: Evaluator, text: Value, n: Value | None = None) -> Value:
    """Read a formula in the notation of the OEIS, Mathematica or LaTeX.

    The result is an expression, with inert sums, products and integrals. Of a(n) = ... or an estimate, it is the
    right side; a recurrence or an identity is an equation. Notes say what was read, and what was left
    out, such as "for n > 0".

    With n, it is the term a(n) that the whole line defines: by a formula, perhaps for a(n+1), or by a generating
    function or an equation for one. A letter that the line does not define is then an error.

    A few classical A-numbers, such as A000108, are known. Any other needs a value, as from A000079 := n -> 2^n. Text
    that can be read in two ways, such as 1/2k, is an error that gives both. LaTeX may have single or doubled
    backslashes.
    """
    line = arguments.text(text, "the formula")
    stored = ((name, names.stored(name, None, shell.session)) for name in {*re.findall(r"A\d{6}", line)})
    sequences = {name: given for name, value in stored if (given := _sequence(shell, value)) is not None}
    if n is None:
        found = shown(notation.pasted.read(line, sequences))
    else:
        found = shown(notation.pasted.term(line, arguments.name(n, "n"), sequences))
    if not shell.is_whole_statement:  # Otherwise its result is printed.
        note(f"the formula was read as {to_text(found)}", once=True)
    return found


def _sequence(shell: Evaluator, value: Value | None) -> Callable[..., Value] | Value | None:
    """A value of no use is an error only if the formula needs it."""
    if isinstance(value, Record) and value.kind == "recurrence" and value.has("expression"):
        value = value.get("expression")
    return value if value is None or is_algebraic(value) else partial(_called, shell, value)


def _called(shell: Evaluator, function: Value, *values: Value) -> Value:
    if not isinstance(function, (Procedure, Builtin)):
        raise ZudilinError("it must be a function, a formula in one name, or a result of Rec")
    head, *nodes = (Node("constant", (value,)) for value in (function, *values))
    return arguments.expression(Unevaluated(shell, Node("call", (head, tuple(nodes))), None).formula(), "its value")
