"""Formulas in other notations."""

from __future__ import annotations

from .. import notation
from ..language.runtime.evaluator import Evaluator
from ..language.values import Value
from ..language.values.notation import to_text
from ..notes import note
from . import arguments
from .records import shown
from .registry import procedure


@procedure('Formula("text")', "main", 'Formula("a(n) = Sum_{k=0..n} C(n,k)^2*C(2k,k).");', "Rec Recurrence value Sum")
def formula(shell: Evaluator, text: Value) -> Value:
    """Read a formula in the notation of the OEIS, Mathematica or LaTeX.

    The result is an expression, with inert sums, products and integrals. Of a(n) = ..., it is the
    right side; a recurrence or an identity is an equation. Notes say what was read, and what was left
    out, such as "for n > 0".

    Text that can be read in two ways, such as 1/2k, is an error that gives both. LaTeX may have
    single or doubled backslashes.
    """
    found = shown(notation.pasted.read(arguments.text(text, "the formula")))
    if not shell.is_whole_statement:  # Otherwise its result is printed.
        note(f"the formula was read as {to_text(found)}", once=True)
    return found
