"""Points of a sum at which binomial(a,b) has integers b <= a < 0. It is 0 here, and binomial(a,a-b) in Maple."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ..algebra.polynomials import degree
from ..algebra.rational_functions import value_at
from ..algebra.rings import K, N
from .ranges import Cutter, Span, solutions
from .summands import Atom, Linear, Product, Summand

_MOST_SCANNED = 30_000


class Disagreement(NamedTuple):
    n: int
    k: int
    text: str

    def words(self, place: str) -> str:
        return (
            f"{self.text} is 0 at {place}, but not in Maple, "
            "which takes binomial(a,b) = binomial(a,a-b) for integers b <= a < 0"
        )


def first_disagreement(summand: Summand, span: Span, start: int) -> Disagreement | None:
    """The first such point with n >= start at which no other factor makes the term 0."""
    found = (
        next(_disagreements(product, atom, span, start), None)
        for product in summand
        for atom in product.atoms
        if atom.kind == "binomial" and atom.first.is_integral
    )
    return min(filter(None, found), default=None)


def _disagreements(product: Product, atom: Atom, span: Span, start: int) -> Iterator[Disagreement]:
    own = [-atom.first - 1, atom.first - atom.second]
    others = [_nonzero_cases(other) for other in product.atoms]
    numerator, cutter = product.rational.num, Cutter(start)
    part = cutter.where(cutter.proper(span), *own)
    # Once all lines have crossed, only the residue of n and the numerator's zeros matter.
    for pair in combinations([line for cases in others for case in cases for line in case], 2):
        cutter.where(part, *pair)
    late = part.period * (int(numerator.total_degree()) + 2) if part else 0
    for n in range(start, min(cutter.since + late + 1, start + _MOST_SCANNED)):
        stretches = [solutions(span.at(n), own, n)]
        for cases in others:
            stretches = [solutions(stretch, case, n) for stretch in stretches if stretch for case in cases]
        for k in sorted(k for stretch in stretches for k in stretch[: degree(numerator, K) + 1]):
            if value_at(numerator, {N: n, K: k}):
                yield Disagreement(n, k, atom.text)


def _nonzero_cases(atom: Atom) -> list[list[Linear]]:
    """Disjoint lists of conditions >= 0, under one of which the atom is not 0 by Maple's rules."""
    first, second = atom.first, atom.second
    if atom.kind == "binomial" and atom.power > 0:
        if not first.is_integral:
            return [[second]]
        return [[second, first - second], [second, -first - 1], [-first - 1, first - second]]
    if atom.kind == "rising" and first.is_integral:
        last = first + second - 1
        return [[first - 1], [-first, -last - 1]] if atom.power > 0 else [[-first], [first - 1, last]]
    return [[first]] if atom.kind == "factorial" and first.is_integral and atom.power < 0 else [[]]
