"""What degree an antidifference needs, seen modulo a prime with numbers for other names. Nothing here is trusted."""

from __future__ import annotations

import random
from collections.abc import Sequence

from flint import nmod_poly

from ...algebra.polynomials import specialise, to_univariate
from ...algebra.primes import primes
from ...algebra.rings import Poly, names_of

Vectors = Sequence[Sequence[Poly]]


def least_degree(rows: Vectors, given: Vectors, index: str, top: int) -> int | None:
    """The least degree up to `top` at which the differences and the other given vectors span the last one.

    Row i is a vector a and then a polynomial b. The difference for k^p is (k + 1)^p a, less k^p b in the place i.

    >>> from ...algebra.rings import ring_of
    >>> (k,) = ring_of("k").gens()
    >>> least_degree([[k**0, k**0]], [[k**2]], "k", 5), least_degree([[k + 1, k]], [[k**7]], "k", 5)
    (3, None)
    """
    size, chance = len(rows), random.Random(top)
    prime = next(primes(chance.randrange(2**56)))
    point = {name: chance.randrange(2**40) for name in names_of(rows[0][0].context()) if name != index}

    def packed(vector: Sequence[Poly]) -> nmod_poly:
        """A multiple of it, with k^p in the place i as x^(size*p + i)."""
        total = nmod_poly([], prime)
        for i, poly in enumerate(vector):
            line = to_univariate(specialise(poly, point), index)
            spread = nmod_poly(line.numer().inflate(size), prime) * pow(int(line.denom()), -1, prime)
            total += spread.left_shift(i)
        return total

    echelon: dict[int, nmod_poly] = {}

    def reduced(vector: nmod_poly) -> nmod_poly:
        while (pivot := echelon.get(vector.degree())) is not None:
            vector -= pivot * vector.leading_coefficient()
        return vector

    def include(vector: nmod_poly) -> None:
        if vector := reduced(vector):
            echelon[vector.degree()] = vector * vector.leading_coefficient() ** -1

    target, step = packed(given[-1]), nmod_poly([1, *[0] * (size - 1), 1], prime)
    ahead, own = [packed(row[:-1]) for row in rows], [packed(row[-1:]) for row in rows]
    for vector in given[:-1]:
        include(packed(vector))
    for power in range(top + 1):
        for i in range(size):
            include(ahead[i] - own[i].left_shift(size * power + i))
            ahead[i] *= step
        if not (target := reduced(target)):
            return power
    return None
