"""What a theorem on linear forms B(n) c - A(n) gives, and its comparison with exact terms."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpz

from ..algebra.valuations import primes_to, valuation
from ..constants.decimals import Enclosure
from ..evidence import Evidence
from ..limits.growth import real
from .contours.landscapes import Contour
from .laws import Law
from .measures import Estimate, contradiction
from .prefactors import Prefactor


@dataclass(frozen=True)
class ContourSize:
    """An upper bound n!^factorial e^(n log() + o(n)): the prefactor times the largest of some contours' integrals."""

    contours: tuple[Contour, ...]
    prefactor: Prefactor
    degree: int = 0
    """The power of n! that the integrand has."""
    evidence = Evidence.PROVED

    @property
    def factorial(self) -> Fraction:
        return Fraction(self.degree + self.prefactor.factorial_power)

    def log(self) -> arb:
        first, *rest = (contour.log() for contour in self.contours)
        for level in rest:
            first = first.max(level)
        return first + self.prefactor.log()


class Witness(NamedTuple):
    """For infinitely many primes p, the p in A/B at n = multiple*p + shift shows through a number.

    That number is not 0. It is `value`, or has that residue modulo `modulus`.
    """

    shift: int
    value: fmpq
    modulus: int | None = None
    multiple: int = 1


class Regularity(NamedTuple):
    """A law's exponent holds at a prime p that is past `least` and p^2 past `span*n`, if p divides neither
    `exempt` nor any m*n + c with m in `slopes` and |c| <= `margin`. The other primes make up its factor e^o(n)."""

    slopes: frozenset[int]
    margin: int
    span: int
    exempt: fmpz

    def covers(self, n: int, p: int) -> bool:
        if p * p <= self.span * n + self.margin or p <= 2 * self.margin + 2 or not self.exempt % p:
            return False
        return all(self.margin < slope * n % p < p - self.margin for slope in self.slopes)


class FormsTheorem(ABC):
    """Making one checks the hypotheses on the shape of the forms. Each other link may still raise NoProofError."""

    prefactor: Prefactor

    @property
    @abstractmethod
    def law(self) -> Law: ...

    @property
    @abstractmethod
    def growth(self) -> ContourSize: ...

    @property
    @abstractmethod
    def decay(self) -> ContourSize: ...

    @property
    @abstractmethod
    def witness(self) -> Witness: ...

    @property
    @abstractmethod
    def regularity(self) -> Regularity: ...

    @abstractmethod
    def terms(self, n: int) -> tuple[fmpq, fmpq]:
        """A(n) and B(n) by partial fractions, with the prefactor."""

    @abstractmethod
    def affordable(self) -> Sequence[int]:
        """Some n whose terms are cheap."""

    @cached_property
    def estimate(self) -> Estimate:
        found = Estimate(self.law, Evidence.PROVED, self.growth, self.decay)
        _ = self.witness  # After the law, which refuses exponents that would take too long.
        if found.is_impossible:
            raise contradiction("sizes contradict")
        if next(self.faults(self.law, self.affordable()), None):
            raise contradiction("denominators contradict")
        return found

    def faults(self, law: Law, indices: Sequence[int]) -> Iterator[str]:
        """Where exact terms need more of a prime than the law has. The indices rise."""
        regularity, slopes, earlier = self.regularity, dict(law.powers), dict[int, float]()
        for n in indices:
            a, b = self.terms(n)
            if not (common := a.gcd(b)):
                continue
            denominator = law.without_factorial(1 / common, n)
            for p in primes_to(2 * regularity.span * n):
                if p not in slopes and regularity.covers(n, p) and valuation(denominator, p) > law.exponent(n, p):
                    yield f"at n = {n} the terms need more of the prime {p}"
            for p in {*slopes, 2, 3}:
                # What is left over is a constant, and for each power of p a bounded amount.
                excess = float(valuation(denominator, p) - slopes.get(p, 0) * n)
                slack = (law.height + regularity.margin) * (2 + math.log(regularity.span * n + 1, p))
                if p in earlier and excess > max(earlier[p], 0.0) + slack:
                    yield f"at n = {n} the terms need a higher power of {p}"
                earlier[p] = excess

    def size_faults(self, indices: Sequence[int], constant: Enclosure) -> Iterator[str]:
        """Where exact terms outgrow their bounds, from the first index to the last, by more than a power of n can."""
        excesses = []
        for n in (*indices[:1], *indices[1:][-1:]):
            a, b = self.terms(n)
            bits = 4 * (a.height_bits() + b.height_bits()) + 256
            with ctx.workprec(bits):
                values, factorial = (arb(b), b * constant(bits) - a), arb(n + 1).lgamma()
                bounds = (n * size.log() + real(size.factorial) * factorial for size in (self.growth, self.decay))
                excesses.append([abs(x).upper().log() - bound for x, bound in zip(values, bounds, strict=True)])
        if len(excesses) == 2:
            slack = (self.regularity.margin + len(self.regularity.slopes) + 4) * math.log(
                indices[-1] * self.regularity.span + 2
            )
            for name, early, late in zip(("B", "the forms"), *excesses, strict=True):
                if late > slack and late > early + slack:
                    yield f"at n = {indices[-1]}, the bound on {name} is too small"
