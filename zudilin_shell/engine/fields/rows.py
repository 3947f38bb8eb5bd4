"""Rows P and Q for which P s/Q s tends to a known constant c: an integer relation among s and c s, far out.

All of this is a guess. What is claimed of the rows afterwards comes from their limit record.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from flint import arb, ctx, fmpq, fmpz

from ..constants.decimals import log2_of
from ..constants.forms import ClosedForm
from ..constants.identification import identify
from ..constants.rational_spans import independent
from ..constants.relations import confirmed_relations
from ..limits.suggestions import Suggester
from .candidates import FURTHER_CONSTANTS, logarithms
from .walks import Walk, dot

_LEAST_BITS = 200
_BITS_PER_ENTRY = 300
_IDENTIFIED_BITS = 400
_FARTHEST = 2**13
_MOST_EXACT_BITS = 2**20
_SHARP_BITS = 12_000
_RANKING_BITS = 160_000
_MOST_PAIRS = 3

Weights = tuple[fmpq, ...]


@dataclass(frozen=True)
class RowPair:
    """`delta` is that of one far n. It only serves to rank them."""

    walk: Walk
    above: Weights
    below: Weights
    constant: ClosedForm | None
    delta: float


class RowSearch:
    """
    >>> from ..algebra.matrices import RatioMatrix
    >>> from ..algebra.rings import ring_of
    >>> from .candidates import USUAL_CONSTANTS
    >>> (n,) = ring_of("n").gens()
    >>> search = RowSearch(Walk(RatioMatrix.of([[4 * n + 6, n**0], [n**0, 0 * n]], n**0)))  # 6 + 1/(10 + 1/(14 + ...
    >>> [(pair.above, pair.below) for pair in search.pairs(USUAL_CONSTANTS)]  # The constant is e.
    [((3, 1), (1, 1))]
    """

    def __init__(self, walk: Walk) -> None:
        self.walk = walk
        self._products = {1: walk.stepper.product(0, 1, 1)}

    def _column(self, n: int) -> list[fmpz]:
        """A multiple of s(n), for a power of 2."""
        while (m := max(self._products)) < n:
            self._products[2 * m] = self.walk.stepper.product(m, 2 * m, m) * self._products[m]
        column: list[fmpz] = self._products[n].tolist()[0]
        return column

    def _depths(self) -> Iterator[int]:
        n = 8
        while n <= 32 or (n <= _FARTHEST and n * self.walk.stepper.bits_per_step(n) <= _MOST_EXACT_BITS):
            yield n
            n *= 2

    def _direction(self, vector: Callable[[int], list[arb]], size: int) -> tuple[list[arb], int] | None:
        """Where the vectors point, and to how many bits, going by how far they move from n/2 to n."""
        wanted, found = _BITS_PER_ENTRY * (size + 1), None
        for n in (depths := [*self._depths()]):
            before, after = vector(n // 2), vector(n)
            lead = max(range(size), key=lambda i: abs(after[i]).mid())
            if not max(x.rad() for x in after) * 2**wanted < abs(after[lead]):  # Too much has cancelled.
                break
            with ctx.workprec(2 * wanted):
                moves = [abs(x / after[lead] - y / before[lead]) for x, y in zip(after, before, strict=True)]
                if not all(move.is_finite() for move in moves):
                    continue
                bits = int(min(wanted, -log2_of(max(move.abs_upper() for move in moves))))
                radius = arb(0, arb(2) ** -bits)
                found = ([x / after[lead] + radius for x in after], bits) if bits >= _LEAST_BITS else None
            is_hopeless = 4 * n >= depths[-1] and bits * depths[-1] < _LEAST_BITS * n
            if bits == wanted or is_hopeless:
                break
        return found

    @cached_property
    def _heading(self) -> tuple[list[arb], int] | None:
        return self._direction(lambda n: [*map(arb, self._column(n))], self.walk.size)

    @property
    def settles(self) -> bool:
        """Whether the direction of s was seen to converge, fast enough for a search."""
        return self._heading is not None

    @cached_property
    def _null_rows(self) -> list[Weights]:
        """R with R s/s tending to 0. They can be added to P or Q without changing the limit."""
        values, bits = self._heading or ([], 0)
        with ctx.workprec(2 * bits):
            return [tuple(map(fmpq, row)) for row in confirmed_relations(values, bits)]

    @cached_property
    def _free(self) -> list[int]:
        """Entries of the direction that are a basis of them all over Q."""
        values, bits = self._heading or ([], 0)
        with ctx.workprec(2 * bits):
            return independent(values, bits)

    def _unit(self, i: int) -> Weights:
        return tuple(fmpq(int(i == j)) for j in range(self.walk.size))

    def pairs(self, constants: Sequence[ClosedForm]) -> Iterator[RowPair]:
        """The best rows for each constant that has any."""
        if self._heading is None:
            return
        (values, bits), units = self._heading, [*map(self._unit, self._free)]
        for constant in constants:
            with ctx.workprec(2 * bits):
                c, basis = constant.ball(2 * bits), [values[i] for i in self._free]
                found = confirmed_relations([*basis, *(-c * x for x in basis)], bits)
            rows = [(_combined(row[: len(units)], units), _combined(row[len(units) :], units)) for row in found]
            ranked = [self._ranked(*self._sharpened(*each, constant), constant) for each in rows if any(each[1])]
            if ranked:
                yield max(ranked, key=lambda pair: pair.delta)

    def further_pairs(self) -> Iterator[RowPair]:
        """For the constants of Gauss's series at a fraction, which are too many to be tried on every walk."""
        values, bits = self._heading or ([], 0)
        if len(self._free) > 1:
            primes = Suggester(self.walk.operator).suggestions.primes
            yield from self.pairs([*logarithms([values[i] for i in self._free], primes, bits), *FURTHER_CONSTANTS])

    def _sharpened(self, above: Weights, below: Weights, constant: ClosedForm) -> tuple[Weights, Weights]:
        """With null rows added, if that takes the largest part out of the error (P - c Q) s."""
        probe = self._column(16)
        null = [row for row in self._null_rows if dot(row, probe)]
        if not null:
            return above, below
        c = constant.ball(_SHARP_BITS)

        def errors(n: int) -> list[arb]:
            column = self._column(n)
            with ctx.workprec(_SHARP_BITS):
                small = [arb(dot(row, column)) for row in null]
                return [arb(dot(above, column)) - c * dot(below, column), *small, *(-c * x for x in small)]

        values, bits = self._direction(errors, 1 + 2 * len(null)) or ([], 0)
        with ctx.workprec(2 * bits + 64):
            found = [row for row in confirmed_relations(values, bits) if row[0]] if values else []
        if not found:
            return above, below
        first, *rest = found[0]
        return _combined([first, *rest[: len(null)]], [above, *null]), _combined(
            [first, *rest[len(null) :]], [below, *null]
        )

    def _ranked(self, above: Weights, below: Weights, constant: ClosedForm | None) -> RowPair:
        depths = [n for n in self._depths() if n <= 16 or n * self.walk.stepper.bits_per_step(n) <= _RANKING_BITS]
        near, far = (self._column(n) for n in (min(depths[-1], 512) // 2, min(depths[-1], 512)))
        delta = -math.inf
        if dot(below, near) and dot(below, far):
            ratio = dot(above, near) / dot(below, near)
            if ratio.q > 1 and (error := ratio - dot(above, far) / dot(below, far)):
                delta = -log2_of(arb(error)) / log2_of(arb(ratio.q)) - 1
        sign = -1 if next(x for x in below if x) < 0 else 1
        return RowPair(self.walk, tuple(sign * x for x in above), tuple(sign * x for x in below), constant, delta)

    def plain_pairs(self) -> list[RowPair]:
        """Quotients of two entries that seem irrational, best first."""
        found = (self._ranked(self._unit(i), self._unit(j), None) for i, j in combinations(self._free, 2))
        return sorted(found, key=lambda pair: -pair.delta)

    def named_quotients(self) -> Iterator[ClosedForm]:
        """What the whole catalogue makes of the best few of those."""
        values, _ = self._heading or ([], 0)
        for pair in self.plain_pairs()[:_MOST_PAIRS]:
            with ctx.workprec(2 * _IDENTIFIED_BITS):
                above, below = (values[row.index(fmpq(1))] for row in (pair.above, pair.below))
                quotient = above / below * arb(1, arb(2) ** -_IDENTIFIED_BITS)
            if found := identify(quotient, (), lambda: Suggester(self.walk.operator).suggestions):
                yield found.form


def _combined(weights: Sequence[fmpz], rows: Sequence[Weights]) -> Weights:
    return tuple(dot(column, weights) for column in zip(*rows, strict=True))
