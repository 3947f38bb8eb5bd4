"""The walk s(n) = M(0) ... M(n - 1) e, with e the first unit column, and the limit of P s/Q s for two rows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpq_mat, fmpz

from ...errors import ZudilinError
from ...notes import note
from ..algebra.matrices import RatioMatrix
from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import integer_roots, to_univariate
from ..algebra.rings import N
from ..limits.ratio_limits import RatioLimit
from ..sequences.binary_splitting import SystemStepper
from ..sequences.operators import Operator
from ..sequences.recurrences import MAX_INITIAL_VALUES, RecurrentSequence, settle

Row = Sequence[fmpq]


class Walk:
    """Of a square matrix in n alone. The dual walk is that of its inverse transpose.

    >>> from ..algebra.rings import ring_of
    >>> one = ring_of("n").constant(1)
    >>> walk = Walk(RatioMatrix.of([[one, one], [one, 0 * one]], one))
    >>> print(walk.operator, walk.column(10), walk.limit([fmpq(1), fmpq(0)], [fmpq(0), fmpq(1)]).value(6))
    N^2 + (-1)*N + (-1) [89, 55] 1.61803
    """

    def __init__(self, matrix: RatioMatrix, *, is_dual: bool = False) -> None:
        determinant = matrix.determinant()
        self._singular = _ahead(integer_roots(determinant.num, N))
        if poles := _ahead(integer_roots(matrix.den, N)):
            advice = _later([*poles, *self._singular])
            raise ZudilinError(f"the start is singular: the matrix has a pole at n = {poles[0]}. {advice}")
        if is_dual and not determinant:
            raise ZudilinError("the dual does not exist: the matrix is singular for all n")
        if is_dual and self._singular:
            raise ZudilinError(
                f"the dual does not exist: the matrix is singular at n = {self._singular[0]}. {_later(self._singular)}"
            )
        self.is_dual, self.size = is_dual, matrix.size
        self._matrix = matrix.inverse().transposed() if is_dual else matrix
        self._entries = [to_univariate(entry, N) for row in self._matrix.rows for entry in row]
        self._den = to_univariate(self._matrix.den, N)
        self._products = [fmpq_mat([[int(i == j) for j in range(self.size)] for i in range(self.size)])]
        if self._singular and self.size > 1 and self._singular[-1] < MAX_INITIAL_VALUES:
            self._require_rank()

    def _require_rank(self) -> None:
        rank = self._product(self._singular[-1] + 1).rank()
        if rank < 2:
            raise ZudilinError(
                f"the start is singular: after n = {self._singular[-1]} the product has rank {rank}, so the walk "
                f"stands still. {_later(self._singular)}"
            )

    def note_singular_steps(self) -> None:
        if self._singular:
            note(f"the matrix is singular at n = {self._singular[0]}, so the products lose rank there")

    def _product(self, n: int) -> fmpq_mat:
        while (m := len(self._products) - 1) < n:
            step = fmpq_mat(self.size, self.size, [entry(m) for entry in self._entries]) / self._den(m)
            self._products.append(self._products[-1] * step)
        return self._products[n]

    def column(self, n: int) -> list[fmpq]:
        """s(n), for a small n."""
        return [row[0] for row in self._product(n).tolist()]

    @cached_property
    def stepper(self) -> SystemStepper:
        """For far products, transposed and up to a factor."""
        scale = fmpz(1)
        for poly in (*self._entries, self._den):
            scale = scale.lcm(poly.denom())
        transposed = (self._entries[i * self.size + j] for j in range(self.size) for i in range(self.size))
        return SystemStepper([(entry * scale).numer() for entry in transposed], (self._den * scale).numer())

    @cached_property
    def operator(self) -> Operator:
        """The first dependency among e, M(n) e, M(n) M(n + 1) e, ...

        Times M(0) ... M(n - 1), it is a recurrence for s. It holds for all n >= 0, since no M(n) has a pole there.
        """
        column = RatioMatrix.of([row[:1] for row in (self._matrix**0).rows], self._matrix.den**0)
        vectors = column.transposed().entries()
        while True:
            column = self._matrix @ column.shifted(N, 1)
            vectors += column.transposed().entries()
            if (relation := find_dependency(vectors)) is not None:
                return Operator(tuple(relation))

    def limit(self, above: Row, below: Row) -> RatioLimit:
        def sequence(row: Row) -> RecurrentSequence:
            return settle(self.operator, 0, 0, lambda n: dot(row, self.column(n)), keep_operator=True)

        A, B = sequence(above), sequence(below)
        return RatioLimit(A, B, settle(Operator.one(self.operator.ring), 0, 0, lambda _: fmpq(0)))


def dot(row: Row, column: Sequence[fmpq] | Sequence[fmpz]) -> fmpq:
    return sum((x * column[i] for i, x in enumerate(row)), fmpq(0))


def _ahead(roots: list[int]) -> list[int]:
    return [n for n in roots if n >= 0]


def _later(points: list[int]) -> str:
    return f"To start past that, put n + {max(points) + 1} for n"
