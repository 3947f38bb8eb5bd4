"""The procedure for irrationality measures."""

from __future__ import annotations

from .. import library
from ..errors import ZudilinError
from ..files import require_unrecorded
from ..language.runtime.evaluator import Evaluator
from ..language.values import Value
from ..language.values.notation import describe
from ..notes import note
from ..symbolic.numbers import is_symbolic
from . import arguments
from .records import given, shown
from .registry import procedure


@procedure(
    "Irrationality(e, n)",
    "main",
    "Irrationality(Int(x^(6*n)*(1-x)^(8*n)/(1+x)^(7*n+1), x = 0..1), n);",
    "Rec AperyLimit Delta Verify Diff",
    takes_formula=True,
)
def irrationality(shell: Evaluator, source: Value, n: Value | None = None, *, output: Value | None = None) -> Value:
    """What linear forms B(n)*c - A(n) say about the irrationality of c.

    e is an integral of a rational function, a series in a rational function or in its derivatives, a
    Barnes integral, or a double or triple integral of Beukers' kind. It may have a hypergeometric
    factor in front, and may be a sum. A theorem then gives the measure with no recurrence, however
    large the exponents are. Where none applies, a note says why, and Rec(e, n) is used.

    Irrationality(R) takes a limit record, or a recurrence record that AperyLimit takes. It reads a law
    from the terms. That law is conjectured, and so is all that follows from it. What a theorem gives
    is in proved_denominators, proved_delta and proved_measure.

    The result is a record. Its field constant is c, and number is the plainest constant with the same
    measure. denominators is the law of a D(n) that makes A(n) and B(n) integers. B is at most like
    growth^n and the forms like decay^n, each times the power of n! that is in factorial_powers. delta
    is the limit of Delta(R, n), or for a formula a lower bound on it. If it is positive, c is irrational
    with an irrationality measure of at most measure, which is otherwise FAIL. The field limit holds the
    limit record; for a formula it is computed when it is read.

    The option output = "x.tex" or "x.md" writes an article, with the whole proof.
    """
    if output is not None:
        library.articles.require_ending(arguments.text(output, "output"))
        require_unrecorded(output, shell.session.transcript)
    if is_symbolic(source) == (n is None):
        words = (
            "a formula needs its variable, as in" if n is None else f"expected a formula, not {describe(source)}, in"
        )
        raise ZudilinError(f"{words} Irrationality(e, n); a limit record or a recurrence record stands alone")
    names = {} if n is None else {"n": arguments.name(n, "n")}
    result = library.irrationality.records.irrationality(given(source), digits=shell.session.digits, **names)
    if output is not None:
        result.composed().write(output)
        note(f"wrote {output}")
    return shown(result)
