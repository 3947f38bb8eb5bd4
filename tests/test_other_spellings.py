"""Formulas that Rec proves in another form: with square roots, reciprocals, and functions that are sums."""

from fractions import Fraction
from math import comb, factorial

import mpmath as mp
import pytest

from zudilin_shell import ZudilinError
from zudilin_shell.engine.sequences.operators import Operator
from zudilin_shell.library.recurrences.parts import conjugates


def proved(shell, formula):
    assert shell.value(f"R := Rec({formula}, n)").evidence("operator").value == "proved"


@pytest.mark.parametrize(
    "formula, term",
    [
        (
            "Sum((1-I)^k*(1+I)^(n-k)*binomial(n,k)^2, k = 0..n)",
            lambda n: sum(comb(n, 2 * j) * comb(2 * j, j) * 2 ** (n - j) for j in range(n // 2 + 1)),
        ),
        (
            "(-I*sqrt(3))^n*LegendreP(n, I/sqrt(3))",
            lambda n: sum(comb(n, 2 * j) * comb(2 * j, j) for j in range(n // 2 + 1)),
        ),
        ("1/Int(x^n*(1-x)^n, x = 0..1)", lambda n: (2 * n + 1) * comb(2 * n, n)),
        ("Sum(binomial(n,k)^2, k = 0..n)^(-2)", lambda n: Fraction(1, comb(2 * n, n) ** 2)),
        (
            "exp(1)*sqrt(2/Pi)*BesselK(n+1/2, 1)",
            lambda n: sum(Fraction(factorial(n + k), factorial(k) * factorial(n - k) * 2**k) for k in range(n + 1)),
        ),
    ],
)
def test_rational_terms(shell, formula, term):
    proved(shell, formula)
    assert shell.fractions("Terms(R, 0..24)") == list(map(term, range(25)))


@pytest.mark.parametrize(
    "formula, term",
    [
        ("hypergeom([-n,-n], [1], sqrt(2))", lambda n: mp.hyp2f1(-n, -n, 1, mp.sqrt(2))),
        ("hypergeom([1,n+1/2], [n+2], -8)", lambda n: mp.hyp2f1(1, n + 0.5, n + 2, -8)),
        ("BesselK(3/2-n, 1/2)", lambda n: mp.besselk(1.5 - n, 0.5)),
    ],
)
def test_other_terms(shell, formula, term):
    proved(shell, formula)
    for n in (0, 1, 17):
        assert float(shell(f"evalf(Terms(R, {n}), 14);")) == pytest.approx(float(term(n)), rel=1e-11)


def test_a_root_needs_the_operator_of_its_conjugate_too(shell, monkeypatch):
    def only_the_first(sequences):
        return Operator(sequences[0].operator.coefficients)

    monkeypatch.setattr(conjugates, "common_operator", only_the_first)
    with pytest.raises(ArithmeticError, match="fails at"):
        shell("Rec(hypergeom([-n,-n], [1], sqrt(2)), n);")


def test_a_denominator_that_vanishes_late_is_a_pole(shell):
    with pytest.raises(ZudilinError, match="pole for n = 40"):
        shell("Rec(1/Sum(binomial(n,k)*(k-20), k = 0..n), n);")
