"""The law that partial fractions prove for the integral of a rational function. docs/irrationality.md has the proof."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import prod

from flint import fmpq, fmpq_poly, fmpz

from ..algebra.polynomials import factors_of, names_in, to_univariate
from ..algebra.rings import N
from ..algebra.valuations import prime_factors, valuation
from ..integration.integrands import Integrand
from ..integration.paths import Path, PathIntegral
from .laws import Law
from .places import Element, Place, QuadraticField


class _UnsupportedError(Exception):
    """The theorem, or its check, does not cover this integral."""


def integral_law(integral: PathIntegral) -> Law | None:
    """None unless the poles and the ends lie in one field of degree at most 2.

    >>> from ..algebra.rational_functions import Ratio
    >>> from ..algebra.rings import ring_of
    >>> x, n = ring_of("x", "n").gens()
    >>> term = Integrand.of(Ratio.of(x**0, 2 + x), Ratio.of(x * (1 - x), 3 * (2 + x)))
    >>> law = integral_law(PathIntegral((term,), Path.real(0, 1)))
    >>> [(int(lcm.reach), lcm.power) for lcm in law.lcms], law.powers
    ([(1, 1)], ((3, Fraction(1, 1)),))
    """
    try:
        terms = [_Term(term, integral.path) for term in integral.terms]
        primes = {p for term in terms for p in term.bad_primes()}
    except _UnsupportedError:
        return None
    slopes = {p: max((size for term in terms for size in term.exponents(p)), default=Fraction(0)) for p in primes}
    return Law.plain(Fraction(max(term.reach for term in terms)), 1, slopes)


class _Term:
    """rational * (above/below)^n, for large n."""

    def __init__(self, term: Integrand, path: Path) -> None:
        x = term.variables[0]
        if not term.is_rational or not term.base or not names_in(term.base.num * term.base.den) <= {x}:
            raise _UnsupportedError
        self.above, self.below = (to_univariate(poly, x) for poly in (term.base.num, term.base.den))
        factors = [f for f, _ in factors_of(term.rational.den * term.base.den) if not names_in(f) <= {N}]
        if any(names_in(factor) != {x} for factor in factors):
            raise _UnsupportedError
        # A zero of the base is no pole for large n.
        polys = [poly for factor in factors if self.above % (poly := to_univariate(factor, x))]
        ends = [end.parts for end in (path.low, path.high) if end is not None]
        self.field = _common_field(polys, is_gaussian=any(im for _, im in ends))
        self.ends = [self.field.root * im + re for re, im in ends]
        self.poles = [root for poly in polys for root in _roots(poly, self.field)]
        if any(pole == end for pole, end in product(self.poles, self.ends)):
            raise _UnsupportedError
        degree = self.above.degree() - self.below.degree()
        self.has_polynomial_part = degree >= 0 and len(ends) == 2
        self.reach = max([0, degree, *(int(order) for _, order in self.below.factor()[1])])

    def bad_primes(self) -> set[int]:
        """At every other prime, all the discs can be taken of radius 1, and the base has the norm 1 on them."""
        gaps = [a - b for a, b in (*combinations(self.poles, 2), *product(self.poles, self.ends))]
        content = _content(self.above) / _content(self.below)
        numbers = [content, *map(self.field.norm, gaps), *(fmpq(z.denom()) for z in self.poles + self.ends)]
        return {p for number in numbers for p in _factored(number.p * number.q)}

    def exponents(self, p: int) -> Iterator[Fraction]:
        """For each part of the integral, an s such that its p-adic size is at most p^(s n), but for 1/j."""
        for place in self.field.places(p):
            for pole in self.poles:
                others = [place(pole - z) for z in self.poles + self.ends if z != pole]
                yield self._least_norm(place, pole, max(others, default=Fraction(0)), smaller=True)
            if self.has_polynomial_part:
                centre = self.ends[0]
                others = [place(centre - z) for z in self.poles + self.ends if z != centre]
                yield self._least_norm(place, centre, min(others, default=Fraction(0)), smaller=False)

    def _least_norm(self, place: Place, centre: Element, edge: Fraction, *, smaller: bool) -> Fraction:
        """log_p of the base's Gauss norm on the best disc of radius p^-r, among those from r = edge on.

        Any of the discs gives a bound. The best is the first, or one on whose rim a zero of the base lies.
        """
        above, below = (self._taylor_valuations(poly, centre, place) for poly in (self.above, self.below))
        rims = {(v - w) / (j - i) for (i, v), (j, w) in combinations(above, 2)}
        radii = [edge, *(r for r in rims if (r > edge) == smaller)]
        return min(min(v + i * r for i, v in below) - min(v + i * r for i, v in above) for r in radii)

    def _taylor_valuations(self, poly: fmpq_poly, centre: Element, place: Place) -> list[tuple[int, Fraction]]:
        found = []
        for i in range(poly.degree() + 1):
            if coefficient := self.field.value(poly, centre):
                found.append((i, place(coefficient)))
            poly = poly.derivative() / (i + 1)
        return found


def _content(poly: fmpq_poly) -> fmpq:
    return fmpq(poly.numer().content(), poly.denom())


def _factored(value: fmpz) -> set[int]:
    if (primes := prime_factors(value)) is None:
        raise _UnsupportedError
    return primes


def _discriminant(poly: fmpq_poly) -> fmpq:
    return poly[1] ** 2 - 4 * poly[0] * poly[2]


def _common_field(polys: list[fmpq_poly], *, is_gaussian: bool) -> QuadraticField:
    radicands = {-1} if is_gaussian else set()
    for size in (_discriminant(poly) for poly in polys if poly.degree() == 2):
        odd = (p for p in _factored(size.p * size.q) if valuation(size, p) % 2)
        radicands.add(prod(odd, start=1 if size > 0 else -1))
    if len(radicands) > 1 or any(poly.degree() > 2 for poly in polys):
        raise _UnsupportedError
    return QuadraticField(min(radicands, default=1))


def _roots(poly: fmpq_poly, field: QuadraticField) -> list[Element]:
    if poly.degree() == 1:
        return [fmpq_poly([-poly[0] / poly[1]])]
    square = _discriminant(poly) / field.d
    root = field.root * fmpq(square.p.isqrt(), square.q.isqrt())
    return [(sign * root - poly[1]) / (2 * poly[2]) for sign in (1, -1)]
