"""Rational functions of one variable in FLINT's dense type, for where cancelling at every step would cost too much."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb_poly, fmpq, fmpq_poly

from .series import divide_dense_series


@dataclass(frozen=True)
class DenseRatio:
    """A rational function of one variable, not in lowest terms."""

    above: fmpq_poly
    below: fmpq_poly

    @staticmethod
    def of(number: fmpq | int) -> DenseRatio:
        return DenseRatio(fmpq_poly([number]), fmpq_poly([1]))

    def __mul__(self, other: DenseRatio) -> DenseRatio:
        return DenseRatio(self.above * other.above, self.below * other.below)

    def __pow__(self, power: int) -> DenseRatio:
        above, below = (self.above, self.below) if power > 0 else (self.below, self.above)
        return DenseRatio(above ** abs(power), below ** abs(power))

    @property
    def is_constant(self) -> bool:
        return self.above.degree() == self.below.degree() == 0

    def at(self, point: fmpq_poly) -> DenseRatio:
        return DenseRatio(self.above(point), self.below(point))

    def series(self, length: int) -> arb_poly:
        return arb_poly(divide_dense_series(self.above, self.below, length))
