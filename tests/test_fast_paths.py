"""Each shortcut of a limit record, against the plain way."""

import random
from dataclasses import replace
from functools import reduce
from math import prod

import pytest
import sympy as sp
from flint import acb, acb_series, arb, ctx, fmpq, fmpz_poly, nmod_mat, nmod_poly

from zudilin_shell import apery_limit
from zudilin_shell.engine.algebra.approximants import relation_degrees
from zudilin_shell.engine.algebra.dense_polynomials import common_factor_apart, squarefree_factors
from zudilin_shell.engine.algebra.polynomials import integer_roots
from zudilin_shell.engine.algebra.series import series_length
from zudilin_shell.engine.limits.cone import find_cone
from zudilin_shell.engine.limits.convergence import joint_orbit
from zudilin_shell.engine.limits.coordinates import FormalBasis
from zudilin_shell.engine.limits.formal_solutions import FormalSeries
from zudilin_shell.engine.limits.newton_polygons import branches, shift_logarithm, twisted
from zudilin_shell.engine.limits.power_images import power_images
from zudilin_shell.engine.sequences.driven_orbits import DrivenOrbit
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.engine.summation.taylor_coefficients import independent_coordinates
from zudilin_shell.symbolic.expressions.variables import Variables

n, N = index_and_shift()


def orbits(summand, r, high="n"):
    ratio = apery_limit(summand, r, high=high).ratio
    plain = joint_orbit(ratio.A, ratio.B)
    return ratio, plain, DrivenOrbit(plain, ratio.A, ratio.B, ratio.source.forcing())


@pytest.mark.parametrize(
    "case",
    [
        ("binomial(n,k)*binomial(n+k,k)*2^k", 3),
        ("binomial(2*k,n)*binomial(n,k)/(k+1)", 2),
        ("binomial(n,k)*binomial(n+k,k)", 1, "floor(n/2)"),
    ],
)
def test_the_driven_orbit_has_the_windows_of_the_plain_one(case):
    ratio, plain, driven = orbits(*case)
    for index in (plain.first + 1, 37, 38, 301):
        assert driven.terms(index) == plain.terms(index)
        assert driven.leading_terms(index) == [ratio.A.term(index), ratio.B.term(index)]
    points = [40, 333, 2701, 7000]
    with ctx.workprec(3000):
        states = list(driven.states_at(points))
    for index, state in zip(points, states, strict=True):
        mine, theirs = (
            orbit.accurately(lambda o=orbit, i=index: o.window(i, 0) + o.window(i, 1), index, 100)
            for orbit in (driven, plain)
        )
        assert all(x.overlaps(y) for x, y in zip(mine, theirs, strict=True))
        with ctx.workprec(200):
            multiple = [x * mine[-1] / state.entries()[-1] for x in state.transpose().entries()]
        assert all(x.overlaps(y) and x.rel_accuracy_bits() > 50 for x, y in zip(multiple, theirs, strict=True))


def test_a_false_right_side_is_caught():
    ratio, plain, _ = orbits("binomial(n,k)*2^k", 2)
    forcing = ratio.source.forcing()
    doubled = replace(forcing, state=lambda m: [2 * x for x in forcing.state(m)])
    with pytest.raises(ArithmeticError, match="right side disagrees"):
        DrivenOrbit(plain, ratio.A, ratio.B, doubled)


@pytest.mark.parametrize(
    "operator",
    [(n + 2) * N**2 - (2 * n + 4) * N + n + 1, (n + 1) * N**2 + N + 3 * n + 1, ((n + 1) * N - n) ** 2 * (N - 3)],
)
def test_images_in_integers_hold_those_in_balls(operator):
    with ctx.workprec(200):
        found = [(branch, power_images(operator, branch, branch.powers[0][0], 12, 2)) for branch in branches(operator)]
    with ctx.workprec(600), series_length(24):
        for (branch, images), finer in zip(found, branches(operator), strict=True):
            q, pairs = branch.ramification, []
            for index, h in ((index, h) for index in range(12) for h in range(2)):
                total = acb_series([])
                for i, coefficient in enumerate(twisted(operator, finer.seed, q)):
                    logarithm = shift_logarithm(i, q)
                    term = coefficient * (logarithm * (finer.powers[0][0] - fmpq(index, q))).exp()
                    total += term * logarithm if h else term
                pairs += [(images[index][h][m], total[branch.depth + m]) for m in range(12 - index)]
            mine, plain = max(pairs, key=lambda pair: abs(pair[1]).mid())
            scale = arb(2) ** round(float(abs(mine / plain).log_base(2)))
            assert all((x / scale).overlaps(y) and (x / scale).rad() < 1e-30 for x, y in pairs)


@pytest.mark.parametrize("seed", range(12))
def test_no_solution_leaves_the_cone_and_none_outside_keeps_up(seed):
    chance = random.Random(seed)
    limiting = N - 12
    for _ in range(chance.randint(1, 4)):
        limiting *= chance.choice([N - 11, N + 9, N - 1, N - 1, N**2 + 50, N**2 + N + 1])
    operator = (n + 1) * limiting + sum(chance.randint(-99, 99) * N**i for i in range(limiting.order))
    cone = find_cone(operator, 0, 10**9)
    with ctx.workprec(cone.precision):
        floor = (abs(cone.dominant) + abs(cone.others[0])) / 2
        for index in (cone.since, cone.since + 1, 3 * cone.since):
            *rest, lead = operator.at(index)
            companion = [[int(j == i + 1) for j in range(len(rest))] for i in range(len(rest) - 1)]
            step = type(cone.coordinates)([*companion, [acb(-c / lead) for c in rest]])
            (y, *from_z), *rows = (cone.coordinates * step * cone.coordinates.inv()).tolist()
            assert abs(y) - sum(map(abs, from_z)) > floor
            assert not any(sum(map(abs, row)) > floor for row in rows)


@pytest.mark.parametrize("roots", [(), (0,), (-3, 5, 5), (255, -256), (10**9,), (-(10**30), 1)])
def test_integer_roots_modulo_a_prime_are_those_of_the_factors(roots):
    poly = (2 * n + 1) ** 3 * sum((i * i - 40) * n**i for i in range(20))
    for root in roots:
        poly *= n - root
    assert (poly * N + 1).singularities == integer_roots(poly, "n") == sorted(set(roots))


@pytest.mark.parametrize("roots", [(), (-3,), (0,), (7, 40), (41,), (3, 500)])
@pytest.mark.parametrize("least", [-5, 0, 10])
def test_the_rule_of_signs_misses_no_singularity(roots, least):
    poly = prod((n - root for root in roots), start=sum((i + 1) * n**i for i in range(21)))
    assert (poly * N + 1).regular_from(least) == max([least, *(root + 1 for root in roots)])


@pytest.mark.parametrize("seed", range(20))
def test_contents_and_repeated_factors_are_those_that_flint_finds(seed):
    chance = random.Random(seed)
    a, b, c, d, e = (fmpz_poly([chance.randint(-9, 9) for _ in range(chance.randint(1, 5))] + [-2]) for _ in range(5))
    polys = [6 * a * b * c, a * 0, 4 * a * b * d, 2 * a * b * b * e]
    quotients, common = common_factor_apart(polys, chance.choice([a, a * c, a * b * d, 5 * e]))
    assert [each * common for each in quotients] == polys and reduce(fmpz_poly.gcd, quotients) == 1
    power = chance.choice([1, -3]) * a ** (seed % 3) * b**2 * c**4
    (content, factors), (expected, flints) = squarefree_factors(power), power.factor_squarefree()
    assert content == expected and sorted(map(str, factors)) == sorted(map(str, flints))


@pytest.mark.parametrize("seed", range(30))
def test_the_degrees_of_a_least_basis_count_the_relations_as_a_matrix_does(seed):
    chance, prime, count = random.Random(seed), 31, 12
    size, width = chance.randint(2, 4), chance.randint(1, 2)
    values = [
        [[chance.choice([0, 1, x, x * x, 2**x]) for x in range(count)] for _ in range(width)] for _ in range(size)
    ]
    for top in range(12):
        degrees = relation_degrees([[nmod_poly(each, prime) for each in row] for row in values], count, top)
        rows = [[each[x] * x**j for each in row for x in range(count)] for row in values for j in range(top + 1)]
        assert len(rows) - nmod_mat(rows, prime).rank() == sum(top + 1 - least for least in degrees)


def test_a_ladder_that_is_told_its_shortfall_goes_no_further_than_it_must():
    verdict = apery_limit("binomial(2*n-2*k,n-k)*binomial(2*k,n)", 2).ratio.verdict
    rough, fine = verdict.enclose(150), verdict.enclose(300)
    assert rough.overlaps(fine) and 300 <= fine.rel_accuracy_bits() < 360


def test_a_long_polynomial_is_the_expression_that_sympy_builds():
    x, coefficients = sp.Symbol("x"), [fmpq((-7) ** i % 11 - 5, 1 + i % 3 // 2) for i in range(60)]
    expression = Variables((("n", x),)).expanded(sum(c * n**i for i, c in enumerate(coefficients)))
    assert expression.args == sp.Add(*(sp.Rational(int(c.p), int(c.q)) * x**i for i, c in enumerate(coefficients))).args


@pytest.mark.parametrize(
    "operator", [(n * n + 7) * (n + 2) * N**2 - (5 * n + 1) * N + n**3 - 40**3, (2 * n - 91) * N - 3]
)
def test_skipping_to_a_term_gives_what_single_steps_do(operator):
    sequence = solution(operator, *[fmpq(2, 3), fmpq(-1, 5)][: operator.order])
    terms = sequence.terms(0, 130)
    assert all(sequence.terms(first, 130) == terms[first:] for first in (33, 41, 59, 64, 119))


def test_only_series_that_matter_are_lengthened():
    operator = ((n + 1) * N - 9 * n - 2) * ((n + 3) * N - 2 * n - 1) * ((2 * n + 1) * N + n + 4)
    orbit = solution(operator, 1, 2, 3).orbit()
    with ctx.workprec(800):
        bases = [FormalBasis(orbit, FormalSeries(operator, 40, at_first), 300, 64) for at_first in (8, 40)]
    lazy, whole = (basis.components(lambda: orbit.window(300, 0)) for basis in bases)
    assert [bases[0].series.is_short(j) for j in range(3)].count(False) == 1
    assert all(x.overlaps(y) and x.rad() < 1.01 * y.rad() for x, y in zip(lazy.shares, whole.shares, strict=True))


def test_series_from_an_earlier_basis_give_the_same_shares():
    operator = ((n + 1) * N - 9 * n - 2) * ((n + 3) * N**2 + 2 * n + 1) * ((2 * n + 1) * N + n + 4)
    orbit = solution(operator, 1, 2, 3, 4).orbit()
    with ctx.workprec(300):
        earlier = FormalSeries(operator, 12, 12)
    with ctx.workprec(800):
        bases = [FormalBasis(orbit, FormalSeries(operator, 40, 8, each), 300, 64) for each in (earlier, None)]
    heir, fresh = (basis.components(lambda: orbit.window(300, 0)) for basis in bases)
    assert sorted(each.growth.precision for each in bases[0].series.solutions) == [300, 300, 300, 800]
    assert {growth.precision for growth in bases[0].growths} == {800}
    assert all(x.overlaps(y) and x.rad() < 1.01 * y.rad() for x, y in zip(heir.shares, fresh.shares, strict=True))


@pytest.mark.parametrize("high", ["n", "floor(n/2)"])
@pytest.mark.parametrize("r", [1, 2, 3])
@pytest.mark.parametrize(
    "summand", ["binomial(n,k)^2", "binomial(n,k)*2^k/(k+1)", "binomial(n+k,k)", "binomial(n,2*k)*(-1)^k"]
)
def test_layers_give_the_operator_that_elimination_gives(summand, r, high):
    boundary = apery_limit(summand, r, high=high).ratio.source.boundary
    basis = independent_coordinates([key for combination in boundary.classes for key in combination])
    assert boundary._by_layers(basis) == boundary._by_elimination(basis)
