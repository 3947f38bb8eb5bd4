"""The chance of a false name: the count behind it, and trials on random numbers."""

import itertools
import math
import random
from fractions import Fraction

import pytest
from flint import arb, ctx

from zudilin_shell.engine.constants.chance import fraction_count, relation_count
from zudilin_shell.engine.constants.classical import classical_constants
from zudilin_shell.engine.constants.identification import SearchStage, identify, search, stages
from zudilin_shell.engine.constants.named_constants import ONE, Constant, monomial
from zudilin_shell.engine.constants.shapes import LinearShape
from zudilin_shell.engine.constants.suggested_constants import Suggestions


def _random_ball(chance, digits, exponent=0):
    with ctx.workprec(400):
        return arb(chance.randrange(10 ** (digits - 1), 10**digits), 4) * arb(10) ** (exponent + 1 - digits)


@pytest.mark.parametrize(("size", "most"), [(2, 4), (2, 200), (3, 4), (3, 100), (4, 8), (4, 64)])
def test_the_count_bounds_the_relations_closely(size, most):
    others = itertools.product(range(-most // 4, most // 4 + 1), repeat=size - 1)
    heights = [math.prod(2 * abs(a) for a in rest if a) for rest in others if any(rest)]
    count = sum(most // (2 * height) for height in heights)
    assert count <= 2 ** relation_count(size, math.log2(most)) + 1e-9 <= 2 * count


@pytest.mark.parametrize("most", [4, 50, 3000])
def test_the_count_bounds_the_fractions_in_any_range(most):
    logs = {math.log(Fraction(p, q)) for p in range(1, most // 4 + 1) for q in range(1, most // (4 * p) + 1)}
    count = max(sum(low <= x <= low + 1 for x in logs) for low in logs)
    assert count <= 2 ** fraction_count(math.log2(most)) <= 4 * count


@pytest.mark.parametrize("given", [[], [Constant("zeta", (13,))]])
def test_the_shares_add_up_to_one(given):
    plan = stages(given, Suggestions)
    assert sum(stage.share for stage in plan) == pytest.approx(1)


@pytest.mark.parametrize("digits", [12, 13, 15, 20, 30, 50, 80])
def test_random_numbers_get_no_name(digits):
    chance = random.Random(digits)
    exponents = [0, -1, 1, -9, 9, -40, 40][: 300 // digits]
    assert [identify(_random_ball(chance, digits, exponent)) for exponent in exponents] == [None] * len(exponents)


def test_numbers_near_a_fraction_get_no_name():
    """Only the last 6 digits are random, and the given constant is as near to 1, so small multiples of it fit."""
    chance = random.Random(1)
    with ctx.workprec(400):
        balls = [1 + _random_ball(chance, 6, -44) for _ in range(20)]
    close = LinearShape((ONE, monomial(Constant("zeta", (146,)))))
    assert not any(search(ball, [SearchStage(1, [close])], 1e-5) for ball in balls)
    assert identify(balls[0]) is None


def test_a_larger_allowance_gives_false_names_at_the_counted_rate():
    """The count is an upper bound, and is some tens of times the truth at either allowance."""
    plan = [SearchStage(1, [LinearShape((key,)) for key in classical_constants()[:20]])]
    chance, trials = random.Random(2), 5000
    balls = [_random_ball(chance, 10) for _ in range(trials)]
    for allowance in (0.8, 0.2):
        balls = [ball for ball in balls if search(ball, plan, allowance, shared=True)]
        assert allowance / 100 < len(balls) / trials < allowance / 10
