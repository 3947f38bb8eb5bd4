"""Values and verdicts that come from the theorems on peaks, against the terms themselves."""

import random
from dataclasses import replace
from fractions import Fraction
from math import prod

import pytest
import sympy as sp
from flint import arb, ctx, fmpq, fmpq_poly

from zudilin_shell import ZudilinError, apery_limit
from zudilin_shell.engine.algebra.dense_ratios import DenseRatio
from zudilin_shell.engine.constants.named_constants import ONE, ConstantSum
from zudilin_shell.engine.limits import convergence
from zudilin_shell.engine.limits.measured_rates import measured_rate
from zudilin_shell.engine.limits.theorem_verdict import by_theorem
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.engine.transform.definition import TransformedSum
from zudilin_shell.engine.transform.end_peaks import end_peak
from zudilin_shell.engine.transform.far_sums import far_transform
from zudilin_shell.engine.transform.hypotheses import check_hypotheses
from zudilin_shell.engine.transform.proved_limits import StatedTransform
from zudilin_shell.engine.transform.shifted_series import ShiftedSeries

from . import oracle
from .helpers import Shell
from .test_gamma_theorem import limit_of, read


def found_for(summand, limits, r):
    summand, span = read(summand, limits)
    return end_peak(summand, span, check_hypotheses(summand, span), r)


def error_at(n, summand, limits, r, limit):
    series = far_transform(*read(summand, limits), n, r)
    with ctx.workprec(128):
        return float(arb(series[r] / series[0]) - limit)


@pytest.mark.parametrize("seed", range(12))
def test_far_sums_are_those_of_the_definition(seed):
    chance, line = random.Random(seed), oracle.Line
    pairs = [((1, 0), (0, 1)), ((1, 1), (0, 2)), ((0, 2), (1, 0)), ((2, -2), (1, -1)), ((1, 0), (0, 2))]
    factors = [oracle.Factor("binomial", line(*a, 0), line(*b, 0), 1) for a, b in chance.choices(pairs, k=3)]
    factors += [oracle.Factor("line", line(0, 2, 1), None, -1), oracle.Factor("line", line(0, 1, -3), None, 1)]
    summand, n = oracle.Summand(tuple(factors), Fraction(chance.choice([1, -1, 3]), 2)), chance.randint(9, 19)
    expected = [sum(summand.transformed(n, k, r) for k in range(n + 1)) for r in range(4)]
    assert far_transform(*read(str(summand)), n, 3) == [fmpq(x.numerator, x.denominator) for x in expected]


@pytest.mark.parametrize(
    ("summand", "limits"),
    [
        ("RF(1/2-n,k)*RF(1/3,k)/k!^2", "0..2*n"),
        ("binomial(k,n)+binomial(n,k)/(n+k+1)", "-n..n"),
        ("k!/(k-n)!", "0..n"),
    ],
)
def test_far_sums_with_fractions_and_negative_lengths(summand, limits):
    summand, span = read(summand, limits)
    assert far_transform(summand, span, 21, 2) == [TransformedSum(summand, span, r)(21) for r in range(3)]


@pytest.mark.parametrize(
    ("summand", "limits", "r"),
    [
        ("binomial(n+k,k)^2", "0..n", 2),
        ("binomial(2*n,k)*binomial(n+k,k)*(-1)^k/(2*k+1)", "0..n/2", 3),
        ("binomial(2*n-2*k,n-k)^2/(2*k+1)", "0..n", 3),
        ("binomial(2*k,k)*binomial(2*n-2*k,n-k)*(-3)^k", "0..n", 2),
        ("RF(1/2,k)*binomial(2*n-k,n)*(k-1)/k!/2^k", "2..n", 2),
    ],
)
def test_the_error_at_an_end_falls_like_one_over_n(summand, limits, r):
    found = found_for(summand, limits, r)
    near, far = (n * error_at(n, summand, limits, r, found.ball(128)) for n in (400, 800))
    assert found.is_slow() and near == pytest.approx(far, rel=0.05)


@pytest.mark.parametrize(
    ("summand", "limits", "r"),
    [
        ("binomial(n,k)*2^k", "0..n/2", 1),
        ("binomial(3*n-k,n)*(n+k+1)/(k+2)", "1..n", 2),
        ("binomial(2*k,k)*binomial(2*n-2*k,n-k)*(-3)^k/(n+k+1)", "0..n", 2),
    ],
)
def test_the_term_in_one_over_n_is_that_of_the_sums(summand, limits, r):
    found = found_for(summand, limits, r)
    near, far = (n * error_at(n, summand, limits, r, found.ball(128)) for n in (500, 1000))
    assert float(found.first_correction(0)) == pytest.approx(2 * far - near, rel=0.002)


def test_slow_is_not_claimed_where_the_term_in_one_over_n_cancels():
    """Those of the binomial and of the linear factor do."""
    assert found_for("binomial(n+k,k)", "0..n", 1).is_slow()
    summand = "binomial(n+k,k)/(3*n+k+1)"
    found = found_for(summand, "0..n", 1)
    near, far = (error_at(n, summand, "0..n", 1, found.ball(128)) for n in (200, 400))
    assert not found.is_slow() and near / far == pytest.approx(4, rel=0.1)


@pytest.mark.parametrize(
    ("summand", "limits"),
    [
        ("binomial(n,k)*(-1)^k", "0..n/2"),  # |q| = 1
        ("binomial(n,k)*9^k", "0..2*n"),  # The end lies outside the support.
        ("binomial(2*k,k)*binomial(2*n-2*k,n-k)*(-1)^k", "0..n"),  # There is no peak.
        ("binomial(n+k,k)*binomial(2*n-k,n)*(k-n/2)^2/binomial(n,k)", "0..n"),  # Both ends are peaks.
        ("binomial(n+k,k)*(n-k-1)", "0..n"),  # The leading term of B cancels.
        ("binomial(2*n,k)/(n-2*k+1)", "0..n/2"),  # The even and the odd n have different limits.
    ],
)
def test_nothing_is_claimed_outside_the_hypotheses(summand, limits):
    assert found_for(summand, limits, 2) is None


def test_the_tail_bound_holds_at_a_low_precision():
    v, one = fmpq_poly([0, 1]), fmpq_poly([1])
    series = ShiftedSeries(DenseRatio.of(1), DenseRatio.of(fmpq(15, 16)), DenseRatio(one, v + 1), 1)
    with ctx.workprec(100):
        assert series.total(2, 4)[0].contains(arb(16).log() * 16 / 15)


def test_a_record_from_an_end_is_proved_without_its_recurrences():
    limit = apery_limit("binomial(n+k,k)^2", 1)
    assert (limit.convergence, limit.closed_form) == ("slow", 2 * sp.log(2))
    assert str(limit.value(1000))[:990] == str(sp.N(2 * sp.log(2), 1000))[:990]
    assert {limit.evidence(name) for name in ("convergence", "value", "closed_form")} == {"proved"}
    assert "verdict" not in vars(limit.ratio) and limit.ratio.verdict.enclose(64).overlaps(arb(4).log())


def test_half_a_bell_is_slow_by_proof_only_with_its_leading_error():
    first, second = (limit_of("binomial(n,k)^2", "0..n/2", r) for r in (1, 2))
    assert (first.convergence, first.evidence("convergence")) == ("slow", "proved")
    near, far = (error_at(n, "binomial(n,k)^2", "0..n/2", 1, 0) for n in (200, 800))
    assert near / far == pytest.approx(2, rel=0.1)
    assert (second.evidence("convergence"), second.evidence("value")) == ("checked numerically", "proved")


@pytest.mark.parametrize("summand", ["binomial(n,k)^3", "binomial(n,k)^2*binomial(n+k,k)*2^k"])
def test_a_theorem_that_the_cone_contradicts_is_an_error(summand):
    ratio = apery_limit(summand, 3 if "2^k" in summand else 2).ratio
    wrong = ConstantSum.of([(ONE, fmpq(int(float(ratio.theorem.enclose(64)) * 10**6), 10**6))])
    with pytest.raises(ZudilinError, match="contradicts a theorem"):
        by_theorem(replace(ratio.theorem, enclose=wrong.ball, form=wrong), lambda: ratio.verdict, ratio._measured_rate)


@pytest.mark.parametrize(
    ("summand", "r", "high"),
    [
        ("binomial(n,k)^2*2^k", 2, "n"),
        ("binomial(n,k)^5", 4, "n"),
        ("binomial(n,k)*binomial(n+k,2*k)/(k+1)", 2, "n"),
        ("binomial(n,k)*binomial(2*n-k,n)", 1, "floor(n/2)"),
    ],
)
def test_a_measured_rate_is_the_one_that_the_recurrences_give(summand, r, high):
    ratio = apery_limit(summand, r, high=high).ratio
    measured = ratio.rate.ball(100)
    assert "verdict" not in vars(ratio) and ratio.rate.evidence.value == "derived and checked numerically"
    assert measured.overlaps(ratio.verdict.rate().ball(100)) and measured.rel_accuracy_bits() > 90


def test_a_rate_that_the_recurrence_proves_is_not_merely_measured():
    assert apery_limit("binomial(2*n,k)*binomial(2*n-2*k,n-k)/(k+1)", 4).evidence("rate") == "proved"


@pytest.mark.parametrize(
    ("error", "rate"),
    [
        (lambda m: 3**m + 2**m, fmpq(5, 3)),
        (lambda m: 3**m * m**9, fmpq(5, 3)),
        (lambda m: 2**m, None),  # The second root is absent.
        (lambda m: 2**m * m**30, None),
        (lambda m: 2**m + fmpq(3**m, 2**400), None),  # It takes over between the two n.
        (lambda m: fmpq(5**m, 2**300), None),  # The limit is wrong.
        (lambda _: 0, None),
    ],
)
def test_a_rate_is_measured_only_where_the_error_follows_the_next_root(error, rate):
    _, shift = index_and_shift()
    operator = (shift - 5) * (shift - 3) * (shift - 2)
    found = measured_rate(
        operator, lambda _: arb(5), lambda _: arb(7), lambda m: (fmpq(7 * 5**m) + error(m), fmpq(5**m)), 1000
    )
    with ctx.workprec(200):
        assert found is None if rate is None else found.ball(64).contains(arb(rate))


def test_a_class_in_which_a_outgrows_b_needs_no_recurrence_for_a():
    limit = apery_limit("(-1)^k*binomial(n+1,k+1)^2", 4)
    assert (limit.convergence, limit.evidence("convergence")) == ("none", "checked numerically")
    assert "0 modulo 2" in limit.ratio.verdict.reason
    assert limit.ratio.ratio(400) > 2 * limit.ratio.ratio(100) > 0


@pytest.mark.parametrize(("bases", "kind"), [((5,), "none"), ((3,), "undecided"), ((5, -5), "undecided")])
def test_only_an_error_that_outgrows_b_in_its_small_class_denies_a_limit(bases, kind, monkeypatch):
    """B is 4^n for odd n. The last two have the limit 0, which is out of reach without A's classes."""
    _, shift = index_and_shift()
    own, stride = (shift**2 - 36) * (shift - 4), convergence.stride_operator
    monkeypatch.setattr(convergence, "stride_operator", lambda x, period: stride(x, period) if x == own else None)
    joint = prod((shift - base for base in bases), start=own)
    A = solution(joint, *(sum(base**n for base in bases) for n in range(joint.order)))
    B = solution(own, *(6**n + (-6) ** n + 4**n for n in range(3)))
    assert convergence.decide_convergence(A, B, 128).kind == kind


def test_a_record_that_was_read_back_has_the_theorem_only_for_its_own_sum():
    shell = Shell()
    shell("Digits := 2000: L := AperyLimit(binomial(n+k,k)^2, n, k, 1): L:-r := 1:")
    assert shell("Verify(L);") == "true"
    ratio = apery_limit("binomial(n+k,k)^2", 1).ratio
    stated = StatedTransform(*read("binomial(n+k,k)^2"), 1, ratio.A, ratio.B)
    doubled = replace(ratio.A, initial=tuple(2 * x for x in ratio.A.initial))
    assert stated.proved_limit() is not None and replace(stated, A=doubled).proved_limit() is None
