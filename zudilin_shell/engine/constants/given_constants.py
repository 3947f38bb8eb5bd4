"""The shapes for constants that the caller gives."""

from __future__ import annotations

from collections.abc import Sequence

from .catalogue import FOREMOST, SMALL_PRIMES
from .classical import classical_constants, graded
from .named_constants import ONE, Constant, Generator, monomial, times
from .shapes import Basis, LinearShape, ProductShape, RadicalShape, Shape, moebius, reciprocal


def given_polynomials(symbols: Sequence[Generator]) -> list[Shape]:
    if not symbols:
        return []
    own = [monomial(symbol) for symbol in symbols]
    partners = [ONE, *classical_constants()[:40]]
    bases: list[Basis] = [
        *((times(key, partner),) for partner in partners for key in own),
        tuple(own),
        *graded(tuple((key, 1) for key in own), 3),
        *((ONE, partner, *own) for partner in partners[1:]),
    ]
    return list(map(LinearShape, dict.fromkeys(bases)))


def given_quotients_and_products(symbols: Sequence[Generator]) -> list[Shape]:
    if not symbols:
        return []
    own = tuple(monomial(symbol) for symbol in symbols)
    shapes = [
        *map(moebius, own),
        reciprocal((ONE, *own)),
        *([LinearShape(own, own)] if len(own) > 1 else []),
        moebius(*own),
        *(reciprocal((ONE, partner, *own)) for partner in FOREMOST),
        ProductShape(tuple(symbols)),
        ProductShape((*symbols, *SMALL_PRIMES[:2], Constant("pi"))),
        ProductShape((*symbols, *SMALL_PRIMES, Constant("pi"), Constant("e"))),
        *(RadicalShape(key, root) for key in own for root in (2, 3)),
    ]
    return list(dict.fromkeys(shapes))
