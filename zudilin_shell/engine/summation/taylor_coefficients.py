"""Kernels z^m prod RF(g + b t, m)^e, and the linear relations among their Taylor coefficients."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq, fmpq_mat

from ..algebra.rational import K, N, Ratio
from .laurent_expansions import divide_series
from .summands import Linear


@dataclass(frozen=True)
class KernelFactor:
    """RF(start + slope*t, m), where the constant in `start` lies in (0, 1]."""

    start: Linear
    slope: fmpq


@dataclass(frozen=True)
class Kernel:
    base: Ratio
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
    ring = kernel.base.ring
    factors = [(r.start.polynomial(ring) + ring.gen(N) + ring.gen(K) * r.slope, e) for r, e in kernel.risings]
    step = Ratio.product(factors, ring) * kernel.base
    return divide_series(step.num, step.den, top + 1)


HarmonicProduct = tuple[tuple[int, int], ...]
"""A product of harmonic sums, each given by the number of its start and its weight."""


def _harmonic_polynomials(kernel: Kernel, top: int, starts: dict[Linear, int]) -> list[dict[HarmonicProduct, fmpq]]:
    """[t^j] kernel/kernel.at_zero() for j <= top, in the sums H(g, i) = sum_(l<m) (g + l)^-i."""
    log_derivative: dict[tuple[int, int], fmpq] = defaultdict(fmpq)
    for rising, power in kernel.risings:
        for weight in range(1, top + 1):
            log_derivative[starts.setdefault(rising.start, len(starts)), weight] -= (-rising.slope) ** weight * power
    polynomials: list[dict[HarmonicProduct, fmpq]] = [{(): fmpq(1)}]
    for j in range(1, top + 1):
        total: dict[HarmonicProduct, fmpq] = defaultdict(fmpq)
        for harmonic, coefficient in log_derivative.items():
            if coefficient and harmonic[1] <= j:
                for monomial, value in polynomials[j - harmonic[1]].items():
                    total[tuple(sorted((*monomial, harmonic)))] += value * coefficient / j
        polynomials.append(total)
    return polynomials


def independent_coordinates(keys: Iterable[tuple[Kernel, int]]) -> dict[tuple[Kernel, int], dict[int, fmpq]]:
    """Write each [t^j] kernel, and those with smaller j, in one basis of the space they span.

    Dissimilar hypergeometric terms and products of harmonic sums are independent over Q(m), so
    the relations have constant coefficients. A relation that is missed costs order, never truth.
    """
    tops: dict[Kernel, int] = {}
    for kernel, j in keys:
        tops[kernel] = max(j, tops.get(kernel, 0))
    starts: dict[Linear, int] = {}
    blocks: dict[tuple[Kernel, int], dict[Kernel, dict[HarmonicProduct, fmpq]]] = defaultdict(dict)
    for kernel, top in tops.items():
        for j, polynomial in enumerate(_harmonic_polynomials(kernel, top, starts)):
            blocks[kernel.at_zero(), j][kernel] = polynomial
    coordinates: dict[tuple[Kernel, int], dict[int, fmpq]] = {}
    used = 0
    for (_, j), members in blocks.items():
        monomials = sorted({monomial for polynomial in members.values() for monomial in polynomial})
        entries = [polynomial.get(monomial, 0) for monomial in monomials for polynomial in members.values()]
        echelon, rank = fmpq_mat(len(monomials), len(members), entries).rref()
        for column, kernel in enumerate(members):
            coordinates[kernel, j] = {used + i: echelon[i, column] for i in range(rank) if echelon[i, column]}
        used += rank
    return coordinates
