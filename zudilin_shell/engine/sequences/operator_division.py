"""Euclid's algorithm for operators: division on the right, common divisors and common multiples.

These are taken over the rational functions, and returned with the denominators cleared. So what they say of a
sequence holds only past the integer roots of the factors that this puts in or takes out.
"""

from __future__ import annotations

from typing import NamedTuple

from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import make_primitive, shift
from ..algebra.rational_functions import Ratio
from ..algebra.rings import Poly
from .operators import Operator


class RightDivision(NamedTuple):
    """scale * dividend = quotient * divisor + remainder. The remainder is 0 or of lower order than the divisor."""

    scale: Poly
    quotient: Operator
    remainder: Operator


def divide_right(dividend: Operator, divisor: Operator) -> RightDivision:
    """The scale is a polynomial that is not 0, and is 1 if the divisor's leading coefficient is.

    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> print(*divide_right(N**2, N - n), sep=";  ")
    1;  N + (n + 1);  (n^2 + n)
    """
    if not divisor:
        raise ZeroDivisionError("division by the operator 0")
    scale, quotient, remainder = divisor.ring.constant(1), divisor * 0, dividend
    while remainder and (gap := remainder.order - divisor.order) >= 0:
        lead = shift(divisor.coefficients[-1], divisor.index, gap)
        weight, factor = make_primitive([remainder.coefficients[-1], lead])
        step = divisor.with_coefficients([weight * 0] * gap + [weight])
        scale, quotient, remainder = scale * factor, factor * quotient + step, factor * remainder - step * divisor
    return RightDivision(scale, quotient, remainder)


def greatest_common_right_divisor(left: Operator, right: Operator) -> Operator:
    """The primitive operator whose solutions are those that the two share.

    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> print(greatest_common_right_divisor((N - 1) * (N - n), (N + n) * (N - n)))
    N + (-n)
    """
    while right:
        divisor, _ = right.primitive()  # Without this the coefficients swell at every step.
        left, right = divisor, divide_right(left, divisor).remainder
    return left.primitive()[0] if left else left


def least_common_left_multiple(left: Operator, right: Operator) -> Operator:
    """The primitive operator of least order that annihilates the sums of their solutions.

    It is the first linear dependency among N^0, N^1, ... modulo both.

    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> print(least_common_left_multiple(N - 2, N - n - 1))  # 2^n + n!
    (n - 1)*N^2 + (-n^2 - 3*n + 2)*N + (2*n^2 + 2*n)
    """
    if not (left.order and right.order):
        product = left * right if right.order else right * left
        return product.primitive()[0] if product else product
    remainders = zip(left.remainders(), right.remainders(), strict=True)
    vectors: list[list[Ratio]] = []
    while True:
        mine, theirs = next(remainders)
        vectors.append(mine + theirs)
        if (relation := find_dependency(vectors)) is not None:
            return left.with_coefficients(relation)
