"""Integrands that are hypergeometric in n and hyperexponential in their variables."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from flint import fmpq

from ..algebra.polynomials import specialise
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Ring, variable

X = "x"
VARIABLES = (X, "y", "z")


@dataclass(frozen=True)
class Integrand:
    """rational * base^n * exp(exponent) * the product of the principal powers b^c over (b, c) in `radicals`.

    Only `rational` holds n, and no factor of its denominator holds both n and a variable. Each c lies strictly
    between 0 and 1. The ring has the variables, n and any parameters. `spelling` has users' names for them, for errors.
    """

    variables: tuple[str, ...]
    rational: Ratio
    base: Ratio
    radicals: tuple[tuple[Ratio, fmpq], ...]
    exponent: Ratio
    spelling: tuple[tuple[str, str], ...] = field(default=(), compare=False)

    @staticmethod
    def of(rational: Ratio, base: Ratio, variables: tuple[str, ...] = (X,)) -> Integrand:
        """rational * base^n."""
        return Integrand(variables, rational, base, (), rational * 0)

    @property
    def ring(self) -> Ring:
        return self.rational.ring

    @property
    def is_rational(self) -> bool:
        return not self.radicals and not self.exponent

    def spelled(self, name: str) -> str:
        return dict(self.spelling).get(name, name)

    def place(self, n: int) -> tuple[str, int]:
        """For an error."""
        return self.spelled(N), n

    def log_derivative(self, name: str = X) -> Ratio:
        """Of all but the rational factor."""
        total = self.exponent.derivative(name)
        if moved := self.base.derivative(name):
            total += moved / self.base * variable(self.ring, N)
        return sum((base.derivative(name) / base * power for base, power in self.radicals), total)

    def at(self, n: int) -> Integrand:
        """For one n. The base is then 1."""
        above, below = (specialise(poly, {N: n}) for poly in (self.rational.num, self.rational.den))
        return replace(self, rational=Ratio.of(above, below) * self.base**n, base=self.base**0)
