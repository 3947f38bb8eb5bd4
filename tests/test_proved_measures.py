"""Irrationality(e, n) and the formulas that it brought to Rec and evalf, as users meet them."""

import json
import pickle
import re
from decimal import Decimal
from pathlib import Path

import mpmath as mp
import pytest

import zudilin_shell
from zudilin_shell import ZudilinError
from zudilin_shell.engine.evidence import Evidence
from zudilin_shell.engine.irrationality.theorems import ContourSize
from zudilin_shell.render.terminal import Terminal

from .helpers import APERY, ROOT, Shell
from .published import MEASURES
from .regenerate import proofs
from .test_articles import compiled, needs_pdflatex

GUTNIK, RUKHADZE, LOGARITHM = (MEASURES[name][0] for name in ("Gutnik", "Rukhadze", "Alladi and Robinson"))
_BARNES = "Int((Pi/sin(Pi*t))^2*RF(t-n,n)^2/RF(t,n+1)^2, t = 1/2-I*infinity..1/2+I*infinity)/(2*Pi*I)"


def number(shell, code):
    return mp.mpf(shell(f"evalf({code});"))


@pytest.mark.parametrize("name", MEASURES)
def test_the_published_measures_are_proved(shell, name):
    formula, constant, measure = MEASURES[name]
    record = shell.value(f"J := Irrationality({formula}, n);")
    assert shell(f"J:-number - {constant}, evalf(J:-proved_measure, 9);") == f"0, {measure}"
    assert {record.evidence(field) for field in ("number", "denominators", "growth", "measure")} == {Evidence.PROVED}
    assert record.evidence("delta") is Evidence.OPEN and not shell.notes


@pytest.mark.parametrize(
    "formula",
    [
        "Pi*2^n*n!/(n+3)*Int(y^n*(1-y)^n/(1+y)^(n+1), y = 1..0)",
        "Int(((x-1)*(2-x)/x)^n/x, x = 1..2)",
        "Int(x^n/((1+x)*(2+x))^(n+1), x = 0..infinity)",
        f"(n+1)*{LOGARITHM} - n*{LOGARITHM.replace('x', 'y')}",
        "Sum(RF(k-n,n)/RF(k,n+1)/2^k, k = 1..infinity)",
        "Sum((k-1)!^2/((k-n-1)!*(k+n)!)/2^k, k = n+1..infinity)",
        "Sum(binomial(k-1,n)/(k*binomial(k+n,n))/2^k, k = 1..infinity)",
    ],
)
def test_one_set_of_forms_has_one_measure_however_it_is_typed(shell, formula):
    assert shell(f"J := Irrationality({formula}, n): J:-number, evalf(J:-measure, 9);") == "ln(2), 4.62210083"
    assert not shell.notes


def test_a_record_gets_the_proof_beside_its_reading(shell):
    record = shell.value(f"J := Irrationality(Rec({RUKHADZE}, n));")
    direct = shell(f"K := Irrationality({RUKHADZE}, n): K:-denominators, K:-measure;")
    assert shell("J:-proved_denominators, J:-proved_measure;") == direct
    assert record.evidence("delta") is Evidence.CONJECTURED and record.evidence("proved_measure") is Evidence.PROVED


def test_a_record_refuses_a_bound_below_its_own_growth(shell, monkeypatch):
    monkeypatch.setattr(ContourSize, "log", lambda self, log=ContourSize.log: log(self) - 0.1)
    with pytest.raises(ZudilinError, match="sizes contradict a theorem"):
        shell(f"Irrationality(Rec({LOGARITHM}, n));")


def test_the_plain_constant_leads(shell):
    output = shell("J := Irrationality(PCF(34*n^3+51*n^2+27*n+5, -n^6, n));")
    assert output.startswith("Record(number = Zeta(3), constant = 6/Zeta(3),")
    assert shell.value("J").evidence("number") is shell.value("J").evidence("constant") is not Evidence.PROVED


def test_forms_that_do_not_tend_to_zero_give_no_measure(shell):
    shell("J := Irrationality(Int(x^n*(1-x)^n/(1+x^2)^(n+1), x = 0..1), n):")
    assert shell("J:-measure, J:-proved_measure, evalb(J:-delta < 0);") == "FAIL, FAIL, true"
    assert "no measure" in shell.notes[0]


def test_where_no_theorem_applies_the_recurrence_is_used(shell):
    assert shell("Irrationality(Int(x^n*(1-x)^n*exp(x)/n!, x = 0..1), n):-measure;") == "2"
    assert "not a rational function" in shell.notes[0]


def test_the_limit_is_computed_when_it_is_read_and_only_if_it_can_be(shell):
    assert shell(f"Irrationality({LOGARITHM}, n):-limit:-closed_form;") == "ln(2)"
    assert shell(f"Irrationality({MEASURES['Bai'][0]}, n):-limit;") == "FAIL" and "too large" in shell.notes[-1]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (LOGARITHM, "needs its variable"),
        (f"Rec({LOGARITHM}, n), n", "expected a formula"),
        (f"{LOGARITHM}, 3", "name"),
        (f'{LOGARITHM}, n, output = "x.pdf"', ".tex"),
        (f"{_BARNES.replace('1/2', '-1/2')}, n", "poles lie on both sides"),
        ("Int(x^n*(1-x)^n/(2*x-1)^(n+1), x = 0..1), n", "x = 1/2"),
    ],
)
def test_bad_input_names_its_cause(shell, call, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(f"Irrationality({call});")


@pytest.mark.parametrize("formula", [LOGARITHM, GUTNIK, _BARNES, MEASURES["Beukers"][0]])
def test_a_saved_record_is_whole_and_verify_refuses_a_changed_one(shell, formula):
    text = shell(f'J := Irrationality({formula}, n); save J, "j.txt":')
    other = Shell()
    assert other('read "j.txt": J;') == text and other("Verify(J);") == "true"
    for old, new in (("measure = ", "measure = -1+"), ("lcm(1..", "lcm(1..1"), ("number = ", "number = Pi+")):
        assert other(f"Verify({text.replace(old, new, 1)});") == "false"


def test_every_format_shows_the_record():
    code = f"Irrationality({MEASURES['Zudilin'][0]}, n);"
    table, latex, data = (Shell(style, Terminal(100))(code) for style in ("rich", "latex", "json"))
    assert all("5.09541178" in text for text in (table, latex, data))
    assert table.count("/Phi(") == 2 and "power of p saved" in table
    assert json.dumps(json.loads(data)).count("/Phi(") == latex.count(r"\Phi(") == 18


def test_from_python():
    record = zudilin_shell.irrationality(GUTNIK.replace("n,", "m,").replace("n)", "m)").replace("n+", "m+"), n="m")
    assert round(record.proved_measure, 7) == Decimal("13.4178202") and record.denominators == "lcm(1..n)^3"
    assert str(record.number) == "zeta(3)" and record.evidence("measure") == "proved"
    assert pickle.loads(pickle.dumps(record)).measure == record.measure


def test_a_survey_has_a_row_for_each_formula(shell):
    shell("L := Survey(Irrationality(Int(x^(a*n)*(1-x)^(8*n)/(1+x)^(7*n+1), x = 0..1), n), a = 6..7, workers = 1):")
    assert shell("L[1]:-closed_form, evalf(L[1]:-measure, 9), evalb(L[2]:-measure > 3.9);") == "ln(2), 3.89139977, true"


@pytest.mark.parametrize("formula", [GUTNIK, GUTNIK.replace("diff", "Diff"), _BARNES])
def test_aperys_recurrence_from_a_series_and_from_a_contour(shell, formula):
    assert shell.value(f"R := Rec({formula}, n):").evidence("operator") is Evidence.PROVED
    assert shell(f"expand(R:-operator - ({APERY}));") == "0"
    assert shell("Terms(R, 2) - (146*Zeta(3) - 351/2);") == "0"


def test_the_user_sees_no_digamma_function(shell):
    assert "Psi" not in shell(f"{GUTNIK}; Rec({GUTNIK}, n); subs(n = 2, {GUTNIK});")
    assert shell("value(Diff(x^3, x, x));") == "6*x"


def test_a_series_of_second_derivatives_has_the_value_of_its_terms(shell):
    def term(k):
        return mp.diff(lambda t: (t - 1) * (t - 2) / mp.rf(t, 3), k, 2) / (-3) ** k

    series = "Sum(Diff(RF(k-n,n)/RF(k,n+1), k, k)*(-1/3)^k, k = 1..infinity)"
    with mp.workdps(40):
        expected = mp.fsum(map(term, range(1, 90)))
        for code in (f"subs(n = 2, {series})", f"Terms(Rec({series}, n), 2)"):
            assert abs(number(shell, code) / expected - 1) < 1e-25


@pytest.mark.parametrize(("sines", "base", "line"), [(1, 3, 0.5), (2, 0.5, 2.5), (3, 1, 0.5)])
def test_a_barnes_integral_has_the_value_of_its_quadrature(shell, sines, base, line):
    def integrand(y):
        t = mp.mpc(line, y)
        return ((mp.pi / mp.sin(mp.pi * t)) ** sines * (t - 1) * (t - 2) / mp.rf(t, 3) * mp.mpf(base) ** t).real

    path = f"t = {int(2 * line)}/2-I*infinity..{int(2 * line)}/2+I*infinity"
    integral = f"Int((Pi/sin(Pi*t))^{sines}*RF(t-n,n)/RF(t,n+1)*({int(2 * base)}/2)^t, {path})/I"
    expected = 2 * mp.quad(integrand, [0, 0.5, 1, 2, 4, 8, 16])
    assert abs(number(shell, f"subs(n = 2, {integral})") / expected - 1) < 1e-10


def test_the_multiple_integrals_are_exact(shell):
    def inner(x):
        return x * (1 - x) ** 2 * mp.beta(4, 2) * mp.hyp2f1(3, 4, 6, x)

    double = number(shell, "Int(x*(1-x)^2*y^3*(1-y)/(1-x*y)^3, x = 0..1, y = 0..1)")
    assert abs(double / mp.quad(inner, [0, 0.5, 1]) - 1) < 1e-10
    # Beukers' paper has 2*(5*Zeta(3) - 6).
    assert abs(number(shell, f"subs(n = 1, {MEASURES['Beukers'][0]})") / (10 * mp.zeta(3) - 12) - 1) < 1e-10


def test_verify_refuses_another_series(shell):
    record = shell(f"Rec({GUTNIK}, n);")
    assert shell(f"Verify({record.replace('-Sum(', 'Sum(')});") == "false"


_ARTICLES = ["Gutnik", "Zeilberger and Zudilin", "Leibtag and others, Zeta(2)", "Rhin and Viola, Zeta(3)"]


@pytest.mark.parametrize("name", _ARTICLES)
def test_an_article_proves_each_lemma_that_it_cites(shell, name):
    formula, _, measure = MEASURES[name]
    shell(f'Irrationality({formula}, n, output = "x.md"):')
    article = Path("x.md").read_text(encoding="utf-8")
    cited, proved = (set(re.findall(rf"{lead}Lemma ([A-Z]\d?)\b", article)) for lead in ("", r"\*\*"))
    assert cited == proved > {"P", "M"} and article.count("**Proof.**") == len(proved)
    assert article.count(measure[:-1]) == 2 and "conjectured" not in article


@needs_pdflatex
@pytest.mark.parametrize("name", _ARTICLES)
def test_an_article_compiles(shell, name):
    shell(f'Irrationality({MEASURES[name][0]}, n, output = "x.tex"):')
    assert compiled("x.tex").returncode == 0


def test_the_page_of_proofs_is_current():
    assert (ROOT / "docs" / "proofs.md").read_text(encoding="utf-8") == proofs()
