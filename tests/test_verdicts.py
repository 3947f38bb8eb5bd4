"""Verdicts, values and rates against planted truths."""

from fractions import Fraction
from math import comb, factorial

import mpmath as mp
import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell.engine.evidence import Evidence
from zudilin_shell.engine.limits.cone_verdict import InCone
from zudilin_shell.engine.limits.verdicts import ConstantRatio

from .helpers import APERY, Shell
from .published import assert_rounds_to
from .random_limits import disagreement, random_call

_SHAPES = [(3, 0), (3, 1), (3, 2), (2, 0), (1, 0)]
"""(base, power) stands for base^n * n^power."""
_GAUGES = {"1": lambda n: 1, "(n+{0}+1)": factorial, "(4*(n+{0})+2)/(n+{0}+1)": lambda n: comb(2 * n, n)}


@st.composite
def planted(draw):
    """B and an error, each as {shape: its weight in each residue class}, and the multiple of B that A holds."""
    period, shapes = draw(st.integers(2, 6)), draw(st.lists(st.sampled_from(_SHAPES), min_size=2, max_size=3))
    weight = st.sampled_from([0, 1, 1, -1, 2, Fraction(1, 10**20)])
    periodic = st.lists(weight, min_size=period, max_size=period) | weight.map(lambda x: [x] * period)
    b = {shape: draw(periodic) for shape in shapes}
    error = {shape: draw(periodic) for shape in shapes if shape < max(shapes) or draw(st.integers(0, 4)) == 0}
    return period, b, error, draw(st.sampled_from([Fraction(7, 3), Fraction(-2, 7)]))


def truth(period, b, error, multiple):
    limits, rates = set(), []
    for rho in range(period):
        main = max((shape for shape in b if b[shape][rho]), default=None)
        if main is None or any(shape > main and error[shape][rho] for shape in error):
            return "none", None, None
        extra = Fraction(error[main][rho]) / b[main][rho] if main in error else 0
        rest = [shape for shape in b if (error[shape][rho] if shape in error else 0) != extra * b[shape][rho]]
        limits.add(multiple + extra)
        rates += [Fraction(main[0], max(rest)[0])] if rest else []
    if len(limits) > 1:
        return "none", None, None
    rate = min(rates, default=None)
    return "slow" if rate == 1 else "exponential", limits.pop(), rate


def call_for(period, b, error, multiple, gauge):
    operator = fmpq_poly([1])
    for base in {base for base, _ in b}:
        repeats = 1 + max(power for other, power in b if other == base)
        operator *= fmpq_poly([-(base**period), *[0] * (period - 1), 1]) ** repeats
    order = operator.degree()

    def terms(*parts):
        values = (
            sum(x * weights[n % period] * base**n * n**power for x, part in parts for (base, power), weights in part)
            for n in range(order)
        )
        return f"[{', '.join(str(value * _GAUGES[gauge](n)) for n, value in enumerate(values))}]"

    steps = [gauge.format(j) for j in range(order)]
    text = " + ".join(f"{'*'.join([f'({c})', *steps[i:]])}*N^{i}" for i, c in enumerate(operator) if c)
    return f"RecLimit({text}, n, N, {terms((multiple, b.items()), (1, error.items()))}, {terms((1, b.items()))})"


@settings(max_examples=settings.default.max_examples * 3 // 5)
@given(planted(), st.sampled_from(list(_GAUGES)))
def test_planted_solutions_with_roots_of_equal_size(case, gauge):
    shell, (verdict, limit, rate) = Shell(), truth(*case)
    shell(f"R := {call_for(*case, gauge if case[0] < 4 else '1')}:")
    assert shell("R:-convergence") == verdict
    assert shell("R:-value") == ("FAIL" if limit is None else shell(f"evalf({limit})"))
    if verdict == "exponential":
        assert shell("R:-rate") == "infinity" if rate is None else Fraction(shell("R:-rate")) == rate


@pytest.mark.parametrize("seed", range(40))
def test_random_limits_agree_with_iteration(seed):
    assert disagreement(random_call(seed))[1] is None


def planted_call(operator, order, a, b):
    return f"RecLimit({operator}, n, N, [seq({a}, m = 0..{order - 1})], [seq({b}, m = 0..{order - 1})])"


_HARMONIC = "(n+2)*N^2-(2*n+3)*N+(n+1)"
_GAUSSIAN = "Re((3+4*I)^m)"


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("AperyLimit((-1)^k*binomial(n,k)^2, n, k = 1..n, 2)", "none, FAIL, FAIL"),
        (planted_call("(N^2-9)*(N-1)", 3, "3^m+(-3)^m+2", "3^m+(-3)^m+1"), "none, FAIL, FAIL"),
        (planted_call("(N^2-16)*(N-2)*(N-1)", 4, "4^m+(-4)^m+2^m+1", "4^m+(-4)^m+2^m"), "exponential, 1.0000, 2.0000"),
        (planted_call("(N-1)^4", 4, "m^3", "(m-40)*(m-100)*(m-160)"), "slow, 1.0000, FAIL"),
        (planted_call("(N-3)*(N-2)*(N-1)", 3, "3^m+1+2^m/10^300", "3^m"), "exponential, 1.0000, 1.5000"),
        (planted_call("(N-1)^2", 2, "1+3*m", "10^40+m"), "slow, 3.0000, FAIL"),
        (planted_call(_HARMONIC, 2, "1+3*harmonic(m)", "2+harmonic(m)"), "slow, 3.0000, FAIL"),
        (planted_call("(N-5)*(N^2-6*N+25)*(N-1)", 4, f"3*5^m+{_GAUSSIAN}+1", f"3*5^m+{_GAUSSIAN}"),
         "exponential, 1.0000, 5.0000"),
        (planted_call("(N-5)*(N^2-6*N+25)", 3, "5^m", f"3*5^m+{_GAUSSIAN}"), "none, FAIL, FAIL"),
        (planted_call("(N^2-6*N+25)^2", 4, f"m*{_GAUSSIAN}+Im((3+4*I)^m)", f"m*{_GAUSSIAN}"), "undecided, FAIL, FAIL"),
        ("RecLimit((N-10^14)*(N-10^14-1), n, N, [0,1], [1,10^14+1])", "exponential, 1.0000, 1.0000"),
        ("RecLimit(N-(n-200000), n, N, [1], [3])", "none, FAIL, FAIL"),
        ("RecLimit(N-1, n, N, [0], [1], rhs = SumRec((-1)^k/(2*k+1), n, k = n..n, N))", "slow, 0.78540, FAIL"),
        ("AperyLimit(binomial(2*k,n)*(-2)^k/(2*k+1), n, k, 2)", "slow, 0.96091, FAIL"),
    ],
)  # fmt: skip
def test_hard_cases(shell, call, expected):
    assert shell(f"Digits := 5: R := {call}: R:-convergence, R:-value, R:-rate;") == expected


def test_a_slow_limit_beside_solutions_without_a_period(shell):
    operator = (
        "2*N^4*(n+104)*(n^2+104*n+6971)+N^3*(-5*n^3-838*n^2-67725*n-2189104)+3*N^2*(2*n+105)*(n^2+105*n+6972)"
        "+N*(-5*n^3-737*n^2-57120*n-1471196)+2*(n+1)*(n^2+106*n+7076)"
    )
    call = planted_call(operator, 4, "1/7+1/binomial(m+100,100)", "1")
    assert shell(f"R := {call}: R:-convergence, R:-closed_form;") == "slow, 1/7"


def test_a_late_merge_makes_the_rate_infinite(shell):
    assert shell("RecLimit((n+1)*N^2-6*(n+1)*N+n-200000, n, N, [0,1], [1,1]):-rate") == "infinity"


def test_a_rate_that_cannot_be_followed_is_not_guessed(shell):
    shell("R := RecLimit((n+1)*(N^3-100*N^2+N) + (n-10^7)/10^7, n, N, [0,0,1], [1,100,10000]):")
    assert shell("R:-convergence, R:-rate") == "exponential, FAIL"
    assert "the rate is undecided" in shell.notes[0]


@pytest.mark.parametrize(
    ("operator", "a", "b", "exact"),
    [
        (APERY, "[0,6]", "[1,5]", lambda: arb(3).zeta()),
        ("N^2-N-1", "[1,1]", "[1,2]", lambda: (arb(5).sqrt() - 1) / 2),
        ("(N-10)*(N-9)*(N+8)", "[1,0,0]", "[1,10,100]", lambda: arb(-4)),
        ("(N-3)*(N-2)^2", "[1,0,0]", "[1,3,9]", lambda: arb(4)),
        ("N^2-(4*n+6)*N-1", "[1,3]", "[1,1]", arb.const_e),
        ("(n+2)*N^2-3*(2*n+3)*N+(n+1)", "[0,2]", "[1,3]", lambda: arb(2).log()),
    ],
)
def test_every_enclosure_of_the_cone_holds_the_limit(shell, operator, a, b, exact):
    verdict = shell.value(f"RecLimit({operator}, n, N, {a}, {b})").result.ratio.verdict
    assert isinstance(verdict, InCone)
    points = range(verdict.entry, verdict.entry + 40)
    with ctx.workprec(4000):
        balls = list(map(verdict.cone.enclose, verdict.orbit.states_at(points), points))
        assert all(ball.is_finite() and ball.contains(exact()) for ball in balls)
        assert all(verdict.enclose(bits).contains(exact()) for bits in (1, 10, 100, 1000))


@pytest.mark.parametrize("a", ["[1,0,0,0]", "[0,5,-7,1]", "[0,0,0,1]"])
def test_close_small_roots_neither_delay_the_cone_nor_spoil_it(shell, a):
    operator = "(n+1)*(N-6)*(N-1)*(N-999/1000)*(N-998/1000) + N^2 - 3"
    ratio = shell.value(f"RecLimit({operator}, n, N, {a}, [1,6,36,216])").result.ratio
    verdict = ratio.verdict
    assert isinstance(verdict, InCone) and verdict.entry <= 64
    points = range(verdict.entry, verdict.entry + 40)
    with ctx.workprec(4000):
        balls = list(map(verdict.cone.enclose, verdict.orbit.states_at(points), points))
        assert all(ball.is_finite() and ball.contains(arb(ratio.ratio(600))) for ball in balls)


@pytest.mark.parametrize(
    ("call", "exact"),
    [
        ("RecLimit((n+2)*N^2-N-(n+1), n, N, [0,1], [1,1])", lambda: arb(2).log()),
        ("RecLimit((n+2)^3*(N^2-N)-(n+1)^3*(N-1), n, N, [0,1], [1,1])", lambda: arb(3).zeta()),
        ("AperyLimit(binomial(n,k)^2*k!, n, k, 1)", arb.const_euler),
        ("AperyLimit(binomial(n+k,k)^2, n, k, 1)", lambda: arb(4).log()),
        (planted_call("(N^2-16)*(N-2)*(N-1)", 4, "(4^m+(-4)^m+2^m)/3+1", "4^m+(-4)^m+2^m"), lambda: arb(1) / 3),
    ],
)
def test_every_enclosure_by_formal_solutions_holds_the_limit(shell, call, exact):
    verdict = shell.value(call).result.ratio.verdict
    for bits in (10, 100, 200, 400):
        ball = verdict.enclose(bits)
        with ctx.workprec(10_000):
            assert ball.contains(exact()) and ball.rad() < arb(2) ** (1 - bits)


def test_digits_near_a_tie(shell):
    call = "Digits := 2: RecLimit((N-2)*(N-1), n, N, [9/8+({0}), 5/4+2*({0})], [1,2]):-value;"
    assert [shell(call.format(offset)) for offset in ("-10^(-80)", "10^(-80)")] == ["0.12", "0.13"]
    assert shell("evalf(1/8-exp(-80), 2), evalf(exp(-800)-1/8, 2), evalf(1/8+exp(-80), 2);") == "0.12, -0.12, 0.13"
    assert not shell.notes
    assert shell(call.format(0)) == "0.13" and "cannot be told from a tie" in shell.notes[0]


_VERY_SMALL = "RecLimit((n+2)^100*(N^2-N)-10^300*(N-1), n, N, [1,1], [1,1+10^300])"


def test_a_very_small_limit_is_found(shell):
    value = shell(f"{_VERY_SMALL}:-value")
    with mp.workdps(50):
        total = 1 + mp.fsum(mp.mpf(10) ** (300 * m) / mp.factorial(m) ** 100 for m in range(1, 2000))
        assert abs(mp.mpf(value) * total - 1) < 1e-29


def test_a_zero_is_proved_or_else_says_that_it_is_not(shell):
    assert shell("R := RecLimit((N-2)*(N-1), n, N, [1,1], [1,2]): R:-value;") == "0." and not shell.notes
    assert shell.value("R").evidence("value") is Evidence.PROVED
    shell("R := RecLimit((N-1)^2, n, N, [1,1], [1,2]):")
    assert shell("R:-value") == "0." and "shown as 0, which is not proved" in shell.notes[0]
    assert shell.value("R").evidence("value") is Evidence.NUMERICAL


def test_the_label_drops_where_a_proved_limit_cannot_be_told_from_zero(shell, monkeypatch):
    monkeypatch.setattr(InCone, "depth", lambda self: 0)
    record = shell.value(f"R := {_VERY_SMALL}:")
    assert shell("R:-value") == "0." and "not proved" in shell.notes[0]
    assert (record.evidence("convergence"), record.evidence("value")) == (Evidence.PROVED, Evidence.NUMERICAL)


@pytest.mark.parametrize("formula", ["ln(1+exp(-10^6))", "ln(6)-ln(2)-ln(3)", "1+I*ln(1+exp(-10^6))"])
def test_evalf_says_when_it_takes_a_number_for_zero(shell, formula):
    shell(f"evalf({formula});")
    assert "is shown as 0, which is not proved" in shell.notes[0]


def test_a_slow_limit_has_all_its_digits(shell):
    call = "RecLimit((2*n+4)*(2*n+5)*(N^2-N)-(2*n+3)^2*(N-1), n, N, [1,7/6], [1,1])"
    assert_rounds_to(shell(f"Digits := 100: {call}:-value;"), lambda: mp.pi / 2, 100)


@pytest.mark.parametrize(
    "call",
    [
        "AperyLimit((-1)^k*binomial(n,k)^2, n, k = 1..n, 2)",
        planted_call("(N^2-9)*(N-1)", 3, "3^m+(-3)^m+2", "3^m+(-3)^m+1"),
        planted_call("N^7-1", 7, "`if`(m = 5, 2, 1)", "1"),
        planted_call("N^2-1", 2, "m", "m"),
    ],
)
def test_verify_sees_through_a_false_verdict(shell, monkeypatch, call):
    """The verdict is made to claim A/B at n = 400, which holds in one residue class."""

    def false_verdict(A, B, guard):
        n = next(n for n in (400, 401) if B.term(n))
        return ConstantRatio("exponential", Evidence.PROVED, "", fmpq(A.term(n) / B.term(n)), 0)

    monkeypatch.setattr("zudilin_shell.engine.limits.ratio_limits.decide_convergence", false_verdict)
    assert shell(f"Verify({call});") == "false"
    assert "near n = " in shell.notes[-1]


@pytest.mark.parametrize("b", ["[10000,10001]", "[1,2]"])
def test_verify_waits_for_a_late_limit(shell, b):
    assert shell(f"Verify(RecLimit((N-1)^2, n, N, [1,4], {b}));") == "true" and not shell.notes


def test_verify_says_when_iteration_cannot_reach(shell):
    assert shell("Verify(RecLimit((N-1)^2, n, N, [1,4], [10^30,10^30+1]));") == "true"
    assert "too late to be checked by iteration" in shell.notes[0]


def test_asy_with_a_root_that_the_sequence_lacks(shell):
    shell("S := Asy(SumRec(binomial(3*n,k)*binomial(2*n-k-1,n-k), n, k = 0..n, N)):")
    assert_rounds_to(shell("S:-constant"), lambda: 1 / mp.sqrt(2 * mp.pi), 30)
    assert shell("Asy(Recurrence((N^2-4)*(N-2), n, N, [1, 1, 8])):-constant") == "0.5" + "0" * 29
    assert shell("Asy(Recurrence(N^2-4, n, N, [1, 2+10^(-50)])):-constant") == "FAIL"
