"""The Python interface."""

import doctest
import inspect
import math
import pickle
import re
import subprocess
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import nbclient
import nbformat
import pytest
import sympy as sp
from flint import ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import zudilin_shell as zs
from zudilin_shell import ZudilinError
from zudilin_shell.notation.reader import read_formula
from zudilin_shell.procedures import DECLARATIONS
from zudilin_shell.symbolic.numbers import is_algebraic

from .helpers import APERY, ROOT, Shell
from .in_process import plain_here
from .test_language import EXPRESSIONS

n, k, N = sp.symbols("n k N")


def test_apery_limit():
    precision = ctx.prec
    limit = zs.apery_limit("binomial(n,k)^2*binomial(n+k,k)", 2)
    assert limit.value() == Decimal("3.28986813369645287294483033329")
    assert (limit.closed_form, limit.alpha, limit.convergence, limit.miracle) == (
        sp.pi**2 / 3,
        sp.sqrt(5) / 2 - sp.S.Half,
        "exponential",
        False,
    )
    assert limit.B.terms(0, 3) == [1, 3, 19, 147] and limit.C.initial == [20]
    assert limit.evidence("value") == "proved"
    assert ctx.prec == precision


def test_sympy_expressions_are_taken():
    m = sp.Symbol("n", integer=True)
    recurrence = zs.sum_recurrence(sp.binomial(m, k) * sp.rf(1, k) / sp.factorial(k), high=m)
    assert (recurrence.operator, recurrence.start, recurrence.valid_from) == (N - 2, 0, 0)
    assert float(zs.apery_limit("binomial(n,k)^3*binomial(n+k,k)", 1).alpha) == pytest.approx(0.5825222078)


def test_recurrence_limit():
    assert zs.recurrence_limit(APERY, [0, Fraction(6)], ["1", 5]).closed_form == sp.zeta(3)
    assert zs.recurrence_limit("N^2+1", [0, 1], [1, 1]).value() is None


@pytest.mark.parametrize("text", ["2k", "n^k", "1/0", 'save "x"', "ezra()", "1; 2", ""])
def test_bad_text_raises_our_error(text):
    with pytest.raises(zs.ZudilinError):
        zs.apery_limit(text, 1)


_RELEASED = ["Limit", "Recurrence", "ZudilinError", "apery_limit", "recurrence_limit", "sum_recurrence", "zeilberger"]
_WITHOUT_FUNCTION = {"RF", "Terms", "Delta", "Zeilberger", "Paper2"}
"""SymPy has the first; the others are methods, or options of another function."""


def test_the_exported_names_are_the_documented_ones():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert set(_RELEASED) <= set(zs.__all__)
    assert set(re.findall(r"^\| `(\w+)", manual, re.MULTILINE)) == set(zs.__all__)
    assert all(getattr(zs, name).__doc__ for name in zs.__all__)


def test_every_mathematical_procedure_has_its_function():
    served = {re.match(r"\w*", getattr(zs, name).__doc__).group() for name in zs.__all__ if name.islower()}
    procedures = {name for name, each in DECLARATIONS.items() if each.menu != "general"}
    assert procedures - served == _WITHOUT_FUNCTION


def test_the_transform_and_its_parts():
    t, s = sp.symbols("t s")
    assert zs.t_transform("binomial(n,k)").subs({n: 2, k: 1}).doit().equals(2 / (1 - t**2))
    assert zs.harmonic_coefficient("binomial(n,k)^s", 1).equals(s * (sp.harmonic(n - k) - sp.harmonic(k)))
    assert zs.find_peak("binomial(m,j)*2^j", n="m", k=sp.Symbol("j", integer=True)) == sp.Rational(2, 3)


def test_sequences():
    fibonacci = zs.recurrence("u(n+2) = u(n+1) + u(n)", [0, 1])
    assert fibonacci.terms(10, 11) == [55, 89] and zs.verify(fibonacci)
    assert zs.sequence_terms(N - n - 1, [1], 4) == [1, 2, 6, 24] and zs.apply_operator(N - 2, [1, 2, 5]) == [0, 1]
    with pytest.warns(zs.ZudilinWarning, match="conjectured") as caught:
        assert zs.guess_recurrence(fibonacci.terms(1, 15), 3) == N**2 - N - 1
    assert caught[0].filename == __file__
    growth = zs.asymptotics(fibonacci, digits=10)
    assert (growth.growth, growth.constant) == (sp.GoldenRatio.rewrite(sp.sqrt).expand(), Decimal("0.4472135955"))


def test_a_right_side_and_a_basis():
    limit = zs.recurrence_limit("N-1", [0], [1], rhs=zs.recurrence("(2*n+2)*(2*n+3)*N-1", [1]), basis=[sp.sinh(1)])
    assert limit.closed_form == sp.sinh(1) and not limit.miracle


def test_examining_a_limit():
    limit = zs.recurrence_limit(APERY, [0, 6], [1, 5])
    with pytest.warns(zs.ZudilinWarning, match="does not prove"):
        assert limit.delta() == limit.delta(1000) and 0.08 < limit.delta() < 0.09
    with pytest.warns(zs.ZudilinWarning, match="conjectured"):
        assert zs.identify(limit.value(40)) == sp.zeta(3) and zs.identify(math.pi**2 / 6) == sp.pi**2 / 6
    assert zs.continued_fraction(limit).a == -((n - 1) ** 6)
    assert [row.n for row in zs.convergence_table(limit, 20)] == list(range(2, 21, 2))


def test_articles_and_surveys():
    article = zs.article(zs.apery_limit("binomial(n,k)^3", 2))
    article.save(Path("x.md"))
    assert "Pi^2/2" in str(article) and Path("x.md").read_text(encoding="utf-8") == article.markdown()
    assert "Lemma 1" in zs.franel_article(3, Fraction(1, 2), 2, lemma=True).latex()
    rows = zs.survey("binomial(n,k)^s", 2, {"s": range(3, 5)}, workers=1, output=Path("x.jsonl"))
    assert [(row.s, row.closed_form, row.miracle) for row in rows] == [
        (3, sp.pi**2 / 2, True),
        (4, 2 * sp.pi**2 / 3, True),
    ]
    assert pickle.loads(pickle.dumps(rows))[0].convergence == "exponential"
    assert (
        "has 2 of the 2 rows" in plain_here('Survey(binomial(n,k)^s, n, k, 2, s = [3, 4], output = "x.jsonl"):').stderr
    )


def test_results_can_be_pickled_for_another_process():
    limit = zs.apery_limit("binomial(n,k)^3", 2, basis=["sqrt(7)"])
    with pytest.warns(zs.ZudilinWarning, match="generic"):
        results = [
            limit,
            limit.value(),
            zs.sum_recurrence("a^k*binomial(n,k)"),
            zs.asymptotics(limit),
            zs.article(limit),
        ]
    code = (
        "import pickle, sys; r = pickle.load(sys.stdin.buffer); print(r[0].closed_form, r[2].terms(1, 1), r[3].growth)"
    )
    done = subprocess.run([sys.executable, "-c", code], input=pickle.dumps(results), capture_output=True)
    assert done.stdout.decode().split() == ["pi**2/2", "[a", "+", "1]", "8"]


_BAD = [
    None,
    0,
    -1,
    2,
    1.5,
    "",
    "1/0",
    "n",
    "N-n",
    "k = 1",
    [],
    [1, "x"],
    [None],
    {},
    b"x",
    sp.oo,
    sp.nan,
    n < 1,
    object(),
]


@settings(max_examples=600)
@given(
    st.sampled_from([name for name in zs.__all__ if name.islower() and name not in ("survey", "best_measure")]),
    st.data(),
)
def test_bad_input_raises_only_our_error(name, data):
    function = getattr(zs, name)
    parameters = inspect.signature(function).parameters.values()
    chosen = [p.name for p in parameters if p.default is p.empty or (p.name != "harmonic" and data.draw(st.booleans()))]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", zs.ZudilinWarning)
        try:
            assert repr(function(**{key: data.draw(st.sampled_from(_BAD)) for key in chosen}))
        except zs.ZudilinError as error:
            assert len(str(error)) > 10


@settings(max_examples=300)
@given(
    EXPRESSIONS
    | st.lists(
        st.sampled_from([*["n", "k", "2", "3", "1.5", "(", ")", "+", "-", "*", "/", "^", "!", "**", "−", "²"]]),
        max_size=7,
    ).map(" ".join)
)
def test_text_means_what_it_means_in_the_shell(text):
    try:
        expected = Shell().value(text)
    except (ZudilinError, ZeroDivisionError, IndexError):
        return
    assume(is_algebraic(expected) and not re.search(r"[)k] \(", text))
    assert read_formula(text) == expected


def test_a_real_notebook_shows_tables():
    cells = ["import zudilin_shell as zs; R = zs.apery_limit('binomial(n,k)^3', 2); R", "zs.asymptotics(R)"]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbclient.NotebookClient(notebook, timeout=200).execute()
    limit, growth = (cell.outputs[-1].data["text/markdown"] for cell in notebook.cells)
    assert r"| $B(n+2)$ | $(n+2)^{2}$ |" in limit and r"| closed\_form | $\frac{\pi^{2}}{2}$ |" in limit
    assert "| growth | $8$ | checked numerically |" in growth


def test_the_manuals_example():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
