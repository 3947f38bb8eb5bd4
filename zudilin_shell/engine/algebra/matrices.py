"""Matrices of rational functions, kept as polynomials over one denominator."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from .polynomials import shift, substitute
from .rational_functions import Ratio, clear_denominators
from .rings import Poly, Ring


@dataclass(frozen=True)
class RatioMatrix:
    """rows/den in lowest terms, with den monic, so that equal matrices compare equal. Build it with `of`.

    >>> from .rings import ring_of
    >>> (n,) = ring_of("n").gens()
    >>> M = RatioMatrix.of([[n, n**0], [n**0, 0 * n]], n + 1)
    >>> print(M.determinant(), M.inverse().rows)
    (-1)/(n^2 + 2*n + 1) ((0, n + 1), (n + 1, -n^2 - n))
    """

    rows: tuple[tuple[Poly, ...], ...]
    den: Poly

    @staticmethod
    def of(rows: Sequence[Sequence[Poly]], den: Poly) -> RatioMatrix:
        if not den:
            raise ZeroDivisionError("division by zero")
        common = den
        for entry in chain(*rows):
            if common.is_constant():
                break
            common = common.gcd(entry)
        common = common * (den.leading_coefficient() / common.leading_coefficient())
        if common.is_one():
            return RatioMatrix(tuple(map(tuple, rows)), den)
        return RatioMatrix(tuple(tuple(entry / common for entry in row) for row in rows), den / common)

    @staticmethod
    def from_entries(rows: Sequence[Sequence[Ratio]]) -> RatioMatrix:
        polys, den = clear_denominators([*chain(*rows)])
        width = len(rows[0])
        return RatioMatrix.of([polys[i : i + width] for i in range(0, len(polys), width)], den)

    @staticmethod
    def identity(size: int, ring: Ring) -> RatioMatrix:
        return RatioMatrix.of(
            [[ring.constant(int(i == j)) for j in range(size)] for i in range(size)], ring.constant(1)
        )

    @property
    def ring(self) -> Ring:
        return self.den.context()

    @property
    def size(self) -> int:
        return len(self.rows)

    def entries(self) -> list[list[Ratio]]:
        return [[Ratio.of(entry, self.den) for entry in row] for row in self.rows]

    def __matmul__(self, other: RatioMatrix) -> RatioMatrix:
        zero, columns = self.ring.constant(0), [*zip(*other.rows, strict=True)]
        rows = [[sum(map(Poly.__mul__, row, column), zero) for column in columns] for row in self.rows]
        return RatioMatrix.of(rows, self.den * other.den)

    def __pow__(self, power: int) -> RatioMatrix:
        if power < 0:
            return self.inverse() ** -power
        result = RatioMatrix.identity(self.size, self.ring)
        for bit in f"{power:b}":
            result = result @ result @ self if bit == "1" else result @ result
        return result

    def transposed(self) -> RatioMatrix:
        return RatioMatrix(tuple(zip(*self.rows, strict=True)), self.den)

    def shifted(self, name: str, step: int) -> RatioMatrix:
        rows = tuple(tuple(shift(entry, name, step) for entry in row) for row in self.rows)
        return RatioMatrix(rows, shift(self.den, name, step))

    def substituted(self, values: Mapping[str, Poly]) -> RatioMatrix:
        """A ZeroDivisionError if that is a pole."""
        return RatioMatrix.of([[substitute(x, values) for x in row] for row in self.rows], substitute(self.den, values))

    def determinant(self) -> Ratio:
        return Ratio.of(_eliminated(self.rows)[0], self.den**self.size)

    def inverse(self) -> RatioMatrix:
        """A ZeroDivisionError if there is none."""
        unit = RatioMatrix.identity(self.size, self.ring).rows
        determinant, adjugate = _eliminated([(*left, *right) for left, right in zip(self.rows, unit, strict=True)])
        return RatioMatrix.of([[entry * self.den for entry in row] for row in adjugate], determinant)


def _eliminated(given: Sequence[Sequence[Poly]]) -> tuple[Poly, list[list[Poly]]]:
    """For (S | R) with S square: det S, and det S times S^-1 R. By Bareiss's rule each division is exact."""
    rows, size = [list(row) for row in given], len(given)
    previous, has_right_side = rows[0][0] ** 0, len(rows[0]) > size
    for k in range(size):
        if (found := next((i for i in range(k, size) if rows[i][0]), None)) is None:
            return 0 * previous, []
        if found != k:
            rows[k], rows[found] = rows[found], [-entry for entry in rows[k]]
        pivot, *rest = rows[k]
        for i in range(0 if has_right_side else k, size):
            head, *tail = rows[i]
            rows[i] = rest if i == k else [(x * pivot - head * y) / previous for x, y in zip(tail, rest, strict=True)]
        previous = pivot
    return previous, rows


def tree_product(factors: Sequence[RatioMatrix]) -> RatioMatrix:
    """Of one factor or more. Halves of like size let their common factors cancel early."""
    half = len(factors) // 2
    return tree_product(factors[:half]) @ tree_product(factors[half:]) if half else factors[0]
