"""The theorems behind Irrationality(e, n), against exact terms, and on cases where a weaker hypothesis fails."""

import math
from collections import Counter
from dataclasses import replace

import pytest
from flint import arb, fmpq, fmpz_poly, nmod

from zudilin_shell import ZudilinError
from zudilin_shell.engine.algebra.gaussians import Gaussian
from zudilin_shell.engine.evidence import NoProofError
from zudilin_shell.engine.irrationality.contours.half_plane import HalfPlane
from zudilin_shell.engine.irrationality.contours.landscapes import Gap, Polygon
from zudilin_shell.engine.irrationality.contours.plane import Plane
from zudilin_shell.engine.irrationality.integrals.savings import IntegralSavings
from zudilin_shell.engine.irrationality.series.savings import SeriesSavings

from .published import MEASURES
from .random_forms import outcome, theorem_of, valuation

GUTNIK, RUKHADZE = MEASURES["Gutnik"][0], MEASURES["Rukhadze"][0]
_BARNES = "Int((Pi/sin(Pi*t))^2*RF(t-n,n)^2/RF(t,n+1)^2, t = {0}-I*infinity..{0}+I*infinity)"


@pytest.mark.parametrize("first", range(0, 48, 12))
def test_random_laws_and_sizes_hold_on_exact_terms(first):
    counts = sum(map(outcome, range(first, first + 12)), Counter())
    assert counts["RandomIntegral"] >= 2 and counts["RandomSeries"] >= 2
    assert counts["sharp"] > 0.9 * counts["primes"] > 500


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("Int(x^n*(1-x)^n/(1+x)^(2*n+2), x = 0..1)", "are fractions"),
        ("Int((x*(1-x))^n*(2*x-1)/(1+x-x^2)^(n+1), x = 0..1)", "are fractions"),
        ("Sum(n!/RF(k,n+2), k = 1..infinity)", "not linear in 1 and one constant"),
        ("Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1) - Int(x^n*(1-x)^n/(2-x)^(n+1), x = 0..1)", "may be 0"),
        ("Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1) + Int(x^n*(1-x)^n/(2+x)^(n+1), x = 0..1)", "one constant"),
        ("Sum(RF(k-n,n)/RF(k,n+1)^3, k = 1..infinity)", "one constant"),
        ("Int(x^n*(1-x)^n/(2*x-1)^(n+1), x = 0..1)", "a pole lies on the path"),
        ("Int(x^(2*n)/(1+x)^(n+1), x = 0..infinity)", "diverges"),
        ("Int(x^n*(1-x)^n/(x^3+2)^(n+1), x = 0..1)", "quadratic field"),
        ("Int(x^(10^8*n)*(1-x)^n/(1+x)^(n+1), x = 0..1)", "too large"),
        ("Int(x^n*(1-x)^n/(a+x)^(n+1), x = 0..1)", "it holds a"),
        ("Sum(RF(k-n,n)^3/RF(k,n+1)^2, k = 1..infinity)", "does not converge"),
        ("Sum(RF(k-n,n)/RF(k-1,n+2)^2, k = 1..infinity)", "pole inside the range"),
        ("Sum(RF(k-n,n)/RF(k,n+1)*2^k, k = 1..infinity)", "branch cut"),
        ("Sum(RF(k-n,n)/RF(k+1/2,n+1)/2^k, k = 1..infinity)", "zeros and poles are integers"),
        ("Int(x^n*y^n/(1-x*y)^(n+2), x = 0..1, y = 0..1)", "does not converge"),
        ("Int((x*(1-x)*y*(1-y))^n/(1+x*y)^(n+1), x = 0..1, y = 0..1)", "not of the kind of Beukers"),
        (_BARNES.format("-1/2"), "poles lie on both sides"),
        (_BARNES.format("1"), "between two integers"),
        # One loop would go round two poles, whose residues nearly cancel.
        ("Int((3*u*(1-u)/((u+2)*(2*u+1)))^n/((u+2)*(2*u+1)), x = 0..10^(-15))".replace("u", "(10^15*x)"), "too close"),
    ],
)
def test_no_theorem_takes_it(formula, reason):
    with pytest.raises(NoProofError, match=reason):
        theorem_of(formula)


def test_a_contour_past_the_zeros_gives_other_forms_and_no_measure():
    within, past = (theorem_of(_BARNES.format(line)).theorem for line in ("n+1/2", "2*n+1/2"))
    assert within.estimate.is_positive and not past.estimate.is_positive
    assert within.terms(5)[1] == past.terms(5)[1] and within.terms(5)[0] != past.terms(5)[0]


@pytest.mark.parametrize("name", sorted(MEASURES.keys() - {"Bai", "Giraudin"}))
def test_the_published_laws_hold_at_every_prime_that_they_cover(name):
    theorem = theorem_of(MEASURES[name][0]).theorem
    n = min(101, 2400 // theorem.regularity.span)
    a, b = theorem.terms(n)
    denominator, law = theorem.law.without_factorial(1 / a.gcd(b), n), theorem.law
    primes = [p for p in range(2, 2 * theorem.regularity.span * n) if fmpq(p).p.is_prime()]
    gaps = [law.exponent(n, p) - valuation(denominator, p) for p in primes if theorem.regularity.covers(n, p)]
    assert min(gaps) == 0 and gaps.count(0) > 0.9 * len(gaps) > 20


def _gain_from_several_arcs(self, levels, n, p):
    return int(self.may_gain and self.degree.at(n) - p * min(levels) <= p - 2)


def _gain_whatever_the_degree(self, levels, n, p):
    return int(self.may_gain and levels.count(min(levels)) == 1)


def _second_gain_whatever_the_levels(self, levels, n, p, gain=SeriesSavings.gain):
    return 2 * bool(gain(self, levels, n, p))


def _gain_whatever_z(self, *arguments, init=SeriesSavings.__init__):
    init(self, *arguments)
    self.may_gain = True


def _without_fixed_poles(self, integrand, init=IntegralSavings.__init__):
    init(self, integrand)
    self.fixed = 0


def _always_symmetric(self, integrand, init=IntegralSavings.__init__):
    init(self, integrand)
    self.order, self.power = 2, 1


@pytest.mark.parametrize(
    ("owner", "name", "weaker", "formula"),
    [
        (SeriesSavings, "gain", _gain_from_several_arcs, MEASURES["Zudilin"][0]),
        (SeriesSavings, "gain", _gain_whatever_the_degree, GUTNIK),
        (SeriesSavings, "gain", _second_gain_whatever_the_levels, MEASURES["Rhin and Viola, Zeta(2)"][0]),
        (SeriesSavings, "__init__", _gain_whatever_z, "Sum(RF(k-2*n,n)/RF(k,3*n+1)/2^k, k = n+1..infinity)"),
        (SeriesSavings, "termwise", lambda *_: 0, MEASURES["Zudilin"][0]),
        (IntegralSavings, "__init__", _without_fixed_poles, "Int(x^(2*n)*(1-x)^(3*n)/(1+x), x = 0..1)"),
        (IntegralSavings, "__init__", _always_symmetric, RUKHADZE),
    ],
)
def test_exact_terms_contradict_a_weaker_rule(monkeypatch, owner, name, weaker, formula):
    theorem_of(formula)
    monkeypatch.setattr(owner, name, weaker)
    with pytest.raises(ZudilinError, match="contradict a theorem"):
        theorem_of(formula)


@pytest.mark.parametrize(
    "formula",
    [
        "Sum(RF(k-n,n)/RF(k,n+1)*(2/3)^k, k = 1..infinity)",
        "Sum(RF(k-2*n,2*n)/RF(k,n+1)*(-1/4)^k, k = 1..infinity)",
        "Int(x^n*(1-x)^n/(1+7*x)^(n+1), x = 0..1)",
        MEASURES["Zeilberger and Zudilin"][0],
    ],
)
def test_no_bad_prime_can_have_a_lower_power(formula):
    theorem = theorem_of(formula).theorem
    law, indices = theorem.law, [10, 130]
    assert law.powers and not list(theorem.faults(law, indices))
    for p, _ in law.powers:
        lower = replace(law, powers=tuple((q, slope - (q == p)) for q, slope in law.powers))
        assert f"a higher power of {p}" in next(theorem.faults(lower, indices))


def test_arcs_that_touch_gain_nothing():
    """At p = 8n + 1 two marks coincide, and Lemma S3 would be false."""
    term = "RF(k-9*n,9*n)*RF(k-3*n,n)/(RF(k+2*n,5*n+1)*RF(k+n,5*n+1))"
    theorem = theorem_of(f"Sum(Diff({term}, k), k = 2*n+1..infinity)").theorem
    for n, p in ((14, 113), (17, 137)):
        levels = [level for _, level in theorem.savings.arcs(n, p)]
        assert levels.count(-1) == 2 and theorem.savings.gain(levels, n, p) == 0
        assert valuation(theorem.terms(n)[0], p) == -1 and not theorem.regularity.covers(n, p)


@pytest.mark.parametrize("p", [29, 41, 61])
@pytest.mark.parametrize(
    "formula",
    [RUKHADZE, "Int(x^n/(x^2-5)^(n+1), x = -1..1)", "Int((x-1)^n/(x^2-20)^(n+1), x = 0..1)", GUTNIK],
)
def test_the_witness_puts_a_prime_in_the_denominator_of_the_quotient(formula, p):
    theorem = theorem_of(formula).theorem
    shift, _, _, multiple = theorem.witness
    a, b = theorem.terms(multiple * p + shift)
    assert valuation(a, p) < (valuation(b, p) if b else 0)


@pytest.mark.parametrize("name", ["Gutnik", "Apéry, Zeta(2)", "Marcovecchio", "Leibtag and others, Zeta(2)"])
def test_the_witness_of_a_series_is_the_first_digit_of_the_rational_part(name):
    theorem = theorem_of(MEASURES[name][0]).theorem
    for p in (37, 43):
        n = p + theorem.witness.shift
        a = theorem.terms(n)[0] / theorem.prefactor.at(n)
        quotient = a / fmpq(p) ** valuation(a, p) / theorem.witness.value
        assert (nmod(int(quotient.p), p) / int(quotient.q)) ** 2 == 1


def _point(re, im=0):
    return Gaussian(fmpq(re), fmpq(im))


def test_a_polygon_on_the_wrong_side_of_a_pole_is_no_contour():
    x, ends = fmpz_poly([0, 1]), (_point(0), _point(1))
    plane, gap = Plane([(x, 1), (1 - x, 1), (1 + x, -1)], fmpq(1), [1 + x], ends), Gap(5.0, fmpq(10))

    def is_sound(*points):
        return plane._is_sound([Polygon(fmpq(1), points)], [Polygon(fmpq(1), ends)], gap)

    assert is_sound(_point(0), _point(0, 1), _point(1))
    assert not is_sound(_point(0), _point(-2, -1), _point(-2, 1), _point(1))
    assert not is_sound(_point(0), _point(-2), _point(1))
    assert not is_sound(_point(0), _point(2))


def test_balls_find_a_peak_that_samples_miss():
    x = fmpz_poly([0, 1])
    poles = (10**6 * x - 30011) ** 2 + 1
    plane = Plane([(poles, -1)], fmpq(1), [poles], [])
    assert not plane.is_below(_point(0), _point(1), Gap(-2.0, fmpq(-1)))
    assert plane.is_below(_point(0), _point(1), Gap(0.5, fmpq(1)))


def test_a_way_that_leaves_its_interval_or_stops_too_low_is_no_contour():
    gutnik, gap = HalfPlane([(-1, -2), (0, 4), (1, -2)], fmpq(1), 2), Gap(20.0, fmpq(30))
    assert gutnik._checked([0.5, 0.5 + 9j], gap, (0, 1), None)
    assert gutnik._checked([-0.5, 0.5 + 9j], gap, (0, 1), None) is None
    assert gutnik._checked([0.5, 0.5 - 1j, 0.5 + 9j], gap, (0, 1), None) is None
    assert HalfPlane([(-1, -2), (0, 4), (1, -2)], fmpq(1), 0)._checked([0.5, 0.5 + 9j], gap, (0, 1), None) is None


@pytest.mark.parametrize("formula", [GUTNIK, RUKHADZE])
@pytest.mark.parametrize("size", ["growth", "decay"])
def test_a_bound_that_is_too_small_is_found(formula, size):
    forms = theorem_of(formula)
    theorem = forms.theorem

    def constant(bits):
        return arb(3).zeta() if formula == GUTNIK else arb(2).log()

    assert not list(theorem.size_faults([10, 70], constant))
    bound = getattr(theorem, size)
    vars(theorem)[size] = replace(bound, prefactor=replace(bound.prefactor, base=bound.prefactor.base / 10))
    assert "too small" in next(theorem.size_faults([10, 70], constant))


def test_the_rate_of_a_law_is_that_of_its_product_of_primes():
    law, n = theorem_of(MEASURES["Zudilin"][0]).theorem.law, 30_011
    primes = (p for p in range(600, 16 * n) if fmpq(p).p.is_prime())
    assert sum(law.exponent(n, p) * math.log(p) for p in primes) / n == pytest.approx(float(law.rate()), rel=0.01)
