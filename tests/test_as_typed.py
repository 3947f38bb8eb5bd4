"""What is proved is the formula as it was typed: each rewriting keeps to its domain, and a guard compares the terms."""

from fractions import Fraction
from itertools import product

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import zudilin_shell as zs
from zudilin_shell import ZudilinError
from zudilin_shell.symbolic.reading import domains, factors, integrands, rewritings

from . import formula_oracle as oracle
from . import random_formulas

pytestmark = pytest.mark.filterwarnings("ignore::zudilin_shell.ZudilinWarning")


@pytest.mark.parametrize("seeds", [range(first, first + 15) for first in range(0, 60, 15)], ids=str)
def test_random_formulas_give_no_wrong_term_or_verdict(seeds):
    found = {outcome for seed in seeds for outcome in random_formulas.outcomes(seed)}
    assert {"Rec: proved", "Prove: false"} <= found


_POLYNOMIALS = {"LegendreP": [], "ChebyshevT": [], "ChebyshevU": [], "GegenbauerC": ["2/3"], "JacobiP": ["1/2", "-2"]}


@pytest.mark.parametrize(("name", "degree"), list(product(_POLYNOMIALS, ["n-3", "2-n", "-n-1"])))
def test_orthogonal_polynomials_at_negative_and_falling_degrees(shell, name, degree):
    rest = [*_POLYNOMIALS[name], "3"]
    shell(f"R := Rec({name}({degree}, {', '.join(rest)}), n):")
    degrees = shell.fractions(f"[seq({degree}, n = 0..8)]")
    assert shell.fractions("Terms(R, 0..8)") == [oracle.orthogonal(name, d, *map(Fraction, rest)) for d in degrees]
    assert shell.value("R").evidence("operator").value == "proved"


@pytest.mark.parametrize(
    ("identity", "verdict"),
    [
        ("ChebyshevT(n+1,x) = 2*x*ChebyshevT(n,x)-ChebyshevT(n-1,x)", "true"),
        ("HermiteH(n+1,x) = 2*x*HermiteH(n,x)-2*n*HermiteH(n-1,x)", "true"),
        ("Sum(binomial(n,k)*ChebyshevT(n-2*k,3), k = 0..n) = 6^n", "true"),
        ("Sum(2*k*HermiteH(k-1,3), k = 0..n) = Sum(2*k*HermiteH(k-1,3), k = 1..n)", "true"),
        ("Sum(n!/k!/(n-2*k)!*HermiteH(n-2*k,3), k = 0..n) = 6^n", "true"),
        ("Sum(HermiteH(n-2*k,3), k = 0..n) = Sum(HermiteH(n-2*k,3), k = 0..n/2)", "false"),
        ("LegendreP(-n-1,3) = 0", "false"),
        ("LegendreP(n/2,3) = LegendreP(floor(n/2),3)", "false"),
        ("sqrt((-1)^(2*n)) = (-1)^n", "false"),
        ("sqrt((-3)^(2*n)) = 3^n", "true"),
        ("sqrt(((n-40)*2^n)^2) = (40-n)*2^n", "false"),
        ("sqrt(binomial(-2,n)^2) = binomial(-2,n)", "false"),
        ("sqrt(exp(2*Pi*I*n)) = (-1)^n", "false"),
        ("Sum(sqrt(binomial(n,k)^2), k = 0..n) = 2^n", "true"),
        ("hypergeom([n-3,1],[n-3],1/2) = 2", "false"),
        ("hypergeom([n-30,1],[n-30],1/2) = 2-Sum(binomial(0,n-j)/2^(30-j), j = 0..30)", "true"),
        ("hypergeom([-2,-n],[-2*n],1) = (3*n-2)/(4*n-2)-1", "false"),
        ("hypergeom([-2,-n],[-n],1/2) = 1/4+3/4*binomial(0,n)-binomial(0,n-1)/4", "true"),
        ("n*Sum(Sum(1, j = 3..k), k = 0..4) = 3*n", "true"),
        ("Sum(binomial(n,k)*Product(j, j = 5..2), k = 0..n) = 2^n", "true"),
    ],
)
def test_verdicts_on_formulas_whose_rewriting_has_a_domain(shell, identity, verdict):
    assert shell(f"Prove({identity}, n);") == verdict


def test_series_and_sums_take_roots_on_their_range(shell):
    assert shell("sum(sqrt((-1)^(2*k))/k^2, k = 1..infinity), sum(sqrt(k^2)/k^3, k = 1..infinity);") == "Pi^2/6, Pi^2/6"
    assert shell("SeriesLimit(sqrt((-2)^(-2*k)), k = 0..infinity):-closed_form;") == "2"
    assert shell("AperyLimit(sqrt(binomial(n,k)^6), n, k, 2):-closed_form;") == "Pi^2/2"
    with pytest.raises(ZudilinError, match="one may be negative"):
        shell("zeil(sqrt(binomial(n,k)^2), k, n, N);")
    assert zs.sequence_recurrence("hypergeom([-2,-n],[-n],1/2)").terms(0, 2) == [1, 0, sp.Rational(1, 4)]
    shell("hypergeom([-2,-n],[-2*n],z);")
    assert "may end sooner where -n is an integer" in shell.notes[-1]


n, k = sp.symbols("n k")
_weights = st.sampled_from([-2, -1, 0, 1, 2, sp.Rational(1, 2), sp.Rational(-2, 3)])


@st.composite
def _forms(draw, names):
    line = sum(draw(_weights) * name for name in (*names, 1))
    rounded = draw(st.sampled_from([sp.floor, sp.ceiling]))(sum(draw(_weights) * name for name in (*names, 1)))
    return sp.S(line + draw(st.sampled_from([0, 0, 1, -1, 2])) * rounded)


@given(_forms([n, k]), _forms([n]), _forms([n]))
def test_a_domain_claims_only_what_holds_at_every_point(form, low, high):
    domain = domains.IndexDomain.starting(n, -1).within(k, low, high)
    since, least = domain.nonnegative_from(form), domain.least(form)
    for i in range(-1, 7):
        at = {n: sp.Integer(i)}
        for j in range(sp.ceiling(low.xreplace(at)), sp.floor(high.xreplace(at)) + 1):
            value = form.xreplace({**at, k: sp.Integer(j)})
            assert (since is None or i < since or value >= 0) and (least is None or value >= least)


@pytest.mark.parametrize(
    "call",
    [
        "Rec(sqrt((-1)^(2*n)), n)",
        "Prove(sqrt((-1)^(2*n)) = (-1)^n, n)",
        "Rec(Sum(sqrt((-1)^(2*k))/2^k, k = n..infinity), n)",
        "Rec(sqrt((-1)^(2*n))*Int(x^n/(1+x), x = 0..1), n)",
        "SumRec(sqrt((-1)^(2*k))*a^k*binomial(n,k), n, k, N)",
        "AperyLimit(sqrt((-1)^(2*k))*binomial(n,k)^2, n, k, 1)",
        "SeriesLimit(sqrt((-1)^(2*k))/k!, k = 0..infinity)",
        "sum(sqrt((-1)^(2*k))/k^2, k = 1..infinity)",
        "Recurrence(u(n+1)-u(n) = sqrt((-1)^(2*n)), n, N, [0])",
    ],
)
def test_a_planted_misreading_is_an_error(shell, monkeypatch, call):
    def careless(power, *_):
        base, exponent = power.base.as_base_exp()
        return power if power.exp.is_Integer else base ** (exponent * power.exp)

    for module in ("factors", "rewritings", "roots"):
        monkeypatch.setattr(f"zudilin_shell.symbolic.reading.{module}.root_taken", careless)
    assert factors.root_taken is rewritings.root_taken is careless
    with pytest.raises(ZudilinError, match="misread"):
        shell(f"{call};")


@pytest.mark.parametrize("ranges", ["x = 0..1", "x = 0..1, y = 0..1"])
def test_a_planted_misreading_of_an_integrand_is_an_error(shell, monkeypatch, ranges):
    honest = integrands.IntegrandReader._times_power
    monkeypatch.setattr(
        integrands.IntegrandReader, "_times_power", lambda self, term, b, a, c: honest(self, term, b, 2 * a, c)
    )
    with pytest.raises(ZudilinError, match="misread"):
        shell(f"Rec(Int(x^n/(1+x{'*y' * ('y' in ranges)}), {ranges}), n);")


def test_an_estimate_refutes_nothing(shell):
    peak = "Int(x^n*(1+1/10^40/(y+1/10^40)^2), [x = 0..1, y = 0..1])"
    assert shell(f"Prove({peak} = (1+10^40/(10^40+1))/(n+1), n);") == "FAIL"
    assert "only by a numerical estimate" in shell.notes[-1]
    assert shell("Prove(Int(x^n*exp(-x^2), x = 0..1) = 1/(n+1), n);") == "false"


@pytest.mark.parametrize(
    ("summand", "point", "value"),
    [
        ("2^(m+1)/(k+1)-2*2^m/k", "m = 3", "-64/5"),
        ("4^m/(k+1)-2^(2*m)/k", "m = 1", "-16/5"),
        ("ln(4)/(k+1)-2*ln(2)/k", "m = 0", "-8*ln(2)/5"),
        ("exp(m+1)/(k+1)-exp(1)*exp(m)/k", "m = -1", "-4/5"),
        ("GAMMA(m+1)/(k+1)-m*GAMMA(m)/k", "m = 3", "-24/5"),
    ],
)
def test_closed_forms_with_related_constants(shell, summand, point, value):
    assert shell(f"eval(ClosedForm(Rec(Sum({summand}, k = 1..n), n)), [{point}, n = 4]);") == value


def test_the_note_on_parameters_excludes_the_jumps_of_a_binomial(shell):
    assert shell("Prove(binomial(n+m,m) = binomial(n+m,n), n);") == "true"
    assert shell.notes[-1].endswith("wherever no denominator vanishes, and n+m is not a negative integer")
    assert shell("eval([binomial(n+m,m), binomial(n+m,n)], [n = 0, m = -1]);") == "[0, 1]"
    shell("Rec(Sum(binomial(m,k), k = 0..n), n):")
    assert shell.notes[-1].endswith("wherever no denominator vanishes")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("Rec(Sum(Sum(1/(j+k+n)!, j = 0..infinity)/2^k, k = 0..infinity), n)", "is not a binomial"),
        ("Rec(n*infinity, n)", "no finite value"),
        ("Rec(coeftayl(1/(1-x-x^2), x = 0, 10^9*n), n)", "the limits are 100"),
        ("Rec(n^(10^9), n)", r"^\(in Rec\) the expression is too large to multiply out: the degree"),
    ],
)
def test_refusals_name_their_cause(shell, call, words):
    with pytest.raises(ZudilinError, match=words):
        shell(f"{call};")


def test_an_inner_series_that_is_a_constant_is_no_obstacle(shell):
    shell("R := Rec(Sum(Sum(1/j!, j = 0..infinity)/2^k, k = n..infinity), n):")
    assert shell("evalf(Terms(R, 1..1)[1], 10);") == "2.718281828"


def test_a_divergent_constant_in_a_sum_is_no_crash(shell):
    assert shell("Prove(Sum(hypergeom([2,3],[],2)/k!, k = 0..n) = 1, n);") == "FAIL"
