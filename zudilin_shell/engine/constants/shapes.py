"""The shapes of names. Each turns a number into a list of numbers, and an integer relation among those into a name."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from flint import arb, fmpq, fmpz, fmpz_poly

from ..algebra.algebraic_numbers import Algebraic
from .forms import ClosedForm, ConstantQuotient, PowerProduct
from .named_constants import (
    ONE,
    Constant,
    ConstantSum,
    Generator,
    Monomial,
    logarithm,
    monomial,
    monomial_ball,
    product,
    raised,
)

Basis = tuple[Monomial, ...]

_LARGEST_EXPONENT = 1000


class _SymbolBalls(dict[Generator, arb]):
    def __missing__(self, symbol: Generator) -> arb:
        return self.setdefault(symbol, symbol.ball())


class MonomialBalls(dict[Monomial, arb]):
    """Each is computed when it is first read, at the working precision."""

    def __init__(self) -> None:
        self.symbols = _SymbolBalls()

    def __missing__(self, key: Monomial) -> arb:
        return self.setdefault(key, monomial_ball(key, self.symbols))


class Shape(ABC):
    @property
    @abstractmethod
    def size(self) -> int:
        """The length of a relation."""

    @property
    def leading(self) -> int:
        """How many of the numbers, from the first on, hold x."""
        return 1

    @property
    def names_per_relation(self) -> int:
        return 1

    @abstractmethod
    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        """Empty if x cannot have this shape."""

    @abstractmethod
    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]: ...

    def scale(self, first: arb) -> arb:
        """What the error of the first number is relative to."""
        return abs(first.mid())


@dataclass(frozen=True)
class LinearShape(Shape):
    """One linear form over another."""

    above: Basis
    below: Basis = (ONE,)

    @property
    def size(self) -> int:
        return len(self.above) + len(self.below)

    @property
    def leading(self) -> int:
        return len(self.below)

    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return [x * balls[key] for key in self.below] + [balls[key] for key in self.above]

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        below = ConstantSum.of(zip(self.below, map(fmpq, relation[: self.leading]), strict=True))
        above = ConstantSum.of(zip(self.above, (fmpq(-a) for a in relation[self.leading :]), strict=True))
        if len(below.terms) == 1:
            ((divisor, c),) = below.terms
            yield ConstantSum.of((product(key, raised(divisor, -1)), a / c) for key, a in above.terms)
        else:
            sign = -1 if below.ball(128 + 2 * max(a.bit_length() for a in relation)) < 0 else 1
            yield ConstantQuotient(*(ConstantSum.of((key, sign * a) for key, a in s.terms) for s in (above, below)))


@dataclass(frozen=True)
class AlgebraicShape(Shape):
    degree: int

    @property
    def size(self) -> int:
        return self.degree + 1

    @property
    def names_per_relation(self) -> int:
        return self.degree

    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return [x**j for j in range(self.degree, -1, -1)]

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        yield from Algebraic.roots_of(fmpz_poly(relation[::-1]))


@dataclass(frozen=True)
class RadicalShape(Shape):
    """A monomial in positive constants, or in given ones, times a root of an algebraic number of that degree."""

    factor: Monomial
    root: int
    degree: int = 1

    @property
    def size(self) -> int:
        return self.degree + 1

    @property
    def names_per_relation(self) -> int:
        return self.degree

    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return AlgebraicShape(self.degree).numbers(abs(x / balls[self.factor]) ** self.root, balls)

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        rest = tuple((symbol, fmpq(power)) for symbol, power in self.factor)
        for radicand in Algebraic.roots_of(fmpz_poly(relation[::-1])):
            if radicand.ball(64) > 0:
                yield PowerProduct(1 if x > 0 else -1, ((radicand, fmpq(1, self.root)), *rest))


@dataclass(frozen=True)
class ProductShape(Shape):
    """A product of rational powers."""

    bases: tuple[Generator, ...]

    @property
    def size(self) -> int:
        return len(self.bases) + 1

    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return [abs(x).log(), *(abs(balls.symbols[base]).log() for base in self.bases)]

    def scale(self, first: arb) -> arb:
        return arb(1)

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        factors = tuple((base, fmpq(-a, relation[0])) for base, a in zip(self.bases, relation[1:], strict=True) if a)
        if all(max(abs(exponent), fmpq(exponent.q)) <= _LARGEST_EXPONENT for _, exponent in factors):
            yield PowerProduct(1 if x > 0 else -1, factors)


@dataclass(frozen=True)
class _ShapeOfFraction(Shape):
    """A function of any fraction, divided by `multiple`. The inverse function shows the fraction."""

    multiple: fmpq

    @property
    def size(self) -> int:
        return 2


class LogarithmShape(_ShapeOfFraction):
    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return [(x * self.multiple).exp(), arb(1)] if abs(x) < 30 else []

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        if (fraction := fmpq(-relation[1], relation[0])) > 0:
            yield ConstantSum.of((key, weight / self.multiple) for key, weight in logarithm(fraction))


class ArctangentShape(_ShapeOfFraction):
    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return [(x * self.multiple).tan(), arb(1)] if abs(x * self.multiple) < arb.pi() / 2 else []

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        yield ConstantSum.of([(monomial(Constant("arctan", (fmpq(-relation[1], relation[0]), 1))), 1 / self.multiple)])


class TangentShape(_ShapeOfFraction):
    def numbers(self, x: arb, balls: MonomialBalls) -> list[arb]:
        return [(x * self.multiple).atan(), arb(1)]

    def forms(self, relation: list[fmpz], x: arb) -> Iterator[ClosedForm]:
        yield ConstantSum.of([(monomial(Constant("tan", (fmpq(-relation[1], relation[0]),))), 1 / self.multiple)])


def moebius(*keys: Monomial) -> LinearShape:
    """(a + b c)/(d + e c) for one constant c, and the like for more."""
    return LinearShape((ONE, *keys), (ONE, *keys))


def reciprocal(basis: Basis) -> LinearShape:
    return LinearShape((ONE,), basis)
