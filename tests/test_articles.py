import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from zudilin_shell import ZudilinError
from zudilin_shell.render.terminal import Terminal

from .helpers import Shell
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
    assert "agrees with it to 120 digits, is [proved]" in text and "[derived and checked numerically]" in text


def test_an_article_proves_the_closed_form(shell):
    text = " ".join(shell("PaperG(binomial(m,j)^2*2^j/(j+1), m, j, 1);").split())
    for expected in (
        "It is the limit of A/B [proved]",
        "n, k, t stand for m, j and t",
        "P = 1/(k+1), x = 2, y = 1, sigma = 0, Q(u) = 2*(1-u)^2/u^2",
        "0 1.0000000 lower 0.58578644 5.8284271 peak 1 2.0000000 lower",
        "g(t) = GAMMA(t+1)^2*GAMMA(1-t)^2/2^t",
        "Cauchy's formula",
    ):
        assert expected in text
    assert "We expect" not in text


@pytest.mark.parametrize("summand", ["binomial(n+k,k)^2", "binomial(n,k)^2*k!"])
def test_an_article_has_no_theorem_whose_hypotheses_fail(shell, summand):
    text = " ".join(shell(f"PaperG({summand}, n, k, 1);").split())
    assert "We expect" in text and "hypotheses" not in text and "digits, is [proved]" not in text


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


@pytest.mark.parametrize("style", ["plain", "rich"])
def test_a_recurrence_that_fits_takes_one_line(style):
    text = Shell(style)("PaperG(binomial(n,k)^3, n, k, 4);")
    assert "\n    (n+2)^2*B(n+2) - (7*n^2+21*n+16)*B(n+1) - 8*(n+1)^2*B(n) = 0\n" in text
    assert "\n    (n+3)*(n+4)^2*(98*n^3+609*n^2+1233*n+804)*C(n+2)\n" in text


def test_what_fits_depends_on_the_terminal():
    assert "\n    (n+2)^2*B(n+2)\n" in Shell("rich", Terminal(width=50))("Paper2(3, 1);")


@pytest.mark.parametrize("name", ["x.tex", "x.md"])
def test_a_recurrence_that_fits_takes_one_line_in_a_file(shell, name):
    shell(f'PaperG(binomial(n,k)^3, n, k, 4, output = "{name}");')
    lines = re.sub("[{}]", "", Path(name).read_text(encoding="utf-8")).split("\n")
    assert any("B(n+2)" in line and "B(n) = 0" in line for line in lines)
    assert not any("C(n+2)" in line and "C(n) = 0" in line for line in lines)


@pytest.mark.parametrize(
    ("summand", "cause"),
    [
        ("Pi*binomial(n,k)^3", "constant factor"),
        ("binomial(n,k)*binomial(n-2*k,k)", "top is negative"),
        ("binomial(n,k)*binomial(n-1,k-1)", "not in Maple"),
    ],
)
def test_an_article_comes_with_the_notes_of_its_limit(shell, summand, cause):
    shell(f"PaperG({summand}, n, k, 1);")
    assert any(cause in note for note in shell.notes)


_CALLS = [
    "Paper(5, 1, 6",
    "Paper2(3, 1/2",
    "PaperG(binomial(`m_$%`,2*j)*binomial(2*j,j)*(j+1), `m_$%`, j = 0..`m_$%`/2, 1",
    "PaperG(binomial(n,k)^3*binomial(n+k,k), n, k, 3",
]
_KNOWN_TO_MARKDOWN_RENDERERS = """
    Bigl Bigr alpha approx begin big bigl bigr binom cdot end exp frac ge left lfloor ln pi quad rfloor right sqrt sum
    text textit zeta mathbin Gamma delta epsilon le ne phi prod rho sigma sin
"""
needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiled(name):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
    return subprocess.run(command, capture_output=True, errors="replace")


def markdown_formulas(shell, call):
    shell(call + ', output = "x.md");')
    pattern = r"\\.|(\$\$.*?\$\$|\$(?:\\.|[^$\\])+\$)"
    formulas = list(filter(None, re.findall(pattern, Path("x.md").read_text(encoding="utf-8"), re.DOTALL)))
    assert len(formulas) > 30
    return formulas


@needs_pdflatex
@pytest.mark.parametrize("call", _CALLS)
def test_the_latex_compiles_with_no_line_too_long(shell, call):
    shell(call + ', output = "x.tex");')
    done = compiled("x.tex")
    assert done.returncode == 0 and "Overfull" not in done.stdout


@needs_pdflatex
@pytest.mark.parametrize("call", _CALLS)
def test_the_formulas_of_markdown_compile(shell, call):
    body = "\n\n".join(markdown_formulas(shell, call))
    Path("x.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    done = compiled("x.tex")
    assert done.returncode == 0, done.stdout[-500:]


@pytest.mark.parametrize("call", _CALLS)
def test_markdown_holds_only_known_commands(shell, call):
    commands = set(re.findall(r"\\([A-Za-z]+)", " ".join(markdown_formulas(shell, call))))
    assert "quad" in commands and commands <= set(_KNOWN_TO_MARKDOWN_RENDERERS.split())
