"""Products, powers and determinants of matrices of formulas, worked out over the rational functions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import sympy as sp

from ...engine.algebra.matrices import RatioMatrix
from ...engine.algebra.rational_functions import Ratio
from ...errors import SizeError, ZudilinError
from ...sizes import MAX_DEGREE, MAX_DIGITS, require_bits
from ..balls import numerics
from ..expressions.conversion import exactly, from_sympy, has_decimals
from ..expressions.variables import Variables
from ..numbers import Quantity

_STEADY_BITS = 4096

Entries = list[list[Quantity]]


def _formula(entry: Ratio, variables: Variables) -> Quantity:
    number = entry.as_number()
    return from_sympy(variables.factored(entry)) if number is None else number


def written(matrix: RatioMatrix, variables: Variables) -> Entries:
    return [[_formula(entry, variables) for entry in row] for row in matrix.entries()]


class _Reading:
    """Decimals count as the fractions that they spell, and the results are rounded once."""

    def __init__(self, given: Sequence[Entries], digits: int) -> None:
        self._digits = digits if has_decimals(entry for rows in given for entry in chain(*rows)) else None
        exact = [[[exactly(entry) for entry in row] for row in rows] for rows in given]
        everything = [entry for rows in exact for entry in chain(*rows)]
        for entry in everything:
            if entry.has(sp.Order, sp.oo, -sp.oo):
                raise ZudilinError("the entries of a matrix cannot be series or infinite here")
        self._variables = variables = Variables.covering({}, everything)
        self.matrices = [RatioMatrix.from_entries([[*map(variables.ratio, row)] for row in rows]) for rows in exact]

    def value(self, entry: Ratio) -> Quantity:
        formula = _formula(entry, self._variables)
        return formula if self._digits is None else numerics.evalf(formula, self._digits, trim=True)

    def entries(self, matrix: RatioMatrix) -> Entries:
        return [[*map(self.value, row)] for row in matrix.entries()]

    def require_invertible(self) -> None:
        """The determinant is written out, where a relation such as sqrt(2)^2 = 2 shows."""
        determinant = exactly(_formula(self.matrices[0].determinant(), self._variables))
        is_constant = not determinant.is_Rational and numerics.is_constant(determinant)
        if determinant == 0 or (is_constant and sp.expand(determinant) == 0):
            raise ZudilinError("the matrix is singular, so it has no inverse")


def matrix_product(left: Entries, right: Entries, digits: int) -> Entries:
    reading = _Reading([left, right], digits)
    return reading.entries(reading.matrices[0] @ reading.matrices[1])


def matrix_power(rows: Entries, power: int, digits: int) -> Entries:
    reading = _Reading([rows], digits)
    (base,) = reading.matrices
    if power < 0:
        reading.require_invertible()
        base = base.inverse()
    _require_room(base, abs(power))
    return reading.entries(base ** abs(power))


def _measured(matrix: RatioMatrix) -> tuple[int, int]:
    """The degree, and the bits of the longest coefficient."""
    polys = [matrix.den, *chain(*matrix.rows)]
    return max(int(x.total_degree()) for x in polys), max(c.height_bits() for x in polys for c in x.coeffs())


def _require_room(base: RatioMatrix, power: int) -> None:
    """Sizes that double with a squaring will go on so. Those of a unipotent matrix do not."""
    reached, (degree, bits) = 1, _measured(base)
    while 4 * reached <= power:
        base, reached, before = base @ base, 2 * reached, (degree, bits)
        degree, bits = _measured(base)
        if 2 * degree > 3 * before[0] and reached > 2 * base.size:
            if degree * power > MAX_DEGREE * reached:
                raise SizeError(f"the power is too large: degrees are limited to {MAX_DEGREE:,}")
            return
        if 2 * bits > 3 * before[1] and bits > _STEADY_BITS and reached > 2 * base.size:
            require_bits(bits * min(power // reached, MAX_DIGITS))
            return


def determinant(rows: Entries, digits: int) -> Quantity:
    reading = _Reading([rows], digits)
    return reading.value(reading.matrices[0].determinant())
