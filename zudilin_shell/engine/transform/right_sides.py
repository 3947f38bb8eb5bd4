"""The boundary terms of a transform as a first-order system, in a basis of the kernels' Taylor coefficients."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from ..algebra.rational_functions import Ratio
from ..algebra.series import divide_dense_series
from ..sequences.driven_orbits import Forcing
from ..summation.boundary_terms import BoundarySequence, TaylorCombination, coordinate
from ..summation.taylor_coefficients import Kernel, basis_keys, independent_coordinates


def forcing_of(sequence: BoundarySequence) -> Forcing:
    """For a sequence without parameters."""
    coordinates = independent_coordinates([key for combination in sequence.classes for key in combination])
    basis = basis_keys(coordinates)

    def in_basis(combination: TaylorCombination) -> list[Ratio]:
        return [coordinate(combination, coordinates, column, sequence.ring) for column in range(len(basis))]

    step = [in_basis({(kernel, j - i): c for i, c in enumerate(kernel.step_series(j))}) for kernel, j in basis]
    readouts = [in_basis(combination) for combination in sequence.classes]
    return Forcing(readouts, step, lambda m: [_taylor_coefficient(*key, m) for key in basis], sequence.since)


def _taylor_coefficient(kernel: Kernel, j: int, m: int) -> fmpq:
    base = kernel.base.as_number()
    assert base is not None
    above = below = fmpq_poly([1])
    for rising, power in kernel.risings:
        series = fmpq_poly([1])
        for i in range(m):
            series = series.mul_low(fmpq_poly([rising.start.c + i, rising.slope]), j + 1)
        if power > 0:
            above = above.mul_low(series.pow_trunc(power, j + 1), j + 1)
        else:
            below = below.mul_low(series.pow_trunc(-power, j + 1), j + 1)
    return divide_dense_series(above, below, j + 1)[j] * base**m
