"""AperyLimit, ZT, CrL and FindMaxk."""

from fractions import Fraction
from math import comb

import mpmath as mp
import pytest
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell import ZudilinError

from .helpers import Shell
from .oracle import Factor, Line, Summand, tame_summands
from .published import EXPONENTIAL_TRANSFORMS, assert_rounds_to


def assert_sequences(shell, summand, r, span=lambda n: range(n + 1)):
    last = int(shell("nops(R:-A:-initial) + nops(R:-B:-initial)")) + 8
    A = [sum(summand.transformed(n, k, r) for k in span(n)) for n in range(last + 1)]
    B = [sum(summand(n, k) for k in span(n)) for n in range(last + 1)]
    C, since = shell.applied("R:-operator", A, 0), int(shell("R:-B:-valid_from"))
    assert shell.fractions(f"Terms(R:-A, 0..{last})") == A
    assert shell.fractions(f"Terms(R:-B, 0..{last})") == B
    assert shell.fractions(f"Terms(R:-C, 0..{len(C) - 1})") == C
    assert shell("R:-miracle") == ("false" if any(C[since:]) else "true")


@given(tame_summands, st.integers(0, 3))
def test_random_summands_agree_with_direct_sums(summand, r):
    shell = Shell()
    shell(f"R := AperyLimit({summand}, n, k, {r}):")
    assert_sequences(shell, summand, r)


@pytest.mark.parametrize(
    ("limits", "span"), [("0..floor(2*n/3)", lambda n: range(2 * n // 3 + 1)), ("-1..n+2", lambda n: range(-1, n + 3))]
)
def test_other_ranges(shell, limits, span):
    summand = Summand((Factor("binomial", Line(1, 0, 0), Line(0, 1, 0), 2),))
    shell(f"R := AperyLimit({summand}, n, k = {limits}, 2):")
    assert_sequences(shell, summand, 2, span)
    assert shell("R:-closed_form") == "Pi^2/3"


@pytest.mark.parametrize(("summand", "r", "closed_form", "exact"), EXPONENTIAL_TRANSFORMS)
def test_known_limits(shell, summand, r, closed_form, exact):
    shell(f"Digits := 60: R := AperyLimit({summand}, n, k, {r}):")
    assert shell("R:-convergence") == "exponential"
    assert_rounds_to(shell("R:-value"), exact, 60)
    assert shell(f"expand(R:-closed_form - ({closed_form}))") == "0"


@pytest.mark.parametrize(
    ("summand", "r", "verdict", "closed_form", "exact"),
    [
        ("binomial(n,k)^2*k!", 1, "subexponential", "gamma", lambda: +mp.euler),
        ("binomial(n+k,k)^2", 1, "slow", "2*ln(2)", lambda: 2 * mp.log(2)),
        ("binomial(n,k)^2*RF(1/2,k)/k!", 1, "exponential", "2*ln(2)", lambda: 2 * mp.log(2)),
        ("(-1)^k*binomial(n,k)^3", 2, "none", "FAIL", None),
        ("binomial(n,k)^2*binomial(2*k,n)/50^k", 1, "none", "FAIL", None),
        ("1/binomial(n,k)", 2, "none", "FAIL", None),
    ],
)
def test_verdicts(shell, summand, r, verdict, closed_form, exact):
    shell(f"R := AperyLimit({summand}, n, k, {r}):")
    assert shell("R:-convergence, R:-closed_form") == f"{verdict}, {closed_form}"
    if exact is None:
        assert shell("R:-value, R:-rate, R:-delta") == "FAIL, FAIL, FAIL"
    else:
        assert_rounds_to(shell("R:-value"), exact, 30)


@pytest.mark.parametrize(
    ("summand", "first_failure"), [("binomial(n,k)^3", 4), ("binomial(n,k)^4", 4), ("binomial(n,k)^3*2^k", 3)]
)
def test_where_the_miracle_first_fails(shell, summand, first_failure):
    found = shell(f"seq(AperyLimit({summand}, n, k, r):-miracle, r = 1..{first_failure});")
    assert found == "true, " * (first_failure - 1) + "false"


def test_a_range_that_stops_before_the_peak(shell):
    """B's size depends on n modulo 3, and the weight gathers at k = n/3, where A/B tends to 3 ln 2."""
    shell("R := AperyLimit(binomial(n,k)^3, n, k = 0..floor(n/3), 1):")
    assert shell("R:-convergence, R:-closed_form") == "slow, 3*ln(2)"


def test_a_negative_top_is_noted_where_it_matters(shell):
    shell("AperyLimit(binomial(n,2*k)*binomial(n-2*k,k), n, k, 1):")
    assert not shell.notes
    shell("AperyLimit(binomial(n-2*k,k), n, k, 1):")
    assert "top is negative" in shell.notes[0]


def test_grouping_and_names_do_not_matter(shell):
    spellings = [
        "binomial(m,j)^2*binomial(m+j,j)",
        "m!*(m+j)!/(j!^3*(m-j)!^2)",
        "(binomial(m,j)/j!)^2*RF(m+1,j)*GAMMA(j+1)",
    ]
    assert len({shell(f"Terms(AperyLimit({F}, m, j, 2):-A, 0..9);") for F in spellings}) == 1


@given(tame_summands, st.integers(0, 3))
def test_zt_and_crl_agree_with_the_definition(summand, r):
    shell, n, k = Shell(), 9, 3
    expected = summand.transformed(n, k, r)
    if summand(n, k):
        assert shell.fractions(f"[subs(n = {n}, k = {k}, CrL(harmonic, {r}, {summand}))]") == [expected / summand(n, k)]
    at_zero = shell.fractions(f"[subs(n = {n}, k = {k}, t = 0, ZT({summand}, n, k, t))]") if summand(n, k) else [0]
    assert at_zero == [summand(n, k)]


def test_zt_outside_the_support_is_small_but_not_zero(shell):
    summand = Summand((Factor("binomial", Line(1, 0, 0), Line(0, 1, 0), 3),), Fraction(2))
    found = shell.fractions(
        "[coeff(series(subs(n = 2, k = 4, s = 3, a = 2, ZT(binomial(n,k)^s*a^k, n, k, t)), t, 5), t, 4)]"
    )
    assert found == [summand.transformed(2, 4, 4)] != [0]


@pytest.mark.parametrize("summand", ["binomial(n,k)^s", "[n!^s, 1/k!^s, 1/(n-k)!^s]"])
def test_lemma_1(shell, summand):
    lemma = "s/2*(A(k,2) + A(n-k,2)) + s^2/2*(A(n-k,1) - A(k,1))^2"
    assert shell(f"expand(CrL(A, 2, {summand}) - ({lemma}));") == "0"


@pytest.mark.parametrize(
    ("summand", "values", "term"),
    [
        ("binomial(n,k)^3*2^k", "[]", lambda n, k: comb(n, k) ** 3 * 2**k),
        ("binomial(n,k)^3*binomial(n+k,k)", "[]", lambda n, k: comb(n, k) ** 3 * comb(n + k, k)),
        ("binomial(n,2*k)*binomial(2*k,k)^2", "[]", lambda n, k: comb(n, 2 * k) * comb(2 * k, k) ** 2),
        ("binomial(n,k)^2*binomial(2*k,n)/50^k", "[]", lambda n, k: comb(n, k) ** 2 * comb(2 * k, n) * 50 ** (n - k)),
        ("binomial(n,k)^s*a^k", "[s = 4, a = 7]", lambda n, k: comb(n, k) ** 4 * 7**k),
        ("binomial(n,k)^s*binomial(n+k,k)", "[s = 2]", lambda n, k: comb(n, k) ** 2 * comb(n + k, k)),
    ],
)
def test_the_peak_is_where_the_largest_term_is(shell, summand, values, term):
    alpha = float(shell(f"evalf(subs({values}, FindMaxk({summand}, n, k)));"))
    assert abs(max(range(1001), key=lambda k: term(1000, k)) - 1000 * alpha) < 2


def test_a_peak_at_an_end_has_a_note(shell):
    assert shell("FindMaxk(binomial(n+k,k), n, k), FindMaxk(binomial(n,k)/k!, n, k);") == "1, 0"
    assert shell.notes == ["the peak is at an end of the range"] * 2


def test_a_peak_that_depends_on_the_parameters_is_not_guessed(shell):
    with pytest.raises(ZudilinError, match="give them values"):
        shell("FindMaxk(binomial(n+k,k)*a^k, n, k);")


@pytest.mark.parametrize("summand", ["binomial(-n,k)", "binomial(2-n,k)^2*binomial(n-1,k)", "RF(3-n,k)*binomial(n,k)"])
def test_zt_agrees_with_the_limit_where_a_top_changes_sign(shell, summand):
    shell(f"T := ZT({summand}, n, k, t): R := AperyLimit({summand}, n, k, 2):")
    for r, name in ((0, "B"), (2, "A")):
        terms = f"[seq(add(coeff(series(subs(n = m, k = j, T), t, 3), t, {r}), j = 0..m), m = 0..5)]"
        assert shell(terms) == shell(f"Terms(R:-{name}, 0..5)")


def test_zt_notes_the_early_formula_where_the_late_one_is_the_definition(shell):
    assert shell("ZT(binomial(n-1,k), n, k, t)") == "(n-1)!/(RF(t+1,k)*RF(1-t,n-k-1))"
    assert shell.notes[0].startswith("for n < 1 a top is negative, and the transform is")
