"""Reduction modulo differences within a block: monomials that the shift of one index turns into one another.

A vector f stands for the sum of f[i] * monomial i. Shifted, monomial i is the sum of A[i][j] * monomial j, and of
monomials in lower blocks, which are dealt with later.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, pairwise
from typing import NamedTuple, Protocol

from ...algebra.polynomial_relations import last_relation
from ...algebra.polynomials import coefficients, degree, lcm, make_primitive, shift, split_off
from ...algebra.rational_functions import Ratio, clear_denominators
from ...algebra.rings import Poly, variable
from ...evidence import NoProofError
from ..reduction import FAR_POLE, Reducer, located_factors
from .ansatz_degrees import least_degree

Vector = tuple[Ratio, ...]
Matrix = Sequence[Vector]

_SPARE_DEGREE = 3
_MOST_BASIS_VECTORS = 14


class Reduced(NamedTuple):
    """f is the difference of `antidifference`, plus weight * vector over `remainder`, up to lower blocks.

    The weights are free of the index, and the vectors come from one fixed list.
    """

    remainder: Sequence[tuple[Ratio, Vector]]
    antidifference: Vector


class BlockReducer(Protocol):
    def reduce(self, vector: Vector) -> Reduced: ...


class ScalarBlock:
    """One monomial, which is hypergeometric up to lower ones. The remainder is in partial fractions."""

    def __init__(self, quotient: Ratio, index: str) -> None:
        self._reducer = Reducer(quotient, index, has_short_shell=True)

    def reduce(self, vector: Vector) -> Reduced:
        shell = self._reducer.shell
        self._reducer.leave_far_poles((value := vector[0] * shell).den)
        remainder, part = self._reducer.reduce(value)
        fractions = [(weight, (each / shell,)) for weight, each in self._reducer.simple_fractions(remainder)]
        return Reduced(fractions, (part / shell,))


class MatrixBlock:
    """An ansatz looks for the antidifference, after Chyzak (2000) and Koutschan (2010).

    A vector for which it finds none joins the basis. So a solution that is missed costs order, and never truth.
    """

    def __init__(self, forward: Matrix, backward: Callable[[], Matrix], index: str) -> None:
        self._index = index
        self._basis: list[Vector] = []
        self._known: dict[Vector, Reduced] = {}
        self._ahead = _denominator(forward, index)
        self._behind = shift(_denominator(backward(), index), index, 1)
        self._forward = [clear_denominators([x * self._ahead for x in row]) for row in forward]
        self._cleared = cache(lambda vector: _cleared(vector, index))

    def reduce(self, vector: Vector) -> Reduced:
        scale, primitive = _primitive(vector, self._index)
        if primitive not in self._known:
            self._known[primitive] = self._by_ansatz(primitive) or self._as_new(primitive)
        remainder, antidifference = self._known[primitive]
        return Reduced([(w * scale, each) for w, each in remainder], tuple(x * scale for x in antidifference))

    def _as_new(self, vector: Vector) -> Reduced:
        if len(self._basis) == _MOST_BASIS_VECTORS:
            raise NoProofError(f"a sum has no telescoper of an order below {_MOST_BASIS_VECTORS}")
        self._basis.append(vector)
        return Reduced([(vector[0] ** 0, vector)], tuple(entry * 0 for entry in vector))

    def _by_ansatz(self, vector: Vector) -> Reduced | None:
        index, given = self._index, [*self._basis, vector]
        poles = lcm(self._cleared(each)[1] for each in given)
        below = self._universal_denominator(poles)
        excess = max(degree(x.num, index) - degree(x.den, index) for each in given for x in each if x)
        top = degree(below, index) + excess + _SPARE_DEGREE + len(vector)
        v, next_below = variable(below.context(), index), shift(below, index, 1)
        common = lcm([below, next_below * self._ahead, poles])
        moving, staying = common / (next_below * self._ahead), common / below
        rows = [([*(poly * moving for poly in polys), staying * scale], scale) for polys, scale in self._forward]
        cleared = []
        for polys, held, scale in map(self._cleared, given):
            missing = common / held
            cleared.append(([poly * missing for poly in polys], scale))
        least = least_degree([row for row, _ in rows], [polys for polys, _ in cleared], index, top)
        if least is None:
            return None
        places = [(power, i) for power in range(least + 1) for i in range(len(vector))]
        columns = []
        for power, i in places:
            *moved, own = rows[i][0]
            ahead = (v + 1) ** power
            columns.append([poly * ahead - own * v**power * int(i == j) for j, poly in enumerate(moved)])
        relation = last_relation([*columns, *(polys for polys, _ in cleared)], index)
        if relation is None:
            return None
        unit = -relation[-1] * cleared[-1][1]
        numerators = [below * 0] * len(vector)
        for (power, i), weight in zip(places, relation, strict=False):
            numerators[i] += weight * v**power
        antidifference = tuple(
            Ratio.of(poly * row[1], unit * below) for poly, row in zip(numerators, rows, strict=True)
        )
        weights = zip(relation[len(places) :], cleared, self._basis, strict=False)
        return Reduced([(Ratio.of(w * den, unit), each) for w, (_, den), each in weights if w], antidifference)

    def _universal_denominator(self, given: Poly) -> Poly:
        """Abramov's bound: g = g(k+1) A - f limits the poles from one side, and g(k+1) = (f + g)/A from the other."""
        orders: defaultdict[str, tuple[Counter[int], ...]] = defaultdict(lambda: (Counter(), Counter(), Counter()))
        bases: dict[str, Poly] = {}
        for kind, poly in enumerate((given, self._ahead, self._behind)):
            for factor, power, orbit, position in located_factors(poly, self._index):
                orders[orbit][kind][position] = power
                bases[orbit] = shift(factor, self._index, -position)
        total = given**0
        for orbit, counters in orders.items():
            for position, power in _pole_orders(*counters):
                total *= shift(bases[orbit], self._index, position) ** power
        return total


def _pole_orders(given: Counter[int], ahead: Counter[int], behind: Counter[int]) -> Iterator[tuple[int, int]]:
    """None are put between poles that lie far apart, as those of 1/(k + 300) and of k! do."""
    places = sorted({*given, *ahead, *behind})
    gaps = [pair for pair in pairwise(places) if pair[1] - pair[0] > FAR_POLE]
    ends = [places[0], *chain.from_iterable(gaps), places[-1]]
    for low, high in zip(ends[::2], ends[1::2], strict=True):
        positions, rising, falling = range(low, high + 1), Counter[int](), Counter[int]()
        for at in positions:
            rising[at] = max(rising[at - 1] + ahead[at], given[at])
        for at in reversed(positions):
            falling[at - 1] = max(falling[at], given[at]) + behind[at]
        yield from ((at, min(rising[at], falling[at])) for at in positions)


def _denominator(vectors: Sequence[Vector], index: str) -> Poly:
    return split_off(lcm(entry.den for vector in vectors for entry in vector), index)[0]


def _cleared(vector: Vector, index: str) -> tuple[list[Poly], Poly, Poly]:
    """The numerators, the factors of their common denominator that hold the index, and its others."""
    numerators, common = clear_denominators(vector)
    return numerators, *split_off(common, index)


def _primitive(vector: Vector, index: str) -> tuple[Ratio, Vector]:
    """A factor that is free of the index, and the vector without it."""
    numerators, common = clear_denominators(vector)
    parts = [part for poly in numerators for part in coefficients(poly, index) if part]
    scale = Ratio.of(parts[-1], make_primitive(parts)[-1] * split_off(common, index)[1])
    return scale, tuple(entry / scale for entry in vector)
