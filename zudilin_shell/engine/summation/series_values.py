"""The exact values of an infinite sum for some n.

Far out, each product is a rational function times a *shape* x^k prod RF(z, k)^e with z in (0, 1]. Reduction modulo
differences leaves a few sums for each shape, and partial fractions name those that they can.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import factorial

from flint import fmpq, fmpq_poly

from ..algebra.gaussians import Gaussian
from ..algebra.partial_fractions import partial_fractions
from ..algebra.polynomials import degree, past_roots, specialise, to_univariate
from ..algebra.rational_functions import Ratio, value_at
from ..algebra.rings import K, N, Ring, variable
from ..constants.periods import Exponential, GammaPower, Period, values_by_relations
from ..constants.zeta_values import lerch_value
from ..sequences.recurrences import numbers
from .denominators import MAX_CONSTANT
from .direct_sums import direct_sum, product_value
from .ranges import Edge, Span
from .reduction import Reducer
from .summands import Product, Summand, Term, rising_factors


@dataclass(frozen=True)
class TailShape:
    x: fmpq
    risings: tuple[tuple[fmpq, int], ...]

    @property
    def excess(self) -> int:
        """The power of k! in its size."""
        return sum(power for _, power in self.risings)

    def at(self, k: int) -> fmpq:
        value = self.x**k
        for z, power in self.risings:
            for j in range(k):
                value *= (z + j) ** power
        return value

    def quotient(self, ring: Ring) -> Ratio:
        return Ratio.product([(variable(ring, K) + z, power) for z, power in self.risings], ring) * self.x

    def power(self, rational: Ratio) -> fmpq | None:
        """theta, if rational * shape is about k^theta in size."""
        if abs(self.x) != 1 or self.excess:
            return None
        shift = sum((z * power for z, power in self.risings), fmpq(0))
        return shift + degree(rational.num, K) - degree(rational.den, K)

    def converges(self, rational: Ratio) -> bool:
        if (theta := self.power(rational)) is not None:
            return theta < (-1 if self.x == 1 else 0)
        return self.excess < 0 or (self.excess == 0 and abs(self.x) < 1)

    def limit(self, rational: Ratio) -> Period:
        """Of rational * shape, where that is known to exist."""
        if not rational or self.power(rational) != 0:
            return Period()
        above, below = (to_univariate(poly, K).leading_coefficient() for poly in (rational.num, rational.den))
        return Period.of(above / below, *(GammaPower(z, -power) for z, power in self.risings if z != 1))


def shape_of(term: Term, n: int) -> tuple[TailShape, Ratio]:
    """The shape, and the rational function that it takes to give a constant times the term's factorials."""
    x, k, powers, factors = term.x.as_number(), variable(term.ring, K), Counter[fmpq](), []
    assert x is not None
    for argument, power in term.factorials:
        b, exponent = argument.b, power if argument.b > 0 else -power
        x *= fmpq(b or 1) ** (b * power)
        for j in range(1, b + 1) if b > 0 else range(0, b, -1):
            start = (argument.c + argument.a * n + j) / b
            z = start + 1 - start.ceil()
            powers[z] += exponent
            factors += rising_factors(k + z, int(start - z), exponent)
    return TailShape(x, tuple(sorted(item for item in powers.items() if item[1]))), Ratio.product(factors, term.ring)


def tails_at(summand: Summand, n: int, far: int) -> dict[TailShape, Ratio]:
    """The summand for k >= far, past which no factor vanishes or changes its form."""
    tails: dict[TailShape, Ratio] = {}
    for product in summand:
        shape, shifts = shape_of(product.with_forms(atom.direct() for atom in product.atoms), n)
        rational = Ratio.of(*(specialise(poly, {N: n}) for poly in (product.rational.num, product.rational.den)))
        tail = rational * shifts * (_without_rational(product, n, far) / (shape.at(far) * _at(shifts, far)))
        tails[shape] = tail + tails.get(shape, 0)
    return {shape: tail for shape, tail in tails.items() if tail}


def _without_rational(product: Product, n: int, k: int) -> fmpq:
    return numbers([product_value(replace(product, rational=product.rational**0), n, k)])[0]


def _at(value: Ratio, k: int) -> fmpq:
    above, below = numbers([value_at(poly, {K: k, N: 0}) for poly in (value.num, value.den)])
    return above / below


def series_values(summand: Summand, low: Edge, far: Edge, indices: Sequence[int]) -> list[Period]:
    """Of a convergent sum over k >= low(n). What has no closed form is written in the first sums themselves."""
    reducers: dict[TailShape, Reducer] = {}
    reduced: list[dict[TailShape, tuple[Ratio, Ratio]]] = []
    first = max(map(far, indices))
    for n in indices:
        reduced.append({})
        for shape, tail in tails_at(summand, n, far(n)).items():
            if _has_named_fractions(shape, tail):
                reduced[-1][shape] = tail, tail * 0
                continue
            if shape not in reducers:
                reducers[shape] = Reducer(shape.quotient(tail.ring), K)
            remainder, part = reduced[-1][shape] = reducers[shape].reduce(tail)
            first = past_roots(remainder.den * part.den, K, first)
    named, unnamed = [], []
    for n, each in zip(indices, reduced, strict=True):
        (head,) = numbers([direct_sum(summand, Span(low, Edge.line(0, first - 1)), n)])
        values, coordinates = [Period.of(head)], dict[Hashable, fmpq]()
        for shape, (remainder, part) in each.items():
            values.append(Period.of(-_at(part, first) * shape.at(first)))
            for label, weight, value in _pieces(shape, remainder, first):
                values += [] if value is None else [value * weight]
                coordinates |= {(shape, label): weight} if value is None else {}
        named.append(Period.total(values))
        unnamed.append(coordinates)

    def exact(weights: dict[int, fmpq]) -> Period:
        parts: defaultdict[TailShape, list[Ratio]] = defaultdict(list)
        for j, weight in weights.items():
            for shape, (_, part) in reduced[j].items():
                parts[shape].append(part * weight)
        limits = (shape.limit(sum(each[1:], each[0])) for shape, each in parts.items())
        return Period.total([*limits, *(named[j] * weight for j, weight in weights.items())])

    return values_by_relations(indices, unnamed, exact)


def _has_named_fractions(shape: TailShape, tail: Ratio) -> bool:
    """Then it needs no reduction, which would move each pole a step at a time."""
    if shape.risings or degree(tail.num, K) >= degree(tail.den, K):
        return False
    factors = to_univariate(tail.den, K).factor()[1]
    monic = ((factor / factor.leading_coefficient(), power) for factor, power in factors)
    return all(_whole_sum(shape.x, factor, s) is not None for factor, power in monic for s in range(1, power + 1))


def _pieces(shape: TailShape, remainder: Ratio, first: int) -> Iterator[tuple[Hashable, fmpq, Period | None]]:
    """Each simple fraction of the remainder: a label, its weight, and its sum from k = first on if that has a name."""
    whole, parts = partial_fractions(*(to_univariate(poly, K) for poly in (remainder.num, remainder.den)))
    for j, weight in enumerate(whole.coeffs()):
        is_exponential = j == 0 and shape.risings == ((fmpq(1), -1),)
        yield j, weight, _exponential_tail(shape.x, first) if is_exponential else None
    for part in parts:
        for s, numerator in enumerate(part.numerators, 1):
            for j, weight in enumerate(numerator.coeffs()):
                yield (part.label, s, j), weight, None if shape.risings else _power_tail(shape.x, part.factor, s, first)


def _exponential_tail(x: fmpq, first: int) -> Period:
    head = sum((x**k / factorial(k) for k in range(first)), fmpq(0))
    return Period.of(1, Exponential(Gaussian(x))) - Period.of(head)


def _whole_sum(x: fmpq, factor: fmpq_poly, s: int) -> Period | None:
    """The sum of x^k/factor^s, from the k at which the factor lies in (0, 1]."""
    whole = int(factor[0].ceil()) - 1
    return None if factor.degree() > 1 or whole > MAX_CONSTANT else lerch_value(x, s, factor[0] - whole)


def _power_tail(x: fmpq, factor: fmpq_poly, s: int, first: int) -> Period | None:
    """The same from k = first on."""
    if (value := _whole_sum(x, factor, s)) is None:
        return None
    whole = int(factor[0].ceil()) - 1
    return (value - Period.of(_partial_sums(x, s, factor[0] - whole)(first + whole))) * x**-whole


@lru_cache(maxsize=16)
def _partial_sums(x: fmpq, s: int, start: fmpq) -> Callable[[int], fmpq]:
    """Of x^j/(start + j)^s, from 0 to before a given j. A pole at a fraction can make that j negative."""
    sums = [fmpq(0)]

    def before(stop: int) -> fmpq:
        if stop < 0:
            return -sum((x**j / (start + j) ** s for j in range(stop, 0)), fmpq(0))
        while (j := len(sums) - 1) < stop:
            sums.append(sums[-1] + x**j / (start + j) ** s)
        return sums[stop]

    return before
