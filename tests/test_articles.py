import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from zudilin_shell import ZudilinError

from .oracle import Factor, Line, Summand


def test_the_article_on_franel_numbers(shell):
    text = " ".join(shell("PaperG(binomial(n,k)^3, n, k, 4);").split())
    for expected in (
        "17*Pi^4/120",
        "13.7996212298170119418290471309",
        "5000 2500 13.79370",
        "10000 5000 13.79666",
        "The miracle fails",
        "The certificate is",
    ):
        assert expected in text
    assert "[proved]" in text and "[derived and checked numerically]" in text


@pytest.mark.parametrize(
    ("factors", "r"),
    [
        ((Factor("binomial", Line(1, 0, 0), Line(0, 1, 0), 3),), 4),
        ((Factor("binomial", Line(2, 0, 0), Line(0, 1, 0), 1),), 1),
    ],
)
def test_the_printed_boundary_terms_are_true(shell, factors, r):
    """Evaluate the article's own formula for E(n), and compare it with its telescoper applied to direct sums."""
    summand, n = Summand(factors, Fraction(2)), 6
    lines = shell(f"PaperG({summand}, n, k, {r});").split("E(n) = ")[1].split("\n\n")[0].split("\n")
    terms = [line.replace("[t^", "coeff(series(subs(n = 6, |").split("|") for line in lines]
    formula = "".join(
        f"{head}{tail.partition('] ')[2]}), t, {r + 1}), t, {tail.partition(']')[0]})" for head, tail in terms
    )
    A = [sum(summand.transformed(m, k, r) for k in range(m + 1)) for m in range(n, n + 5)]
    expected = shell.applied(f"zeil({summand}, k, n, N)[1]", A, n)[0]
    assert shell.fractions(f"[subs(n = {n}, {formula})]") == [expected] != [0]


def test_an_article_says_when_there_is_no_limit(shell):
    text = shell("PaperG((-1)^k*binomial(n,k)^3, n, k, 2);")
    assert "A/B has no limit" in text and "closed form" not in text


def test_paper_and_paper2(shell):
    assert "does not hold" in shell("Paper(3, 2, 3);")
    text = shell("Paper2(3, 2);")
    assert "holds here" in text and "Lemma 1" in text and "Pi^2/2+ln(2)^2/2" in text


def test_markdown(shell):
    shell('Paper2(4, 1, output = "x.md");')
    text = Path("x.md").read_text(encoding="utf-8")
    assert text.startswith("# ") and text.count("$$") % 2 == 0 and r"\frac{2\,\pi^{2}}{3}" in text


def test_another_ending_is_refused(shell):
    with pytest.raises(ZudilinError, match=r"\.tex or \.md"):
        shell('Paper2(4, 1, output = "x.pdf");')


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(
    "call",
    [
        "Paper(5, 1, 6",
        "Paper2(3, 1/2",
        "PaperG(binomial(`m_$%`,2*j)*binomial(2*j,j)*(j+1), `m_$%`, j = 0..`m_$%`/2, 1",
        "PaperG(binomial(n,k)^3*binomial(n+k,k), n, k, 3",
    ],
)
def test_the_latex_compiles_with_no_line_too_long(shell, call):
    shell(call + ', output = "x.tex");')
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "x.tex"], capture_output=True, errors="replace"
    )
    assert done.returncode == 0 and "Overfull" not in done.stdout
