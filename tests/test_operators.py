"""The algebra of operators: its identities, and what it says of sequences that are computed without it."""

from math import prod

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell.engine.algebra.rational_functions import Ratio
from zudilin_shell.engine.algebra.rings import ring_of
from zudilin_shell.engine.sequences.operator_division import (
    divide_right,
    greatest_common_right_divisor,
    least_common_left_multiple,
)
from zudilin_shell.engine.sequences.operators import Operator, index_and_shift

# The index is neither called n nor first, so that nothing can lean on either.
RING = ring_of("a", "m")
a = RING.gen(0)
m, N = index_and_shift(RING, "m")

_small = st.integers(-3, 3)
polynomials = st.builds(lambda c, i, j, p: c + i * m + j * m**2 + p * a, _small, _small, _small, st.integers(0, 1))
operators = st.lists(polynomials, min_size=1, max_size=4).map(N.with_coefficients)
nonzero = operators.filter(bool)
# Their leading coefficients do not vanish for m >= 0.
regular = st.builds(
    lambda lower, c: N.with_coefficients([*lower, m + c]),
    st.lists(polynomials, min_size=1, max_size=2),
    st.integers(1, 3),
)
fewer = settings(max_examples=30)


def at(poly, index):
    return Ratio.of(poly.subs({"m": index}))


def applied(operator, terms):
    width = len(operator.coefficients)
    return [
        sum(at(poly, i) * term for poly, term in zip(operator.coefficients, terms[i : i + width], strict=True))
        for i in range(len(terms) - width + 1)
    ]


def solved(operator, initial, length):
    *lower, lead = operator.coefficients
    terms = [Ratio.constant(x, RING) for x in initial[: len(lower)]]
    for i in range(length - len(lower)):
        terms.append(-sum(at(poly, i) * term for poly, term in zip(lower, terms[i:], strict=True)) / at(lead, i))
    return terms


@given(operators, operators, operators)
def test_the_laws_of_a_ring(A, B, C):
    assert (A * B) * C == A * (B * C)
    assert A * (B + C) == A * B + A * C
    assert (A - B) * C == A * C - B * C
    assert A + B - B == A
    assert not A - A


@given(operators, polynomials)
def test_polynomials_are_operators_of_order_zero(A, p):
    assert (p * A).coefficients == A.with_coefficients([p * c for c in A.coefficients]).coefficients
    assert N * p == p.compose(a, m + 1) * N
    assert p - A == -(A - p)
    assert A**2 == A * A


@fewer
@given(operators, operators)
def test_the_product_is_composition(A, B):
    terms = [fmpq(3**i, i + 1) for i in range(10)]
    twice = applied(A, applied(B, terms))
    assert applied(A * B, terms)[: len(twice)] == twice


@given(operators, nonzero)
def test_right_division(A, B):
    scale, Q, R = divide_right(A, B)
    assert scale
    assert scale * A == Q * B + R
    assert not R or R.order < B.order


@given(operators, operators)
def test_a_monic_divisor_needs_no_scale(Q, lower):
    B = N**4 + lower
    assert divide_right(Q * B + lower, B) == (1, Q, lower)


@fewer
@given(regular, regular, st.lists(_small, min_size=4, max_size=4))
def test_the_least_common_left_multiple_annihilates_sums(A, B, initial):
    multiple = least_common_left_multiple(A, B)
    sums = [u + v for u, v in zip(solved(A, initial[:2], 9), solved(B, initial[2:], 9), strict=True)]
    assert applied(multiple, sums) == [0] * (9 - multiple.order)
    assert multiple
    assert multiple.order + greatest_common_right_divisor(A, B).order == A.order + B.order


def test_a_sum_of_closed_forms_with_a_parameter():
    multiple = least_common_left_multiple(N - a, N - m - a)
    terms = [Ratio.of(a**i + prod(a + j for j in range(i))) for i in range(8)]
    assert multiple.order == 2
    assert applied(multiple, terms) == [0] * 6


@fewer
@given(regular, regular, regular)
def test_a_common_right_factor_is_found(A, B, C):
    divisor = greatest_common_right_divisor(A * C, B * C)
    assert divisor == (greatest_common_right_divisor(A, B) * C).primitive()[0]
    assert not divide_right(A * C, divisor).remainder
    assert not divide_right(B * C, divisor).remainder


def test_zero_and_units():
    A, zero, unit = (m + 1) * N - 2, N * 0, N**0 * m
    assert greatest_common_right_divisor(zero, A) == greatest_common_right_divisor(A, zero) == A
    assert greatest_common_right_divisor(A, unit) == Operator.one(RING, "m")
    assert least_common_left_multiple(A, unit) == least_common_left_multiple(unit, A) == A
    assert least_common_left_multiple(A, zero) == least_common_left_multiple(zero, A) == zero
    with pytest.raises(ZeroDivisionError):
        divide_right(A, zero)


def test_shifts_of_different_indices_do_not_mix():
    with pytest.raises(ValueError, match="shifts"):
        N * index_and_shift(RING, "a")[1]
