"""The quick ways with long sums and products give what the plain ways do."""

from fractions import Fraction
from math import comb

import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell.symbolic.algebra import manipulation as algebra
from zudilin_shell.symbolic.functions.long_sums import extended_sum, known_sum

x, y = sp.symbols("x y")
_TERMS = st.builds(
    lambda c, i, other: sp.Rational(c, 2) * x**i * other,
    st.integers(-3, 3).filter(bool),
    st.integers(-5, 60),
    st.sampled_from([sp.Integer(1), y, sp.pi, sp.sin(y), 1 / (y + 1), sp.Float(2.5), sp.O(x**70)]),
)


@given(st.lists(_TERMS, min_size=1, max_size=6))
def test_a_long_sum_grows_as_sympy_would_have_it(terms):
    total = sp.Add(1, *(x**i for i in range(1, 30)))
    for term in terms:
        quick, total = extended_sum([term, total]), sp.Add(total, term)
        if quick is not None:
            assert quick.args == total.args and known_sum(quick).symbols == total.free_symbols
            total = quick


def test_a_loop_that_adds_terms(shell):
    shell("e := 0: for i to 80 do e := e + x^i*y^irem(i, 2) od: y := 3:")
    assert shell("subs(x = 2, e);") == str(sum(2**i * 3 ** (i % 2) for i in range(1, 81)))
    assert extended_sum([sp.Add(*(x**i for i in range(1, 30))), y]) is not None


def test_a_power_sum_of_high_degree(shell):
    assert shell("sum(k^13, k = 1..n);") == shell(str(sp.summation(x**13, (x, 1, sp.Symbol("n")))) + ";")
    total = shell("subs([a = 3, m = 2, n = 9], sum((k+a)^40*k/(a+1), k = m..2*n));")
    assert total == str(sum(Fraction((k + 3) ** 40 * k, 4) for k in range(2, 19)))


def test_many_factors_are_factored_one_by_one(shell, monkeypatch):
    quotient = "subs([n = 30, k = 7], simplify(binomial(n+200,k)/binomial(n,k)));"
    assert shell(quotient) == str(Fraction(comb(230, 7), comb(30, 7)))
    products = ["mul(2*n-2*k+i, i = 1..9)/mul(k-n-i, i = 0..3)*(n^2-k^2)", "mul((2*x+2*i)/(x+i), i = 1..6)*(x/3+y)"]
    quick = [shell(f"factor({each});") for each in products]
    monkeypatch.setattr(algebra, "_MANY_FACTORS", 100)
    assert quick == [shell(f"factor({each});") for each in products]
