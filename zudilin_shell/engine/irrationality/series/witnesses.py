"""Why the forms of a series do not end in zeros: Lemma S6 of docs/proofs.md."""

from __future__ import annotations

from collections import defaultdict

from flint import fmpq, fmpq_poly

from ...evidence import NoProofError
from ...summation.rational.exact_sums import IntegerFraction, polynomial_tail
from ...summation.rational.tails import RationalTail
from ..theorems import Witness

_SHIFTS = 4


def series_witness(tail: RationalTail, j: int) -> Witness:
    for shift in range(_SHIFTS):
        if value := first_order_term(tail, j, shift):
            return Witness(shift, value)
    raise NoProofError("the linear forms may be 0 from some n on")


def first_order_term(tail: RationalTail, j: int, shift: int) -> fmpq:
    """At n = p + shift, R is R(shift, t) times a power of t^p - t, modulo p. So its lowest classes are known."""
    fraction, z, jumps = tail.fraction(shift), tail.z, tail.function.jumps
    marks, lowest = [*(mark for mark, _ in jumps), tail.start], min([0, *fraction.orders.values()])
    places = [mark.at(shift) for mark in marks]
    weights: dict[tuple[bool, ...], fmpq] = defaultdict(fmpq)
    for y in range(min(places), max(places)):
        if fraction.orders.get(y, 0) == lowest:
            weights[tuple(place > y for place in places)] += fraction.leading(y) * z**y
    if lowest == 0:  # The long arc, from the last mark round to the first.
        ends = (polynomial_tail(fraction.polynomial_part, z, 0, y) for y in (max(places), min(places)))
        weights[(False,) * len(places)] += next(ends) - z * next(ends)

    def small_form(lifts: tuple[bool, ...]) -> fmpq:
        *small, start = (mark.slope + lift for mark, lift in zip(marks, lifts, strict=True))
        function = IntegerFraction([(x, jump) for x, (_, jump) in zip(small, jumps, strict=True)], fmpq_poly([1]))
        return function.rational_part(z, j, start)

    return sum((weight * small_form(lifts) for lifts, weight in weights.items() if weight), fmpq(0))
