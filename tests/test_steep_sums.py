"""Sums with steep slopes or far poles, against direct sums and the telescoper of reduction."""

import random
from fractions import Fraction
from math import comb, prod

import pytest

from zudilin_shell.engine.summation import steep_sums, sum_recurrences


def random_sum(seed):
    """Its text, and its value as a function of n. Some ranges cut the summand short."""
    chance = random.Random(seed)
    top, z = chance.randint(2, 3), chance.choice([1, 1, -1, -1, 2])
    shapes = [(top, 0, 0, 0, 1, 0)]
    for _ in range(chance.randint(1, 2)):
        a, c, d = chance.randint(1, 2), chance.randint(0, 2), chance.randint(0, 2)
        shapes.append(
            chance.choice(
                [
                    (a, 0, c, 0, 1, d),
                    (a, 1, c, chance.randint(0, a), 0, 0),
                    (a + 1, 0, 0, 1, 2, 0),
                    (a + top, -1, c, a, 0, 0),
                ]
            )
        )
    weight, low, high = chance.randint(0, 1), chance.choice([0, 0, 0, 1]), chance.choice([top, top, top, top - 1])
    factors = (f"binomial({a}*n+({b})*k+{c}, {d}*n+{e}*k+{f})" for a, b, c, d, e, f in shapes)

    def value(n):
        binomials = (
            prod(comb(a * n + b * k + c, d * n + e * k + f) for a, b, c, d, e, f in shapes)
            for k in range(low, high * n + 1)
        )
        return sum(z**k * (1 + weight * k * n) * term for k, term in enumerate(binomials, low))

    return f"SumRec(({z})^k*(1+{weight}*k*n)*{'*'.join(factors)}, n, k = {low}..{high}*n, N)", value


@pytest.fixture
def taken(monkeypatch):
    """Every sum counts as steep. The list tells which ones got an operator by unit steps."""
    found = []

    def watched(*arguments):
        found.append(steep_sums.steep_telescoper(*arguments))
        return found[-1]

    monkeypatch.setattr(steep_sums, "_STEEP", 1)
    monkeypatch.setattr(steep_sums, "_LEAST_SLOPE", 1)
    monkeypatch.setattr(sum_recurrences, "steep_telescoper", watched)
    return found


def test_unit_steps_give_the_least_telescoper(shell, taken, monkeypatch):
    records = {}
    for code, value in map(random_sum, range(10)):
        records[code] = shell(f"R := {code}: R:-operator, R:-valid_from;")
        assert shell.fractions("Terms(R, 0..25)") == list(map(value, range(26))), code
    by_steps = [code for code, operator in zip(records, taken, strict=True) if operator is not None]
    assert 4 <= len(by_steps) < len(records)
    monkeypatch.setattr(steep_sums, "_STEEP", 1000)
    for code in by_steps:
        assert shell(f"R := {code}: R:-operator, R:-valid_from;") == records[code], code


def test_a_balanced_sum_has_the_lower_order(shell, taken):
    shell("R := SumRec(binomial(n,k)^2*binomial(n+k,k)^2, n, k = 0..n, N):")
    assert taken[0].order == 2 and shell.fractions("Terms(R, 0..4)") == [1, 5, 73, 1445, 33001]


def test_a_sum_that_is_cut_short_has_a_boundary_term(shell, taken, monkeypatch):
    code = "R := SumRec(binomial(3*n,k), n, k = 0..n, N): Terms(R, 12);"
    assert shell(code) == str(sum(comb(36, k) for k in range(13))) and taken == [None]
    monkeypatch.setattr(steep_sums, "_ends_by_itself", lambda *_: True)
    with pytest.raises(ArithmeticError, match="fails at"):
        shell(code)


def test_slopes_near_15(shell):
    shell("R := Rec(Sum(binomial(15*n,k)*binomial(14*n,k)*binomial(13*n+k,k), k = 0..14*n), n):")
    assert shell.fractions("Terms(R, 30..30)") == [
        sum(comb(450, k) * comb(420, k) * comb(390 + k, k) for k in range(421))
    ]


@pytest.mark.parametrize(
    "summand, term",
    [
        ("binomial(n,k)^2/(k+300)", lambda n, k: Fraction(comb(n, k) ** 2, k + 300)),
        ("binomial(n+k,k)*2^k/(n+k+200)", lambda n, k: Fraction(comb(n + k, k) * 2**k, n + k + 200)),
        ("binomial(2*n,k)/((k+1)*(k+90)*(k+95))", lambda n, k: Fraction(comb(2 * n, k), (k + 1) * (k + 90) * (k + 95))),
    ],
)
def test_a_far_pole_keeps_the_degree_low(shell, summand, term):
    shell(f"R := SumRec({summand}, n, k = 0..n, N):")
    assert shell.fractions("Terms(R, 0..60)") == [sum(term(n, k) for k in range(n + 1)) for n in range(61)]
    assert int(shell("degree(R:-operator, n);")) < 40
