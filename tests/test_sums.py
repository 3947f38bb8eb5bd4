"""SumRec against direct sums."""

from fractions import Fraction
from math import comb, factorial

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from zudilin_shell import ZudilinError

from .helpers import Shell
from .oracle import LOWER_LIMITS, UPPER_LIMITS, Pole, binomial, wild_summands


def assert_matches(shell, direct, start):
    """R gives the direct sums well past its initial values, and valid_from is the least it can be."""
    last = start + int(shell("nops(R:-initial)")) + 15
    terms = [direct(n) for n in range(start, last + 1)]
    assert shell.fractions(f"Terms(R, {start}..{last})") == terms
    residues, offset = shell.applied("R:-operator", terms, start), int(shell("R:-valid_from")) - start
    assert not any(residues[offset:])
    assert offset == 0 or residues[offset - 1]


@given(
    wild_summands,
    st.sampled_from(list(LOWER_LIMITS)),
    st.sampled_from(list(UPPER_LIMITS)),
    st.sampled_from([0, 1, 3, -2]),
)
def test_random_sums_and_ranges(summand, low, high, start):
    assume(all(factor.first.a or factor.first.b for factor in summand.factors if factor.kind == "factorial"))

    def direct(n):
        return sum(summand(n, k) for k in range(LOWER_LIMITS[low](n), UPPER_LIMITS[high](n) + 1))

    shell = Shell()
    try:
        shell(f"R := SumRec({summand}, n, k = {low}..{high}, N, start = {start}):")
    except ZudilinError as error:
        assert "pole" in str(error)
        with pytest.raises(Pole):
            for n in range(start, start + 40):
                direct(n)
    else:
        assert_matches(shell, direct, start)


@pytest.mark.parametrize(
    ("summand", "high", "start", "term"),
    [
        ("k*binomial(n,k)", "floor(n/2)", 0, lambda n, k: k * comb(n, k)),
        ("binomial(n-k,k)^2*n/(n-k)", "floor(n/2)", 1, lambda n, k: Fraction(comb(n - k, k) ** 2 * n, n - k)),
        ("binomial(2,k)*k^2", "n", 0, lambda n, k: comb(2, k) * k**2),
        ("binomial(25,k)", "n", 0, lambda n, k: comb(25, k)),
        ("(-1)^k*binomial(n,k)", "n", 0, lambda n, k: (-1) ** k * comb(n, k)),
        ("(n-7)*(k-9)*binomial(n,k)", "n", 0, lambda n, k: (n - 7) * (k - 9) * comb(n, k)),
        ("binomial(2*k,k)", "n", 0, lambda n, k: comb(2 * k, k)),
        ("binomial(n,k)/(k^2+1)", "n", 0, lambda n, k: Fraction(comb(n, k), k * k + 1)),
        ("binomial(n,k)^2 + 2^k", "n", 0, lambda n, k: comb(n, k) ** 2 + 2**k),
        ("(binomial(n,k) - binomial(n,k-1))^2", "floor(n/2)", 0, lambda n, k: (comb(n, k) - binomial(n, k - 1)) ** 2),
        ("binomial(n-2*k,k)*binomial(-n-1,k)", "n", 0, lambda n, k: binomial(n - 2 * k, k) * binomial(-n - 1, k)),
        (
            "GAMMA(n+k+1)/pochhammer(2,k)/GAMMA(n-k+1)",
            "n",
            0,
            lambda n, k: Fraction(factorial(n + k), factorial(k + 1) * factorial(n - k)),
        ),
        (
            "(-1)^k*binomial(n,k)*(binomial(2*n-3*k-1,n) + binomial(2*n-3*k,n))",
            "floor(n/3)",
            0,
            lambda n, k: (-1) ** k * comb(n, k) * (binomial(2 * n - 3 * k - 1, n) + binomial(2 * n - 3 * k, n)),
        ),
    ],
)
def test_awkward_sums(shell, summand, high, start, term):
    top = {**UPPER_LIMITS, "floor(n/3)": lambda n: n // 3}[high]
    shell(f"R := SumRec({summand}, n, k = 0..{high}, N, start = {start}):")
    assert_matches(shell, lambda n: sum(term(n, k) for k in range(top(n) + 1)), start)


def test_a_sequence_that_ends_in_zeros_has_operator_one(shell):
    assert shell("R := SumRec((-1)^k*k^2*binomial(n,k), n, k, N): R:-operator, R:-valid_from;") == "1, 3"


@pytest.mark.parametrize(
    ("summand", "place"),
    [
        ("binomial(n,k)/(k-3)", "n = 3, k = 3"),
        ("1/(n-2*k-101)", "n = 101, k = 0"),
        ("binomial(n,k)/(n-5)", "n = 5, k = 0"),
        ("(n-2*k)!", "n = 1, k = 1"),
        ("1/binomial(40,k)", "n = 41, k = 41"),
        ("1/(k-10^7)", "n = 1000000"),
    ],
)
def test_a_pole_is_located(shell, summand, place):
    with pytest.raises(ZudilinError, match=f"pole inside the range, at {place}"):
        shell(f"SumRec({summand}, n, k = 0..n, N);")


@pytest.mark.parametrize("factor", ["n^k", "binomial(n,k^2)", "2^(k^2)", "sqrt(k)", "(k^2)!", "k!^s"])
def test_the_factor_that_is_not_hypergeometric_is_named(shell, factor):
    with pytest.raises(ZudilinError, match="not hypergeometric") as error:
        shell(f"SumRec(binomial(n,k)*{factor}, n, k = 0..n, N);")
    assert f"factor {factor}," in str(error.value)


def test_parameters(shell):
    shell("R := SumRec(binomial(n,k)^3*a^k, n, k = 0..n, N): V := SumRec(binomial(m,k)*binomial(p,n-k), n, k, N):")
    assert shell.fractions("subs(a = -5, Terms(R, 0..12))") == [
        sum(comb(n, k) ** 3 * (-5) ** k for k in range(n + 1)) for n in range(13)
    ]
    assert shell.fractions("subs(m = 7, p = -1/2, Terms(V, 0..9))") == [binomial(Fraction(13, 2), n) for n in range(10)]
    assert "generic" in shell.notes[0]


def test_a_transcendental_factor_is_carried_along(shell):
    assert shell("Terms(SumRec(GAMMA(k+1/2)/k!, n, k, N), 0..2)/sqrt(Pi);") == "[1, 3/2, 15/8]"


@pytest.mark.parametrize(("top", "line"), [("a-n", lambda n, k: -n), ("2*n-a-2*k", lambda n, k: 2 * n - 2 * k)])
def test_a_falling_top_with_a_parameter(shell, top, line):
    shell(f"R := SumRec(binomial({top},k), n, k, N):")
    a = Fraction(1, 3) if top.startswith("a") else Fraction(-1, 3)
    expected = [sum(binomial(line(n, k) + a, k) for k in range(n + 1)) for n in range(12)]
    assert shell.fractions("subs(a = 1/3, Terms(R, 0..11))") == expected
