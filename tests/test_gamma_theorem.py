"""The gamma formula is called proved where its hypotheses hold, and only there."""

import random

import pytest
import sympy as sp
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from zudilin_shell import ZudilinError, apery_limit
from zudilin_shell.engine.algebra.algebraic_numbers import Algebraic
from zudilin_shell.engine.evidence import Evidence
from zudilin_shell.engine.summation.direct_sums import direct_sum
from zudilin_shell.engine.summation.pieces import refuse_poles
from zudilin_shell.engine.summation.ranges import Cutter
from zudilin_shell.engine.transform.definition import TransformedSum
from zudilin_shell.engine.transform.gamma_formula import gamma_formula, gamma_product
from zudilin_shell.engine.transform.hypotheses import Hypothesis, check_hypotheses
from zudilin_shell.engine.transform.peak import find_peak, sign_at
from zudilin_shell.library.recurrences.summations import read_numeric_summation

TWO_PEAKS = "binomial(n,k)/binomial(3*n,n+k)^4"


def read(summand, limits="0..n"):
    summation = read_numeric_summation(summand, *sp.symbols("n k"), *limits.split(".."))
    refuse_poles(summation.summand, summation.span, 0, Cutter(0))
    return summation.summand, summation.span


def limit_of(summand, limits, r):
    low, high = limits.split("..")
    return apery_limit(summand, r, low=low, high=high)


def error_at(n, summand, span, product, r):
    """How far A(n)/B(n), summed from the definitions, is from the formula. It is infinite where B(n) = 0."""
    below = direct_sum(summand, span, n)
    with ctx.workprec(200):
        formula = gamma_formula(product, r).ball(200)
        return float(abs(TransformedSum(summand, span, r)(n) / below - formula)) if below else float("inf")


@pytest.mark.parametrize(
    ("summand", "limits", "r", "closed_form"),
    [
        ("binomial(n,k)^3", "0..n", 4, "17*Pi^4/120"),
        ("binomial(n,k)^3", "0..n", 1, "0"),
        ("binomial(n,k)^2*binomial(n+k,k)", "0..n", 2, "Pi^2/3"),
        ("binomial(n,k)^2*(-1)^n/(k+1)", "0..n", 2, "Pi^2/3"),
        ("binomial(n,k)/2^k", "-n..n/2", 1, "ln(2)"),
        ("binomial(n,k)*binomial(-n-1,k)*(-1)^k", "0..n", 2, "Pi^2/6"),
        ("binomial(n,k)^2*binomial(-1/2,k)*(-1)^k", "0..n", 1, "2*ln(2)"),
        ("binomial(n,k)*3^k - binomial(n,k)", "0..n", 1, "-ln(3)"),
    ],
)
def test_a_closed_form_is_proved(summand, limits, r, closed_form):
    limit = limit_of(summand, limits, r)
    assert limit.closed_form == sp.sympify(closed_form.replace("Pi", "pi"))
    assert limit.label("closed_form") is Evidence.PROVED


@pytest.mark.parametrize("s", [1, 2, 3, 7, 30])
@pytest.mark.parametrize("a", ["1", "2", "1/7", "10^40"])
def test_the_hypotheses_hold_for_generalized_franel_sums(s, a):
    product = check_hypotheses(*read(f"binomial(n,k)^{s}*({a})^k")).product
    assert (sp.Rational(str(product.x)), product.factors) == (sp.sympify(a), ((1, -1, -s), (1, 1, -s)))


@pytest.mark.parametrize(
    ("unmet", "summand", "limits", "r"),
    [
        (Hypothesis.GROWING_RANGE, "binomial(n,k)^2", "floor(n/2)..ceil(n/2)-1", 1),
        (Hypothesis.BALANCE, "binomial(2*n,k)*k!", "0..n", 1),
        (Hypothesis.ISOLATED_PEAKS, "binomial(2*k,k)/4^k/(6*n-4*k+1)^2", "n..2*n", 2),
        (Hypothesis.POSITIVE_ARGUMENTS, "binomial(n,2*k)^2*binomial(2*k,n)", "0..n", 1),
        (Hypothesis.POSITIVE_ARGUMENTS, "binomial(n,k)^2*(n-2*k+1/2)!/(n-2*k+1/5)!", "0..n", 2),
        (Hypothesis.POSITIVE_ARGUMENTS, "binomial(n,k)^2*binomial(k,n+k)", "0..n", 1),
        (Hypothesis.POSITIVE_ARGUMENTS, "binomial(n-3*k,n-4*k)*RF(n-3*k+1,-k)/(n-k)!", "ceil(n/3)+1..n", 1),
        (Hypothesis.RATIO_ONE, "binomial(n+k,k)^2", "0..n", 1),
        (Hypothesis.RATIO_ONE, "binomial(n,k)^3", "0..n/3", 1),
        (Hypothesis.RATIO_ONE, "binomial(n,k)^3*(-1)^k", "0..n", 2),
        (Hypothesis.RATIO_ONE, "binomial(n,k)^2*binomial(-1/2,k)", "0..n", 2),
        (Hypothesis.LEADING_FORMS, "binomial(n,k)^2/(2*n-4*k+1)^2", "0..n", 2),
        (Hypothesis.LEADING_FORMS, "binomial(n,k)^2*(n-2*k)", "0..n", 1),
        (Hypothesis.ONE_SIGN, f"{TWO_PEAKS}*(n-2*k)", "0..n", 1),
        (Hypothesis.ONE_SIGN, "binomial(n,k)^2 - (-1)^n*binomial(n,k)^2", "0..n", 1),
        (Hypothesis.ONE_SIGN, "binomial(n,k)*(1 + (-1)^n*RF(1/2,-n-1)*RF(1/2,n+1))", "0..n", 1),
        (Hypothesis.ONE_GAMMA_PRODUCT, "binomial(n,k) + binomial(n,k)*2^k*(2/3)^n", "0..n", 1),
    ],
)
def test_the_formula_is_false_without_one_hypothesis(unmet, summand, limits, r):
    summand, span = read(summand, limits)
    check = check_hypotheses(summand, span)
    assert check.unmet == {unmet} and check.product is None
    peak = check.peaks[0].alpha if check.peaks else Algebraic.rational(fmpq(1, 2))
    early, late = (error_at(n, summand, span, gamma_product(check.terms[0], peak), r) for n in (40, 160))
    assert late > 0.3 and late >= 0.8 * early


def test_what_lies_outside_the_support_counts():
    summand, span = read("binomial(n,2*k)*binomial(3*k,k)^2")
    within = check_hypotheses(*read("binomial(n,2*k)*binomial(3*k,k)^2", "0..n/2"))
    assert within.product is not None and check_hypotheses(summand, span).product is None
    assert error_at(40, summand, span, within.product, 1) > 1000


@pytest.mark.parametrize(("x", "is_proved"), [("1", False), ("1-10^(-60)", True), ("1+10^(-60)", False)])
def test_a_tie_with_an_end_is_no_pass(x, is_proved):
    """For x = 1 the inner peak and the end k = n have exactly one height."""
    check = check_hypotheses(*read(f"binomial(2*n,k)*binomial(n-k,k)*({x})^k"))
    assert (check.product is not None) == is_proved


@pytest.mark.parametrize(
    "summand", [TWO_PEAKS, "binomial(n,k)*(1 + (-1)^(n+1)*RF(1/2,-n-1)*RF(1/2,n+1)) + binomial(n,k)/(k+1)"]
)
def test_several_peaks_of_one_sign(summand):
    summand, span = read(summand)
    check = check_hypotheses(summand, span)
    assert len(check.peaks) > 1 and check.product is not None
    early, late = (error_at(n, summand, span, check.product, 2) for n in (40, 160))
    assert late < min(early / 10, 0.05)


def test_a_peak_may_be_at_an_end_where_the_ratio_is_one():
    summand, span = read("binomial(n,k)^2", "0..n/2")
    product = check_hypotheses(summand, span).product
    early, late = (error_at(n, summand, span, product, 1) for n in (40, 640))
    assert late < early / 3


def test_a_formula_without_its_hypotheses_is_only_derived():
    assert apery_limit("binomial(n,k)^2*k!", 1).ratio.closed_form.evidence is Evidence.DERIVED
    at_the_end = apery_limit("binomial(n+k,k)^2", 1)
    assert [each.evidence for each in at_the_end.transform.formulas()] == [Evidence.DERIVED]
    assert at_the_end.closed_form == 2 * sp.log(2)  # The formula gives 0, and the theorem for an end gives this.


def test_signs_at_an_algebraic_number_are_exact():
    root = Algebraic(fmpz_poly([-2, 0, 1]), 1)
    with ctx.workprec(2000):
        below = fmpq((arb(2).sqrt() * 10**300).floor().unique_fmpz(), 10**300)
    polynomials = ([-below, 1], [-below - fmpq(1, 10**300), 1], [-4, 0, 0, 0, 1], [-3, 0, 1])
    assert [sign_at(fmpq_poly(each), root) for each in polynomials] == [1, -1, 0, -1]


_FACTORS = """
    binomial(n,k) binomial(n+k,k) binomial(2*k,k) binomial(n,2*k) binomial(2*k,n) binomial(n-k,k) binomial(2*n,k+1)
    binomial(-n-1,k) binomial(-1/2,k) binomial(n+1/3,k) RF(1/3,k)/k! RF(-n,k)/k! binomial(2*n-2*k,n-k) 1/binomial(2*n,k)
    1/(k+1) (n-2*k) (n-3*k+1) 1/(2*n-4*k+1) 1/(k^2+1) k! 1
"""
WHOLE_RANGES = ["0..n", "0..n", "1..n-1", "0..2*n", "-n..n"]
ROUNDED_RANGES = ["0..n/2", "ceil(n/4)..n", "0..floor(3*n/4)", "floor(n/5)..3*n/2"]


def proved_cases(seeds, ranges, factors):
    """The random summands, with their range, r and gamma product, for which the hypotheses hold."""
    for chosen in map(random.Random, seeds):
        x, y = (chosen.choice(choices) for choices in ([1, 1, 1, -1, 2, "1/3", -2], [1, 1, -1, 3]))
        summand = "*".join(["binomial(n,k)", *chosen.choices(_FACTORS.split(), k=factors), f"({x})^k", f"({y})^n"])
        limits = chosen.choice(ranges)
        try:
            product = check_hypotheses(*read(summand, limits)).product
        except ZudilinError:  # The summand has a pole in the range.
            continue
        if product is not None:
            yield summand, limits, chosen.randint(1, 3), product


def test_a_proved_formula_agrees_with_the_limit_of_the_recurrences():
    cases = list(proved_cases(range(60), WHOLE_RANGES, 1))
    assert len(cases) > 20
    for summand, limits, r, product in cases:
        verdict = limit_of(summand, limits, r).ratio.verdict
        assert verdict.converges, (summand, limits, r)
        with ctx.workprec(200):
            assert abs(verdict.enclose(100) - gamma_formula(product, r).ball(200)) < 1e-20, (summand, limits, r)


def test_the_direct_sums_approach_a_proved_formula():
    """The recurrences of these sums take seconds each. A peak at an end converges too slowly for this test."""
    compared = 0
    for text, limits, r, product in proved_cases(range(100, 160), ROUNDED_RANGES, 2):
        summand, span = read(text, limits)
        if "end" not in find_peak(summand, span).remark:
            early, late = (error_at(n, summand, span, product, r) for n in (20, 200))
            assert late <= early / 2 + 1e-30, (text, limits, r)
            compared += 1
    assert compared > 12


def test_the_theorem_proves_a_value_of_zero():
    limit = apery_limit("binomial(n,k)*binomial(2*k,k)/(k+1)^2", 1)
    assert (limit.value(), limit.evidence("value"), limit.evidence("closed_form")) == (0, "proved", "proved")
    assert any(limit.A.terms(0, 5))
