"""Rational solutions of a recurrence whose right side is an unknown combination of given ones, by Abramov's method."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce

from ...algebra.polynomials import cancel, coefficients, degree, integer_roots, lcm, shift
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, variable
from ...evidence import NoProofError
from .infinity import indicial
from .shift_classes import Powers, by_class, leading, monic_factors, multiplied_out

_LARGEST_DEGREE = 200


def _depths(steps: Iterable[int], zeros: Counter[int], given: Counter[int]) -> dict[int, int]:
    """Each pole comes from an earlier one or from the right side, and a zero of the coefficient deepens it."""
    depth = 0
    return {j: (depth := max(depth, given[j]) + zeros[j]) for j in steps}


def _universal_denominator(polys: Sequence[Poly], below: Poly) -> Poly:
    """The recurrence, solved for its first term and for its last, bounds the poles from both sides."""
    back = 1 - len(polys)
    parts = [by_class(monic_factors(x)) for x in (polys[0], below, shift(polys[-1], N, back), shift(below, N, back))]
    powers = Powers()
    for first in dict.fromkeys([*parts[0], *parts[1]]):
        counts = [part.get(first, Counter()) for part in parts]
        places = [j for count in counts for j in count]
        steps = range(min(places), max(places) + 1)
        rising, falling = _depths(steps, *counts[:2]), _depths(reversed(steps), *counts[2:])
        powers.update({first.shifted(N, j): min(rising[j], falling[j]) for j in steps})
    if sum(powers.values()) > _LARGEST_DEGREE:
        raise NoProofError(f"a term could have a denominator of degree above {_LARGEST_DEGREE}")
    return multiplied_out(powers, below.context()).num


def rational_solutions(polys: Sequence[Poly], sides: Sequence[Ratio]) -> list[list[Ratio]]:
    """A basis of the [r, c0, c1, ...] with sum_i polys[i] r(n+i) + sum_j c_j sides[j] = 0, and each c_j free of n.

    >>> from ..operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> for r, c, d in rational_solutions((N - 1).coefficients, [1 / Ratio.of(n), 1 / Ratio.of(n + 1)]):
    ...     print(r, c, d, sep=";  ")
    1;  0;  0
    (-1)/(n);  -1;  1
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
    zero, rows = one * 0, []
    for power in range(top + 1):
        rows.append([sum(terms, zero), n**power, *[zero] * len(sides)])
        terms = [term * (n + i) for i, term in enumerate(terms)]
    rows += [[right, zero, *(zero + int(i == j) for i in range(len(sides)))] for j, right in enumerate(rights)]
    return [[Ratio.of(above, denominator), *map(Ratio.of, weights)] for above, *weights in _kernel(rows)]


def _kernel(rows: Sequence[list[Poly]]) -> list[list[Poly]]:
    """The rest of the combinations whose first entries add up to 0. Their weights are free of n."""
    pivots: dict[int, tuple[Poly, list[Poly]]] = {}
    found = []
    for row in rows:
        while row[0] and (top := degree(row[0], N)) in pivots:
            head, pivot = pivots[top]
            mine, theirs = cancel(leading(row[0]), head)
            if theirs.is_constant():
                row = [x - y * (mine / theirs) if y else x for x, y in zip(row, pivot, strict=True)]
                continue
            row = [x * theirs - y * mine for x, y in zip(row, pivot, strict=True)]
            content = reduce(Poly.gcd, (c for x in row[1:] for c in coefficients(x, N)))
            row = [x / content for x in row]
        if row[0]:
            pivots[top] = leading(row[0]), row
        else:
            found.append(row[1:])
    return found
