"""Integrands as products of powers, so that the exponents may be huge, with their paths and their symmetry."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from ...algebra.gaussians import Gaussian
from ...algebra.polynomials import coefficients, degree, factors_of, names_in, specialise, to_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly
from ...evidence import NoProofError
from ...integration.integrands import X
from ...integration.paths import Path


class Power(NamedTuple):
    """factor^(slope*n + offset). The factor is irreducible, with coprime integers and a positive leading one."""

    factor: fmpz_poly
    slope: int
    offset: int

    @property
    def is_pole(self) -> bool:
        return (self.slope, self.offset) < (0, 0)


class Symmetry(NamedTuple):
    """With y = x - centre, the integrand is y^power times a function of y^order, and so is the base without y^power."""

    centre: fmpq
    order: int
    power: int


@dataclass(frozen=True)
class FactoredIntegrand:
    """scale^n * polynomial(x, n) * the product of the powers."""

    powers: tuple[Power, ...]
    scale: fmpq
    polynomial: Poly

    @staticmethod
    def of(rational: Ratio, bases: Iterable[tuple[Ratio, int]]) -> tuple[FactoredIntegrand, Poly]:
        """rational * the product of base^(slope*n), and the denominator in n alone, which is left out."""
        exponents: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0, 0])
        scale = fmpq(1)

        def take(poly: Poly, place: int, times: int) -> fmpq:
            content, factors = to_univariate(poly, X).factor()
            for factor, multiplicity in factors:
                whole = factor.numer() // factor.numer().content()
                content *= (factor.leading_coefficient() / whole.leading_coefficient()) ** multiplicity
                exponents[tuple(map(int, whole.coeffs()))][place] += times * multiplicity
            return fmpq(content)

        for base, slope in bases:
            if not base or not names_in(base.num * base.den) <= {X}:
                raise NoProofError("the base of a power must be a rational function over the fractions")
            scale *= (take(base.num, 0, slope) / take(base.den, 0, -slope)) ** slope
        above, below = rational.num, rational.den
        for factor, times in factors_of(rational.num):
            if names_in(factor) == {X}:
                above = above / factor**times * take(factor, 1, times) ** times
        for factor, times in (each for each in factors_of(rational.den) if X in names_in(each[0])):
            if names_in(factor) != {X}:
                raise NoProofError("a pole moves with n")
            below = below / factor**times * take(factor, 1, -times) ** times
        powers = (Power(fmpz_poly(list(key)), *pair) for key, pair in sorted(exponents.items()) if any(pair))
        return FactoredIntegrand(tuple(powers), scale, above), below

    @property
    def poles(self) -> list[fmpz_poly]:
        return [power.factor for power in self.powers if power.is_pole]

    @property
    def degree(self) -> tuple[int, int]:
        """The slope and the offset."""
        offset = degree(self.polynomial, X) + sum(x.factor.degree() * x.offset for x in self.powers)
        return sum(x.factor.degree() * x.slope for x in self.powers), offset

    @property
    def is_regular_at_infinity(self) -> bool:
        return self.degree <= (0, -2)

    @property
    def reach(self) -> int:
        """The largest order of a pole of the base, at infinity too."""
        return max(0, self.degree[0], *(-power.slope for power in self.powers))

    @property
    def steepness(self) -> int:
        return sum(power.factor.degree() * abs(power.slope) for power in self.powers)

    @property
    def settled_from(self) -> int:
        """An n from which no zero of the base is a pole."""
        return max([0, *(-(offset // slope) for _, slope, offset in self.powers if slope > 0)])

    def polynomial_at(self, n: int) -> fmpq_poly:
        return to_univariate(specialise(self.polynomial, {N: n}), X)

    def fraction(self, n: int) -> tuple[fmpq_poly, fmpq_poly]:
        exponents = [(fmpq_poly(factor), slope * n + offset) for factor, slope, offset in self.powers]
        above = math.prod((f**e for f, e in exponents if e > 0), start=self.polynomial_at(n) * self.scale**n)
        return above, math.prod((f**-e for f, e in exponents if e < 0), start=fmpq_poly([1]))

    @cached_property
    def symmetry(self) -> Symmetry:
        moving = math.prod((fmpq_poly(f) for f, slope, _ in self.powers if slope), start=fmpq_poly([1]))
        size = moving.degree()
        centre = -moving[size - 1] / moving[size] / size if size else fmpq(0)
        groups: dict[tuple[int, int], fmpq_poly] = defaultdict(lambda: fmpq_poly([1]))
        steps, power = [], 0
        for factor, slope, offset in self.powers:
            if (moved := fmpq_poly(factor)(fmpq_poly([centre, 1])))[0]:
                groups[slope, offset] *= moved
            else:
                steps, power = [slope], offset
        steps += [i for group in groups.values() for i, c in enumerate(group.coeffs()) if c]
        slices = (to_univariate(part, X)(fmpq_poly([centre, 1])) for part in coefficients(self.polynomial, N))
        first, *rest = (i for part in slices for i, c in enumerate(part.coeffs()) if c)
        order = math.gcd(*steps, *(i - first for i in rest)) or 1
        return Symmetry(centre, order, (power + first) % order)


class Leg(NamedTuple):
    """A multiple of the segment from `start` to `end`. With a `ray`, it goes on from there to infinity."""

    weight: fmpq
    start: Gaussian
    end: Gaussian
    ray: Gaussian | None = None

    @staticmethod
    def along(path: Path, weight: fmpq) -> list[Leg]:
        low, high = (Gaussian(fmpq(0)) if x is None else x for x in (path.low, path.high))
        if path.low is not None and path.high is not None:
            return [Leg(weight, low, high)]
        point = high if path.low is None else low
        sides = [side for side, end in ((-1, path.low), (1, path.high)) if end is None]
        return [Leg(weight * side, point, point, Gaussian(fmpq(side))) for side in sides]


@dataclass(frozen=True)
class IntegralPiece:
    """The integral of one product over a sum of legs."""

    integrand: FactoredIntegrand
    legs: tuple[Leg, ...]

    @property
    def symmetric_legs(self) -> tuple[Leg, ...]:
        """They give the same integral: half of each leg, and half of its image under y -> -y."""
        centre, order, power = self.integrand.symmetry
        if order % 2:
            return self.legs
        images = [
            Leg(weight * (1 if power % 2 else -1), -start + 2 * centre, -end + 2 * centre, ray and -ray)
            for weight, start, end, ray in self.legs
        ]
        return tuple(leg._replace(weight=leg.weight / 2) for leg in (*self.legs, *images))


def boundary(legs: Iterable[Leg]) -> dict[Gaussian, fmpq]:
    """The finite ends, each with the weight by which an antiderivative's value there counts."""
    weights: dict[Gaussian, fmpq] = defaultdict(fmpq)
    for weight, start, end, ray in legs:
        weights[start] -= weight
        weights[end] += weight if ray is None else 0
    return {point: weight for point, weight in weights.items() if weight}
