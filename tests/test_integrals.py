"""Rec, AZd and AperyLimit on single integrals, infinite sums and coefficients."""

from fractions import Fraction
from math import comb

import mpmath as mp
import pytest
import sympy as sp

import zudilin_shell as zs
from zudilin_shell import ZudilinError
from zudilin_shell.engine.integration.examples import alladi_robinson
from zudilin_shell.engine.integration.telescoping import Hyperexponential, certifies, telescope_integrands

from .helpers import Shell
from .random_periods import integral_outcome, series_outcome

LN2 = "Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1)"
PI = "I*(-1)^(n+1)*Int(5*x^(2*n)*(x^4+6*x^2+25)^(2*n)/(25-x^2)^(3*n+1), x = -1-2*I..-1+2*I)"
BALL = "Sum(n!^2*(k+n/2)*RF(k-n,n)*RF(k+n+1,n)/RF(k,n+1)^4, k = 1..infinity)"


@pytest.mark.parametrize("check", [integral_outcome, series_outcome])
def test_random_integrands_and_tails_agree_with_quadrature_and_direct_sums(check):
    verdicts = [check(Shell(), seed)[1] for seed in range(24)]
    assert verdicts.count("agrees") >= 10
    assert any("diverges" in verdict for verdict in verdicts)


@pytest.mark.parametrize(
    ("formula", "order", "terms"),
    [
        (LN2, 2, "[ln(2), 3*ln(2)-2, 13*ln(2)-9]"),
        (PI, 3, "[Pi/4]"),
        ("Int(x^(4*n)*(1-x)^(4*n)/(1+x^2), x = 0..1)", 2, "[Pi/4, 22/7-Pi]"),
        ("Int(x^n*(1-x)^n*exp(x)/n!, x = 0..1)", 2, "[exp(1)-1, 3-exp(1)]"),
        ("Int((1-x^n)/(1-x), x = 0..1)", 2, "[0, 1, 3/2, 11/6, 25/12, 137/60]"),
        ("Int((x^n-1-n*(x-1))/(1-x)^2, x = 0..1)", 2, "[0, 0, 1, 5/2, 13/3, 77/12]"),
        ("Int((x^n-2^(-n))/(2*x-1), x = 0..1)", 2, "[0, 1/2, 1/2, 5/12, 1/3]"),
        ("Int(x^n*exp(-x), x = infinity..0)", 1, "[-1, -1, -2, -6, -24]"),
        ("int(1/(1+x^2)^(n+1), x = -infinity..infinity)", 1, "[Pi, Pi/2, 3*Pi/8]"),
        ("Int(1/(x-I)^(n+1)/(x+I)^(n+1), x = 0..1)", 2, "[Pi/4, Pi/8+1/4]"),
        ("Int(x^(n/2), x = 0..4)", 1, "[4, 16/3, 8, 64/5]"),
        (BALL, 2, "[Zeta(3), 5*Zeta(3)-6, 73*Zeta(3)-351/4]"),
        ("Sum(binomial(n+k,k)/k!, k = 0..infinity)", 2, "[exp(1), 2*exp(1), 7*exp(1)/2]"),
        ("Sum((-1)^k/(2*k+1)^2, k = n..infinity)", 2, "[Catalan, Catalan-1, Catalan-8/9]"),
        ("Sum(binomial(n,k), k = -infinity..infinity)", 1, "[1, 2, 4, 8]"),
        ("coeftayl((1-sqrt(1-4*x))/(2*x), x = 0, n)", 1, "[1, 1, 2, 5, 14, 42]"),
        ("n!*coeftayl(exp(-x)/(1-x), x = 0, n)", 2, "[1, 0, 1, 2, 9, 44]"),
        ("coeftayl(1/(1-x)^n, x = 0, 2*n)", 1, "[1, 1, 5, 28]"),
        ("CT((x+a+1/x)^n, x)", 2, "[1, a, a^2+2, a^3+6*a]"),
        ("(((1+sqrt(5))/2)^n - ((1-sqrt(5))/2)^n)/sqrt(5)", 2, "[0, 1, 1, 2, 3, 5, 8]"),
        ("n*I^n*(1+I)^(1-2*n)", 1, "[0, (1+I)/2, (1+I)/2, 3*(1+I)/8]"),
        ("harmonic(2*n) - 1", 2, "[-1, 1/2, 13/12]"),
    ],
)
def test_least_orders_and_exact_terms(shell, formula, order, terms):
    assert shell(f"R := Rec({formula}, n): degree(R:-operator, N);") == str(order)
    assert shell(f"Terms(R, 0..nops({terms})-1);") == shell(f"{terms};")
    assert shell.value("R").evidence("operator").value == "proved"


def test_a_tail_whose_certificate_has_a_limit_gives_gauss_sum(shell):
    shell("R := Rec(Sum(RF(1/2,k)*RF(1/3,k)/k!/RF(n+11/6,k), k = 0..infinity), n):")
    for n in (0, 7):
        expected = mp.gammaprod([n + mp.mpf(11) / 6, n + 1], [n + mp.mpf(4) / 3, n + mp.mpf(3) / 2])
        assert float(shell(f"evalf(Terms(R, {n}));")) == pytest.approx(float(expected), rel=1e-13)


@pytest.mark.parametrize(
    "form",
    [
        *(f"sum({x}^k/({q}*k+{a})^{s}, k = 0..infinity)" for x in ("1", "(-1)") for s in (2, 3)
          for a, q in [(1, 1), (1, 2), (2, 3), (3, 4), (5, 6), (2, 5)]),
        "sum(1/((3*k+1)*(4*k-5)), k = 0..infinity)", "sum((-1)^k/(6*k+1), k = 0..infinity)",
        "sum((-1/3)^k/(2*k+1), k = 0..infinity)", "sum((1/2)^k/(k+3)^3, k = 0..infinity)",
        "int(1/(x^3+1), x = 0..infinity)", "int(x/(x^2-x-1)^2, x = 2..infinity)", "int(1/(x^2+4), x = -3..1+I)",
        "int(1/(x^2+x+1), x = -infinity..-1/2)", "int(1/(x-1), x = 2..-1+I)", "int(x^2*exp(-3*x), x = -1..infinity)",
    ],
)  # fmt: skip
def test_exact_values_agree_with_numerical_ones(shell, form):
    assert not any(word in shell(f"{form};") for word in ("sum", "int"))
    exact, inert = (shell(f"evalf({each}, 15);") for each in (form, form.capitalize()[0] + form[1:]))
    assert exact == inert


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("Int(x^n/(2*x-1), x = 0..1)", "pole on the path, at x = 1/2, for n = 0"),
        ("Int((x^2-2)^(40-n), x = 0..2)", "pole on the path, at x = 1.41421, for n = 41"),
        ("Int(x^n/(x^2+1), x = 0..2*I)", "pole on the path, at x = I, for n = 0"),
        ("Int(x^(61/2-n), x = 0..1)", "diverges at the end x = 0 for n = 32"),
        ("Int(x^(n/2)/(1+x)^9, x = 0..infinity)", "diverges at the end x = infinity for n = 16"),
        ("Int(x^n*exp(x), x = 0..infinity)", "diverges at the end x = infinity for n = 0"),
        ("Int((x^n-1-n*(x-1))/(1-x)^3, x = 0..1)", "diverges at the end x = 1, a pole of the integrand, for n = 2"),
        ("2^(n/2)/(n-5)", r"with 2\*n\+1 for n, the sequence has a pole at n = 2"),
        ("Int(x^n/(n-7), x = 0..1)", "pole for n = 7"),
        ("Int(x^n*sqrt(x), x = -1-I..-1+I)", "branch cut"),
        ("Int(x^n/(x+a), x = 0..1)", "give it a value"),
        ("Int(x^n*ln(1+exp(x)), x = 0..1)", "not hyperexponential"),
        ("Sum(1/(k+n+1), k = 0..infinity)", "diverges for n = 0"),
        ("Sum(binomial(k,n)/k^50, k = 1..infinity)", "diverges for n = 49"),
        ("Sum((-1)^k*k^2/RF(k+1,9-n), k = 9..infinity)", "diverges for n = 7"),
        ("Sum(n*2^k/(k+1), k = 0..infinity)", "diverges for n = 1"),
        ("Sum((-1)^k*k, k = 0..infinity)", "diverges"),
        ("Sum(1/(k-2*n+30)^2, k = 0..infinity)", "pole inside the range, at n = 15, k = 0"),
    ],
)
def test_faults_are_named_also_when_they_come_late(shell, formula, words):
    with pytest.raises(ZudilinError, match=words):
        shell(f"Rec({formula}, n);")


@pytest.mark.parametrize("integrand", ["x^(n+a)*(1-x)^b*exp(c*x)/n!", "(x^2-1)^n/(x-z)^(n+1)", "x^n*(x+n)*exp(-x^3)"])
def test_the_certificate_of_azd_holds_by_differentiation(integrand):
    with pytest.warns(zs.ZudilinWarning) if set("abz") & set(integrand) else mp.workdps(15):
        operator, certificate = zs.almkvist_zeilberger(integrand)
    n, x, N = sp.symbols("n x N")
    F = sp.sympify(integrand.replace("n!", "factorial(n)"))
    applied = sum(c * F.subs(n, n + i) for (i,), c in sp.Poly(operator, N).terms())
    point = {symbol: sp.Rational(2 + i, 11) for i, symbol in enumerate(sorted(F.free_symbols, key=str))} | {n: 3}
    assert abs((applied - (certificate * F).diff(x)).evalf(30, subs=point)) < 1e-25 < abs(F.evalf(subs=point))


def test_a_wrong_certificate_is_refused():
    term = Hyperexponential.of(alladi_robinson().terms[0])
    operator, (certificate,) = telescope_integrands([term])
    assert certifies(operator, term, certificate)
    assert not certifies(operator, term, certificate + 1)
    assert not certifies(operator + 1, term, certificate)


@pytest.mark.parametrize(
    ("formula", "constant", "a", "b"),
    [
        (LN2, "ln(2)", "[0, 2]", "[1, 3]"),
        ("Int(x^n*(1-x)^n/(2+x)^(n+1), x = 0..1)", "ln(3/2)", "[0, 2]", "[1, 5]"),
        (BALL, "Zeta(3)", "[0, 6]", "[1, 5]"),
        ("Int(x^n*(1-x)^n*exp(x)/n!, x = 0..1)", "exp(1)", "[1, -3]", "[1, -1]"),
    ],
)
def test_the_limit_of_linear_forms_is_proved(shell, formula, constant, a, b):
    shell(f"L := AperyLimit(Rec({formula}, n)):")
    assert shell("Terms(L:-A, 0..1), Terms(L:-B, 0..1), L:-constant;") == f"{a}, {b}, {constant}"
    assert shell("evalf(L:-closed_form);") == shell("L:-value;") == shell(f"evalf({constant});")
    assert shell.value("L").evidence("closed_form").value == "proved"


def test_forms_that_are_as_large_as_b_have_another_limit(shell):
    """The terms are (ln(2) + 1) B - A' for Delannoy's B, so that A/B does not tend to the constant."""
    shell(f"L := AperyLimit(Rec({LN2} + add(binomial(n,k)*binomial(n+k,k), k = 0..n), n)):")
    assert shell("L:-constant, L:-closed_form;") == "ln(2), ln(2)-1"
    assert shell.value("L").evidence("closed_form").value == "conjectured"


def test_forms_that_fall_slowly_give_no_proof(shell):
    assert shell("L := AperyLimit(Rec(Int(x^n/(1+x), x = 0..1), n)): L:-closed_form, L:-convergence;") == "ln(2), slow"
    assert shell.value("L").evidence("closed_form").value == "derived and checked numerically"


def test_two_constants_give_their_quotient_and_three_an_error(shell):
    shell("R := Rec(Int(x^(n+1/3)*(1-x)^(n-1/3)/(1+x)^(n+1/2), x = 0..1), n):")
    assert shell("AperyLimit(R):-value;") == shell("evalf(Terms(R, 1)/Terms(R, 0));")
    with pytest.raises(ZudilinError, match=r"too many constants.*Zeta\(3\).*Zeta\(5\)|Zeta\(5\).*Zeta\(3\)"):
        shell("AperyLimit(Rec(Sum(n!^4*(k+n/2)*RF(k-n,n)*RF(k+n+1,n)/RF(k,n+1)^6, k = 1..infinity), n));")


def test_a_record_with_constants_is_saved_and_split_again(shell):
    shell(f'R := Rec(I*{LN2}, n): L := AperyLimit(R): save R, L, "work.txt": restart: read "work.txt":')
    assert shell("AperyLimit(R):-constant, L:-closed_form, Verify(R), Verify(L);") == "ln(2), ln(2), true, true"


def test_without_a_proof_the_operator_is_a_guess_and_so_is_its_limit(shell):
    shell("R := Rec(coeftayl(1/sqrt(1-4*x)/(1+sqrt(1-4*x))^2+1/(1-LambertW(x*exp(x))), x = 0, n), n):")
    assert shell.fractions("Terms(R, 70..70)") == [Fraction(comb(142, 70), 4) + 1]
    assert "conjectured" in shell.notes[-1] and "known to be D-finite" in shell.notes[-1]
    limit = shell.value("AperyLimit(R)")
    assert {limit.evidence(name).value for name in ("operator", "miracle", "value", "rate")} == {"conjectured"}
    with pytest.raises(ZudilinError, match="No recurrence fits"):
        shell("Rec(n^n, n);")


@pytest.mark.parametrize(
    ("formula", "is_first"),
    [
        ("Sum(binomial(n,k), k = 0..n)/n", True),
        ("n^n*hypergeom([-n,-n],[],1/n)", True),
        ("2^n/(n-3)", False),
        ("Sum(1/(n+k), k = 0..n)", True),
        ("harmonic(n-1)", True),
        ("2^(n/2)/n", True),
        ("2^(n/2)*Int(x^(n-1), x = 0..1)", True),
        ("Int(Int((x+y)^n/(1-2*x*y), x = 0..1), y = 0..1)", True),
        ("CT((x+y+1/(x*y))^n/n, x, y)", True),
    ],
)
def test_a_pole_at_the_first_term_points_to_start(formula, is_first):
    shell = Shell()
    with pytest.raises(ZudilinError, match="pole"):
        shell(f"Rec({formula}, n);")
    assert any("start = 1" in note for note in shell.notes) == is_first
