"""Procedures that write articles and run surveys."""

from __future__ import annotations

from flint import fmpq

from ..errors import ZudilinError
from ..language import arithmetic
from ..language.documents import Document
from ..language.evaluator import Evaluator
from ..language.files import require_unrecorded
from ..language.functions import apply_function
from ..language.late import expressions, local_symbols
from ..language.local_names import names_within, unambiguous
from ..language.notation import describe
from ..language.values import NULL, Range, Value
from . import arguments
from .late import articles, runner
from .registry import procedure
from .sums import limit_record

_ENDINGS = (".tex", ".md")


def _destination(shell: Evaluator, output: Value | None) -> str | None:
    if output is not None and not arguments.text(output, "output").lower().endswith(_ENDINGS):
        raise ZudilinError(f"output must name a file that ends in .tex or .md, not {describe(output)}")
    if output is not None:
        require_unrecorded(output, shell.session.transcript)
    return output


def _as_printed(*values: Value) -> tuple[Value, ...]:
    """Articles and surveys know names by their spelling, so a procedure's local ones become global."""
    result: tuple[Value, ...] = local_symbols.with_global_names(values, unambiguous(names_within(values)))
    return result


def _deliver(shell: Evaluator, article: Document, path: str | None) -> Value:
    host = shell.session.host
    if path is None:
        host.show(article)
    else:
        host.export(article, path)
        host.note(f"wrote {path}")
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
    summand, n, k = _as_printed(summand, n, k)
    record = limit_record(summand, *arguments.summation(n, k), arguments.power_of_t(r))
    return _deliver(shell, articles.article(record, shell.session.digits), path)


def _franel(shell: Evaluator, s: Value, a: Value, r: int, output: Value | None, *, lemma: bool) -> Value:
    path, digits = _destination(shell, output), shell.session.digits
    arguments.integer(s, "s", 1, 100)
    if not isinstance(a, fmpq) or a <= 0:
        raise ZudilinError(f"a must be a positive integer or fraction, not {describe(a)}")
    n, k = map(expressions.named, "nk")
    factors = [arithmetic.power(apply_function("binomial", [n, k], digits), s, digits), arithmetic.power(a, k, digits)]
    record = limit_record(arithmetic.multiply(factors, [], digits), n, k, Range(fmpq(0), n), r)
    return _deliver(shell, articles.franel_article(record, s, digits, lemma=lemma), path)


@procedure("Paper(s, a, r)", "story", "Paper(3, 2, 1);", "Paper2 PaperG")
def paper(shell: Evaluator, s: Value, a: Value, r: Value, *, output: Value | None = None) -> Value:
    """An article on Theorem 1 of the paper, for binomial(n,k)^s*a^k.

    Whether the miracle holds for this r is computed, not assumed. It takes the option output.
    """
    return _franel(shell, s, a, arguments.power_of_t(r), output, lemma=False)


@procedure("Paper2(s, a)", "story", "Paper2(3, 1);", "Paper CrL")
def paper2(shell: Evaluator, s: Value, a: Value, *, output: Value | None = None) -> Value:
    """Paper for r = 2, with Lemma 1.

    It takes the option output.
    """
    return _franel(shell, s, a, 2, output, lemma=True)


@procedure(
    "Survey(F, n, k, r, s = 3..6, a = [1,2], ...)",
    "story",
    "Survey(binomial(n,k)^s*a^k, n, k, 1..2, s = 3..4, a = [1,2]);",
    "AperyLimit select sort",
)
def survey(shell: Evaluator, summand: Value, n: Value, k: Value, r: Value, /, **options: Value) -> Value:
    """Many limits from one line: a row for each choice of the parameters and r.

    r and each parameter take a number, a range or a list. The result is a list of records, which
    select and sort take. Each has the parameters, r, order, miracle, convergence, value,
    closed_form, rate, delta, how those are known, and a status. A case that fails, times out or
    kills its worker gets a row that says so.

    The options are time_limit = 300, in seconds for each case; workers = 2, where the default is
    all cores; output = "x.jsonl", which stores each row as it finishes, so that the same call
    resumes; and scheduler = "tcp://host:port", which runs the survey on a Dask cluster.
    """
    if isinstance(options.get("output"), str):
        require_unrecorded(options["output"], shell.session.transcript)
    summand, n, k = _as_printed(summand, n, k)
    return runner.run_survey(
        shell.session, arguments.expression(summand, "the summand"), arguments.summation(n, k), r, options
    )
