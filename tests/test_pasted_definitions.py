"""Definitions after a pasted formula: each is used or refused, and none is dropped."""

import pytest

from zudilin_shell import ZudilinError


@pytest.mark.parametrize(
    "line, terms",
    [
        ("G.f.: 1/G(x) with G(x) = 1 - x/G(x) (continued fraction).", [1, 1, 2, 5, 14]),
        ("a(n) = A999999(n)^2 where A999999(n) = Sum_{k=0..n} binomial(n,k).", [1, 4, 16, 64, 256]),
        ("a(n) = Sum_{k=0..n} T(n,k) where T(n,k) = C(n,k)*C(n,k) are the squares (A008459).", [1, 2, 6, 20, 70]),
        ("Number of pairs: binomial(n+2,2).", [1, 3, 6, 10, 15]),
        ("a(n) = C(n+2, 1 + (n mod 2)).", [2, 3, 4, 10, 6]),
        ("a(n) = 0^n + n*hypergeom([1-n], [], -1).", [1, 1, 4, 12, 32]),
    ],
)
def test_a_line_gives_its_terms(shell, line, terms):
    assert shell.value(f'R := Rec(Formula("{line}", n), n)').evidence("operator").value == "proved"
    assert shell.fractions("Terms(R, 0..4)") == terms


@pytest.mark.parametrize(
    "line", ["a(n) = {2*n!*e}, where {x} is the nearest integer.", "a(n) = [e*n!], where [.] denotes rounding."]
)
def test_brackets_with_a_meaning_are_refused(shell, line):
    with pytest.raises(ZudilinError, match="gives brackets a meaning"):
        shell(f'Formula("{line}", n);')
