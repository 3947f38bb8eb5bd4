"""Kernels z^m prod RF(g + b t, m)^e, and the linear relations among their Taylor coefficients."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from flint import fmpq, fmpq_mat

from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly, T, ring_of, variable, with_leading
from ..algebra.series import divide_series, exponential_series
from .summands import Linear


@dataclass(frozen=True)
class KernelFactor:
    """RF(start + slope*t, m), where the constant in `start` lies in (0, 1]."""

    start: Linear
    slope: fmpq


@dataclass(frozen=True)
class Kernel:
    base: Ratio = field(hash=False)  # A frozenset keeps its hash, and this would be hashed at every look-up.
    risings: frozenset[tuple[KernelFactor, int]]

    @staticmethod
    def of(base: Ratio, risings: Counter[KernelFactor]) -> Kernel:
        return Kernel(base, frozenset((rising, power) for rising, power in risings.items() if power))

    def step_series(self, top: int) -> list[Ratio]:
        """The coefficients of kernel(m+1)/kernel(m) through t^top."""
        return _step_series(self, top)

    def at_zero(self) -> Kernel:
        """The hypergeometric term that is left at t = 0."""
        powers: Counter[KernelFactor] = Counter()
        for rising, power in self.risings:
            powers[KernelFactor(rising.start, fmpq(0))] += power
        return Kernel.of(self.base, powers)


@lru_cache(maxsize=256)
def _step_series(kernel: Kernel, top: int) -> list[Ratio]:
    ring = with_leading(kernel.base.ring, T)
    t, m = variable(ring, T), variable(ring, N)
    factors = [(rising.start.polynomial(ring) + m + t * rising.slope, power) for rising, power in kernel.risings]
    step = Ratio.product(factors, ring) * kernel.base.in_ring(ring)
    return [c.in_ring(kernel.base.ring) for c in divide_series(step.num, step.den, T, top + 1)]


def _harmonic_polynomials(tops: Mapping[Kernel, int]) -> Iterator[tuple[Kernel, list[Poly]]]:
    """[t^j] kernel/kernel.at_zero() for j up to each kernel's top, in the sums H(g, i) = sum_(l<m) (g + l)^-i."""
    starts = {rising.start for kernel in tops for rising, _ in kernel.risings if rising.slope}
    weights = range(1, max(tops.values(), default=0) + 1)
    names = {(start, i): f"H{number}_{i}" for number, start in enumerate(starts) for i in weights}
    ring = ring_of(*names.values())
    for kernel, top in tops.items():
        derivative = [ring.constant(0)] * top
        for rising, power in kernel.risings:
            for i in range(1, top + 1) if rising.slope else ():
                derivative[i - 1] -= variable(ring, names[rising.start, i]) * (-rising.slope) ** i * power
        yield kernel, exponential_series(derivative, ring.constant(1))


Coordinates = dict[tuple[Kernel, int], dict[int, fmpq]]


def independent_coordinates(keys: Iterable[tuple[Kernel, int]]) -> Coordinates:
    """Write each [t^j] kernel, and those with smaller j, in one basis of the space they span.

    Dissimilar hypergeometric terms and products of harmonic sums are independent over Q(m), so
    the relations have constant coefficients. A relation that is missed costs order, never truth.
    """
    tops: dict[Kernel, int] = {}
    for kernel, j in keys:
        tops[kernel] = max(j, tops.get(kernel, 0))
    blocks: dict[tuple[Kernel, int], dict[Kernel, Mapping[tuple[int, ...], fmpq]]] = defaultdict(dict)
    for kernel, polynomials in _harmonic_polynomials(tops):
        for j, polynomial in enumerate(polynomials):
            blocks[kernel.at_zero(), j][kernel] = polynomial.to_dict()
    coordinates: Coordinates = {}
    used = 0
    for (_, j), members in blocks.items():
        monomials = list(dict.fromkeys(monomial for polynomial in members.values() for monomial in polynomial))
        entries = [polynomial.get(monomial, 0) for monomial in monomials for polynomial in members.values()]
        echelon, rank = fmpq_mat(len(monomials), len(members), entries).rref()
        for column, kernel in enumerate(members):
            coordinates[kernel, j] = {used + i: echelon[i, column] for i in range(rank) if echelon[i, column]}
        used += rank
    return coordinates


def basis_keys(coordinates: Coordinates) -> list[tuple[Kernel, int]]:
    """The Taylor coefficient that each column stands for."""
    size = 1 + max((column for row in coordinates.values() for column in row), default=-1)
    return [next(key for key, row in coordinates.items() if row == {column: 1}) for column in range(size)]
