"""Far terms of a recurrence, by binary splitting."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

from flint import arb_mat, fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from .operators import Operator

Factor = TypeVar("Factor", fmpz, fmpz_mat)

_BLOCK_DEGREE = 96
_SHORT_RUN = 2000


class Stepper:
    """Products of the integer companion matrices, which are the true ones times the leading coefficient."""

    def __init__(self, operator: Operator) -> None:
        self._polys = operator.dense
        self._order = operator.order
        self._block_size = max(1, _BLOCK_DEGREE // max(2, operator.degree))
        self._degree = operator.degree
        self._height = max(poly.height_bits() for poly in self._polys)

    def bits_per_step(self, n: int) -> int:
        return self._height + self._degree * abs(n).bit_length() + 1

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

    def _starts(self, first: int, last: int) -> tuple[range, range]:
        """Where the whole blocks begin, and the single steps that are left."""
        blocks = (last - first) // self._block_size if last - first > _SHORT_RUN or "_block" in vars(self) else 0
        middle = first + blocks * self._block_size
        return range(first, middle, self._block_size), range(middle, last)

    def product(self, first: int, last: int) -> fmpz_mat:
        """A multiple of the matrix that takes the window at `first` to the window at `last`."""
        blocks, singles = self._starts(first, last)
        size = self._order
        leaves = [fmpz_mat(size, size, [entry(n) for entry in self._block[0]]) for n in blocks]
        return _tree([*leaves, *map(self._single, singles)])

    def exact_product(self, first: int, last: int) -> tuple[fmpz_mat, fmpz]:
        """`product`, and the number that it is to be divided by."""
        matrix = self.product(first, last)
        blocks, singles = self._starts(first, last)
        scales = [*(self._block[1](n) for n in blocks), *(self._polys[-1](n) for n in singles)]
        return matrix, _tree(scales)

    def advance_balls(self, state: arb_mat, first: int, last: int, precision: int) -> arb_mat:
        """A multiple of the state at `last`. The tree stops where its entries pass the precision."""
        run = max(_SHORT_RUN * 2, precision // self.bits_per_step(last))
        for n in range(first, last, run):
            state = arb_mat(self.product(n, min(n + run, last))) * state
        return state


def _tree(factors: list[Factor]) -> Factor:
    """The product of the factors, the last one leftmost."""
    while len(factors) > 1:
        paired = [factors[i + 1] * factors[i] for i in range(0, len(factors) - 1, 2)]
        factors = paired + factors[2 * len(paired) :]
    return factors[0]


class Orbit:
    """Solutions of one operator, given by their windows at an n past its singularities."""

    def __init__(self, operator: Operator, first: int, windows: Sequence[Sequence[fmpq]]) -> None:
        self.operator, self.first = operator, first
        self.stepper = Stepper(operator)
        self._known = {first: fmpq_mat([list(window) for window in windows]).transpose().numer_denom()}

    @property
    def height(self) -> int:
        """The bits in the largest number that defines the solutions."""
        state, scale = self._known[self.first]
        sizes = [x.bit_length() for x in (*state.entries(), scale)]
        return max(sizes) + max(poly.height_bits() for poly in self.operator.dense)

    def state(self, n: int) -> tuple[fmpz_mat, fmpz]:
        """The windows at n >= first, one solution a column, and their common denominator."""
        if n not in self._known:
            nearest = max(m for m in self._known if m < n)
            matrix, scale = self.stepper.exact_product(nearest, n)
            state, denominator = self._known[nearest]
            self._known[n] = (matrix * state, scale * denominator)
        return self._known[n]

    def terms(self, n: int) -> list[list[fmpq]]:
        """The window at n of each solution."""
        state, denominator = self.state(n)
        return [[fmpq(x, denominator) for x in column] for column in state.transpose().tolist()]
