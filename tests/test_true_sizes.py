"""Each proved bound, law and enclosure, against the true size of what it bounds."""

import math
from fractions import Fraction
from itertools import product

import mpmath as mp
import pytest
import sympy as sp
from flint import arb, arb_mat, ctx, fmpq

from zudilin_shell.engine.algebra.valuations import primes_to
from zudilin_shell.engine.integration.integral_recurrences import integral_bound, integral_sequence
from zudilin_shell.engine.irrationality.integral_laws import integral_law
from zudilin_shell.engine.irrationality.integrals.places import QuadraticField
from zudilin_shell.engine.irrationality.laws import Law
from zudilin_shell.engine.irrationality.proved_laws import binomial_law, proved_law
from zudilin_shell.engine.irrationality.sizes import sizes_of
from zudilin_shell.engine.limits.cone import find_cone
from zudilin_shell.engine.limits.ratio_limits import RatioLimit
from zudilin_shell.engine.sequences.bounds import Bound, fraction_above, operator_bound
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.engine.summation.infinite_sums import far_edge
from zudilin_shell.engine.summation.tail_bounds import infinite_sum_bound
from zudilin_shell.engine.transform.definition import TransformedSum
from zudilin_shell.library.recurrences.summations import read_numeric_summation
from zudilin_shell.symbolic.reading.single_integrals import integral_parts

n, k, x = sp.symbols("n k x")
m, N = index_and_shift()


def integral_of(integrand, low, high):
    (part,) = integral_parts(sp.sympify(integrand), n, x, sp.sympify(low), sp.sympify(high))
    return part.integral


def summation(summand, low=0, high="n"):
    read = read_numeric_summation(summand, n, k, low, high)
    return read.summand, read.span


def numerically(formula, variable):
    """SymPy would write a binomial in factorials, which have poles outside its support."""
    expression = sp.sympify(formula.replace("binomial", "choose"))
    return sp.lambdify((n, variable), expression, [{"choose": mp.binomial}, "mpmath"])


def limit_of(operator, a, b):
    return RatioLimit(solution(operator, *a), solution(operator, *b), solution(operator**0))


def base_between(size, factorial, index):
    """What is left of the growth from one n to its double, for each step. Powers of n hardly show in it."""
    early, late = (abs(size(i)) / mp.factorial(i) ** float(factorial) for i in (index, 2 * index))
    return float((late / early) ** (mp.mpf(1) / index))


def true_base(sequence, factorial):
    return base_between(lambda i: mp.mpf(int((term := sequence.term(i)).p)) / int(term.q), factorial, 200)


@pytest.mark.parametrize(
    ("integrand", "low", "high"),
    [
        ("x^n*(1-x)^n/(1+x)^(n+1)", "0", "1"),
        ("(3*x*(1-x))^n*exp(x)", "0", "1/4"),
        ("(x*(1-x)*(x-1/5))^n", "0", "1"),
        ("(1+x^2)^n/(3-x)^n", "-1-I", "1+2*I"),
        ("(x*(x^2+4))^n/(x+3)^n", "0", "2*I"),
    ],
)
def test_integral_recurrences_bound_is_the_size_by_quadrature(integrand, low, high):
    bound, function = integral_bound(integral_of(integrand, low, high)), numerically(integrand, x)
    first, last = (complex(sp.sympify(end)) for end in (low, high))

    def size(index):
        return mp.fsum(abs(function(index, mp.mpc(first + (last - first) * (j + 0.5) / 400))) for j in range(400))

    assert bound.factorial == 0 and float(bound.base) == pytest.approx(base_between(size, 0, 50), rel=0.02)


def test_integral_recurrences_have_no_bound_for_an_unbounded_base():
    """The integral is n!."""
    assert integral_bound(integral_of("x^n*exp(-x)", 0, "oo")) is None


def tail_bound(summand, low):
    terms, span = summation(summand, low, low)
    return infinite_sum_bound(terms, span.low, far_edge(terms, span.low, 0))


def direct_size(summand, low):
    function, first = numerically(summand, k), sp.lambdify(n, sp.sympify(low))
    return lambda index: mp.fsum(abs(function(index, mp.mpf(j))) for j in range(first(index), 8 * index))


@pytest.mark.parametrize(
    ("summand", "low"),
    [
        ("binomial(n+k,k)/3^k", 0),
        ("binomial(n+k,k)*(-1/3)^k*5^n", 0),
        ("binomial(n+k,k)/3^k", "2*n"),
        ("binomial(-n-1/2,k)/3^k", 0),
        ("binomial(2*n,k)*(-2)^k", 0),
        ("binomial(n,k)*binomial(n+k,k)/2^k", 0),
        ("binomial(n+k,k)/3^k + 2^n/2^k", 0),
        ("factorial(n+k)/factorial(k)/2^k", 0),
        ("factorial(n)*factorial(k)^2/factorial(k-n)/factorial(k+2*n+2)", "n"),
        ("binomial(n-1/2,k)/binomial(3*n+k,k)/4^k", 0),
    ],
)
def test_tail_bounds_are_the_size_by_direct_sums(summand, low):
    bound = tail_bound(summand, low)
    assert float(bound.base) == pytest.approx(base_between(direct_size(summand, low), bound.factorial, 30), rel=0.06)


def test_tail_bounds_with_a_negative_excess_are_those_of_the_first_terms():
    """The sum is a Laguerre polynomial times e, which grows like exp(2 sqrt(n))."""
    bound, size = tail_bound("binomial(n+k,k)*3^n/factorial(k)", 0), direct_size("binomial(n+k,k)*3^n/factorial(k)", 0)
    assert bound.factorial == 0 and float(bound.base) == pytest.approx(3)
    assert 3 < base_between(size, 0, 60) < 3 * math.exp(1 / math.sqrt(60))


@pytest.mark.parametrize(
    ("summand", "low"),
    [
        ("binomial(n,k)*k!", 0),  # About n!, where sigma is 0.
        ("1/(k+n)!", "-n"),  # e, where sigma is -1.
        ("k!*(k+2*n)!/(k+n+1)!^2", 0),  # Its far terms do not fall with n.
    ],
)
def test_tail_bounds_are_refused_outside_the_lemma(summand, low):
    assert tail_bound(summand, low) is None


@pytest.mark.parametrize("operator", [(N - 2) * (N + 5), N**2 - (3 * m + 1) * N + 7, (m + 1) * N**2 - 4])
def test_operator_bounds_are_the_size_of_a_solution(operator):
    bound = operator_bound(operator)
    assert float(bound.base) == pytest.approx(true_base(solution(operator, 1, 3), bound.factorial), rel=0.01)


def test_bounds_multiply_and_round_up():
    assert Bound(Fraction(1), fmpq(2)) * Bound(Fraction(-3), fmpq(5)) == Bound(Fraction(-2), fmpq(10))
    assert fraction_above(arb(1, 0.5)) >= fmpq(3, 2)


def bits_left(law, index, terms):
    """The length of the denominator that the law leaves."""
    value = math.prod(fmpq(math.lcm(*range(1, int(each.reach * index) + 3))) ** each.power for each in law.lcms)
    value *= math.prod((fmpq(p) ** math.ceil(slope * index) for p, slope in law.powers), start=fmpq(1))
    windows = Law(windows=law.windows)
    value *= math.prod(fmpq(p) ** windows.exponent(index, p) for p in primes_to(int(law.reach * index)))
    return max((term * value).q.bit_length() for term in terms)


@pytest.mark.parametrize(
    ("integrand", "low", "high"),
    [
        ("x^(3*n)/(1+x)^(n+1)", "0", "1"),
        ("1/(1+x)^(2*n+1)/(2+x)^n", "0", "1"),
        ("(x*(1-x)/7)^n/(1+x)^(n+1)", "0", "1"),
        ("x^n/(x+2)^(n+1)/(x+11)^n", "0", "1"),
        ("x^n*(1+x)^n", "0", "1/5"),
        ("x^(2*n)/(3*x+1)", "0", "1"),
        ("x^n/(1+x)", "0", "1/5"),
        ("x^n", "0", "(2+I)/5"),
        ("x^n", "0", "(2-I)/5"),
        ("(x-3)^n/(x^2+1)^(n+1)", "0", "2"),
        ("(x+3)^n/(x^2+1)^(n+1)", "0", "2"),
        ("(x+2)^n/(x^2+x+2)^(n+1)", "0", "1"),
        ("x^n/(1+x) + x^(3*n)/5^n/(1+x)", "0", "1"),
        ("(x-1)^n*(x-9)^n/(x*(x+8))^(n+1)", "1", "2"),
        ("1/(x^2+1)^(n+1)", "0", "1/5"),
    ],
)
def test_integral_laws_clear_the_exact_values(integrand, low, high):
    integral = integral_of(integrand, low, high)
    terms = [share.term(120) for share in integral_sequence(integral, 0).values()]
    assert bits_left(integral_law(integral), 120, terms) < 24 < bits_left(Law(), 120, terms)


@pytest.mark.parametrize(
    "integrand",
    ["x^n*exp(x)", "x^n*sqrt(1+x)", "x^n/(x^3+2)", "x^n/(x^2+1)/(x^2+2)", "(1+x)^n/x - 1/x"],
)
def test_integral_laws_are_refused_outside_the_theorem(integrand):
    assert integral_law(integral_of(integrand, 0, 1)) is None


@pytest.mark.parametrize("d", [-1, -7, 2, 5, 17])
def test_places_are_valuations_that_share_out_the_norm(d):
    field = QuadraticField(d)
    elements = [field.root * fmpq(b, 2) + fmpq(a, 2) for a, b in [(1, 1), (4, 2), (6, -2), (20, 10), (7, 0)]]
    for p, (u, v) in product((2, 5, 7), product(elements, repeat=2)):
        places, norm = field.places(p), field.norm(u)
        assert len(places) == 1 + (d % 8 == 1 if p == 2 else pow(d, p // 2, p) == 1)
        assert all(place(u * v % field.modulus) == place(u) + place(v) for place in places)
        assert sum(place(u) for place in places) * 2 == len(places) * sp.multiplicity(p, sp.Rational(str(norm)))


def transform_terms(summand, span, r):
    return [TransformedSum(summand, span, each)(60) for each in (0, r)]


@pytest.mark.parametrize(
    ("summand", "r"), [("binomial(n,k)^3", 2), ("binomial(n,k)*binomial(n+2*k,k)", 1), ("binomial(n,k)/3^k/5^n", 1)]
)
def test_proved_laws_of_binomials_clear_the_direct_sums(summand, r):
    terms = transform_terms(*summation(summand), r)
    assert bits_left(binomial_law(*summation(summand), r), 60, terms) < 16 < bits_left(Law(), 60, terms)


@pytest.mark.parametrize(
    "summand",
    ["binomial(n,k)/(3*k+1)", "1/binomial(n,k)^3", "binomial(n,k)*binomial(1/3,k)", "binomial(n,k)*RF(n+1,-k)"],
)
def test_proved_laws_of_binomials_are_refused_where_they_would_be_false(summand):
    assert binomial_law(*summation(summand), 1) is None
    assert bits_left(Law.plain(Fraction(1), 1, {}), 60, transform_terms(*summation(summand), 1)) > 40


def test_proved_laws_take_both_leading_coefficients():
    a, b = solution(3 * N - 1, 1), solution(2 * N - 5, 1)
    law = proved_law(RatioLimit(a, b, a), None).law
    assert bits_left(law, 60, [a.term(60), b.term(60)]) == 1
    assert proved_law(limit_of((m + 1) * N**2 - N - 1, (0, 1), (1, 1)), None) is None


@pytest.mark.parametrize(
    "operator",
    [N**3 - 9 * N**2 + 15 * N - 2, N**3 - (m + 9) * N**2 + 5 * (m + 1) * N - 3 * (m + 2), N**2 - (m + 1) * N - 3],
)
def test_sizes_are_those_of_b_and_of_the_forms(operator):
    limit = limit_of(operator, (0, 1, 7)[: operator.order], (1, 3, 40)[: operator.order])
    sizes, c = sizes_of(limit), limit.A.term(1500) / limit.B.term(1500)

    def form(index):
        exact = limit.B.term(index) * c - limit.A.term(index)
        return mp.mpf(int(exact.p)) / int(exact.q)

    assert float(sizes.growth.log().exp()) == pytest.approx(true_base(limit.B, sizes.growth.factorial), rel=0.05)
    assert float(sizes.bound.log().exp()) == pytest.approx(base_between(form, sizes.bound.factorial, 200), rel=0.05)


def in_cone(cone, window, index):
    y, z = cone._sizes([arb(each) for each in window], index)
    return y > z


def stepped(operator, window, first, last):
    for index in range(first, last):
        *weights, lead = (poly(index) for poly in operator.dense)
        window = [*window[1:], -sum(weight * term for weight, term in zip(weights, window, strict=True)) / lead]
    return window


@pytest.mark.parametrize(
    "operator",
    [
        (m + 1) * N**2 - (3 * m + 3) * N + 2 * m + 9,
        (m + 1) * N**2 + (m + 1) * N - 6 * m + 30,
        ((m - 50) ** 2 + 1) * (N**2 - 3 * N + 2) + 20,
        (m**2 + 1) * (N**2 - 3 * N + 2) + 40 * (m - 8),
    ],
)
def test_a_cone_keeps_its_solutions_and_encloses_their_limits(operator):
    cone = find_cone(operator, 0, 10**4)
    first, a = cone.since, [fmpq(1), fmpq(0)]
    far_a = stepped(operator, a, first, first + 150)[0]
    for b in ([fmpq(1), fmpq(j, 8)] for j in range(-40, 41, 3)):
        with ctx.workprec(200):
            ball = cone.enclose(arb_mat([a, b]).transpose(), first)
            if not in_cone(cone, b, first):
                assert not ball.is_finite() and not cone.holds([arb(each) for each in b], first)
                continue
            for index in range(first, first + 150):
                assert in_cone(cone, b := stepped(operator, b, index, index + 1), index + 1)
            assert ball.contains(arb(far_a / b[0]))


@pytest.mark.parametrize("operator", [(N - 2) ** 2 * (N - 1), N**2 - 4, N**2 + 1, N**2 - (m + 1) ** 3 + 5 * m * N])
def test_there_is_no_cone_without_one_simple_largest_root(operator):
    assert find_cone(operator, 0, 10**4) is None
