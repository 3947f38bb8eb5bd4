"""alpha, beside terms that vanish or cancel."""

import pytest

from zudilin_shell import ZudilinError


@pytest.mark.parametrize(
    "zero",
    [
        "(n-k)*binomial(k,n)",
        "(n-k)*(n-k-1)*binomial(k,n-1)",
        "(n-2*k)*binomial(2*k,n)*binomial(n,2*k)",
        "binomial(k,n)*(1 - 2^(n-k))",
        "binomial(k,n)*(binomial(2*n,k) - binomial(n+k,n))",
        "binomial(2*k,k) - 4^k*RF(1/2,k)/k!",
        "(3*k+1)! - 27^k*k!*RF(2/3,k)*RF(4/3,k)",
        "binomial(-1/2,k) - (-1)^k*RF(1/2,k)/k!",
        "binomial(n+1,k) - binomial(n,k) - binomial(n,k-1)",
        "binomial(n-2*k+1,k) - binomial(n-2*k,k) - binomial(n-2*k,k-1)",
    ],
)
def test_a_term_that_is_0_has_no_say(shell, zero):
    assert shell(f"{{seq(seq({zero}, k = 0..n), n = 5..8)}};") == "{0}"
    assert shell(f"FindMaxk(binomial(n,k)*2^k + ({zero})*99^k, n, k);") == "2/3"
    assert not shell.notes


@pytest.mark.parametrize(
    ("term", "alpha"),
    [
        ("(n-k)*binomial(k,n-1)", "1"),
        ("binomial(k,n+1) + binomial(k,n)", "1"),
        ("binomial(k,n) + binomial(k,n+1)", "1"),
        ("(n-2*k)*binomial(2*k+1,n)*binomial(n,2*k)", "1/2"),
        ("binomial(2*k+1,k) - 4^k*RF(1/2,k)/k!", "1"),
    ],
)
def test_a_term_that_is_almost_0_has_its_say(shell, term, alpha):
    assert shell(f"FindMaxk(binomial(n,k)*2^k + ({term})*99^k, n, k);") == alpha


def test_a_summand_that_is_0_has_no_peak(shell):
    assert shell("FindMaxk((n-k)*binomial(k,n), n, k);") == "FAIL"


@pytest.mark.parametrize(
    ("summand", "evidence"),
    [("binomial(n,k)^2 - binomial(2*n,2*k)", "checked numerically"), ("binomial(n,k)^2 - binomial(n,k)", "proved")],
)
def test_terms_of_one_size_drop_the_label(shell, summand, evidence):
    record = shell.value(f"AperyLimit({summand}, n, k, 0);")
    assert (str(record.get("alpha")), record.evidence("alpha").value) == ("1/2", evidence)


def test_a_peak_very_near_an_end_is_not_the_end(shell):
    assert shell("evalf(1 - FindMaxk(binomial(n,k)^2*(2*10^200)^k, n, k), 5);") == "7.0711e-101"
    assert not shell.notes


def test_with_parameters_a_negative_top_is_not_taken_for_0(shell):
    with pytest.raises(ZudilinError, match="give them values first"):
        shell("FindMaxk(binomial(n-2*k,k)*a^k, n, k);")
