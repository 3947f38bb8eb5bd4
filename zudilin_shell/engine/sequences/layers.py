"""The least operator of a sequence whose coordinates form a triangular system, built a layer at a time.

If L kills the layers above, then what L leaves of the next layer is a hypergeometric term in each residue class. Its
own operator M has an order of at most the period, and M L is the least that kills this layer too. That takes about
d^2 products of polynomials for d layers, where elimination takes d^3/3.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq_poly, fmpz_poly

from ..algebra.dense_polynomials import composed, without_common_factor
from ..algebra.dense_ratios import DenseRatio

LONGEST_PERIOD = 2
_NEXT = fmpq_poly([1, 1])


def with_layer(
    operator: Sequence[fmpz_poly], rows: Sequence[Sequence[DenseRatio]], step: DenseRatio
) -> list[fmpz_poly]:
    """The least left multiple of an operator that kills one more coordinate, and has coprime coefficients.

    rows[rho][i] is that coordinate of the sequence's i-th shift, in the class rho. From the last class to the first,
    the basis element is multiplied by `step`, and only gains parts in later layers. For n 2^n, from the operator 1:

    >>> n = DenseRatio(fmpq_poly([0, 1]), fmpq_poly([1]))
    >>> with_layer([fmpz_poly([1])], [[n]], DenseRatio.of(2))
    [(-2)*x + (-2), x]
    """
    shifts = [[_applied(operator, row) for row in rows]]
    if not any(each.above for each in shifts[0]):
        return list(operator)
    for _ in rows:
        first, *rest = (each.at(_NEXT) for each in shifts[-1])
        shifts.append([*rest, first * step])
    factor = _least_relation(
        [without_common_factor(_over_one_denominator(row)[0]) for row in zip(*shifts, strict=True)]
    )
    return without_common_factor(composed(factor, operator))


def _over_one_denominator(row: Sequence[DenseRatio]) -> tuple[list[fmpz_poly], fmpz_poly]:
    pairs = [(x.above.numer() * x.below.denom(), x.below.numer() * x.above.denom()) for x in row]
    common = reduce(lambda a, b: a * (b // a.gcd(b)), (below for _, below in reversed(pairs)))
    return [above * (common // below) for above, below in pairs], common


def _applied(operator: Sequence[fmpz_poly], row: Sequence[DenseRatio]) -> DenseRatio:
    entries, common = _over_one_denominator(row)
    total = sum((poly * entry for poly, entry in zip(operator, entries, strict=True)), fmpz_poly())
    return DenseRatio(*map(fmpq_poly, without_common_factor([total, common])))


def _least_relation(rows: Sequence[Sequence[fmpz_poly]]) -> list[fmpz_poly]:
    """Among the first columns of a 1 by 2 or 2 by 3 matrix of shifts. If the minor is 0, the first row is not."""
    if len(rows) == 2:
        (a, b, c), (d, e, f) = rows
        if minor := a * e - b * d:
            return without_common_factor([b * f - c * e, c * d - a * f, minor])
    return without_common_factor([-rows[0][1], rows[0][0]])
