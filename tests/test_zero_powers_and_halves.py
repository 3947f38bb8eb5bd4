"""0^e and factorials of fractions of an index in Rec and Prove, and the places that errors name."""

import re
from fractions import Fraction
from math import comb

import mpmath as mp
import pytest

from zudilin_shell.errors import ZudilinError

from .helpers import Shell


def total(term):
    return lambda n: sum(term(n, k) for k in range(n + 1))


@pytest.mark.parametrize(
    ("formula", "term"),
    [
        ("(2-0^n)^2*3^n", lambda n: (2 - 0**n) ** 2 * 3**n),
        ("2^(n-1+0^n)/(n+0^n)", lambda n: Fraction(2 ** (n - 1 + 0**n), n + 0**n)),
        ("Sum(0^(n-k)*2^k+0^k*n, k=0..n)", total(lambda n, k: 0 ** (n - k) * 2**k + 0**k * n)),
        ("Sum(0^abs(n-2*k)*binomial(n,k), k=0..n)", total(lambda n, k: 0 ** abs(n - 2 * k) * comb(n, k))),
        ("Sum(0^(k*(n-k))*2^k, k=0..n)", total(lambda n, k: 0 ** (k * (n - k)) * 2**k)),
        ("Sum(binomial(n,k)/(k+0^k), k=0..n)", total(lambda n, k: Fraction(comb(n, k), k + 0**k))),
        ("Sum(2^k/(n-k+0^(n-k)), k=0..n)", total(lambda n, k: Fraction(2**k, n - k + 0 ** (n - k)))),
        (
            "Sum(k*binomial(2*n-k,n)/(2*n-k+0^(n+k)), k=0..n)",
            total(lambda n, k: Fraction(k * comb(2 * n - k, n), 2 * n - k + 0 ** (n + k))),
        ),
    ],
)
def test_powers_of_zero_are_proved(formula, term):
    shell = Shell()
    assert shell.fractions(f"Terms(Rec({formula}, n), 0..20)") == [term(n) for n in range(21)]
    assert not shell.notes


@pytest.mark.parametrize("formula", ["0^(n-1)", "0^(40-n)", "Sum(0^(n-k)*binomial(n,k), k=0..n+1)", "0^((20-n)^3)"])
def test_a_negative_power_of_zero_is_a_pole(formula):
    with pytest.raises(ZudilinError, match="pole|division by zero"):
        Shell()(f"Rec({formula}, n);")


@pytest.mark.parametrize(
    ("formula", "term"),
    [
        ("GAMMA(n/2+1)", lambda n: mp.gamma(n / 2 + 1)),
        ("binomial(n,n/2)", lambda n: mp.binomial(n, n / 2)),
        ("(2*n/3)!/(n/3)!", lambda n: mp.factorial(2 * n / 3) / mp.factorial(n / 3)),
        ("1/(3-n/2)!", lambda n: mp.rgamma(4 - n / 2)),
        ("Sum(binomial(n,k)*(k/2)!, k=1..n)", lambda n: total(lambda n, k: comb(n, k) * mp.gamma(k / 2 + 1))(n) - 1),
    ],
)
def test_fractions_of_n_under_factorials(formula, term):
    shell = Shell()
    values = shell(f"op(evalf(Terms(Rec({formula}, n), 14..17)));").split(", ")
    assert [float(x) for x in values] == pytest.approx([float(term(n)) for n in range(14, 18)], rel=1e-11)
    assert not shell.notes


@pytest.mark.parametrize(
    ("identity", "verdict"),
    [
        ("(n/2)!*((n-1)/2)! = sqrt(Pi)*n!/2^n", "true"),
        ("(4*n/3)!/(n/3)!/n! = binomial(4*n/3,n)", "true"),
        ("(9*n)!*(n/2)!/((9*n/2)!*(3*n)!*(2*n)!) = (9*n)!/(binomial(9*n/2,4*n)*(4*n)!*(3*n)!*(2*n)!)", "true"),
        ("(n/2)! = floor(n/2)!", "false"),
        ("2*binomial(2*n-1,n) = binomial(2*n,n)+0^n", "true"),
        ("2^n+0^((n-30)^2) = 2^n", "false"),
    ],
)
def test_prove(identity, verdict):
    assert Shell()(f"Prove({identity}, n);") == verdict


def test_a_pole_in_a_residue_class_is_named_by_its_own_index():
    shell = Shell()
    with pytest.raises(ZudilinError, match="the term for n = 1 fails"):
        shell("Rec(2^(n/2)/(n-1), n);")
    assert not shell.notes


@pytest.mark.parametrize("call", ["Rec(Sum(1/(m+j), j=0..m), m);", "SumRec(1/(m+j), m, j=0..m, N);"])
def test_a_pole_is_named_in_the_users_letters(call):
    with pytest.raises(ZudilinError, match=re.escape("at m = 0, j = 0")):
        Shell()(call)


def test_a_lone_reciprocal_factorial_vanishes():
    assert Shell()("subs(n=0, 1/(n-1)!), eval(1/n!^2, n=-2);") == "0, 0"
