"""Limits that the user defines by an operator and two lists of initial values, or as a series."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from ..algebra.polynomials import past_roots, shift
from ..algebra.rational_functions import Ratio, Scalar
from ..algebra.rings import N
from ..constants.named_constants import UserConstant
from ..sequences.initial_value_problems import GivenSequence, right_side_operator
from ..sequences.operators import Operator
from ..sequences.recurrences import RecurrentSequence, settle
from .ratio_limits import RatioLimit


def given_limit(
    coefficients: Sequence[Ratio],
    initial: tuple[Sequence[Scalar], Sequence[Scalar]],
    start: int,
    right_side: RecurrentSequence | None = None,
    basis: Sequence[UserConstant] = (),
) -> RatioLimit:
    """Definition 1 of the paper or, with a right side for A, Definition 2."""
    operator, _ = Operator.normalised(coefficients)
    b_term = GivenSequence(coefficients, initial[1], start, None, "B's initial values")
    B = settle(operator, b_term.regular_from, start, b_term, keep_operator=True)
    a_term = GivenSequence(coefficients, initial[0], start, right_side, "A's initial values")
    c_operator, since = right_side_operator(coefficients, right_side, a_term.regular_from)

    def c_term(n: int) -> Scalar:
        return operator.apply(n, [a_term(n + i) for i in range(operator.order + 1)])

    a_operator, factor = (c_operator * operator).primitive()
    A = settle(a_operator, past_roots(factor.den, N, since), start, a_term)
    return RatioLimit(A, B, settle(c_operator, since, start, c_term), None, tuple(basis))


def series_limit(terms: RecurrentSequence) -> RatioLimit:
    """A(n) is the sum of the terms through n, and B is 1. So A(n+1) - A(n) is the term at n + 1."""
    operator = terms.operator.with_coefficients([shift(poly, N, 1) for poly in terms.operator.coefficients])
    following = RecurrentSequence(operator, terms.start - 1, terms.initial, terms.valid_from - 1)
    one = Ratio.constant(1, operator.ring)
    return given_limit([-one, one], ([terms.term(terms.start)], [fmpq(1)]), terms.start, following)
