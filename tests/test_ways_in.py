"""Limits from continued fractions, series, differential operators and sequences."""

import json
import math
import pickle
from fractions import Fraction

import mpmath as mp
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import zudilin_shell as zs
from zudilin_shell.errors import ZudilinError

from .helpers import Shell

pytestmark = pytest.mark.filterwarnings("ignore::zudilin_shell.ZudilinWarning")

_V12 = "ThetaRec(theta^3 - z*(2*theta+1)*(17*theta^2+17*theta+5) + z^2*(theta+1)^3, theta, z)"
_FRANEL_5 = "SumRec(binomial(n,k)^5, n, k = 0..n, N)"


def has_digits(shell, code, exact, digits=40):
    with mp.workdps(digits + 20):
        return abs(mp.mpf(shell(f"Digits := {digits}: {code}")) / exact() - 1) < mp.mpf(10) ** (1 - digits)


@pytest.mark.parametrize(
    ("call", "exact", "kind"),
    [
        ("PCF(34*n^3+51*n^2+27*n+5, -n^6, n)", lambda: 6 / mp.zeta(3), "exponential"),
        ("PCF(2*n+1, n^2, n)", lambda: 4 / mp.pi, "exponential"),
        ("PCF(2*n+2, -n^2, n)", lambda: 1 / (mp.e * mp.e1(1)), "subexponential"),
        ("PCF(2, (2*n-1)^2, n)", lambda: 1 + 4 / mp.pi, "slow"),
        ("PCF([1, 1, 2*(n+1)/3], 1, n)", lambda: mp.e - 1, "exponential"),
        ("PCF([1, 2], 1, n)", lambda: (1 + mp.sqrt(3)) / 2, "exponential"),
        ("SeriesLimit((-1)^k/(2*k+1), k = 0..infinity)", lambda: mp.pi / 4, "slow"),
        ("SeriesLimit(1/k^3, k = 1..infinity)", lambda: mp.zeta(3), "slow"),
        ("SeriesLimit(RF(1/3,k)/(k!*(k+1)), k = 0..infinity)", lambda: mp.mpf(3) / 2, "slow"),
        ("SeriesLimit(1/(k^2*binomial(2*k,k)), k = 1..infinity)", lambda: mp.pi**2 / 18, "exponential"),
        ("SeriesLimit(Pi/(k+2)!, k = -2..infinity)", lambda: mp.pi * mp.e, "exponential"),
        (f"AperyLimit({_V12})", lambda: mp.zeta(3) / 6, "exponential"),
        ("RecLimit(u(n) = u(n-1) + 1/n^2, n, N, [0], [1])", lambda: mp.zeta(2), "slow"),
    ],
)
def test_published_limits_have_a_hundred_digits_and_verify(shell, call, exact, kind):
    assert shell(f"R := {call}: R:-convergence, Verify(R)") == f"{kind}, true"
    assert has_digits(shell, "R:-value", exact, 100)


_LINEAR = st.tuples(st.integers(-4, 4), st.integers(1, 5))


@settings(max_examples=25)
@given(st.lists(_LINEAR, min_size=1, max_size=3), st.lists(_LINEAR, min_size=1, max_size=2))
def test_a_fraction_gives_its_convergents(a, b):
    limit = zs.pcf([f"{p}*n + {q}" for p, q in a], [f"{p}*n^2 + {q}" for p, q in b])
    last = len(limit.A.initial) + 20
    above, below = 1, 0
    for n in range(last, -1, -1):
        (p, q), (r, s) = a[n % len(a)], b[(n + 1) % len(b)]
        above, below = (p * n + q) * above + (r * (n + 1) ** 2 + s) * below, above
    assert limit.A.terms(last, last) + limit.B.terms(last, last) == [above, below]


@pytest.mark.parametrize(
    "term", ["1/(k+1)", "(-1)^k", "binomial(2*k,k)/4^k", "k!/1000^k", "(-1)^k*(k+1)/(k+2)", "(k+2)/(k+1)^2"]
)
def test_a_divergent_series_gets_a_verdict_and_no_number(shell, term):
    assert shell(f"R := SeriesLimit({term}, k = 0..infinity): R:-convergence, R:-value") == "none, FAIL"
    with pytest.raises(ZudilinError, match="diverges"):
        shell(f"evalf(sum({term}, k = 0..infinity))")


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        ("sum(1/(k^4*binomial(2*k,k)), k = 1..infinity)", lambda: 17 * mp.pi**4 / 3240),
        ("sum(1/(k^2+1), k = -infinity..infinity)", lambda: mp.pi * mp.coth(mp.pi)),
        ("sum(k!/doublefactorial(2*k+1), k = 0..infinity)", lambda: mp.pi / 2),
        ("hypergeom([1,1,1], [2,2], 1)", lambda: mp.zeta(2)),
        ("hypergeom([1/2,1/2,1], [3/2,3/2], -1)", lambda: mp.catalan),
        ("hypergeom([1/2,1/2,1/2], [1,1], 1)", lambda: mp.pi / mp.gamma(0.75) ** 4),
        ("sqrt(sum(6/k^2, k = 1..infinity)) - 3", lambda: mp.pi - 3),
    ],
)
def test_evalf_takes_infinite_sums(shell, formula, exact):
    assert has_digits(shell, f"evalf({formula})", exact)


@pytest.mark.parametrize("offset", [-1, 0, 1, 4])
def test_double_factorials(shell, offset):
    products = [math.prod(range(2 * k + offset, 0, -2)) for k in range(6)]
    assert shell.fractions(f"[seq(doublefactorial(2*k + ({offset})), k = 0..5)]") == products
    assert shell.fractions(f"f := factorial2(2*j + ({offset})): [seq(eval(f, j = k), k = 0..5)]") == products


def test_a_differential_operator_gives_its_power_series(shell):
    apery = [sum((math.comb(n, k) * math.comb(n + k, k)) ** 2 for k in range(n + 1)) for n in range(12)]
    assert shell.fractions(f"Terms({_V12}, 0..11)") == apery


def test_a_theta_operator_in_place_of_a_recurrence_gets_a_hint(shell):
    shell("RecLimit(theta^2 - z*(theta+1), z, theta, [0,1], [1,1]):")
    assert any("ThetaRec" in each for each in shell.notes)


@pytest.mark.parametrize(
    ("right", "exact"),
    [("3*n^2", lambda n: 3 * n * n), ("n!/2^n + 1", lambda n: Fraction(math.factorial(n), 2**n) + 1)],
)
def test_an_equation_may_have_a_right_side(shell, right, exact):
    terms = [1]
    for n in range(1, 31):
        terms.append(2 * terms[-1] + exact(n))
    assert shell.fractions(f"Terms(Recurrence(u(n) = 2*u(n-1) + {right}, n, N, [1]), 0..30)") == terms


def test_companions_find_each_constant_of_the_fifth_powers(shell):
    forms = [limit.closed_form for limit in zs.companions(zs.sum_recurrence("binomial(n,k)^5"))]
    assert sorted(sp.degree(form, sp.pi) for form in forms) == [2, 4]
    assert shell(f"map(Verify, Companions({_FRANEL_5}))") == "[true, true]"


def test_companions_do_not_name_a_constant_that_is_off_in_its_fiftieth_digit():
    near = "(n+2)^3*N^2 - (2*n+3)*(17*n^2+51*n+39)*N + (n+1)^3 + 1/10^50"
    (limit,) = zs.companions(zs.recurrence(near, [1, 5]))
    assert limit.closed_form is None


@pytest.mark.parametrize(
    ("call", "edit"),
    [
        ("PCF(2*n+1, n^2, n)", "R:-fraction := [2*n+1, n^2+1]"),
        ("PCF([1, 2], 1, n)", "R:-fraction := [[2, 1], 1]"),
        ("SeriesLimit(1/k!, k = 0..infinity)", "R:-series := sum(1/(k+1)!, k = 0..infinity)"),
        ("SeriesLimit(Pi/k!, k = 0..infinity)", "R:-factor := 2*Pi"),
    ],
)
def test_records_read_back_and_verify_sees_a_false_origin(shell, call, edit):
    shell(f'R := {call}: save R, "r.txt":')
    other = Shell()
    assert other('read "r.txt": R:-value, Verify(R)') == shell("R:-value, true")
    assert other(f"{edit}: Verify(R)") == "false"


@pytest.mark.parametrize(
    ("call", "field"), [("PCF([1, 2], n, n)", "fraction"), ("SeriesLimit(Pi/k!, k = 0..infinity)", "series")]
)
def test_every_format_shows_the_origin(call, field):
    assert field in json.dumps(json.loads(Shell("json")(call)))
    assert all(field in Shell(style)(call).lower() for style in ("plain", "rich", "latex"))


def test_the_new_limits_can_be_pickled():
    for limit in (zs.pcf("2*n+1", "n^2"), zs.series_limit("Pi/k!")):
        assert pickle.loads(pickle.dumps(limit)).value(20) == limit.value(20)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("PCF(1/(n-3), 1, n)", "pole at n = 3"),
        ("PCF(n+x, 1, n)", "they hold x"),
        ("PCF([], 1, n)", "at least one"),
        ("PCF([1$25], 1, n)", "period is too large"),
        ("SeriesLimit(1/(k-3), k = 0..infinity)", "k = 3"),
        ("doublefactorial(3*k)", "always odd or even"),
        ("evalf(hypergeom([1,1,1], [2,2], I))", "z must be 1 or -1"),
        ("SeriesLimit(x^k, k = 0..infinity)", "x"),
        ("SeriesLimit(1/k!, k = 0..5)", "infinity"),
        ("AperyLimit(SumRec(binomial(n,k)*x^k, n, k = 0..n, N))", "holds x"),
        ("AperyLimit(Recurrence((n-3)*N^2-N, n, N, [1,0,0,0,0,1]))", "does not fix A"),
    ],
)
def test_bad_input_names_its_cause(shell, call, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(call)
