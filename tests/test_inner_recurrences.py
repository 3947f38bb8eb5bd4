"""Inner sums that are replaced by their own recurrences, and factors that lie far from the others."""

from fractions import Fraction
from math import comb

import pytest
from flint import fmpq

from zudilin_shell import ZudilinError
from zudilin_shell.engine.algebra.rings import ring_of
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.engine.sequences.recurrences import settle
from zudilin_shell.engine.summation.nested.affine import Affine
from zudilin_shell.engine.summation.nested.chambers import Chamber
from zudilin_shell.engine.summation.nested.sequence_terms import InnerSequence

from .helpers import Shell


def harmonic(count):
    return sum(Fraction(1, i) for i in range(1, count + 1))


def transform(inner, first=0):
    return lambda n: sum(comb(n, k) * inner(k) for k in range(first, n + 1))


SUMS = {
    "Sum(binomial(n,k)*binomial(n+k,k)*Sum(binomial(k,j)^2*binomial(2*j,j)^2*binomial(2*j,k-j),j=0..k),k=0..n)": (
        lambda n: sum((comb(n, k) * comb(n + k, k)) ** 3 for k in range(n + 1))
    ),
    "Sum(binomial(n,k)*Sum(binomial(k,3*j)*binomial(2*j,j),j=0..k/3),k=0..n)": transform(
        lambda k: sum(comb(k, 3 * j) * comb(2 * j, j) for j in range(k // 3 + 1))
    ),
    "Sum(binomial(n,k)*Sum(binomial(k-5,2*j)*binomial(2*j,j),j=0..(k-5)/2),k=0..n)": transform(
        lambda k: sum(comb(k - 5, 2 * j) * comb(2 * j, j) for j in range((k - 5) // 2 + 1))
    ),
    "Sum(binomial(n,k)*Sum(binomial(k,2*j)/(k+j),j=0..k),k=1..n)": transform(
        lambda k: sum(Fraction(comb(k, 2 * j), k + j) for j in range(k + 1)), 1
    ),
    "Sum(Sum(binomial(k-j,j),j=0..k/2),k=-3..n)": lambda n: sum(
        comb(k - j, j) for k in range(n + 1) for j in range(k // 2 + 1)
    ),
    "Sum(binomial(n,k)*harmonic(k)/(k+300),k=0..n)": transform(lambda k: Fraction(harmonic(k), k + 300)),
    "Sum(binomial(n,k)*harmonic(k+300),k=0..n)": transform(lambda k: harmonic(k + 300)),
    "Sum(binomial(n,k)^2*binomial(k+300,k),k=0..n)": lambda n: sum(
        comb(n, k) ** 2 * comb(k + 300, k) for k in range(n + 1)
    ),
    "Sum(binomial(n,k)*binomial(k+200,k)/(k+95)/(k+203),k=0..n)": transform(
        lambda k: Fraction(comb(k + 200, k), (k + 95) * (k + 203))
    ),
    "Sum(binomial(n,k)/binomial(k+300,k),k=0..n)": transform(lambda k: Fraction(1, comb(k + 300, k))),
}


@pytest.mark.parametrize("text", SUMS)
def test_the_recurrence_is_proved_and_gives_the_sums(text):
    shell = Shell()
    shell(f"R := Rec({text}, n):")
    assert shell.value("R").evidence("operator").value == "proved"
    last = int(shell("nops(R:-initial);")) + 20
    assert shell.fractions(f"Terms(R, 0..{last})") == [SUMS[text](n) for n in range(last + 1)]


def test_a_pole_of_the_inner_sum_is_still_an_error():
    with pytest.raises(ZudilinError, match="pole at n = 7"):
        Shell()("Rec(Sum(binomial(n,k)*Sum(binomial(k,2*j)/(k-7), j = 0..k/2), k = 0..n), n);")


@pytest.mark.parametrize("offset", [-3, -1, 1, 2])
@pytest.mark.parametrize("kind", ["late", "irreversible"])
def test_a_window_is_claimed_exactly_where_it_gives_the_term(kind, offset):
    n, shift = index_and_shift()
    if kind == "late":
        sequence = settle(shift - 2, 9, 0, lambda m: fmpq(2**m + (m == 8)))
    else:
        sequence = settle((n - 8) * (shift - 2), 9, 0, lambda m: fmpq(2**m * (m > 8)))
    chamber = Chamber()
    (weight,) = InnerSequence(sequence).in_window(Affine.name("n") + offset, ring_of("n"), chamber).values()
    holds = [sequence.term(m + offset) == weight.as_number() * sequence.term(m) for m in range(chamber.since - 1, 30)]
    assert holds == [False, *[True] * (30 - chamber.since)]
