"""Limits that the user defines by an operator and two lists of initial values."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.polynomials import past_roots
from ..algebra.rational_functions import Ratio, Scalar
from ..algebra.rings import N
from ..constants.named_constants import UserConstant
from ..sequences.initial_value_problems import GivenSequence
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
    operator, scale = Operator.normalised(coefficients)
    b_term = GivenSequence(coefficients, initial[1], start, None, "B's initial values")
    B = settle(operator, b_term.regular_from, start, b_term, keep_operator=True)
    a_term = GivenSequence(coefficients, initial[0], start, right_side, "A's initial values")
    since = past_roots(scale.num * scale.den, N, a_term.regular_from)
    c_operator = Operator.one(operator.ring)
    if right_side is not None:
        # C is scale * right_side, because the record's operator is scale times the one given.
        twisted = [scale.shifted(N, i) ** -1 * poly for i, poly in enumerate(right_side.operator.coefficients)]
        c_operator, factor = Operator.normalised(twisted)
        since = past_roots(factor.den, N, max(since, right_side.valid_from))

    def c_term(n: int) -> Scalar:
        return operator.apply(n, [a_term(n + i) for i in range(operator.order + 1)])

    a_operator, factor = (c_operator * operator).primitive()
    A = settle(a_operator, past_roots(factor.den, N, since), start, a_term)
    return RatioLimit(A, B, settle(c_operator, since, start, c_term), None, tuple(basis))
