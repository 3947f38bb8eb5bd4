"""Procedures that write articles."""

from __future__ import annotations

from flint import fmpq

from .. import library
from ..files import require_unrecorded
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.local_names import names_within, unambiguous, with_global_names
from ..language.values import NULL, Value
from ..notes import note
from . import arguments
from .records import given
from .registry import procedure


def _destination(shell: Evaluator, output: Value | None) -> str | None:
    """Checked first, so that no work is lost to a slip in the name."""
    if output is not None:
        library.articles.require_ending(arguments.text(output, "output"))
        require_unrecorded(output, shell.session.transcript)
    return output


def as_printed(*values: Value) -> tuple[Value, ...]:
    """Articles and surveys know names by their spelling, so a procedure's local ones become global."""
    local_names = unambiguous(names_within(values))
    return tuple(with_global_names(value, local_names) for value in values)


def _deliver(shell: Evaluator, article: library.articles.Article, path: str | None) -> Value:
    if path is None:
        shell.session.host.show(article.document)
    else:
        article.write(path)
        note(f"wrote {path}")
    return NULL


@procedure("PaperG(F, n, k, r)", "story", "PaperG(binomial(n,k)*binomial(n+k,k), n, k, 2);", "Paper Paper2 AperyLimit")
def paper_general(
    shell: Evaluator, summand: Value, n: Value, k: Value, r: Value, *, output: Value | None = None
) -> Value:
    """An article on the Apéry limit of any summand.

    It has the sum and its transform, the slow definition of the constant, the recurrences with
    their proof, the digits and the closed form. Each claim says how it is known. The option
    output = "x.tex" or "x.md" writes it to a file. k = lo..hi may stand for k.
    """
    path = _destination(shell, output)
    summand, n, k = as_printed(summand, n, k)
    limit = library.limits.sources.apery_limit(given(summand), given(r), **arguments.summation(n, k))
    return _deliver(shell, library.articles.article(limit, digits=shell.session.digits), path)


def _franel(shell: Evaluator, s: Value, a: Value, r: Value, output: Value | None, *, lemma: bool) -> Value:
    path, digits = _destination(shell, output), shell.session.digits
    return _deliver(
        shell, library.articles.franel_article(given(s), given(a), given(r), lemma=lemma, digits=digits), path
    )


@procedure("Paper(s, a, r)", "story", "Paper(3, 2, 1);", "Paper2 PaperG")
def paper(shell: Evaluator, s: Value, a: Value, r: Value, *, output: Value | None = None) -> Value:
    """An article on Theorem 1 of the paper, for binomial(n,k)^s*a^k.

    Whether the miracle holds for this r is computed, not assumed. It takes the option output.
    """
    return _franel(shell, s, a, r, output, lemma=False)


@procedure("Paper2(s, a)", "story", "Paper2(3, 1);", "Paper CrL")
def paper2(shell: Evaluator, s: Value, a: Value, *, output: Value | None = None) -> Value:
    """Paper for r = 2, with Lemma 1.

    It takes the option output.
    """
    return _franel(shell, s, a, fmpq(2), output, lemma=True)
