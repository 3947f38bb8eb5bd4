"""Far terms of a recurrence, by binary splitting."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TypeVar

from flint import arb, arb_mat, ctx, fmpz, fmpz_mat, fmpz_poly

from ...processes import core_count
from .operators import Operator

Stretch = tuple[int, int, int]
Multiplicand = TypeVar("Multiplicand", fmpz, fmpz_mat)

_BLOCK_DEGREE = 96
_SHORT_RUN = 2000
_LEAST_LEAF_BITS = 2000
_MOST_LEAF_BITS = 30_000


class Stepper:
    """Products of the integer companion matrices, which are the true ones times the leading coefficient.

    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> stepper = Stepper((n + 1) * N - (4 * n + 2))  # binomial(2n, n)
    >>> stepper.product(0, 10, 10)[0, 0] / stepper.scale(0, 10, 10)
    184756
    """

    def __init__(self, operator: Operator) -> None:
        self._polys = operator.dense
        self._order = operator.order
        self._block_size = max(1, _BLOCK_DEGREE // max(2, operator.degree))
        self._degree = operator.degree
        self._height = max(poly.height_bits() for poly in self._polys)

    def bits_per_step(self, n: int) -> int:
        return self._height + self._degree * abs(n).bit_length() + 1

    @property
    def affordable_steps(self) -> int:
        """How far a search may go: about ten seconds' worth, counted in work so that verdicts do not vary."""
        return min(2**22, 5 * 10**9 // (self.bits_per_step(2**20) * self._order**2))

    def _single(self, n: int) -> fmpz_mat:
        size = self._order
        *rest, lead = (poly(n) for poly in self._polys)
        entries = [fmpz(0)] * (size * (size - 1)) + [-value for value in rest]
        entries[1 : size * (size - 1) : size + 1] = [lead] * (size - 1)
        return fmpz_mat(size, size, entries)

    @cached_property
    def _block(self) -> tuple[list[fmpz_poly], fmpz_poly]:
        """Several steps multiplied out once, as polynomials: it spares most of the interpreter's work."""
        size, scale = self._order, fmpz_poly([1])
        rows = [[fmpz_poly([int(i == j)]) for j in range(size)] for i in range(size)]
        for step in range(self._block_size):
            *rest, lead = (poly(fmpz_poly([step, 1])) for poly in self._polys)
            last = [-sum((p * row[j] for p, row in zip(rest, rows, strict=True)), fmpz_poly()) for j in range(size)]
            rows, scale = [*([lead * entry for entry in row] for row in rows[1:]), last], scale * lead
        common = scale
        for row in rows:
            for entry in row:
                common = common.gcd(entry)
        return [entry // common for row in rows for entry in row], scale // common

    def _starts(self, first: int, last: int, run: int) -> tuple[range, range]:
        """Where the whole blocks begin, and the single steps that are left. Only a long run pays for blocks."""
        blocks = (last - first) // self._block_size if run > _SHORT_RUN else 0
        middle = first + blocks * self._block_size
        return range(first, middle, self._block_size), range(middle, last)

    def product(self, first: int, last: int, run: int) -> fmpz_mat:
        """`scale` times the matrix that takes the window at `first` to the one at `last`, within a longer run."""
        blocks, singles = self._starts(first, last, run)
        size = self._order
        leaves = [fmpz_mat(size, size, [entry(n) for entry in self._block[0]]) for n in blocks]
        return _tree([*leaves, *map(self._single, singles)])

    def scale(self, first: int, last: int, run: int) -> fmpz:
        blocks, singles = self._starts(first, last, run)
        return _tree([*(self._block[1](n) for n in blocks), *(self._polys[-1](n) for n in singles)])

    def _leaves(self, first: int, last: int) -> list[Stretch]:
        bits = min(max(ctx.prec, _LEAST_LEAF_BITS), _MOST_LEAF_BITS)
        steps = self._block_size * max(1, bits // self.bits_per_step(last) // self._block_size)
        return [(n, min(n + steps, last), last - first) for n in range(first, last, steps)]

    def advance(self, state: arb_mat, first: int, last: int) -> arb_mat:
        """Some multiple of the state at `last`, in balls."""
        return self._apply(state, self._leaves(first, last), self._primitive_product)

    def advance_to_scale(self, state: arb_mat, first: int, last: int) -> arb_mat:
        leaves = self._leaves(first, last)
        scale = math.prod((arb(self.scale(*leaf)) for leaf in leaves), start=arb(1))
        return self._apply(state, leaves, self.product) / scale

    def _primitive_product(self, first: int, last: int, run: int) -> fmpz_mat:
        """Its content is about a factorial, which is cheap to take out here and costly higher up."""
        matrix = self.product(first, last, run)
        if ctx.prec < _MOST_LEAF_BITS:
            return matrix
        content = fmpz(0)
        for entry in matrix.entries():
            content = content.gcd(entry)
        return matrix / content if content else matrix

    def _apply(self, state: arb_mat, leaves: list[Stretch], product: Callable[[int, int, int], fmpz_mat]) -> arb_mat:
        """Multiply leaves as a tree until they fill the precision, and apply those groups in turn.

        Each step of that widens the balls, so at a low precision the groups are larger and few.
        """

        def tree(part: list[Stretch]) -> arb_mat:
            half = len(part) // 2
            return tree(part[half:]) * tree(part[:half]) if half else arb_mat(product(*part[0]))

        group = max(1, ctx.prec // _MOST_LEAF_BITS, len(leaves) // max(12, ctx.prec // 2000))
        with _all_cores():
            for i in range(0, len(leaves), group):
                state = tree(leaves[i : i + group]) * state
        return state


@contextmanager
def _all_cores() -> Iterator[None]:
    """Arb shares out the entries of a product of matrices, which pays once they are long."""
    earlier = ctx.threads
    if ctx.prec > _MOST_LEAF_BITS:
        ctx.threads = max(earlier, min(4, core_count()))
    try:
        yield
    finally:
        if ctx.threads != earlier:
            ctx.threads = earlier


def _tree(factors: list[Multiplicand]) -> Multiplicand:
    """The product of the factors, the last one leftmost."""
    while len(factors) > 1:
        paired = [factors[i + 1] * factors[i] for i in range(0, len(factors) - 1, 2)]
        factors = paired + factors[2 * len(paired) :]
    return factors[0]
