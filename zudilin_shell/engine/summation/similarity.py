"""Which hypergeometric terms are rational multiples of one another, and whether such terms add up to 0.

It sees through the multiplication and reflection formulas, which `Term.plus` does not. The terms hold no parameters.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from math import gcd

from flint import fmpq

from ..algebra.rational_functions import Ratio
from .summands import Linear, Term

_SimilarityClass = tuple[Ratio, Ratio, frozenset[tuple[Linear, int]]]


def similar_groups(terms: Iterable[Term]) -> list[list[int]]:
    """The positions of the terms, with rational multiples of one another together."""
    groups: dict[_SimilarityClass, list[int]] = {}
    for position, term in enumerate(terms):
        groups.setdefault(_similarity_class(term), []).append(position)
    return list(groups.values())


def _similarity_class(term: Term) -> _SimilarityClass:
    """x, y and the powers of RF(c, a*n + b*k) for coprime a and b: the term, but for a rational factor."""
    x, y = term.x, term.y
    powers: Counter[Linear] = Counter()
    for argument, power in term.factorials:
        size = gcd(argument.a, argument.b)
        x, y = (base * fmpq(size) ** (slope * power) for base, slope in ((x, argument.b), (y, argument.a)))
        for j in range(size):  # RF(c, size*z) = size^(size*z) * prod RF((c + j)/size, z)
            a, b, start = argument.a // size, argument.b // size, (argument.origin.c + j) / size
            if start != 1 and (a, b) < (0, 0):  # RF(c, -z) = (-1)^z / RF(1 - c, z)
                x, y = (-base if slope * power % 2 else base for base, slope in ((x, b), (y, a)))
                powers[Linear(-a, -b, 1 - start)] -= power
            else:
                powers[Linear(a, b, start)] += power
    return x, y, frozenset(item for item in powers.items() if item[1])


def _shift_factors(term: Term) -> Counter[Linear]:
    """The linear factors that `_similarity_class` leaves out, by RF(c, z + count) = RF(c, z) * RF(c + z, count)."""
    factors: Counter[Linear] = Counter()
    for argument, power in term.factorials:
        count = argument.count(0, 0)
        for j in range(min(count, 0), max(count, 0)):
            factors[Linear(argument.a, argument.b, argument.origin.c + j)] += power if count > 0 else -power
    return factors


def cancel_out(similar: Sequence[Term]) -> bool:
    """Whether the terms of one group add up to 0."""
    first, *rest = similar
    total = first.rational
    for term in rest:
        factors = _shift_factors(term)
        factors.subtract(_shift_factors(first))
        quotient = Ratio.product([(x.polynomial(term.ring), e) for x, e in factors.items() if e], term.ring)
        total += term.rational * quotient
    return not total
