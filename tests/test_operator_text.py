"""Operators are written without SymPy exactly as they are with it."""

import random
from math import prod

import pytest
import sympy as sp

from zudilin_shell import apery_limit
from zudilin_shell.engine.sequences.operators import Operator, index_and_shift
from zudilin_shell.procedures.records import shown
from zudilin_shell.render.formats import render
from zudilin_shell.render.terminal import Terminal
from zudilin_shell.symbolic.expressions.operator_text import coefficient_text, operator_text
from zudilin_shell.symbolic.expressions.printing import expression_text
from zudilin_shell.symbolic.expressions.variables import Variables

VARIABLES = Variables((("n", sp.Symbol("n")),))


def random_polynomial(chance):
    n, _ = index_and_shift()
    degrees = chance.choices([1, 1, 1, 2, 3, 70], k=chance.choice([0, 1, 1, 2, 5]))
    factors = (sum(chance.choice([0, 1, 1, -1, 2, -3]) * n**i for i in range(d + 1)) for d in degrees)
    return prod((f ** chance.choice([1, 1, 2]) for f in factors), start=n**0 * chance.choice([1, -1, 2, -6]))


@pytest.mark.parametrize("seed", range(2))
def test_both_ways_give_one_text(seed):
    chance = random.Random(seed)
    for _ in range(25):
        polys = [random_polynomial(chance) for _ in range(chance.randint(2, 3))]
        operator = Operator(tuple(polys))
        for i, poly in enumerate(polys):
            assert coefficient_text(operator, i, VARIABLES) == expression_text(VARIABLES.factored_apart(poly))
        if polys[-1]:
            assert operator_text(operator, VARIABLES) == expression_text(VARIABLES.operator(operator, sp.Symbol("N")))


@pytest.mark.parametrize("style", ["plain", "rich", "json"])
def test_showing_a_record_converts_no_operator(style, monkeypatch):
    record = shown(apery_limit("binomial(n,k)^2*2^k", 3))
    monkeypatch.delattr(Variables, "operator")
    monkeypatch.delattr(Variables, "factored_apart")
    assert "n+2" in render(record, style, 20, Terminal())
