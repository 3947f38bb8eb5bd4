"""Beta integrals, and integrands with logarithms, circular functions and quadratic irrationals."""

from dataclasses import replace

import mpmath as mp
import pytest
import sympy as sp

from zudilin_shell import ZudilinError
from zudilin_shell.engine.integration import examples
from zudilin_shell.engine.integration.integrands import Integrand, Logarithm
from zudilin_shell.engine.integration.telescoping import Hyperexponential, certifies, telescope_forms
from zudilin_shell.library.identities.constants import with_plain_values

from .helpers import Shell
from .random_integrands import KINDS, outcome

SCHROEDER = "Int(x^n*sqrt(-x^2+6*x-1)/x, x = 3-2*sqrt(2)..3+2*sqrt(2))"


@pytest.mark.parametrize("kind", KINDS)
def test_random_integrands_agree_with_quadrature(kind):
    assert outcome(Shell(), kind, 3, indices=[7])[1] in ("exact", "inert")


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("Int(x^n*sqrt((4-x)/x), x = 0..4)", "2*Pi*binomial(2*n,n)/(n+1)"),
        ("Int(x^(2*n)*exp(-x^2), x = -infinity..infinity)", "GAMMA(n+1/2)"),
        ("Int(exp(-x)*x^n*ln(x), x = 0..infinity)", "n!*(harmonic(n)-gamma)"),
        ("Int(sin(x)^(2*n), x = Pi..-Pi/2)", "-3*Pi/2*binomial(2*n,n)/4^n"),
        ("Int(cos(n*x)*cos(x)^n, x = 0..Pi/2)", "Pi/2^(n+1)"),
        (SCHROEDER, "2*Pi*Sum(binomial(n+k,2*k)*binomial(2*k,k)/(k+1), k = 0..n)"),
    ],
)
def test_classical_identities_are_proved(shell, integral, value):
    assert shell(f"Prove({integral} = {value}, n);") == "true"


def test_an_identity_that_fails_late_is_refuted(shell):
    assert shell("Prove(Int(sin(x)^(2*n), x = 0..Pi) = Pi*binomial(2*n,n)/4^n + binomial(n,5), n);") == "false"


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("x^(-1/3)*(1-x)^(1/3), x = 0..1", "2*Pi*sqrt(3)/9"),
        ("1/sqrt(1-x^4), x = -1..1", "sqrt(2)*GAMMA(1/4)^2/(4*sqrt(Pi))"),
        ("sqrt(4-x^2)/(1+x^2), x = -2..2", "Pi*sqrt(5)-Pi"),
        ("1/sqrt(1+x^2), x = 0..1", "ln(1+sqrt(2))"),
        ("ln(x)^2/(1+x), x = 0..1", "3*Zeta(3)/2"),
        ("ln(x)/(2-x), x = 0..1", "ln(2)^2/2-Pi^2/12"),
        ("ln(2+x)/(1+x)/(2+x), x = 0..infinity", "ln(2)^2/2+Pi^2/12"),
        ("ln(x), x = -1..0", "Pi*I-1"),
        ("arctan(x)/x, x = 0..1", "Catalan"),
        ("ln(sin(x)), x = 0..Pi", "-Pi*ln(2)"),
        ("x*sin(x), x = Pi..3*Pi/2", "-Pi-1"),
        ("abs(cos(Pi*x)), x = 0..2", "4/Pi"),
        ("x*sin(x), x = 0..1", "sin(1)-cos(1)"),
        ("1/(x+sqrt(2)), x = 0..2", "ln(1+sqrt(2))"),
    ],
)
def test_exact_values(shell, integral, value):
    assert shell(f"expand(int({integral}) - ({value}));") == "0"


@pytest.mark.parametrize(
    ("integral", "message"),
    [
        ("x^n*ln(x)/(1-x)^2, x = 0..1", "diverges at the end x = 1"),
        ("x^n*ln(2*x)/(1-x), x = 0..1", "diverges at the end x = 1"),
        ("x^n*ln(x)/(1-x)^2, x = 0..2", "pole on the path, at x = 1"),
        ("x^(3-n)*ln(x), x = 0..1", "diverges at the end x = 0 for n = 4"),
        ("x^n*ln(x), x = -1..1", "logarithm has a zero or a pole inside the path"),
        ("x^n*ln(x), x = -1-I..-1+I", "branch cut of a logarithm"),
        ("x^n*ln(x-I*sqrt(3)), x = -1..-1+2*I*sqrt(3)", "branch cut of a logarithm"),
        ("x^n*arctan(1/x), x = -1..1", "arctangent jumps"),
        ("x^n/ln(x), x = 2..3", "whole positive powers"),
        ("x^n/(x-sqrt(2)), x = 0..2", "pole on the path, at x = 1.41421"),
        ("x^n/(2*x-3), x = 0..1+sqrt(2)", "pole on the path, at x = 3/2"),
        ("x^(n+sqrt(2)), x = 0..sqrt(2)", "exponent must be a fraction"),
        ("x^n, x = sqrt(2)..sqrt(3)", "one quadratic field"),
        ("tan(x)^n, x = 0..Pi/2", r"diverges at the end tan\(x\) = infinity for n = 1"),
        ("1/(1+2*cos(x))^n, x = 0..Pi", "pole on the path"),
        ("sin(x)^n, x = 0..1", "multiples of Pi/2"),
        ("x^n*sin(x), x = 0..Pi", "only fixed whole powers"),
    ],
)
def test_faults_are_named(shell, integral, message):
    with pytest.raises(ZudilinError, match=message):
        shell(f"Rec(Int({integral}), n);")


def test_a_wrong_certificate_with_logarithms_is_refused():
    x, logarithms = examples.x, (Logarithm(-examples.x + 1),)
    term = Hyperexponential.of(replace(Integrand.of(x**0, x), logarithms=logarithms))
    operator, (certificate,) = telescope_forms([term])
    assert certifies(operator, term, certificate)
    for part in ((), logarithms):
        assert not certifies(operator, term, {**certificate, part: certificate.get(part, x * 0) + x})


def test_fractional_powers_whose_product_is_rational(shell):
    shell("R := Rec(Int((x-3)^(1/2)*(3-x)^(2*n-5/2), x = 0..1), n):")
    assert shell("Terms(R, 0..2);") == "[I/6, I, 19*I/3]"


def test_integrals_of_series_with_names_in_their_orders(shell):
    assert shell("int(Sum(k*x+O(x^5), k = 0..n), x);").startswith("int(Sum(")
    assert shell("int(x^k*O(x^2), x);") == "int(O(x^(k+2)), x)"
    with pytest.raises(ZudilinError, match="cannot be compared with the O term"):
        shell("int(sum(x^k+O(x^5), k = 0..n), x);")


def test_the_plain_spelling_of_a_constant_has_its_value():
    root = sp.sqrt(2)
    numbers = [sp.gamma(sp.Rational(p, q)) for q in (3, 4, 6, 8, 10) for p in (-1, 1, 3, 5, 7) if p % q]
    numbers += [sp.log(1 - root), sp.log(3 + 2 * root), sp.log(-1 - 2 * sp.I), sp.asinh(-2), sp.acosh(3)]
    numbers += [sp.asin(-sp.Rational(1, 3)), sp.atan(-2), sp.sqrt(2 * root - 3), (-3 - 4 * sp.I) ** sp.Rational(3, 4)]
    assert all(abs((with_plain_values(number) - number).evalf(30)) < 1e-25 for number in numbers)


def test_a_limit_from_a_circular_integral(shell):
    shell("L := AperyLimit(Rec(Int(x^2*cos(x)^(2*n), x = 0..Pi/2), n)):")
    assert shell("L:-closed_form;") == "Pi^2"


def test_hatas_integral_gives_his_measure(shell):
    """4.6016 for Pi/sqrt(3), which he published in 1993."""
    zeros = "(x-1)*(x-(1+I*sqrt(3))/2)*(x-(3+I*sqrt(3))/4)"
    shell(f"J := Irrationality(Int(({zeros})^(2*n)/x^(3*n+1), x = 1..(1+I*sqrt(3))/2), n):")
    assert float(shell("J:-measure;")) == pytest.approx(4.6016, abs=5e-5)
    assert shell("J:-proved_measure;") == "FAIL"
    assert any("multiplied by" in note for note in shell.notes)


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("sin(3*x)/sin(x), x = 0..2*Pi", lambda: 2 * mp.pi),
        ("sqrt(1+cos(x)), x = 0..2*Pi", lambda: 4 * mp.sqrt(2)),
        ("ln(x)/(x-1), x = 0..1", lambda: mp.zeta(2)),
    ],
)
def test_digits_at_zeros_of_circular_functions_and_logarithms_are_proved(shell, integral, value):
    with mp.workdps(30):
        assert shell(f"evalf(Int({integral}), 20);") == mp.nstr(value(), 20, strip_zeros=False)
    assert not shell.notes
