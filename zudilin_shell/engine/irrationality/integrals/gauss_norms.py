"""The powers of the small primes in the forms of an integral: Lemma I3 of docs/proofs.md."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import prod
from operator import attrgetter, mul
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...algebra.valuations import valuation
from ...evidence import NoProofError
from ..prefactors import factored
from .pieces import IntegralPiece, boundary
from .places import Element, Place, QuadraticField


class Disc(NamedTuple):
    """On the disc of radius p^-depth, the base has the Gauss norm p^exponent."""

    exponent: Fraction
    centre: Element
    depth: Fraction


class Circle(NamedTuple):
    """The Gauss valuations, on the disc of radius p^-depth, of the factors whose exponents grow."""

    centre: Element
    depth: Fraction
    valuations: tuple[Fraction, ...]


_EXPONENT = attrgetter("exponent")


class PieceNorms:
    """The poles and the ends must lie in one field of degree at most 2, and no end may be a pole."""

    def __init__(self, piece: IntegralPiece) -> None:
        integrand = self.integrand = piece.integrand
        polys = [fmpq_poly(pole) for pole in integrand.poles]
        choices = [[end.parts for end in boundary(legs)] for legs in (piece.legs, piece.symmetric_legs)]
        self.field = _common_field(polys, is_gaussian=any(im for _, im in choices[0]))
        self._choices = [[self.field.root * im + re for re, im in ends] for ends in choices]
        """Either set of ends gives the same rational part."""
        self.poles = [root for poly in polys for root in _roots(poly, self.field)]
        if any(pole == end for pole, end in product(self.poles, self._choices[0])):
            raise NoProofError("an end of the path is a pole")

    def bad_primes(self) -> set[int]:
        """At every other prime, all the discs can be taken of radius 1, and the base has the norm 1 on them."""
        ends = self._choices[0]
        gaps = [a - b for a, b in (*combinations(self.poles, 2), *product(self.poles, ends))]
        numbers = [self.integrand.scale, *map(self.field.norm, gaps), *(fmpq(z.denom()) for z in self.poles + ends)]
        return {p for number in numbers for p in factored(number.p * number.q)}

    def worst_disc(self, p: int) -> Disc:
        """Each part of the integral has a p-adic size of at most p^(s n) for its exponent s, but for 1/j."""
        slopes = [power.slope for power in self.integrand.powers if power.slope]
        scale, nothing = valuation(self.integrand.scale, p), Disc(Fraction(0), fmpq_poly(), Fraction(0))

        def best(circles: list[Circle]) -> Disc:
            return min((Disc(-sum(map(mul, v, slopes), Fraction(scale)), x, r) for x, r, v in circles), key=_EXPONENT)

        return min((max(map(best, each), key=_EXPONENT, default=nothing) for each in self.circles(p)), key=_EXPONENT)

    def circles(self, p: int) -> list[list[list[Circle]]]:
        """For either set of ends, and for each disc that Lemma I3 needs, those that can serve as it."""
        return [list(self._needed(p, ends)) for ends in self._choices]

    def _needed(self, p: int, ends: Sequence[Element]) -> Iterator[list[Circle]]:
        for place in self.field.places(p):
            for pole in self.poles:
                others = [place(pole - z) for z in (*self.poles, *ends) if z != pole]
                yield self._around(place, pole, max(others, default=Fraction(0)), smaller=True)
            if ends and not self.integrand.is_regular_at_infinity:
                others = [place(ends[0] - z) for z in ends[1:]]
                yield self._around(place, ends[0], min(others, default=Fraction(0)), smaller=False)

    def _around(self, place: Place, centre: Element, edge: Fraction, *, smaller: bool) -> list[Circle]:
        """From the depth `edge` on. The logarithm of the norm is convex, and bends only at a zero of the base."""
        moving = (fmpq_poly(power.factor) for power in self.integrand.powers if power.slope)
        factors = [self._taylor_valuations(factor, centre, place) for factor in moving]
        rims = {(v - w) / (j - i) for each in factors for (i, v), (j, w) in combinations(each, 2)}
        depths = [edge, *sorted(r for r in rims if (r > edge) == smaller)]
        return [Circle(centre, r, tuple(min(v + i * r for i, v in each) for each in factors)) for r in depths]

    def _taylor_valuations(self, poly: fmpq_poly, centre: Element, place: Place) -> list[tuple[int, Fraction]]:
        found = []
        for i in range(poly.degree() + 1):
            if coefficient := self.field.value(poly, centre):
                found.append((i, place(coefficient)))
            poly = poly.derivative() / (i + 1)
        return found


def _discriminant(poly: fmpq_poly) -> fmpq:
    return poly[1] ** 2 - 4 * poly[0] * poly[2]


def _common_field(polys: list[fmpq_poly], *, is_gaussian: bool) -> QuadraticField:
    radicands = {-1} if is_gaussian else set()
    for size in (_discriminant(poly) for poly in polys if poly.degree() == 2):
        odd = (p for p in factored(size.p * size.q) if valuation(size, p) % 2)
        radicands.add(prod(odd, start=1 if size > 0 else -1))
    if len(radicands) > 1 or any(poly.degree() > 2 for poly in polys):
        raise NoProofError("the poles and the ends lie in no one quadratic field")
    return QuadraticField(min(radicands, default=1))


def _roots(poly: fmpq_poly, field: QuadraticField) -> list[Element]:
    if poly.degree() == 1:
        return [fmpq_poly([-poly[0] / poly[1]])]
    square = _discriminant(poly) / field.d
    root = field.root * fmpq(square.p.isqrt(), square.q.isqrt())
    return [(sign * root - poly[1]) / (2 * poly[2]) for sign in (1, -1)]
