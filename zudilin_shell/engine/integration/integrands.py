"""Integrands that are hypergeometric in n and hyperexponential in their variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from flint import fmpq

from ..algebra.polynomials import specialise
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Ring, variable, without
from ..algebra.root_rings import reduced, root_name, root_parts, square_of

X = "x"
VARIABLES = (X, "y", "z")


def index_ring(ring: Ring) -> Ring:
    """That of n and the parameters."""
    return without(ring, X, root_name(square_of(ring) or 1))


@dataclass(frozen=True)
class Logarithm:
    """The principal logarithm of a rational function of x, or its arctangent."""

    argument: Ratio
    is_arctangent: bool = False

    @cached_property
    def derivative(self) -> Ratio:
        return reduced(self.argument.derivative(X) / (self.argument**2 + 1 if self.is_arctangent else self.argument))

    @property
    def vanishing(self) -> Ratio:
        """A function with the same zeros."""
        return self.argument if self.is_arctangent else self.argument - 1


Logarithms = tuple[Logarithm, ...]
"""A product, in the order that `in_order` gives."""


def in_order(logarithms: Iterable[Logarithm]) -> Logarithms:
    return tuple(sorted(logarithms, key=lambda each: (each.is_arctangent, str(each.argument))))


@dataclass(frozen=True)
class Integrand:
    """rational * base^n * exp(exponent) * the product of the principal powers b^c over (b, c) in `radicals`.

    Only `rational` holds n, and no factor of its denominator holds both n and a variable. Each c lies strictly
    between 0 and 1. The ring has the variables, n and any parameters. `spelling` has users' names for them, for errors.

    In a single integral it may also have `logarithms` as factors, and its ring may have a square root.
    """

    variables: tuple[str, ...]
    rational: Ratio
    base: Ratio
    radicals: tuple[tuple[Ratio, fmpq], ...]
    exponent: Ratio
    spelling: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    logarithms: Logarithms = ()

    @staticmethod
    def of(rational: Ratio, base: Ratio, variables: tuple[str, ...] = (X,)) -> Integrand:
        """rational * base^n."""
        return Integrand(variables, rational, base, (), rational * 0)

    @property
    def ring(self) -> Ring:
        return self.rational.ring

    @property
    def is_rational(self) -> bool:
        return not self.radicals and not self.exponent and not self.logarithms

    @property
    def functions(self) -> list[Ratio]:
        fixed = (*(base for base, _ in self.radicals), *(each.argument for each in self.logarithms))
        return [self.rational, self.base, self.exponent, *fixed]

    @property
    def is_over_fractions(self) -> bool:
        return not any(root_parts(each.num)[1] for each in self.functions)

    def mapped(self, change: Callable[[Ratio], Ratio]) -> Integrand:
        """With each of its `functions` changed."""
        return Integrand(
            self.variables,
            change(self.rational),
            change(self.base),
            tuple((change(base), power) for base, power in self.radicals),
            change(self.exponent),
            self.spelling,
            in_order(replace(each, argument=change(each.argument)) for each in self.logarithms),
        )

    def spelled(self, name: str) -> str:
        return dict(self.spelling).get(name, name)

    def place(self, n: int) -> tuple[str, int]:
        """For an error."""
        return self.spelled(N), n

    def log_derivative(self, name: str = X) -> Ratio:
        """Of all but the rational factor and the logarithms."""
        total = self.exponent.derivative(name)
        if moved := self.base.derivative(name):
            total += moved / self.base * variable(self.ring, N)
        return reduced(sum((base.derivative(name) / base * power for base, power in self.radicals), total))

    def at(self, n: int) -> Integrand:
        """For one n. The base is then 1."""
        above, below = (specialise(poly, {N: n}) for poly in (self.rational.num, self.rational.den))
        return replace(self, rational=reduced(Ratio.of(above, below) * self.base**n), base=self.base**0)
