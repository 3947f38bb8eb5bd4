"""The shapes that a number's origin suggests. They are chosen without a look at the number."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from flint import fmpq

from .catalogue import as_base, named, root_pi, unit_bases
from .classical import EULER, PI, square_root, unit_logarithm
from .named_constants import ONE, Constant, Monomial, product, raised
from .quadratic_fields import split_square
from .shapes import LinearShape, ProductShape, RadicalShape, Shape, moebius


@dataclass(frozen=True)
class Suggestions:
    """From a recurrence's characteristic roots, and from its exponents, which are fractions between 0 and 1.

    `radicands` are those of the real quadratic roots, `degrees` those of the irrational roots, and `ratios`
    the quotients of rational roots.
    """

    primes: tuple[int, ...] = ()
    radicands: tuple[int, ...] = ()
    degrees: tuple[int, ...] = ()
    ratios: tuple[fmpq, ...] = ()
    exponents: tuple[fmpq, ...] = ()


def _square_roots(hints: Suggestions) -> list[Monomial]:
    primes = hints.primes[:5]
    products = (math.prod(chosen) for count in range(1, 6) for chosen in combinations(primes, count))
    return [square_root(d) for d in dict.fromkeys((*hints.radicands, *products))]


def _arctangent(w: fmpq) -> Monomial:
    """A rational multiple of the sum of (-w)^k/(2k + 1), for w > -1."""
    b, d = split_square(abs(w))
    if w > 0:
        return product(named("arctan", b, d), square_root(d))
    if d == 1:
        return named("log", (1 + b) / (1 - b))
    return product(named("log_unit", (1 - w) / (1 + w), 2 * b / (1 + w), d), square_root(d))


def _sums_of_series(z: fmpq) -> Iterator[Monomial]:
    """Of the simplest series whose terms have a ratio that tends to z, or is about z/k."""
    if abs(z) < 1:
        yield from (_arctangent(-z), _arctangent(z / (1 - z)), named("log", 1 - z))
    if abs(z) < 100:
        yield named("exp", z)


def suggested_quotients(hints: Suggestions) -> list[Shape]:
    keys = [product(raised(PI, j), root) for j in (1, -1) for root in _square_roots(hints)]
    keys += [key for z in hints.ratios for key in _sums_of_series(z)]
    for d in hints.radicands:
        keys += [unit_logarithm(d), product(unit_logarithm(d), square_root(d))] if unit_bases(d) else []
    return list(map(moebius, dict.fromkeys(keys)))


def _gamma_arguments(hints: Suggestions) -> list[fmpq]:
    """The exponents, and then the other fractions with their denominators."""
    others = [fmpq(p, q) for q in sorted({int(f.q) for f in hints.exponents}) if q <= 12 for p in range(1, q)]
    return [f for f in dict.fromkeys((*hints.exponents, *others)) if f.q > 2][:12]


def suggested_shapes(hints: Suggestions) -> list[Shape]:
    shapes = suggested_quotients(hints)
    exponents = [f for f in hints.exponents if f.q > 2]
    if hints.primes:
        shapes.append(LinearShape((ONE, PI, *(named("log", p) for p in hints.primes))))
    if exponents:
        shapes.append(LinearShape((ONE, EULER, named("log", 2), *(named("psi", 0, f) for f in exponents))))
        shapes.append(LinearShape((ONE, raised(PI, 2), *(named("psi", 1, f) for f in exponents))))
    primes = map(as_base, sorted({2, 3, *hints.primes}))
    bases = (*primes, *unit_bases(*hints.radicands), Constant("pi"), Constant("e"))
    for arguments in ((), exponents, _gamma_arguments(hints)):
        shapes.append(ProductShape((*bases, *(Constant("gamma", (f,)) for f in arguments))))
    return list(dict.fromkeys(shapes))


def suggested_radicals(hints: Suggestions) -> list[Shape]:
    """The usual constants of a growth: a root of a number in the field of the base, over Gamma(1 + power) or so."""
    shapes: list[Shape] = [
        RadicalShape(root_pi(j), root, degree) for degree in hints.degrees for root in (1, 2, 4) for j in range(-7, 2)
    ]
    for f in (f for f in hints.exponents if 2 < f.q <= 12):
        factor = raised(named("gamma", f), -1)
        shapes += [RadicalShape(factor, root, degree) for degree in (1, *hints.degrees) for root in (1, int(f.q))]
    return shapes
