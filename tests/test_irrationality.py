import math
import pickle
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from flint import fmpq

from zudilin_shell import ZudilinError
from zudilin_shell.engine.irrationality import measures
from zudilin_shell.engine.irrationality.laws import Law, Lcm, Residue, Window
from zudilin_shell.engine.irrationality.proved_laws import ProvedLaw
from zudilin_shell.library.irrationality.faults import irrationality_faults
from zudilin_shell.library.irrationality.law_notation import read_notation, written
from zudilin_shell.render.terminal import Terminal

from .helpers import APERY, Shell

DELANNOY = "(n+2)*N^2 - (6*n+9)*N + n+1"
LOGARITHM = "Rec(Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1), n)"


def assessed(source):
    shell = Shell()
    record = shell.value(f"J := Irrationality({source});")
    return shell, record


def figure(record, name):
    value = record.get(name)
    return float(value if isinstance(value, fmpq) else value.exact)


@pytest.fixture(scope="module")
def logarithm():
    return assessed(LOGARITHM)


# The measures are those of Alladi and Robinson, of Apery, and of Zeilberger and Zudilin.
@pytest.mark.parametrize(
    ("source", "law", "measure", "label"),
    [
        ("AperyLimit(binomial(n,k)^2*2^k, n, k, 1)", "lcm(1..n)", 4.62210083, "proved"),
        (f"RecLimit({APERY}, n, N, [0,6], [1,5])", "lcm(1..n)^3", 13.41782023, "conjectured"),
        ("PCF(34*n^3+51*n^2+27*n+5, -n^6, n)", "lcm(1..n)^3/n!^3", 13.41782023, "conjectured"),
        ("Rec(Int(x^n*(1-x)^n*exp(x)/n!, x = 0..1), n)", "1", 2, "proved"),
        (
            "Rec(I*(-1)^(n+1)*Int(5*x^(2*n)*(x^4+6*x^2+25)^(2*n)/(25-x^2)^(3*n+1), x = -1-2*I..-1+2*I), n)",
            "lcm(1..4*n)*2^(-5*n/2)/Phi(1/2..2/3)",
            7.103205334137,
            "proved",
        ),
    ],
)
def test_published_measures(source, law, measure, label):
    shell, record = assessed(source)
    assert record.get("denominators") == law
    assert figure(record, "measure") == pytest.approx(measure, abs=1e-8)
    assert record.evidence("measure").value == label
    if shell("J:-proved_measure;") != "FAIL":
        assert figure(record, "proved_measure") >= figure(record, "measure")


def test_a_negative_delta_gives_no_measure():
    shell, record = assessed("AperyLimit(binomial(n,k)^3, n, k, 2)")
    assert figure(record, "delta") == pytest.approx(-2 / (math.log(8) + 2))
    assert shell("J:-measure, J:-proved_measure;") == "FAIL, FAIL"


def test_a_law_can_depend_on_the_class_of_the_prime():
    _, record = assessed("SeriesLimit(1/(3*k+1)/2^k, k = 0..infinity)")
    law = read_notation(record.get("denominators"))
    assert {(lcm.reach, lcm.primes) for lcm in law.lcms} == {(3, (1, 3)), (Fraction(3, 2), (2, 3))}
    direct = math.log(math.lcm(*range(1, 30_002, 3))) / 10_000 + math.log(2)
    assert float(law.rate()) == pytest.approx(direct, rel=0.01)


@pytest.mark.parametrize(
    "source",
    [
        f"RecLimit({DELANNOY}, n, N, [2,6], [1,3])",
        "RecLimit((N-100)*(N-1), n, N, [4,301], [7,700])",
        "SeriesLimit(k/(k+1)!, k = 1..infinity)",
        "SeriesLimit(1/(k*(k+1)), k = 1..infinity)",
        "PCF(2*n+1, n-9, n)",
    ],
)
def test_a_fraction_has_no_measure(source):
    shell, _ = assessed(source)
    assert shell("J:-measure, J:-proved_measure;") == "FAIL, FAIL"
    assert "fraction" in shell.notes[0]


def test_a_law_that_a_long_factor_hides_is_not_believed():
    """The factor clears A up to n = 1200, so the first terms show no denominators at all."""
    mask = math.lcm(*range(1, 1201)) ** 2
    shell, _ = assessed(f"RecLimit((n+2)^2*N^2 - (7*n^2+21*n+16)*N - 8*(n+1)^2, n, N, [0,{mask}], [1,2])")
    assert shell("J:-measure;") == "FAIL"
    assert shell("J:-denominators;") in ("FAIL", '"lcm(1..n)^2"')


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("SeriesLimit(1/(k^2+1)/2^k, k = 0..infinity)", "no law was read"),
        ("SeriesLimit(1/(k^2+10^10)/2^k, k = 0..infinity)", "could break as late as"),
    ],
)
def test_a_law_that_cannot_be_read_is_fail(source, cause):
    shell, _ = assessed(source)
    assert shell("J:-denominators, J:-delta, J:-measure;") == "FAIL, FAIL, FAIL"
    assert cause in shell.notes[0]


def test_an_irrational_factor_is_left_out():
    shell, _ = assessed("SeriesLimit(Pi/2^k, k = 0..infinity)")
    assert shell("J:-constant, J:-measure;") == "2, FAIL"


@pytest.mark.parametrize(
    "source",
    [
        "Rec(Int((x*(1-x)/(2+3*x))^n/(2+3*x), x = 0..1), n)",
        "Rec(Int((x^2*(1-x^2)/(3+x^2))^n/(3+x^2), x = 0..1), n)",
        "AperyLimit(binomial(n,k)^2*(2/3)^k, n, k = -n..n, 1)",
    ],
)
def test_a_proved_law_clears_the_terms(source):
    shell, record = assessed(source)
    law, n = read_notation(record.get("proved_denominators")), 150
    value = Fraction(math.prod(math.lcm(*range(1, int(x.reach * n) + 3)) ** x.power for x in law.lcms))
    value *= math.prod(Fraction(p) ** math.ceil(slope * n) for p, slope in law.powers)
    terms = shell.fractions(f"[Terms(J:-limit:-A, {n}), Terms(J:-limit:-B, {n})];")
    assert all((term * value).denominator < 1000 for term in terms)
    assert any(term.denominator > 10**50 for term in terms)


def test_a_false_theorem_is_an_error(monkeypatch):
    monkeypatch.setattr(measures, "proved_law", lambda *_: ProvedLaw(Law((Lcm(Fraction(1), 2),)), "binomials"))
    with pytest.raises(ZudilinError, match="contradict a theorem"):
        assessed(f"RecLimit({APERY}, n, N, [0,6], [1,5])")


def test_a_record_that_was_read_back_proves_nothing(logarithm):
    shell, record = logarithm
    assert record.evidence("measure").value == "proved"
    again = shell.value(f"Irrationality({shell('J:-limit;')});")
    assert again.get("measure") == record.get("measure")
    assert again.evidence("measure").value == "as stated, unchecked"
    assert pickle.loads(pickle.dumps(record)).get("measure") == record.get("measure")


def test_verify(logarithm):
    shell, _ = logarithm
    assert shell(f"K := {shell('J;')}: Verify(K);") == "true"


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        ('denominators := "lcm(1..n/2)"', "denominators is wrong"),
        ('denominators := "lcm(1..n)*2^n"', "wrong power of 2"),
        ('denominators := "lcm(n)"', "not the notation"),
        ("measure := 4.5", "measure is 4.5"),
        ("constant := ln(3)", "differs from the limit"),
    ],
)
def test_verify_finds_an_edit(logarithm, edit, fault):
    shell, _ = logarithm
    assert fault in next(irrationality_faults(shell.value(f"K := J: K:-{edit}: K;").result))


def test_the_notation_reads_back():
    third = Residue(2, 3)
    lcms = (Lcm(Fraction(1), -2), Lcm(Fraction(3, 2), 1, third))
    law = Law(lcms, (Window(Fraction(1, 3), Fraction(2), 2, third),), ((3, Fraction(-1, 2)), (5, Fraction(1))), -3, 2)
    assert read_notation(written(law).text) == law


def test_formats(logarithm):
    shell, record = logarithm
    for style, expected in (("rich", "13*c-9"), ("latex", r"\mathrm{lcm}(1,\dots,n)"), ("json", '"measure": "proved"')):
        other = Shell(style, Terminal(width=80))
        other.show(record)
        assert expected in other._output[0]


def test_the_article(tmp_path):
    path = tmp_path / "ln2.tex"
    Shell()(f'Irrationality({LOGARITHM}, output = "{path}"):')
    text = path.read_text()
    assert "Theorem [proved]" in text and "4.62210083" in text and "partial fractions" in text
    assert not re.search(r"\^\(", text)
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", path.name], cwd=tmp_path, capture_output=True, check=True)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("Irrationality(3)", "expected a limit record"),
        ("Irrationality(SeriesLimit((-1)^k, k = 0..infinity))", "needs a limit"),
    ],
)
def test_errors(call, cause):
    with pytest.raises(ZudilinError, match=cause):
        Shell()(call + ";")
