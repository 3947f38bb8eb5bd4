"""Recurrence, Terms, SeqFromRec, ApplyOpe and Findrec."""

import random
from fractions import Fraction
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell import ZudilinError

from .helpers import APERY, Shell

_FRACTIONS = st.fractions(-5, 5, max_denominator=4)


def listed(values):
    return f"[{', '.join(map(str, values))}]"


@given(st.lists(st.tuples(_FRACTIONS, _FRACTIONS, _FRACTIONS), min_size=1, max_size=3), st.integers(0, 3))
def test_random_recurrences_agree_with_plain_iteration(rows, start):
    order, terms = len(rows), [c for _, _, c in rows]
    for n in range(start, start + 40):
        terms.append(
            sum((a * n + b) * u for (a, b, _), u in zip(rows, terms[-order:], strict=True)) / Fraction(2 * n + 1, 3)
        )
    operator = f"(2*n+1)/3*N^{order}" + "".join(f" - ({a}*n + ({b}))*N^{i}" for i, (a, b, _) in enumerate(rows))
    shell, arguments = Shell(), f"{operator}, n, N, {listed(terms[:order])}"
    assert shell.fractions(f"SeqFromRec({arguments}, 20, start = {start})") == terms[:20]
    assert shell.fractions(f"R := Recurrence({arguments}, start = {start}): [Terms(R, {start + 39})]") == [terms[39]]
    assert shell.fractions(f"Terms(R, {start + 30}..{start + 35})") == terms[30:36]
    assert not any(shell.fractions(f"ApplyOpe({operator}, n, N, {listed(terms)}, start = {start})"))


def test_a_far_term(shell):
    expected = sum((comb(2500, k) * comb(2500 + k, k)) ** 2 for k in range(2501))
    assert shell.fractions(f"[Terms(Recurrence({APERY}, n, N, [1,5]), 2500)]") == [expected]


def test_lists_count_from_one(shell):
    assert (
        shell("SeqFromRec(N - (n+1), n, N, [1], 5), ApplyOpe(N/n - 1/2, n, N, [1, 2, 6]);")
        == "[1, 2, 6, 24, 120], [3/2, 2]"
    )


def test_an_equation_means_the_same_as_its_operator(shell):
    equation = "(n+1)^3*u(n+1) = (2*n+1)*(17*n^2+17*n+5)*u(n) - n^3*u(n-1)"
    assert shell(f"Recurrence({equation}, n, N, [1,5]);") == shell(f"Recurrence({APERY}, n, N, [1,5]);")


def test_a_common_factor_leaves_a_term_free(shell):
    shell("R := Recurrence((n-2)*(N-2), n, N, [1, 2, 4, 5]):")
    assert shell("R:-operator, R:-valid_from, Terms(R, 0..5)") == "N-2, 3, [1, 2, 4, 5, 10, 20]"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("Recurrence(N^2-N-1, n, N, [1])", "order 2"),
        ("Recurrence(N^2-N-1, n, N, [1,1,3])", "contradict the recurrence at n = 0"),
        ("Recurrence((n-3)*N-1, n, N, [1])", "vanishes at n = 3"),
        ("Recurrence(u(n+1) = u(n)^2, n, N, [1])", "not linear"),
        ("Recurrence(u(2*n) = u(n), n, N, [1])", "plus integers"),
        ("Recurrence(N-2^n, n, N, [1])", "rational functions"),
        ("Recurrence(0, n, N, [1])", "operator is 0"),
        ("Recurrence(N-0.5, n, N, [1])", "decimal"),
        ("Terms(Recurrence(N-2, n, N, [1]), -1)", "starts at n = 0"),
        ("RecLimit(N-a, n, N, [1], [1])", "it holds a"),
    ],
)
def test_errors(shell, call, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(call)


def test_findrec_recovers_a_proved_recurrence(shell):
    terms = [sum(comb(n, k) ** 5 for k in range(n + 1)) for n in range(1, 45)]
    assert shell(f"Findrec({listed(terms)}, n, N, 9);") == shell("SumRec(binomial(n,k)^5, n, k, N):-operator;")
    assert shell.notes[0].startswith("conjectured")


@pytest.mark.parametrize(
    "term", [lambda n: comb(n, 7) * 3**n, lambda n: 0 if n < 9 else 2**n, lambda n: 0 if n % 2 else comb(n, n // 2)]
)
def test_findrec_with_zeros_predicts_later_terms(shell, term):
    shell(f"ope := Findrec({listed(map(term, range(1, 31)))}, n, N, 4):")
    assert not any(shell.applied("ope", [term(n) for n in range(1, 80)], 1))


def test_findrec_says_how_many_terms_it_needs(shell):
    apery = [sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1)) for n in range(1, 40)]
    assert shell(f"Findrec({listed(apery[:10])}, n, N, 5);") == "FAIL"
    needed = 10 + int(shell.notes[0].split("needs ")[1].split()[0])
    assert shell(f"Findrec({listed(apery[:needed])}, n, N, 5);") == shell(APERY)


def test_findrec_is_not_fooled(shell):
    chance = random.Random(1)
    assert shell(f"Findrec({listed(chance.randrange(100) for _ in range(60))}, n, N, 8);") == "FAIL"
    assert shell(f"Findrec({listed([2**n for n in range(25)] + [7])}, n, N, 3);") == "FAIL"
