"""Polynomials over Q(x) in some functions, whose derivatives are such polynomials again.

Each generator stands for a function, and what is recorded of it is true of that function. So an identity in the ring
holds for the functions too. Nothing needs them to be independent: a relation that is missed only costs a higher order.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from ...sizes import WorkBudget
from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import degree, in_ring, make_primitive, names_in
from ..algebra.rational_functions import Ratio
from ..algebra.rings import Poly, ring_of, variable
from ..evidence import NoProofError
from .equations import LinearEquation, X

MAX_ORDER = 36
_WORK = 2 * 10**8
"""In products of two words, roughly."""
_LARGEST_INVERSE = 64

_Monomial = tuple[int, ...]


class FullRingError(Exception):
    """No variable is left for another generator."""


class DifferentialRing:
    """An element is a Ratio whose denominator holds only x and the parameters.

    An algebraic generator has a monic relation over the earlier ones. Later generators come first in the ring's order,
    so FLINT's remainder reduces by it.

    >>> ring = DifferentialRing((), 1)
    >>> (exponential,) = ring.solutions([ring.x * -2], ring.one * 0, ring.one)  # y' = 2xy
    >>> ring.equation(exponential * ring.x).coefficients
    (-2*x^2 - 1, x)
    """

    def __init__(self, parameters: Sequence[str], room: int) -> None:
        self._free = [f"g{i}" for i in reversed(range(room))]
        self._room, self.ring, self.scalars = room, ring_of(*self._free, X, *parameters), ring_of(X, *parameters)
        self.one, self.x = Ratio.constant(1, self.ring), self.element(X)
        self.relations: dict[str, Poly] = {}
        self._slopes: dict[str, Ratio] = {}
        self._budget = WorkBudget(_WORK, NoProofError, "the differential equation grows too large")

    def element(self, name: str) -> Ratio:
        return Ratio.of(variable(self.ring, name))

    @property
    def next_name(self) -> str:
        """That of the next generator. Until then it serves as the unknown of an equation."""
        return self.spare_names(1)[0]

    def spare_names(self, count: int) -> list[str]:
        if count > len(self._free):
            raise FullRingError
        return self._free[::-1][:count]

    def generators(self, count: int) -> list[str]:
        """New ones, each of which must get its derivative from `define`."""
        names = self.spare_names(count)
        del self._free[len(self._free) - count :]
        return names

    def define(self, name: str, slope: Ratio) -> Ratio:
        self._slopes[name] = slope
        return self.element(name)

    def primitive(self, slope: Ratio) -> Ratio:
        return self.define(self.generators(1)[0], slope)

    def solutions(self, weights: Sequence[Ratio], right: Ratio, scale: Ratio) -> list[Ratio]:
        """y, Sy and so on, where S^r y + sum_i weights[i] S^i y = right, and d/dx is scale * S."""
        names = self.generators(len(weights))
        members = list(map(self.element, names))
        top = sum((-self.product(*pair) for pair in zip(weights, members, strict=True)), right)
        for name, following in zip(names, [*members[1:], top], strict=False):
            self.define(name, self.product(scale, following))
        return members or [right]

    def root(self, relation: Poly) -> Ratio:
        """For a monic polynomial in `next_name`, over the algebraic generators."""
        (name,) = self.generators(1)
        self.relations[name] = relation
        self.define(name, self.one * 0)
        held = self.derivative(Ratio.of(relation))
        if held:
            self.define(name, -self.product(held, self.inverse(Ratio.of(relation.derivative(name)))))
        return self.element(name)

    def is_algebraic(self, value: Ratio) -> bool:
        return all(name in self.relations for name in names_in(value.num) if name in self._slopes)

    def reduced(self, poly: Poly) -> Poly:
        for name, relation in reversed(self.relations.items()):
            if degree(poly, name) >= degree(relation, name):
                self.spend(poly, relation)
                poly %= relation
        return poly

    def spend(self, left: Poly, right: Poly) -> None:
        words = 1 + max(left.leading_coefficient().height_bits(), right.leading_coefficient().height_bits()) // 256
        self._budget.spend(len(left) * len(right) * words)

    def product(self, left: Ratio, right: Ratio) -> Ratio:
        self.spend(left.num, right.num)
        return Ratio.of(self.reduced(left.num * right.num), left.den * right.den)

    def power(self, base: Ratio, exponent: int) -> Ratio:
        if exponent < 0:
            return self.power(self.inverse(base), -exponent)
        if exponent < 2:
            return base if exponent else self.one
        half = self.power(base, exponent // 2)
        return self.product(self.product(half, half), self.power(base, exponent % 2))

    def powers(self, base: Ratio) -> Iterator[Ratio]:
        value = self.one
        while True:
            yield value
            value = self.product(value, base)

    def inverse(self, value: Ratio) -> Ratio:
        """Of an algebraic element. Its multiples by the monomials that they reach combine to 1."""
        if names_in(value.num).isdisjoint(self._slopes):
            return value**-1
        monomials, multiples = [(0,) * self._room], list[Ratio]()
        for monomial in monomials:
            multiples.append(self.product(Ratio.of(value.num), self._of_monomial(monomial)))
            monomials += [each for each in self._coordinates(multiples[-1].num) if each not in monomials]
            if len(monomials) > _LARGEST_INVERSE:
                raise NoProofError(f"a denominator has an algebraic degree above {_LARGEST_INVERSE}")
        *weights, last = (in_ring(weight, self.ring) for weight in self.first_relation([*multiples, self.one]))
        if len(weights) < len(multiples):
            raise NoProofError("a denominator holds radicals whose relations are not known")
        total = sum((self._of_monomial(each).num * w for each, w in zip(monomials, weights, strict=True)), last * 0)
        return Ratio.of(-total * value.den, last)

    def derivative(self, value: Ratio) -> Ratio:
        total = Ratio.of(value.num.derivative(X))
        for name in sorted(names_in(value.num) & self._slopes.keys()):
            total += self.product(Ratio.of(value.num.derivative(name)), self._slopes[name])
        return (total - value * value.den.derivative(X)) / value.den

    def equation(self, value: Ratio, *, with_right_side: bool = False) -> LinearEquation:
        """The first relation among the derivatives. A right side is a polynomial, and may save one order."""

        def members() -> Iterator[Ratio]:
            yield from [self.one] * with_right_side
            current = value
            for _ in range(MAX_ORDER + 1):
                yield current
                current = self.derivative(current)
            raise NoProofError(f"the differential equation has an order above {MAX_ORDER}, which is the limit")

        weights = self.first_relation(members())
        right = -weights.pop(0) if with_right_side else self.scalars.constant(0)
        return LinearEquation(tuple(weights), right)

    def first_relation(self, values: Iterable[Ratio]) -> list[Poly]:
        """Coprime weights in x and the parameters, for as few of the values as have a relation."""
        zero, places = self.scalars.constant(0), {(0,) * self._room: 0}
        rows, denominators = list[dict[_Monomial, Poly]](), list[Poly]()
        for value in values:
            rows.append(self._coordinates(value.num))
            denominators.append(in_ring(value.den, self.scalars))
            places |= dict.fromkeys(rows[-1], 0)
            self._budget.spend(20 * len(rows) * sum(len(poly) for row in rows for poly in row.values()))
            vectors = [[Ratio.of(row.get(place, zero)) for place in places] for row in rows]
            if (weights := find_dependency(vectors)) is not None:
                return make_primitive([w * below for w, below in zip(weights, denominators, strict=True)])
        raise ArithmeticError("the values are independent")

    def _coordinates(self, poly: Poly) -> dict[_Monomial, Poly]:
        found: dict[_Monomial, dict[_Monomial, fmpq]] = {}
        for powers, value in poly.terms():
            found.setdefault(powers[: self._room], {})[powers[self._room :]] = value
        return {monomial: self.scalars.from_dict(terms) for monomial, terms in found.items()}

    def _of_monomial(self, monomial: _Monomial) -> Ratio:
        return Ratio.of(self.ring.from_dict({(*monomial, *[0] * self.scalars.nvars()): 1}))
