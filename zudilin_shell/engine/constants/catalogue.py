"""The shapes that are tried for every number, past polynomials in the classical constants."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from flint import fmpq

from .classical import (
    CATALAN,
    EULER,
    L3,
    LOG,
    PI,
    ZETA,
    ZETAS,
    E,
    classical_bases,
    classical_constants,
    graded,
    square_root,
    unit_logarithm,
)
from .named_constants import ONE, Constant, Generator, Monomial, Name, monomial, product, raised
from .quadratic_fields import fundamental_unit, split_square
from .shapes import (
    ArctangentShape,
    Basis,
    LinearShape,
    ProductShape,
    RadicalShape,
    Shape,
    TangentShape,
    moebius,
    reciprocal,
)


def named(name: Name, *arguments: int | fmpq) -> Monomial:
    return monomial(Constant(name, arguments))


def root_pi(power: int) -> Monomial:
    """pi^(power/2)."""
    return product(raised(PI, power // 2), raised(named("gamma", fmpq(1, 2)), power % 2))


def as_base(prime: int) -> Constant:
    return Constant("surd", (prime, 0, 1))


def unit_bases(*radicands: int) -> tuple[Constant, ...]:
    return tuple(Constant("surd", (*unit, d)) for d in radicands if (unit := fundamental_unit(d)))


_THIRD, _QUARTER = (named("gamma", fmpq(1, q)) for q in (3, 4))
_GOMPERTZ = named("gompertz")
_PI2 = raised(PI, 2)
_FRACTIONS = [fmpq(p, q) for q in range(1, 11) for p in range(1, 5 if q < 6 else 2) if fmpq(p, q).q == q]
_ARCTANGENTS = [named("arctan", r, 1) for r in _FRACTIONS if r != 1]
# The pairs (s, d) at which L(s, (d/.)) is not an algebraic multiple of a power of pi.
_L_VALUES = [
    *((2, d) for d in (-7, -8, -11, -15, -19, -20, -23, -24)),
    *((3, d) for d in (5, 8, 12, 13, 17, 21, 24)),
    *((4, d) for d in (-3, -4, -7, -8, -11)),
    *((5, 5), (5, 8), (5, 12), (6, -3), (6, -4)),
]
_POLYLOGARITHMS = {s: named("polylog", s, fmpq(1, 2)) for s in (4, 5, 6)}
FOREMOST = (PI, _PI2, LOG[2], CATALAN, ZETA[3], E, product(PI, square_root(3)), LOG[3], EULER, ZETA[5], raised(PI, 4))
SMALL_PRIMES = tuple(map(as_base, (2, 3, 5, 7)))


def _gamma_values() -> Iterator[Monomial]:
    """Above all the periods of the curves with j = 1728 and j = 0, and their quotients."""
    yield from (product(root_pi(j), square_root(d)) for j in (1, 3) for d in (1, 2))
    yield from (_QUARTER, _THIRD, named("gamma", fmpq(3, 4)), named("gamma", fmpq(2, 3)))
    for power, j in ((2, -1), (2, -3), (4, -2), (4, -4), (4, -6)):
        yield from (product(raised(_QUARTER, power), root_pi(j), square_root(d)) for d in (1, 2))
    for power, j in ((3, -1), (3, -2), (6, -3), (6, -4)):
        roots = (product(cube, square_root(d)) for cube in (ONE, named("cbrt", 2), named("cbrt", 4)) for d in (1, 3))
        yield from (product(raised(_THIRD, power), raised(PI, j), root) for root in roots)


def _l_values() -> Iterator[Monomial]:
    for s, d in _L_VALUES:
        value, root = named("dirichlet", s, d), square_root(split_square(fmpq(abs(d)))[1])
        yield from (value, product(value, root))
        if s == 2:
            yield product(value, root, raised(PI, -1))


@cache
def _further_constants() -> list[Monomial]:
    keys = [
        *(named("exp", r) for r in _FRACTIONS if r not in (1, 2)),
        *(named("tan", r) for r in _FRACTIONS),
        *_ARCTANGENTS,
        *(_GOMPERTZ, product(_GOMPERTZ, raised(E, -1)), named("exp_pi"), LOG[5], LOG[7]),
        *(product(unit_logarithm(d), root) for d in (6, 7, 10, 13) for root in (ONE, square_root(d))),
        *(product(unit_logarithm(d), other) for d in (2, 3, 5) for other in (PI, unit_logarithm(d))),
        *(product(raised(PI, j), named("cbrt", a)) for j in (1, -1) for a in (2, 4)),
        product(L3, square_root(3), raised(PI, -1)),
        *_gamma_values(),
        *_l_values(),
        *_POLYLOGARITHMS.values(),
    ]
    return list(dict.fromkeys(keys))


def _further_bases() -> Iterator[Basis]:
    yield from ((ONE, *pair) for pair in combinations((*FOREMOST[:9], raised(PI, -1)), 2))
    yield from ((ONE, PI, arctangent) for arctangent in _ARCTANGENTS[:2])
    yield from ((ONE, EULER, other) for other in (_GOMPERTZ, product(_GOMPERTZ, raised(E, -1)), named("ei", 1)))
    yield ONE, E, _GOMPERTZ
    for r in (fmpq(1), fmpq(2), fmpq(1, 2)):
        yield from ((ONE, named("sin", r), named("cos", r)), (ONE, named("exp", r), named("exp", -r)))
    for d in (2, 3, 5):
        root, log = square_root(d), unit_logarithm(d)
        yield from ((ONE, root, key, product(key, root)) for key in (PI, raised(PI, -1), _PI2, log))
        yield from ((ONE, CATALAN, product(PI, log)), (ONE, _PI2, raised(log, 2)))
        yield ONE, PI, product(PI, root), LOG[2], LOG[3 if d == 2 else d], log, product(root, log)
    for j, d in ((-1, 1), (-1, 2), (-3, 1), (-3, 2)):  # The complete elliptic integrals K and E at k^2 = 1/2.
        period = product(raised(_QUARTER, 2), root_pi(j), square_root(d))
        yield ONE, period, product(raised(_QUARTER, -2), root_pi(j + 4), square_root(d))
    family = ((LOG[2], 1), *ZETAS, *((value, s) for s, value in _POLYLOGARITHMS.items()))
    yield from (basis for basis in graded(family, 6) if _POLYLOGARITHMS[4] in basis or _POLYLOGARITHMS[5] in basis)
    yield ONE, named("dirichlet", 4, -4), product(PI, ZETA[3]), product(_PI2, CATALAN), raised(PI, 4), CATALAN


@cache
def quotient_shapes() -> list[Shape]:
    """Of the classical constants. A constant and its reciprocal have the same quotients."""
    keys = classical_constants()
    singles = [key for i, key in enumerate(keys) if raised(key, -1) not in keys[:i]]
    sums = [basis for basis in classical_bases() if len(basis) <= 8 and (len(basis) > 2 or ONE not in basis)]
    pairs = [*combinations(FOREMOST[:5], 2), (ZETA[3], ZETA[5]), (_PI2, raised(PI, 4)), FOREMOST[6:8]]
    return [*map(moebius, singles), *map(reciprocal, sums), *(moebius(*pair) for pair in pairs)]


@cache
def further_shapes() -> list[Shape]:
    bases = [basis for basis in _further_bases() if basis not in classical_bases()]
    return [
        *(LinearShape((ONE, key)) for key in _further_constants()),
        *map(LinearShape, bases),
        *map(moebius, _further_constants()),
        *(reciprocal(basis) for basis in bases if len(basis) <= 8),
    ]


def tangent_shapes() -> list[Shape]:
    """Arctangents have many relations, so these can hide a simple name in a long one. They are the last resort."""
    arctangents = (named("arctan", r, 1) for r in (fmpq(1, 2), fmpq(2, 3), fmpq(1, 4)))
    return [
        *(shape(m) for shape in (ArctangentShape, TangentShape) for m in (fmpq(1), fmpq(2), fmpq(1, 2))),
        LinearShape((ONE, PI, *arctangents, LOG[2], LOG[3], LOG[5])),
    ]


@cache
def product_shapes() -> list[Shape]:
    pi, e = Constant("pi"), Constant("e")
    gammas = [Constant("gamma", (fmpq(1, q),)) for q in (4, 3)]
    others = [Constant("zeta", (3,)), Constant("catalan"), Constant("log", (2,)), Constant("euler")]
    exponentials = [Constant("exp_pi"), Constant("exp_euler")]
    partners: list[Generator] = [e, *gammas, *unit_bases(2, 3, 5), *others, *exponentials]
    return [
        ProductShape((e,)),
        ProductShape((*SMALL_PRIMES[:2], pi)),
        *(ProductShape((*SMALL_PRIMES, pi, partner)) for partner in partners),
        ProductShape((*SMALL_PRIMES, as_base(11), as_base(13), pi, *partners)),
    ]


@cache
def radical_shapes() -> list[Shape]:
    """Square and cube roots of any fraction, as factors."""
    factors = [*(root_pi(j) for j in range(-8, 9) if j), *FOREMOST, L3, *_gamma_values(), *_l_values()]
    plain = dict.fromkeys(
        frozenset(pair for pair in key if not (isinstance(pair[0], Constant) and pair[0].name in ("sqrt", "cbrt")))
        for key in factors
    )
    return [
        *(RadicalShape(key, root) for root in (2, 3) for key in plain),
        *(RadicalShape(raised(PI, j), root, 2) for j in (1, -1, 2, -2) for root in (1, 2)),
    ]
