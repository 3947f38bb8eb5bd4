"""Binomials with a negative top, and rising factorials from an integer <= 0."""

import pytest

from .helpers import Shell


@pytest.mark.parametrize(
    ("call", "point"),
    [
        ("SumRec(binomial(n-1,k-1), n, k, N)", "binomial(n-1,k-1) is 0 at n = 0, k = 0"),
        ("SumRec(binomial(m-1,j-1), m, j, N)", "binomial(m-1,j-1) is 0 at m = 0, j = 0"),
        ("SumRec(n*binomial(k-1,k-1-n), n, k, N)", "at n = 1, k = 0"),
        ("SumRec(binomial(5-n,k-n), n, k, N)", "at n = 6, k = 0"),
        ("SumRec(binomial(n-1,k-1)*binomial(n-2,k-2), n, k, N)", "at n = 0, k = 0"),
        ("AperyLimit(binomial(n,k)*binomial(2*n-k-1,n-k-1), n, k, 1)", "binomial(2*n-k-1,n-k-1) is 0 at n = 0, k = 0"),
    ],
)
def test_a_point_where_maple_differs_is_noted(shell, call, point):
    shell(call)
    assert [point in note for note in shell.notes if "Maple" in note] == [True]


@pytest.mark.parametrize(
    "arguments",
    [
        "binomial(n-1,k-1), n, k, N, start = 1",
        "binomial(n-1,k-1), n, k = 1..n, N",
        "binomial(n-1,k), n, k, N",
        "k*binomial(n-1,k-1), n, k, N",
        "binomial(n-1,k-1)/(k-1)!, n, k, N",
        "binomial(n,k)*binomial(n-k,n-2*k), n, k = 0..2*n, N",
    ],
)
def test_no_note_where_the_sum_is_maples(shell, arguments):
    shell(f"SumRec({arguments}):")
    assert not shell.notes


@pytest.mark.parametrize(
    ("expression", "result"),
    [
        ("binomial(-2,k+1)/binomial(-2,k)", "-(k+2)/(k+1)"),
        ("binomial(-2,2*k+2)/binomial(-2,2*k)", "(2*k+3)/(2*k+1)"),
        ("binomial(-3,n-k)/binomial(-3,n-k-1)", "-(n-k+2)/(n-k)"),
        ("binomial(-2,k)/binomial(-3,k)", "2/(k+2)"),
        ("binomial(-2,k) - (-1)^k*(k+1)", "0"),
        ("RF(-3,k+1)/RF(-3,k)", "k-3"),
        ("RF(-3,k)/k!/binomial(3,k)", "(-1)^k"),
        ("RF(-k,k)/k!", "(-1)^k"),
    ],
)
def test_simplify(expression, result):
    shell = Shell()
    assert shell(f"normal(simplify({expression}));") == shell(f"normal({result});")
