"""One sequence from its residue classes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import tee

from flint import fmpq

from ..algebra.polynomials import substitute
from ..algebra.rings import variable
from ..evidence import NoProofError
from .closure import unrolled
from .operator_division import least_common_left_multiple
from .operators import Operator
from .recurrences import RecurrentSequence, settle

_MOST_WORK = 1_500_000


def class_start(start: int, period: int, residue: int) -> int:
    """The first m with period*m + residue >= start."""
    return -((residue - start) // period)


def interlaced(classes: Iterable[RecurrentSequence], period: int, start: int) -> RecurrentSequence:
    """The term at period*m + residue is that of the class at m. The operator is one in N^period.

    Each class is joined as it comes, so that none is worked out after the operator has grown too large.

    >>> from .examples import solution
    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> sequence = interlaced([solution(N - 2, 1), solution(N - 3, 1)], 2, 0)
    >>> print(sequence.operator, sequence.terms(0, 5))
    N^4 + (-5)*N^2 + (6) [1, 1, 2, 3, 4, 9]
    """
    coming, kept = tee(classes)

    def at(operator: Operator, scale: fmpq, offset: fmpq) -> Operator:
        argument = variable(operator.ring, operator.index) * scale + offset
        polys = [substitute(poly, {operator.index: argument}) for poly in operator.coefficients]
        return operator.with_coefficients(polys).primitive()[0]

    # With x = n/period, each class has an operator that shifts x by 1.
    common = reduce(_common, (at(each.operator, fmpq(1), fmpq(-i, period)) for i, each in enumerate(coming)))
    classes, polys = list(kept), [common.ring.constant(0)] * (period * common.order + 1)
    polys[::period] = at(common, fmpq(1, period), fmpq(0)).coefficients
    since, terms = max(period * (each.regular_from + 1) for each in classes), [unrolled(each) for each in classes]
    return settle(common.with_coefficients(polys), since, start, lambda n: terms[n % period](n // period))


def _common(left: Operator, right: Operator) -> Operator:
    if left == right:
        return left
    if (left.order + right.order) ** 3 * (left.degree + right.degree) > _MOST_WORK:
        raise NoProofError("the recurrences of the residue classes of n are too large to be joined")
    return least_common_left_multiple(left, right)
