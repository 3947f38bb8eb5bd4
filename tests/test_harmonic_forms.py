"""Harmonic numbers and floors in series, and in the closed forms of ClosedForm and sum."""

from fractions import Fraction
from math import comb, factorial

import mpmath as mp
import pytest

from zudilin_shell.engine.algebra.rational_functions import Ratio
from zudilin_shell.engine.sequences.hypergeometric.rational_solutions import rational_solutions
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.errors import ZudilinError

from .helpers import Shell


def H(n, weight=1):
    return sum(Fraction(1, j**weight) for j in range(1, n + 1))


@pytest.mark.parametrize(
    ("term", "value", "is_proved"),
    [
        ("harmonic(k)^2/k^2", lambda: 17 * mp.pi**4 / 360, False),
        ("harmonic(2*k)/k^2", lambda: 11 * mp.zeta(3) / 4, False),
        ("(-1)^(k+1)*harmonic(k)/k", lambda: mp.pi**2 / 12 - mp.log(2) ** 2 / 2, False),
        ("Sum(1/j^2, j=1..k)/k^2", lambda: 7 * mp.zeta(4) / 4, False),
        ("Pi*harmonic(k)/(k*2^k)", lambda: mp.pi**3 / 12, True),
        ("floor(k/3)/2^k", lambda: mp.mpf(2) / 7, True),
    ],
)
def test_series(term, value, is_proved):
    shell = Shell()
    with mp.workdps(40):
        assert abs(mp.mpf(shell(f"evalf(Sum({term}, k=1..infinity));")) - value()) < 1e-28
    assert any("checked numerically, not proved" in text for text in shell.notes) != is_proved


@pytest.mark.parametrize(("term", "cause"), [("harmonic(k)/k", "diverges"), ("harmonic(k)/(k-7)^2", "pole at k = 7")])
def test_a_series_without_a_value(term, cause):
    with pytest.raises(ZudilinError, match=cause):
        Shell()(f"evalf(Sum({term}, k=1..infinity));")


def test_the_record_of_a_series_is_verified():
    shell = Shell()
    shell("R := SeriesLimit(Sum(1/j, j=1..k)/2^k, k=1..infinity):")
    assert shell("R:-closed_form, Verify(R);") == "2*ln(2), true"
    assert shell("R:-series := Sum(harmonic(k,2)/2^k, k=1..infinity): Verify(R);") == "false"


@pytest.mark.parametrize(
    ("formula", "term"),
    [
        ("Sum(harmonic(k)^2, k=1..n)", lambda n: sum(H(k) ** 2 for k in range(n + 1))),
        ("Sum(harmonic(k)*binomial(n,k)^2, k=0..n)", lambda n: sum(H(k) * comb(n, k) ** 2 for k in range(n + 1))),
        ("Sum(1/(2*k+1)^2, k=0..n)", lambda n: H(2 * n + 1, 2) - H(n, 2) / 4),
        ("Sum((-1)^k/k, k=1..n)", lambda n: sum(Fraction((-1) ** k, k) for k in range(1, n + 1))),
        ("Sum(1/k, k=5..n)", lambda n: H(max(n, 4)) - H(4)),
        ("n!*harmonic(n)/(n+3)+2^n", lambda n: factorial(n) * H(n) / Fraction(n + 3) + 2**n),
        ("harmonic(n)+0^((n-9)^2)", lambda n: H(n) + (n == 9)),
    ],
)
def test_closed_forms_in_harmonic_numbers(formula, term):
    shell = Shell()
    assert "harmonic" in shell(f"c := ClosedForm(Rec({formula}, n));")
    assert shell.fractions("[seq(subs(n=i, c), i=0..24)]") == [term(n) for n in range(25)]


def test_a_solution_in_harmonic_numbers_need_not_be_the_sequence():
    """1 and harmonic(n) solve its recurrence, but the sum needs a third solution."""
    assert Shell()("ClosedForm(Rec(Sum(harmonic(k)/k^2, k=1..n), n));") == "FAIL"


def test_a_rational_solution_with_a_chain_of_poles():
    n, N = index_and_shift()
    ((found,),) = rational_solutions(((n + 3) * N - n).coefficients, [])
    assert (found * Ratio.of(n * (n + 1) * (n + 2))).as_number()


@pytest.mark.parametrize(
    ("term", "low", "high"),
    [
        ("binomial(m,k)^2", "0", "m"),
        ("(-1)^k*binomial(m,k)", "0", "m"),
        ("binomial(m,2*k)", "0", "floor(m/2)"),
        ("k*2^k", "1", "m-1"),
        ("harmonic(k)", "1", "m"),
        ("binomial(m,k)*x^k", "0", "m"),
        ("binomial(x,k)*binomial(y,m-k)", "0", "m"),
    ],
)
def test_sum_gives_a_form_that_loses_no_case(term, low, high):
    shell = Shell()
    assert "sum" not in shell(f"s := sum({term}, k={low}..{high});")
    assert "integers m >= 0" in shell.notes[0]
    for x in (-1, 0, 2):
        direct = f"[seq(add(subs(x={x}, y=-1, {term}), k={low}..{high}), m=0..8)]"
        assert shell.fractions(f"[seq(subs(x={x}, y=-1, m=i, s), i=0..8)]") == shell.fractions(direct)


@pytest.mark.parametrize(
    "code",
    [
        "sum(x^k, k=0..m)",  # Its form has a pole at x = 1.
        "sum(k*binomial(m,k)*x^k, k=0..m)",  # At m = 0, x = -1.
        "sum(2^k, k=3..m)",  # Maple's rule and Rec's differ at m = 0.
        "sum(2^k, k=0..m/2)",
        "sum(1/k, k=0..m)",
        "sum(binomial(m,k)^3, k=0..m)",
        "sum(binomial(m-k,k), k=0..m)",
        "'sum(2^k, k=0..m)'",
        "(j -> sum(2^k, k=0..j))(m)",
        "seq(sum(j^k, k=0..m), j=2..3)",
        "for j to 1 do s := sum(2^k, k=0..m) od: s",
        "Sum(sum(2^k, k=0..j), j=-3..m)",
    ],
)
def test_sums_that_wait(code):
    shell = Shell()
    assert "sum(" in shell(f"{code};")
    assert not shell.notes


def test_those_who_take_a_sum_get_it_as_typed():
    shell = Shell()
    assert shell("Prove(sum(binomial(n,k), k=0..n) = 2^n, n, start=-1);") == "false"
    assert shell("Terms(Rec(sum(binomial(n,k), k=0..n), n, start=-1), -1..1);") == "[0, 1, 2]"
    assert shell("Terms(SumRec(sum(binomial(k,j), j=0..k), n, k=-2..n, N), 0..1);") == "[1, 3]"
    assert shell("subs(m=-1, sum(binomial(m,k), k=0..m));") == "0"
    assert shell("value(1+Sum(binomial(m,k), k=0..m));") == "2^m+1"
