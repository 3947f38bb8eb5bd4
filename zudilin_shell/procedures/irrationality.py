"""The procedure for irrationality measures."""

from __future__ import annotations

from .. import library
from ..files import require_unrecorded
from ..language.runtime.evaluator import Evaluator
from ..language.values import Value
from ..notes import note
from . import arguments
from .records import given, shown
from .registry import procedure


@procedure(
    "Irrationality(R)", "main", "Irrationality(AperyLimit(binomial(n,k)^2*2^k, n, k, 1));", "AperyLimit Delta Verify"
)
def irrationality(shell: Evaluator, record: Value, *, output: Value | None = None) -> Value:
    """What the linear forms B(n)*c - A(n) say about the irrationality of their limit c.

    R is a limit record, or a recurrence record that AperyLimit takes. The result is a record. Its
    field constant is c, and denominators is the law of a D(n) that makes A(n) and B(n) integers.
    B grows like growth^n and the forms are at most like decay^n, each times the power of n! that
    is in factorial_powers. delta is the limit of Delta(R, n). If it is positive, c is irrational
    with an irrationality measure of at most measure, which is otherwise FAIL.

    A law that was read from terms is conjectured, and so is all that follows from it. Where a
    theorem gives a law, which may be weaker, it is in proved_denominators, with proved_delta and
    proved_measure. Those are bounds: delta itself is usually conjectured even where the measure is
    proved, since the terms might need less than the law. The field limit holds the limit record.
    The option output = "x.tex" or "x.md" writes an article.
    """
    if output is not None:
        library.articles.require_ending(arguments.text(output, "output"))
        require_unrecorded(output, shell.session.transcript)
    result = library.irrationality.records.irrationality(given(record), digits=shell.session.digits)
    if output is not None:
        library.irrationality.article.measure_article(result.figures, shell.session.digits).write(output)
        note(f"wrote {output}")
    return shown(result)
