"""Exact values of integrals and series: combinations of products of constants, over the Gaussian fractions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from flint import fmpq, fmpq_mat

from ..algebra.gaussians import Gaussian, Quadratic
from ..algebra.totals import like_terms_added
from .named_constants import Constant, logarithm


@dataclass(frozen=True)
class Radical:
    """The principal value of base^exponent."""

    base: Quadratic
    exponent: fmpq


@dataclass(frozen=True)
class Exponential:
    argument: Quadratic


@dataclass(frozen=True)
class LogValue:
    """The principal logarithm."""

    argument: Quadratic


@dataclass(frozen=True)
class ArctanValue:
    """arctan(argument * sqrt(square)), for a real argument and a positive square."""

    argument: Quadratic
    square: int = 1


@dataclass(frozen=True)
class BetaValue:
    a: fmpq
    b: fmpq


@dataclass(frozen=True)
class GammaPower:
    argument: fmpq
    power: int


@dataclass(frozen=True)
class Unnamed:
    """The integral or sum itself, at this n."""

    n: int


KeyFactor = Constant | Radical | Exponential | LogValue | ArctanValue | BetaValue | GammaPower | Unnamed
Key = tuple[KeyFactor, ...]
"""A product. Two keys may stand for the same number: that can hide a relation, and never makes one."""

I_UNIT = Radical(Gaussian(fmpq(-1)), fmpq(1, 2))
PI = Constant("pi")


@dataclass(frozen=True)
class Period:
    """A value that was derived. Unlike a `ConstantSum`, it may be complex or unnamed, and so has no ball.

    >>> (Period.logarithm(fmpq(4, 3)) + Period.of(Gaussian(fmpq(0), fmpq(5)))).real_parts().values()
    dict_values([2, -1, 5])
    """

    terms: Mapping[Key, Gaussian] = field(default_factory=dict)

    @staticmethod
    def of(weight: Gaussian | fmpq | int, *factors: KeyFactor) -> Period:
        weight = weight if isinstance(weight, Gaussian) else Gaussian(fmpq(weight))
        return Period({factors: weight} if weight else {})

    @staticmethod
    def total(periods: Iterable[Period]) -> Period:
        return Period(like_terms_added([term for period in periods for term in period.terms.items()]))

    @staticmethod
    def logarithm(value: fmpq) -> Period:
        primes = ((symbol, power) for key, power in logarithm(value) for symbol, _ in key)
        return Period.total(Period.of(power, symbol) for symbol, power in primes if isinstance(symbol, Constant))

    def __add__(self, other: Period) -> Period:
        return Period.total((self, other))

    def __sub__(self, other: Period) -> Period:
        return self + other * -1

    def __mul__(self, factor: Period | Gaussian | fmpq | int) -> Period:
        if isinstance(factor, Period):
            pairs = ((mine, theirs) for mine in self.terms.items() for theirs in factor.terms.items())
            return Period(like_terms_added([(tuple(sorted(a + b, key=repr)), x * y) for (a, x), (b, y) in pairs]))
        return Period({key: weight * factor for key, weight in self.terms.items()} if factor else {})

    def __pow__(self, power: int) -> Period:
        return self * self ** (power - 1) if power else Period.of(1)

    def times(self, constant: Constant) -> Period:
        return Period({(*key, constant): weight for key, weight in self.terms.items()})

    def real_parts(self) -> dict[Key, fmpq]:
        """With i among the constants."""
        pairs = (zip((key, (*key, I_UNIT)), weight.parts, strict=True) for key, weight in self.terms.items())
        return {key: part for pair in pairs for key, part in pair if part}


def values_by_relations(
    indices: Sequence[int], unnamed: Sequence[Mapping[Hashable, fmpq]], exact: Callable[[dict[int, fmpq]], Period]
) -> list[Period]:
    """The values of some sums or integrals, given their coordinates on those that have no closed form.

    One whose coordinates are independent of the earlier ones' stands for itself. For each other one, `exact` gives
    the value of a combination without such coordinates, from its weights by position.
    """
    labels = list(dict.fromkeys(label for each in unnamed for label in each))
    entries = [each.get(label, 0) for label in labels for each in unnamed]
    echelon, rank = fmpq_mat(len(labels), len(unnamed), entries).rref()
    pivots = [next(j for j in range(len(unnamed)) if echelon[i, j]) for i in range(rank)]
    values = []
    for j in range(len(unnamed)):
        weights = {pivot: echelon[i, j] for i, pivot in enumerate(pivots) if echelon[i, j]}
        value = Period.total(Period.of(weight, Unnamed(indices[pivot])) for pivot, weight in weights.items())
        rest = {j: fmpq(1), **{pivot: -weight for pivot, weight in weights.items()}}
        values.append(value if j in pivots else value + exact(rest))
    return values
