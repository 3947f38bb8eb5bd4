"""Double and triple integrals over the cube, and constant terms, against series, quadrature and plain expansion."""

import os
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, product
from math import comb, factorial, gcd
from operator import mul

import mpmath
import pytest
from flint import fmpq, fmpz_mat

from zudilin_shell.engine.algebra.modular_kernels import search_budget
from zudilin_shell.engine.algebra.rational_functions import Ratio
from zudilin_shell.engine.algebra.rings import ring_of
from zudilin_shell.engine.evidence import NoProofError
from zudilin_shell.engine.integration.integrands import Integrand
from zudilin_shell.engine.integration.several import certificates, chains, cubes
from zudilin_shell.engine.integration.several.constant_terms import constant_term_at, constant_term_sequence
from zudilin_shell.engine.integration.several.convergence import orthant_product
from zudilin_shell.engine.integration.several.cubes import cube_recurrence
from zudilin_shell.engine.integration.several.polytopes import normals_of
from zudilin_shell.engine.integration.several.products import product_of
from zudilin_shell.errors import ZudilinError

SEEDS = range(150 if os.environ.get("HYPOTHESIS_PROFILE") == "explore" else 4)
x, y, n = ring_of("x", "y", "n").gens()
X, Y, Z, _ = ring_of("x", "y", "z", "n").gens()
SQUARE, CUBE = x * (1 - x) * y * (1 - y), X * (1 - X) * Y * (1 - Y) * Z * (1 - Z)


def term(base, rational=1, radicals=()):
    """A fraction is a pair of its numerator and denominator."""
    one = (base[-1] if isinstance(base, tuple) else base) ** 0

    def ratio(value):
        return Ratio.of(*(one * part for part in (value if isinstance(value, tuple) else [value])))

    roots = tuple((ratio(b), fmpq(c)) for b, c in radicals)
    return Integrand(tuple(one.context().names()[:-1]), ratio(rational), ratio(base), roots, ratio(0))


def beukers(above, below, radicals=()):
    return term((above, below), (1, below), radicals)


def assert_annihilates(found, integral, tolerance):
    operator = found.operator
    values = [integral(found.since + i) for i in range(operator.order + 2)]
    for i in range(2):
        parts = [int(c) * value for c, value in zip(operator.at(found.since + i), values[i:], strict=False)]
        assert abs(sum(parts)) <= tolerance * max(map(abs, parts))
    assert any(values)


def quadrature(integrand, m, nodes=20):
    """Gauss and Legendre's, in floats, for a rational integrand that is smooth on the closed square."""
    points, weights = mpmath.gauss_quadrature(nodes, "legendre01")
    rule = [(fmpq(*float(p).as_integer_ratio()), float(w)) for p, w in zip(points, weights, strict=True)]

    def value(ratio, *point):
        return float(ratio.num(*point) / ratio.den(*point))

    return sum(
        v * w * value(integrand.rational, a, b, fmpq(m)) * value(integrand.base, a, b, fmpq(m)) ** m
        for (a, v), (b, w) in product(rule, repeat=2)
    )


def thomae(a, b, c, d, e):
    """The integral of x^a (1-x)^b y^c (1-y)^d / (1-xy)^e, from the binomial series."""
    first = mpmath.beta(a + 1, b + 1) * mpmath.beta(c + 1, d + 1)
    if b + d - e < 8:
        return first * mpmath.hyp3f2(a + 1, c + 1, e, a + b + 2, c + d + 2, 1)
    # mpmath's extrapolation loses digits with large parameters, but the terms then fall fast.
    ratios = ((a + k) * (c + k) * (e + k - 1) / ((a + b + k + 1) * (c + d + k + 1) * k) for k in range(1, 1000))
    return sum(accumulate(ratios, mul, initial=first))


def test_beukers_integrals_have_aperys_recurrences():
    double = cube_recurrence(beukers(SQUARE, 1 - x * y), 0)
    triple = cube_recurrence(beukers(CUBE, 1 - (1 - X * Y) * Z), 0)
    assert (double.since, triple.since) == (0, 0)
    assert double.operator.order == triple.operator.order == 2
    assert_annihilates(double, lambda m: (-1) ** m * sum(comb(m, k) ** 2 * comb(m + k, k) for k in range(m + 1)), 0)
    assert str(triple.operator) == (
        "(n^3 + 6*n^2 + 12*n + 8)*N^2 + (-34*n^3 - 153*n^2 - 231*n - 117)*N + (n^3 + 3*n^2 + 3*n + 1)"
    )
    for found, largest in ((double, ((5**0.5 - 1) / 2) ** 5), (triple, (2**0.5 - 1) ** 4)):
        assert largest <= float(found.bound.base) < 1.25 * largest


@pytest.mark.parametrize(
    ("slopes", "offsets"),
    [
        ((1, 1, 1, 1, 1), ("-1/2", "0", "0", "-1/2", "1")),  # Zudilin's, for Catalan's constant
        ((1, 1, 1, 1, 1), ("-1/2", "1/3", "1/5", "-1/7", "1")),
        ((3, 5, 2, 4, 1), ("1/2", "0", "0", "1/3", "2/3")),
        ((12, 12, 14, 14, 13), ("0", "0", "0", "0", "1")),  # Rhin and Viola's
    ],
)
def test_tweaked_double_integrals_agree_with_their_series(slopes, offsets):
    factors = [Ratio.of(f) for f in (x, 1 - x, y, 1 - y)] + [Ratio.of(x**0, 1 - x * y)]
    base, rational, radicals = factors[0] ** 0, factors[0] ** 0, []
    for factor, slope, offset in zip(factors, slopes, map(fmpq, offsets), strict=True):
        base, rational = base * factor**slope, rational * factor ** int(offset.floor())
        radicals += [(factor, offset - offset.floor())] * (offset.q > 1)
    found = cube_recurrence(Integrand(("x", "y"), rational, base, tuple(radicals), base * 0), 0)
    assert (found.operator.order, found.since) == (2, 0)
    with mpmath.workdps(15):
        shifts = [mpmath.mpf(c.numerator) / c.denominator for c in map(Fraction, offsets)]
        assert_annihilates(found, lambda m: thomae(*(a * m + c for a, c in zip(slopes, shifts, strict=True))), 1e-12)


def test_steps_in_parts_give_the_operator_that_whole_steps_give(monkeypatch):
    steep = term((-2 * x**3 * (1 - x) ** 2 * y * (1 - y) ** 3, (1 - x * y) ** 2), (n + 2, 1 - x * y))
    in_parts = cube_recurrence(steep, 0)
    monkeypatch.setattr(cubes, "_MAX_PARTS", 0)
    assert cube_recurrence(steep, 0) == in_parts


def test_a_stop_without_a_short_relation_is_left_out(monkeypatch):
    steep = beukers(x**3 * (1 - x) ** 2 * y**2 * (1 - y) ** 3, 1 - x * y)
    expected, honest = cube_recurrence(steep, 0), chains.first_relation
    orthant = orthant_product(product_of(steep))
    parts = max(abs(power.slope) for power in orthant.powers)

    def refusing(product, windows, budget):
        return honest(product, (w for w in windows if w[-1] != orthant.advanced(parts - 1, parts)), budget)

    monkeypatch.setattr(chains, "first_relation", refusing)
    assert len(chains.relations_in_parts(orthant, range(parts), parts, search_budget())) == parts - 1
    assert cube_recurrence(steep, 0) == expected


def test_a_triple_integral_with_fractional_exponents_agrees_with_its_series():
    found = cube_recurrence(term((X * Y * Z * (1 - Z), 3 - X * Y * Z), radicals=[(X, "1/2"), (1 - Z, "1/3")]), 1)

    def series(m):
        parts = (comb(m + k - 1, k) / 3 ** (m + k) * mpmath.beta(m + k + 1, m + 4 / 3) for k in range(60))
        return sum(part / (m + k + 1.5) / (m + k + 1) for k, part in enumerate(parts))

    assert_annihilates(found, series, 1e-12)


def test_sorokins_integral_has_aperys_recurrence():
    sorokin = cube_recurrence(beukers(CUBE, (1 - X * Y) * (1 - X * Y * Z)), 0)
    assert_annihilates(sorokin, lambda m: sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1)), 0)


@pytest.mark.parametrize(("monomial", "weight"), [(x * y, 2), (X * Y * Z, 3)])
def test_faces_and_a_corner_on_which_the_integrand_does_not_vanish(monomial, weight):
    found = cube_recurrence(term(monomial, (1, 1 - monomial)), 0)
    assert (found.operator.order, found.since, found.bound.base) == (2, 0, 1)
    assert_annihilates(found, lambda m: mpmath.zeta(weight, m + 1), 1e-13)


@pytest.mark.parametrize(
    "integrand",
    [
        term(x * y, (1, 1 + x + y)),
        beukers(SQUARE, 1 + x * y),
        beukers(-3 * SQUARE, x * y - 2),
        term(x - 2 * y, (n + x, n + 1)),
        term(x**3 * (2 * y - 1), (1, 1 + y)),
        term(x, (y, 1 - 3 * x + 3 * x**2)),
        term(x**0 * 2, x - n),
        term(x * y, (2**61, 2**61 - 1 + x * y)),
    ],
)
def test_smooth_integrands_agree_with_quadrature(integrand):
    found = cube_recurrence(integrand, 0)
    assert found.since == 0
    assert_annihilates(found, lambda m: quadrature(integrand, m), 1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_integrands_agree_with_quadrature(seed):
    chance = random.Random(seed)
    below = 5 + chance.randint(-2, 2) * x + chance.choice([-1, 1, 2]) * chance.choice([y, x * y])
    above = x ** chance.randint(0, 2) * (1 - y) ** chance.randint(0, 1) * chance.choice([y, 1 - x, 1 - 3 * y])
    integrand = term((above, below ** chance.randint(0, 1)), (1 + chance.randint(0, 2) * n * y, below))
    found = cube_recurrence(integrand, 0)
    assert_annihilates(found, lambda m: quadrature(integrand, m), 1e-8)
    grid = product([fmpq(i, 8) for i in range(9)], repeat=2)
    assert all(abs(integrand.base.num(*p, fmpq(0)) / integrand.base.den(*p, fmpq(0))) <= found.bound.base for p in grid)


def test_an_integral_that_converges_by_cancellation_is_left_out_of_the_recurrence():
    """The integrals of n x^(n-1) are 0, 1, 1, ..."""
    found = cube_recurrence(term(x, (n, x)), 0)
    assert (str(found.operator), found.since) == ("N + (-1)", 1)


@pytest.mark.parametrize(
    ("integrand", "message"),
    [
        (term(x * y, (1, x)), "diverges at n = 0, near the edge x = 0"),
        (term(x * y, (1, (1 - x * y) ** 2)), "diverges at n = 0, near the corner x = 1, y = 1"),
        (beukers(x * y, 1 - x * y), "diverges at n = 1, near the corner x = 1, y = 1"),
        (term((y, 1 - x), (1 - x) ** 4), "diverges at n = 5, near the edge x = 1"),
        (term((y, x), n - 1), "diverges at n = 2"),
        (term(x * y, (1, (x**2 + y**3)), [((1, x), "1/2")]), "diverges at n = 0, near the corner x = 0, y = 0"),
        (term(X, (1, (1 - Y * Z) ** 2)), "diverges at n = 0, near the edge y = 1, z = 1"),
        (term(X, (1, 1 - Z)), "diverges at n = 0, near the face z = 1"),
        (term(x * y, (1, 2 * x * y - 1)), "pole at n = 0"),
        (term((x, x - y), (x - y) ** 2), "pole at n = 3"),
        (term(x * y, (1, (3 * x - 1) ** 2 + (2 * y - 1) ** 2)), "pole .* x = 0.3333, y = 0.5"),
        (term(x * y, (1, 1000 * x * y - 1)), "pole"),
        (term(x * y, (1, n - 3)), "pole at n = 3"),
        (term(x * y, radicals=[((x - y) ** 2, "1/2")]), "branch point"),
        (replace(term(x), exponent=Ratio.of(x)), "exponentials"),
    ],
)
def test_bad_integrals_are_errors_that_say_where(integrand, message):
    with pytest.raises(ZudilinError, match=message) as caught:
        cube_recurrence(integrand, 0)
    assert not isinstance(caught.value, NoProofError)


def test_a_later_start_avoids_the_trouble_and_errors_use_the_users_names():
    assert cube_recurrence(term(x * (x - y), (1, x * (x - y))), 1).since == 1
    with pytest.raises(ZudilinError, match="at m = 0 inside the region: y - t is 0 near y = "):
        cube_recurrence(replace(term(x, (1, x - y)), spelling=(("x", "y"), ("y", "t"), ("n", "m"))), 0)


def test_a_zero_that_no_grid_finds_is_undecided():
    with pytest.raises(NoProofError, match="cannot decide"):
        cube_recurrence(term(x * y, (1, (2 * x**2 - 1) ** 2 + (2 * y**2 - 1) ** 2)), 0)


@pytest.mark.parametrize(
    "integrand",
    [term((x * y) ** 1000, (1, 1 - x * y)), term(x, 1 + (x * y) ** 300), term(x, (1, 1 + (x * y) ** 50))],
)
def test_large_integrands_are_refused_at_once(integrand):
    with pytest.raises(NoProofError):
        cube_recurrence(integrand, 0)


def test_wrong_certificates_are_rejected():
    orthant = orthant_product(product_of(term(x * y, (1, 1 - x * y))))
    relation = certificates.find_relation(orthant, search_budget())
    (first, second), (lowest, *rest) = relation.certificates, relation.coefficients
    assert certificates.identity_holds(relation) and cubes.leaves_no_boundary_term(relation)
    assert not certificates.identity_holds(replace(relation, certificates=(first + x, second)))
    assert not certificates.identity_holds(replace(relation, coefficients=(lowest + 1, *rest)))
    assert not cubes.leaves_no_boundary_term(replace(relation, certificates=(first + x**9, second)))


def test_a_wrong_candidate_never_becomes_a_result(monkeypatch):
    honest = certificates.kernel_candidates
    monkeypatch.setattr(certificates, "kernel_candidates", lambda *a: ([v[0] + 1, *v[1:]] for v in honest(*a)))
    with pytest.raises(NoProofError, match="too large"):
        certificates.find_relation(product_of(term((1 + x + y + x * x, x * y))), search_budget(10**8))


def test_the_normals_are_those_of_all_supporting_planes():
    chance = random.Random(1)
    steps = {tuple(chance.randint(0, 3) for _ in range(3)) for _ in range(5)}
    points = {tuple(map(sum, zip(a, b, strict=True))) for a in steps for b in product((0, 1), repeat=3)}

    def is_facet(normal):
        levels = {point: sum(a * b for a, b in zip(normal, point, strict=True)) for point in points}
        lowest = min(levels.values())
        return fmpz_mat([[*point, 1] for point in points if levels[point] == lowest]).rank() == 3

    found = normals_of([X.context().from_dict({(*step, 0): 1 for step in steps})], 3)
    small = {normal for normal in product(range(-5, 6), repeat=3) if gcd(*normal) == 1 and is_facet(normal)}
    assert small <= set(found) and all(map(is_facet, found))


def expanded(base, weight, count):
    """The constant terms of weight * base^n, for Laurent polynomials given as dictionaries."""
    for _ in range(count):
        yield weight.get((0,) * len(next(iter(base))), 0)
        following = Counter()
        for (a, c), (b, d) in product(weight.items(), base.items()):
            following[tuple(map(sum, zip(a, b, strict=True)))] += c * d
        weight = following


@pytest.mark.parametrize("seed", SEEDS)
def test_random_laurent_polynomials_agree_with_expansion(seed):
    chance = random.Random(seed)
    size, centre = ((2, x * y), (3, X * Y * Z))[seed % 3 == 2]
    box = list(product((-1, 0, 1), repeat=size))
    base, weight = ({m: chance.choice([-2, -1, 1, 3]) for m in chance.sample(box, k)} for k in (8 - size, 2))
    if size == 3:
        base = {(1, 0, 0): 1, (0, 1, 0): 2, (0, 0, 1): -1, (-1, -1, -1): 1, chance.choice(box[12:15]): 3}
    polys = (centre.context().from_dict({(*(e + 1 for e in m), 0): c for m, c in d.items()}) for d in (base, weight))
    sequence = constant_term_sequence(term(*((poly, centre) for poly in polys)), 0)
    count = len(sequence.initial) + 7
    assert sequence.terms(0, count - 1) == list(expanded(base, weight, count))


@pytest.mark.parametrize(
    ("base", "order", "formula"),
    [
        ((x * y * (x + y) + 1, x * y), 3, lambda m: (m % 3 == 0) * factorial(m) // factorial(m // 3) ** 3),
        (((1 + X**2) * (1 + Y**2) * (1 + Z**2), X * Y * Z), 2, lambda m: (m % 2 == 0) * comb(m, m // 2) ** 3),
        (
            ((1 + X + Z) * (1 + X + Y + Z) * (1 + Z) * (Y + Z), X * Y * Z),
            2,
            lambda m: sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1)),
        ),
        (
            ((1 + X + Y + Z) * (X * Y * Z + X * Y + Y * Z + Z * X), X * Y * Z),
            2,
            lambda m: sum(comb(m, k) ** 2 * comb(2 * k, k) * comb(2 * (m - k), m - k) for k in range(m + 1)),
        ),
        (x + y, 0, lambda m: int(m == 0)),
        (0 * x, 0, lambda m: int(m == 0)),
        (x**0 * 3, 1, lambda m: 3**m),
    ],
)
def test_known_constant_terms(base, order, formula):
    sequence = constant_term_sequence(term(base), 0)
    assert sequence.operator.order == order
    assert sequence.terms(0, 25) == list(map(formula, range(26)))
    assert constant_term_at(term(base), 12) == formula(12)


def test_a_constant_term_with_a_rational_factor_in_n():
    base = (1 + x) * (1 + y)
    sequence = constant_term_sequence(term((base**2, x * y), ((n - 4) * x, base * (n + 1))), 1)
    assert sequence.terms(1, 12) == [fmpq((m - 4) * comb(2 * m - 1, m) ** 2, m + 1) for m in range(1, 13)]


@pytest.mark.parametrize(
    ("integrand", "message"),
    [
        (term((x, 1 + y), (1 + y) ** 2), "at n = 3 the denominator is no monomial"),
        (term(1 + x + y, (1, 1 + x + y)), "at n = 0 the denominator is no monomial"),
        (term(x + y, (1, n - 40)), "pole at n = 40"),
        (term(x + y, radicals=[(x, "1/2")]), "fractional powers"),
        (term((1 + X**30 + Y**30 + Z**30, X * Y * Z)), "no certificate"),
    ],
)
def test_bad_constant_terms_are_errors(integrand, message):
    with pytest.raises(ZudilinError, match=message):
        constant_term_sequence(integrand, 0)
