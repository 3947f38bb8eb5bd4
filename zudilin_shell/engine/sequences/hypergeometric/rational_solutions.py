"""Rational solutions of a recurrence whose right side is an unknown combination of given ones, by Abramov's method."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from ...algebra.polynomials import degree, integer_roots, lcm, shift
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, variable
from ...evidence import NoProofError
from .infinity import indicial
from .shift_classes import Powers, by_class, leading, monic_factors, multiplied_out

_LARGEST_DEGREE = 200


def _universal_denominator(polys: Sequence[Poly], below: Poly) -> Poly:
    """A solution's pole is no deeper than the zeros of one outer coefficient before it, or of the other after it."""
    ends = shift(polys[-1] * below, N, 1 - len(polys)), polys[0] * below
    before, after = (by_class(monic_factors(poly)) for poly in ends)
    powers = Powers()
    for first, rising in before.items():
        falling = after.get(first, Counter())
        steps = range(min(rising), max(falling, default=min(rising)) + 1)
        depths = accumulate(rising[j] for j in steps), reversed([*accumulate(falling[j] for j in reversed(steps))])
        powers.update({first.shifted(N, j): min(pair) for j, *pair in zip(steps, *depths, strict=True)})
    if sum(powers.values()) > _LARGEST_DEGREE:
        raise NoProofError(f"a term could have a denominator of degree above {_LARGEST_DEGREE}")
    return multiplied_out(powers, below.context()).num


def rational_solutions(polys: Sequence[Poly], sides: Sequence[Ratio]) -> list[list[Ratio]]:
    """A basis of the [r, c0, c1, ...] with sum_i polys[i] r(n+i) + sum_j c_j sides[j] = 0, and each c_j free of n.

    >>> from ..operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> for r, c, d in rational_solutions((N - 1).coefficients, [1 / Ratio.of(n), 1 / Ratio.of(n + 1)]):
    ...     print(r, c, d, sep=";  ")
    (1)/(n);  1;  -1
    1;  0;  0
    """
    n, one = variable(polys[0].context(), N), polys[0] * 0 + 1
    below = lcm([one, *(side.den for side in sides)])
    denominator = _universal_denominator(polys, below)
    moved = [shift(denominator, N, i) for i in range(len(polys))]
    common = lcm([below, *moved])
    terms = [poly * (common / each) for poly, each in zip(polys, moved, strict=True)]
    rights = [side.num * (common / side.den) for side in sides]
    gain, exponents = indicial(terms)
    top = max([-1, *integer_roots(exponents, N), *(degree(right, N) - gain for right in rights if right)])
    if top > 2 * _LARGEST_DEGREE:
        raise NoProofError(f"a term could have a polynomial factor of degree above {2 * _LARGEST_DEGREE}")
    zero, rows = Ratio.of(one * 0), []
    for power in range(top + 1):
        rows.append([Ratio.of(sum(terms, one * 0)), Ratio.of(n**power), *[zero] * len(sides)])
        terms = [term * (n + i) for i, term in enumerate(terms)]
    rows += [
        [Ratio.of(right), zero, *(zero + int(i == j) for i in range(len(sides)))] for j, right in enumerate(rights)
    ]
    return [[above / denominator, *weights] for above, *weights in _kernel(rows)]


def _kernel(rows: Sequence[list[Ratio]]) -> list[list[Ratio]]:
    """The rest of the combinations whose first entries, polynomials in n, add up to 0."""
    pivots: dict[int, list[Ratio]] = {}
    found = []
    for row in rows:
        while row[0] and (pivot := pivots.get(degree(row[0].num, N))):
            weight = Ratio.of(leading(row[0].num), row[0].den)
            row = [x - y * weight for x, y in zip(row, pivot, strict=True)]
        if row[0]:
            pivots[degree(row[0].num, N)] = [x / Ratio.of(leading(row[0].num), row[0].den) for x in row]
        else:
            found.append(row[1:])
    return found
