"""Inputs on which one check alone stands between the shell and a false "proved"."""

from dataclasses import replace
from fractions import Fraction
from math import factorial

import mpmath as mp
import pytest
from flint import fmpq

from zudilin_shell import ZudilinError
from zudilin_shell.engine.algebra.algebraic_numbers import Algebraic
from zudilin_shell.engine.algebra.gaussians import Gaussian
from zudilin_shell.engine.algebra.rational_functions import Ratio
from zudilin_shell.engine.evidence import Evidence
from zudilin_shell.engine.integration import examples
from zudilin_shell.engine.integration.convergence import require_convergence
from zudilin_shell.engine.integration.ends import End
from zudilin_shell.engine.integration.integral_recurrences import integral_sequence
from zudilin_shell.engine.integration.integrands import Integrand
from zudilin_shell.engine.integration.paths import Path, PathIntegral
from zudilin_shell.engine.irrationality.laws import Law
from zudilin_shell.engine.irrationality.measures import Assessment, Estimate
from zudilin_shell.engine.irrationality.proved_laws import ProvedLaw
from zudilin_shell.engine.irrationality.reading import Reading
from zudilin_shell.engine.irrationality.sizes import sizes_of
from zudilin_shell.engine.sequences import orbits
from zudilin_shell.engine.sequences.bounds import Bound
from zudilin_shell.engine.sequences.equality import with_sound_start
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.recurrences import settle
from zudilin_shell.engine.summation import infinite_sums
from zudilin_shell.engine.summation.boundary_terms import BoundarySequence
from zudilin_shell.engine.summation.examples import RING
from zudilin_shell.engine.transform.hypotheses import Hypothesis, check_hypotheses

from .test_true_sizes import N, integral_of, limit_of, m, numerically, summation, x


@pytest.mark.parametrize(
    ("integrand", "low", "high"),
    [
        ("n*x^(n-1)", "0", "1"),
        ("n*(n-1)*(n-2)*(n-3)*x^(n-4)*(1+x)", "0", "1"),
        ("n*(n-1)*(n-2)*(n-3)*(1-x)^(n-4)*x^n", "0", "1"),
        ("(1+x)^(n-5)", "0", "1"),
        ("(n-4)*(1+x)^(n-5)", "0", "1"),
    ],
)
def test_integral_recurrences_hold_only_past_the_last_boundary_term(integrand, low, high):
    shares, function = integral_sequence(integral_of(integrand, low, high), 0), numerically(integrand, x)
    assert len(shares) <= 2
    for index in range(8):
        value = sum(float(share.term(index)) * (mp.log(2) if key else 1) for key, share in shares.items())
        assert value == pytest.approx(mp.quad(lambda t, index=index: function(index, t), [0, 1]), abs=1e-9)


def test_cone_verdict_and_sizes_past_a_merge_at_order_3(monkeypatch):
    """The roots are 3, 1 and 1. Past n = 40 two solutions are left, so A/B still converges like 3^-n."""
    monkeypatch.setattr(orbits, "_FARTHEST_MERGE", 10)
    limit = limit_of((m + 40) * (N**3 - 5 * N**2 + 7 * N) - 3 * (m - 40), (0, 1, 5), (1, 3, 10))
    assert limit.verdict.orbit.merges == [40] and limit.ratio(60) != limit.ratio(61)
    assert limit.rate is None or (limit.rate.roots and limit.rate.evidence is not Evidence.PROVED)
    assert sizes_of(limit) is None  # The forms may end in zeros.


def test_cone_verdict_looks_for_b_only_where_the_cone_is_invariant():
    """Near n = 50 the operator is far from its limit, and can throw a solution out of the cone."""
    verdict = limit_of(((m - 50) ** 2 + 1) * (N**2 - 3 * N + 2) + 20, (0, 1), (1, 2)).verdict
    assert verdict.entry >= verdict.cone.since > 50


PELL = N**2 - 6 * N + 1


def assessed(limit, read, proved):
    found = Assessment(limit)
    found.reading, found.theorem = Reading(read, 1000, 4000), ProvedLaw(proved, "leading coefficient")
    return found


def power_of_2(slope):
    return Law(powers=((2, Fraction(slope)),))


@pytest.mark.parametrize(("operator", "read"), [(PELL, power_of_2(1)), (N**2 - (m + 1) * N - 1, Law(factorial=1))])
def test_measures_by_a_law_that_is_not_the_proved_one_are_conjectured(operator, read):
    found = assessed(limit_of(operator, (0, 1), (1, 3)), read, power_of_2(2))
    assert found.bound_evidence is found.delta_evidence is Evidence.CONJECTURED


def test_measures_rest_on_the_second_root_unless_its_absence_is_proved():
    """A and B solve Pell's recurrence, so their forms lack the root 2. Only the numbers show that."""
    found = assessed(limit_of(PELL * (N - 2), (0, 1, 6), (1, 3, 17)), Law(), Law())
    assert float(found.best.delta(64)) == pytest.approx(1) and found.bound_evidence is Evidence.NUMERICAL
    assert float(found.proved.delta(64)) == pytest.approx(-mp.log(2) / mp.log(3 + mp.sqrt(8)))


def test_measures_below_2_are_an_error():
    with pytest.raises(ZudilinError, match="sizes contradict a theorem"):
        _ = assessed(limit_of(PELL, (0, 1), (1, 3)), Law(), power_of_2(-1)).proved


def test_measures_have_no_delta_where_the_law_leaves_less_than_a_power():
    sizes = sizes_of(limit_of(PELL, (0, 1), (1, 3)))
    assert not Estimate(Law(factorial=-1), Evidence.CONJECTURED, sizes.growth, sizes.decay).delta(64).is_finite()


def test_sizes_without_a_cone_are_not_proved():
    """B = (n + 1) 3^n has a double root."""
    sizes = sizes_of(limit_of((N - 3) ** 2 * (N - 1), (1, 1, 1), (1, 6, 27)))
    assert (sizes.growth.evidence, sizes.decay.evidence, sizes.bound) == (Evidence.NUMERICAL, Evidence.NUMERICAL, None)


def test_sizes_are_those_of_the_slowest_residue_class():
    b = [4**i + (-4) ** i + 2**i for i in range(4)]
    sizes = sizes_of(limit_of((N**2 - 16) * (N - 2) * (N - 1), (1, 1, 1, 1), b))
    assert float(sizes.growth.log().exp()) == pytest.approx(2)


def test_ratio_limits_outgrow_only_a_bound_that_is_exponentially_smaller():
    limit = limit_of((N - 3) * (N - 1), (0, 1), (1, 3))
    bounds = [(-1, 9), (0, 2), (0, 3), (1, 1)]
    assert [limit.outgrows(Bound(Fraction(a), fmpq(b))) for a, b in bounds] == [True, True, False, False]


@pytest.mark.parametrize(
    "summand",
    [
        "binomial(n,k)^2 + (-1)^n*binomial(n,k)^2",
        "binomial(n,k)*binomial(k-3/2,k) + binomial(n,k)*binomial(k-1/2,k)/(2*k+1)",
    ],
)
def test_hypotheses_see_peaks_that_cancel(summand):
    assert check_hypotheses(*summation(summand)).unmet == {Hypothesis.ONE_SIGN}


def test_hypotheses_prove_no_slow_limit_where_one_product_hides_another():
    check = check_hypotheses(*summation("binomial(n,k)*2^n + binomial(2*n,k)", 0, "2*n"))
    assert check.product is not None and not check.proves_slow_limit(Algebraic.rational(fmpq(1, 2)))


@pytest.mark.parametrize(
    ("integrand", "low", "high", "words"),
    [
        ("x^n*exp(1/(2*x-1))", "0", "1", "the exponent has a pole on the path"),
        ("x^n*exp(1/x)", "0", "I", "oscillates without end"),
        ("x^n*(2*x-1)^(1/3)", "0", "1", "a zero or a pole inside the path"),
        ("x^n*x^(1/3)", "-1", "-I", "branch cut"),
        ("x^(n-1)", "0", "1", "diverges at the end x = 0, a pole of the integrand, for n = 0"),
        ("x^(5-n)*(1-x)^(9-n)", "0", "1", "for n = 6"),
    ],
)
def test_convergence_of_an_integral_is_refused(integrand, low, high, words):
    with pytest.raises(ZudilinError, match=words):
        require_convergence(integral_of(integrand, low, high), 0)


def test_convergence_needs_the_first_integrand_too():
    with pytest.raises(ZudilinError, match="has a pole for n = 0"):
        require_convergence(PathIntegral((Integrand.of(1 / examples.n, examples.x),), Path.real(0, 1)), 0)


def test_ends_give_the_leading_term_along_the_path():
    """At x = I (1 - t), x^2 + 1 is 2 t - t^2."""
    end = End.both(Path(Gaussian(fmpq(0)), Gaussian(fmpq(0), fmpq(1))))[1]
    assert end.leading(examples.x**2 + 1) == (1, Gaussian(fmpq(2)))


def test_ends_give_the_constant_term_behind_a_pole():
    """Those of (1 + x)^n/x^2 at 0 and of x (1 + 1/x)^n at infinity, by the binomial theorem."""
    t, n, (zero, infinity) = examples.x, examples.n, End.both(Path.real(0, None))
    for end, term, value in [(zero, Integrand.of(t**-2, t + 1), 21), (infinity, Integrand.of(t, 1 / t + 1), 7)]:
        ((_, _, weight),) = end.finite_part(term)
        assert not weight.im and weight.re.substituted({"n": n.num * 0 + 7}) == n * 0 + value


def infinite_sum(summand, low):
    terms, span = summation(summand, low, low)
    return infinite_sums.infinite_sum(terms, span.low, RING, 0)


@pytest.mark.parametrize(
    ("summand", "low", "words"),
    [
        ("n*k!/(k+n)!", 0, "diverges for n = 1"),
        ("n*(n-1)*(n-2)*(n-3)*(n-4)*k^4*k!/(k+n)!", 0, "diverges for n = 5"),
        ("n*binomial(n-5,k)*2^k", 0, "diverges for n = 1"),
        ("1/(23*k-n-1)^2", 0, "pole inside the range, at n = 22, k = 1"),
        ("1/(23*k-47*n-208)^2", 0, "pole inside the range, at n = 22, k = 54"),
        ("binomial(41/2-n,k)*(-1)^k", 0, "diverges for n = 21"),
        ("1/(k-2*n-9)^2", 0, "pole inside the range, at n = 0, k = 9"),
        ("1/(3*k-n+50)^2", 0, "pole inside the range, at n = 50, k = 0"),
    ],
)
def test_infinite_sums_are_refused(summand, low, words):
    with pytest.raises(ZudilinError, match=words):
        infinite_sum(summand, low)


def test_infinite_sums_that_diverge_out_of_reach_are_refused(monkeypatch):
    monkeypatch.setattr(infinite_sums, "_FARTHEST_FAULT", 10)
    with pytest.raises(ZudilinError, match="from about n = 19 on"):
        infinite_sum("binomial(k,n)/k^20", 1)


def test_infinite_sums_of_constants_must_converge():
    terms, span = summation("2^k", 0, 0)
    with pytest.raises(ZudilinError, match="diverges"):
        infinite_sums.constant_series(terms, span.low)


def test_infinite_sums_hold_only_past_the_last_limit_at_infinity():
    """The antidifference is a multiple of k!/(k+n-5)!, which tends to 0 only from n = 6 on."""
    (share,) = infinite_sum("n*(n-1)*(n-2)*(n-3)*(n-4)*(n-5)*k!/(k+n-4)!", 5).values()
    assert share.terms(0, 9) == [0] * 6 + [fmpq(120, factorial(i - 5)) for i in range(6, 10)]


def test_boundary_terms_hold_only_past_the_poles_of_a_factor():
    assert BoundarySequence(N.ring, ({},), 0).transformed(N, 1 / Ratio.of(m - 7)).since == 8


def test_equality_starts_past_every_edited_value():
    edited = replace(solution(N - 2), initial=tuple(map(fmpq, (1, 5, 10, 7, 14))))
    assert with_sound_start(edited).valid_from == 3


def test_recurrences_are_checked_on_the_terms_that_settle_them():
    with pytest.raises(ArithmeticError, match="the derived recurrence fails"):
        settle(N - 2, 0, 0, lambda i: fmpq(3**i))


def test_recurrences_end_in_zeros_only_after_a_whole_window_of_them():
    assert settle(N**5 - 1, 0, 0, lambda i: fmpq(int(i % 5 == 2))).term(12) == 1


def test_recurrences_need_initial_values_past_a_singularity():
    with pytest.raises(ZudilinError, match="vanishes at n = 4"):
        solution((m - 4) * N - 1, 0).require_complete()
