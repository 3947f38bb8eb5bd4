"""A root of a polynomial as a new element. Of the polynomial's factors, only the one that it annuls is kept.

The factors over earlier roots come from those of a norm (Trager, 1976). A factor that is missed costs no truth.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Mapping

from ..algebra.polynomials import coefficient, degree, divide, factors_of, specialise, split_off, substitute
from ..algebra.rational_functions import Ratio
from ..algebra.rings import Poly, names_of, variable
from ..evidence import NoProofError
from .differential_rings import DifferentialRing

MAX_DEGREE = 32
_LARGEST_NORM = 48
_SHIFTS = 4

Sieve = Callable[[list[Poly]], list[Poly]]
"""Leaves out polynomials that are shown not to vanish at the root."""


def adjoined(ring: DifferentialRing, poly: Poly, sieve: Sieve) -> Ratio:
    """The polynomial is one in `ring.next_name`, and vanishes at the root. A new generator is a multiple of the root.

    >>> ring = DifferentialRing((), 2)
    >>> x, y = ring.x.num, variable(ring.ring, ring.next_name)
    >>> root = adjoined(ring, y**2 - x, lambda factors: factors)
    >>> y = variable(ring.ring, ring.next_name)
    >>> print(adjoined(ring, y**2 - 4 * x**3, lambda factors: factors[:1]) / root)
    2*x
    """
    name = ring.next_name
    poly = _kept(ring.reduced(poly), name, sieve)
    if degree(poly, name) > MAX_DEGREE:
        raise NoProofError(f"an algebraic function has a degree above {MAX_DEGREE}, which is the limit")
    poly = _with_scalar_lead(ring, _over_earlier_roots(ring, poly, sieve))
    size = degree(poly, name)
    lead, y = coefficient(poly, name, size), variable(ring.ring, name)
    if size == 1:
        return Ratio.of(-coefficient(poly, name, 0), lead)
    lower = (coefficient(poly, name, i) * lead ** (size - i - 1) * y**i for i in range(size))
    return ring.root(sum(lower, y**size)) / lead


def _kept(poly: Poly, name: str, sieve: Sieve) -> Poly:
    factors = [factor for factor, _ in factors_of(poly) if degree(factor, name) > 0]
    if not (kept := sieve(factors) if factors[1:] else factors):
        raise NoProofError("no polynomial was found for an algebraic function")
    return math.prod(kept[1:], start=kept[0])


def _over_earlier_roots(ring: DifferentialRing, poly: Poly, sieve: Sieve) -> Poly:
    name, relations = ring.next_name, ring.relations
    total = degree(poly, name) * math.prod(degree(relation, each) for each, relation in relations.items())
    if not relations or degree(poly, name) == 1 or total > _LARGEST_NORM:
        return poly
    chance, y = random.Random(total), variable(ring.ring, name)
    for attempt in range(_SHIFTS):
        shift = sum((variable(ring.ring, each) * chance.randint(1, 3 + 9 * attempt) for each in relations), y * 0)
        moved = substitute(poly, {name: y - shift})
        point = {each: chance.randrange(100, 1000) for each in names_of(ring.scalars)}
        sample = _norm(specialise(moved, point), {each: specialise(p, point) for each, p in relations.items()})
        powers = [power for _, power in factors_of(sample)]
        if degree(sample, name) < total or max(powers) > 1:
            continue
        if len(powers) == 1:
            break
        factors = (factor for factor, _ in factors_of(_norm(moved, relations)) if degree(factor, name) > 0)
        shared = [_gcd(ring, ring.reduced(substitute(factor, {name: y + shift})), poly) for factor in factors]
        return kept[0] if len(kept := sieve(shared)) == 1 else poly
    return poly


def _norm(poly: Poly, relations: Mapping[str, Poly]) -> Poly:
    for name, relation in reversed(list(relations.items())):
        poly = (poly % relation).resultant(relation, name)
    return poly


def _with_scalar_lead(ring: DifferentialRing, poly: Poly) -> Poly:
    name = ring.next_name
    lead = Ratio.of(coefficient(poly, name, degree(poly, name)))
    return split_off(ring.product(Ratio.of(poly), ring.inverse(lead)).num, name)[0]


def _gcd(ring: DifferentialRing, left: Poly, right: Poly) -> Poly:
    while right:
        right = _with_scalar_lead(ring, right)
        left, right = right, ring.reduced(divide(left, right, ring.next_name)[2])
    return left
