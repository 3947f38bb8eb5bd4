"""The hypergeometric factor in front of linear forms, as far as it matters on the exponential scale."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod

from flint import arb, fmpq, fmpz

from ..algebra.valuations import prime_factors, valuation
from ..evidence import NoProofError
from ..summation.summands import Term


@dataclass(frozen=True)
class Prefactor:
    """base^n times the product of (slope*n)!^power. The factor as typed is that times a rational function of n.

    With `is_partial`, it also holds factorials of fractions, which are left out.
    """

    factorials: tuple[tuple[int, int], ...] = ()
    base: fmpq = field(default_factory=lambda: fmpq(1))
    is_partial: bool = False

    @staticmethod
    def of(term: Term) -> Prefactor:
        powers, is_partial = Counter[int](), False
        for line, power in term.factorials:
            if not line.is_integral:
                is_partial = is_partial or bool(line.a)
            elif (line.a, line.c) < (0, 0):
                raise NoProofError("a factorial in front has a negative argument for large n")
            elif line.a:
                powers[line.a] += power
        base = term.y.as_number()
        assert base is not None
        return Prefactor(tuple(sorted(item for item in powers.items() if item[1])), base, is_partial)

    @property
    def factorial_power(self) -> int:
        return sum(slope * power for slope, power in self.factorials)

    def log(self) -> arb:
        """It is n!^factorial_power exp(n log() + o(n))."""
        return sum((arb(slope).log() * slope * power for slope, power in self.factorials), abs(arb(self.base)).log())

    def level(self, n: int, p: int) -> int:
        """The exponent of a prime p, if p^2 is past the factorials."""
        return sum(slope * n // p * power for slope, power in self.factorials)

    def at(self, n: int) -> fmpq:
        return prod(
            (fmpq(fmpz.fac_ui(fmpz(slope * n))) ** power for slope, power in self.factorials), start=self.base**n
        )

    def cleared(self, powers: dict[int, Fraction]) -> dict[int, Fraction]:
        """A law's powers for the forms with this factor, from those for the forms without it."""
        primes = {*powers, *factored(self.base.p * self.base.q)}
        return {p: powers.get(p, Fraction(0)) - valuation(self.base, p) for p in primes}


def factored(value: fmpz) -> set[int]:
    if (primes := prime_factors(value)) is None:
        raise NoProofError("a number in it is too hard to factor")
    return primes
