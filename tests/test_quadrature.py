"""evalf of integrals, and of the sums that Rec leaves inert."""

import mpmath as mp
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Rational, cos, exp, log, oo, pi, sin, sqrt

from zudilin_shell.errors import ZudilinError
from zudilin_shell.notes import notes_to
from zudilin_shell.symbolic.expressions.atoms import Binomial, Rising
from zudilin_shell.symbolic.expressions.inert import InertIntegral, InertSum
from zudilin_shell.symbolic.values import infinite_sums

x, k = sp.symbols("x k")
THIRD = Rational(1, 3)


def integral(f, low=0, high=1):
    return InertIntegral(f, (x, low, high))


def evalf(expression, digits=40):
    notes = []
    with notes_to(notes.append):
        return str(infinite_sums.evalf(sp.S.One * expression, digits)), notes


@pytest.mark.parametrize(
    ("inert", "value"),
    [
        (integral(1 / (1 + x)), log(2)),
        (integral(x**THIRD / (1 - x) ** THIRD), 2 * pi / sqrt(27)),
        (pi * integral(x ** Rational(-9, 10)), 10 * pi),
        (integral(exp(-1 / x) / x**3), 2 / sp.E),
        (integral(exp(-(x**2)), -oo, oo), sqrt(pi)),
        (integral(exp(-((x - 1000) ** 2)), -oo, oo), sqrt(pi)),
        (integral((2 + x) ** Rational(-101, 100), 0, oo), 100 / 2 ** Rational(1, 100)),
        (integral(1 / (1 + x**2), oo, 0), -pi / 2),
        (integral(x**200 * exp(x), -oo, 0), sp.factorial(200)),
        (I * integral(5 / (25 - x**2), -1 - 2 * I, -1 + 2 * I), -pi / 4),
        (integral(1 / x, 1, I), I * pi / 2),
        (integral(exp(x), 0, 1 + I), exp(1 + I) - 1),
        (integral(sqrt(x), -1, 4), Rational(16, 3) + 2 * I / 3),
        (integral(sqrt(x), -1 - I, -1 + 2 * I), (sqrt(-1 + 2 * I) ** 3 - sqrt(-1 - I) ** 3 + 2 * I) * 2 / 3),
        (integral(log(x) / (1 + x)), -(pi**2) / 12),
        (integral(abs(x - THIRD) ** Rational(-1, 2)), 2 * sqrt(THIRD) + 2 * sqrt(2 * THIRD)),
        (integral(sqrt(2 - x**2), 0, sqrt(2)), pi / 2),
        (integral((x**4 - 4) / (x**2 - 2), 0, 2), Rational(20, 3)),
        (integral(1 / (x**2 + Rational(1, 10**40)), -1, 1), 2 * 10**20 * sp.atan(10**20)),
        (integral(cos(2 * x) * exp(-x), 0, oo) / 3, Rational(1, 15)),
        (InertSum(1 / k, (k, 1, 3)) * sp.Product(integral(x**k), (k, 1, 2)), Rational(11, 36)),
        (InertSum(Binomial(k, 2) / sp.factorial(k - 3), (k, 0, oo)), 13 * sp.E / 2),
    ],
)  # fmt: skip
def test_digits_are_those_of_the_known_value(inert, value):
    text, notes = evalf(inert, 25)
    assert text == evalf(value, 25)[0]
    assert [note for note in notes if "shown as 0" not in note] == []


def test_many_digits_and_heavy_cancellation():
    gompertz = integral(exp(-x) / (1 + x), 0, oo)
    with mp.workdps(330):
        value = mp.e * mp.e1(1)
        assert evalf(gompertz, 300) == (mp.nstr(value, 300, strip_zeros=False), [])
        whole = int(value * 10**200)
        assert evalf(10**200 * gompertz - whole, 20)[0] == mp.nstr(value * 10**200 - whole, 20, strip_zeros=False)


@pytest.mark.parametrize(
    ("inert", "value"),
    [
        (integral(x / (exp(x) - 1), 0, oo), pi**2 / 6),
        (integral(log(exp(x) - 1) * exp(-x), 0, log(2)), -log(2)),
        (InertSum(Rising(k - 3, 3) / Rising(k - 3, 5), (k, 4, oo)) / 3, Rational(1, 12)),
        (InertSum(Binomial(Rational(1, 2), k), (k, 0, oo)), sqrt(2)),
    ],
)
def test_digits_that_no_bound_backs_are_right_and_say_so(inert, value):
    text, notes = evalf(inert)
    assert text == evalf(value)[0]
    assert all("checked numerically" in note for note in notes) and (notes or not inert.has(sp.Integral))


@pytest.mark.parametrize(
    ("inert", "message"),
    [
        (integral(1 / (2 * x - 1)), "x = 1/2.*pole"),
        (integral(1 / (x**2 + 1), 0, 2 * I), "x = I.*pole"),
        (integral(1 + Rational(1, 10**90) / (x**2 - 2), 0, 2), "pole.*x = 1.41421"),
        (integral(sp.tan(x), 0, 2), "x = Pi/2.*pole"),
        (integral(sp.tan(x**2), 0, 2), "pole.*x = 1.25331"),
        (integral(1 / (x**2 - 2 * 10**20), 0, oo), "pole"),
        (integral(x ** Rational(-4, 3)), "diverges at x = 0"),
        (integral(x / (1 + x**2), -oo, oo), "diverges at x = -infinity"),
        (integral(exp(1 / (1 - x))), "diverges at x = 1"),
        (integral(1 / (x * log(x)), 2, oo), "x = infinity it diverges"),
        (integral(sin(x), 0, oo), "x = infinity it diverges"),
    ],
)
def test_a_pole_or_divergence_is_an_error(inert, message):
    with pytest.raises(ZudilinError, match=message):
        evalf(inert)


def test_a_multiple_integral_stays():
    double = InertIntegral(1 / (2 + x * k), (x, 0, 1), (k, 0, 1))
    text, notes = evalf(double)
    assert text == str(double) and "no multiple integrals" in notes[0]


_EXPONENTS = st.fractions(-0.875, 6, max_denominator=8).map(Rational)


@settings(max_examples=12)
@given(_EXPONENTS, _EXPONENTS, _EXPONENTS, st.integers(1, 9))
def test_eulers_and_tricomis_integrals(a, b, c, z):
    with mp.workdps(50):
        p, q, r = (mp.mpf(e.p) / e.q for e in (a, b, c))
        euler = mp.beta(p + 1, q + 1) * mp.hyp2f1(-r, p + 1, p + q + 2, -z)
        tricomi = mp.gamma(p + 1) * mp.hyperu(p + 1, p + 2 - q, z)
        for inert, value in (
            (integral(x**a * (1 - x) ** b * (1 + z * x) ** c), euler),
            (integral(x**a * exp(-z * x) / (1 + x) ** b, 0, oo), tricomi),
        ):
            assert abs(mp.mpf(evalf(pi * inert, 30)[0]) / (mp.pi * value) - 1) < 1e-29
