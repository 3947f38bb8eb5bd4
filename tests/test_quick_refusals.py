"""The shortcuts that make a search fail sooner must agree with the long way."""

import random
from math import comb, factorial

import pytest
import sympy as sp
from flint import fmpq

from zudilin_shell import ZudilinError
from zudilin_shell.engine.algebra.modular_kernels import columns_needed, search_budget
from zudilin_shell.engine.algebra.sparse_spans import seems_in_span
from zudilin_shell.engine.evidence import NoProofError
from zudilin_shell.engine.sequences import closure
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.engine.summation.nested import normal_forms
from zudilin_shell.symbolic.checks.direct_values import Budget, DirectValues
from zudilin_shell.symbolic.expressions.conversion import to_sympy
from zudilin_shell.symbolic.quadrature.integrals import UnsettledError

from .helpers import Shell


def direct(text, n, steps=10**6):
    return DirectValues(Budget(steps)).of(to_sympy(Shell().value(text)), {sp.Symbol("n"): fmpq(n)})


def test_the_sparse_test_of_a_span_agrees_with_dense_elimination():
    chance, verdicts = random.Random(1), []
    for _ in range(200):
        terms = [(chance.randrange(8), chance.randrange(2), chance.randint(1, 3)) for _ in range(30)]
        columns = [terms[i : i + chance.randint(1, 3)] for i in range(0, 3 * chance.randint(4, 10), 3)]
        verdicts.append(seems_in_span(columns, 8))
        assert verdicts[-1] == (columns_needed(columns, 8, search_budget()) is not None)
    assert 40 < sum(verdicts) < 160


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (
            "Sum(Sum(binomial(k,j)^2*(-2)^j/(3-j)!, j = 0..k), k = -1..n)",
            sum(fmpq(comb(k, j) ** 2 * (-2) ** j, factorial(3 - j)) for k in range(4) for j in range(k + 1)),
        ),
        ("Sum(binomial(-2,k)*k^k*floor(k/2)/2^k, k = 0..n)", fmpq(3) - fmpq(27, 2)),
        ("Sum(Sum(1, j = 0..k/2), k = 0..n)", fmpq(6)),
        ("Sum((k^2-1)/(k-1)*Sum(j, j = 1..k), k = 0..n)", fmpq(35)),
    ],
)
def test_sums_of_fractions(text, value):
    assert direct(text, 3) == value


def test_sums_with_constants_poles_and_too_many_terms():
    assert direct("Sum(Sum(sqrt(j), j = 0..k), k = 0..n)", 2) == 2 + sp.sqrt(2)
    with pytest.raises(ZeroDivisionError):
        direct("Sum(Sum(1/(j-2), j = 0..k), k = 0..n)", 3)
    with pytest.raises(UnsettledError):
        direct("Sum(Sum(binomial(k,j), j = 0..k), k = 0..n)", 100, 5000)


def test_coefficients_in_several_variables():
    text = "coeftayl(coeftayl(coeftayl((2+x)/(2-2*x-2*y-2*z), x = 0, n), y = 0, 2*n), z = 0, 1)"
    ways = [factorial(i + 11) // (factorial(i) * factorial(10)) for i in (5, 4)]
    assert direct(text, 5) == ways[0] + fmpq(ways[1], 2)
    assert direct("coeftayl(coeftayl(1/(y-x), x = 0, n), y = 0, -n-1)", 3) == 1


def test_coefficients_that_share_an_expansion():
    found = Shell().fractions("[seq(coeftayl(1/sqrt(1-4*x), x = 0, i), i = 18..42)]")
    assert found == [comb(2 * i, i) for i in range(18, 43)]


def test_a_product_is_refused_by_its_true_order(monkeypatch):
    n, shift = index_and_shift()
    u, v = solution(shift**2 - shift - n - 1, 1, 1), solution(shift**2 - 2 * shift - n - 3, 1, 1)
    monkeypatch.setattr(closure, "_MOST_PRODUCT_WORK", 4 * 3**4)
    assert closure.product(u, u).operator.order == 3
    with pytest.raises(NoProofError, match="the order 4"):
        closure.product(u, v)


def test_past_the_budget_of_a_normal_form_the_operator_is_conjectured(monkeypatch):
    monkeypatch.setattr(normal_forms, "_MOST_WORK", 100)
    shell = Shell()
    assert shell.value("Rec(Sum(binomial(n,k)*harmonic(k), k = 0..n), n)").evidence("operator").value == "conjectured"
    assert "normal form of the sum grows too large" in shell.notes[-1]


def test_an_o_term_beside_a_power_with_a_name_in_its_exponent():
    with pytest.raises(ZudilinError, match="cannot be compared with the O term"):
        Shell()("sum(x^k*binomial(m,k)+O(x^3), k = 0..m);")
    assert Shell()("subs(m = 3, sum(k*x+O(x^3), k = 0..m));") == "6*x+O(x^3)"
