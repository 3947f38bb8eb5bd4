"""A family's forms as a function of its parameters, found by reading a few members of it.

Far out, no two slopes coincide, and each moves by a fixed amount with each parameter.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm
from operator import mul
from random import Random
from typing import NamedTuple

from flint import fmpq

from ...engine.algebra.rational_functions import Ratio
from ...engine.evidence import NoProofError
from ...engine.irrationality.ranking.integrals import IntegralRanker
from ...engine.irrationality.ranking.series import series_delta
from ...engine.summation.rational.bands import Mark, RationalTerm, collected
from ...engine.summation.rational.tails import RationalTail
from ...engine.summation.summands import Linear
from ..irrationality.forms import IntegralForms, SeriesForms

Forms = SeriesForms | IntegralForms
_FAR, _BLUR, _STEP = 10**4, 100, 12


class _Reading(NamedTuple):
    """The integers of some forms that a direction can move, all the rest, and the delta for other such integers."""

    numbers: list[int]
    rest: Hashable
    delta: Callable[[Iterator[int]], float]


def _require_factorials(slopes: Iterator[int]) -> None:
    if any(slope < 0 for slope in slopes):
        raise NoProofError("a factorial in front has a negative argument for large n")


def _of_integrals(forms: IntegralForms) -> _Reading:
    if len({abs(piece.integrand.scale) for piece in forms.pieces}) > 1:
        raise NoProofError("its integrals have different scales")
    pieces = [replace(piece, integrand=replace(piece.integrand, scale=fmpq(1))) for piece in forms.pieces]
    ranker = IntegralRanker()

    def delta(numbers: Iterator[int]) -> float:
        moved = []
        for piece in pieces:
            powers = [power._replace(slope=next(numbers)) for power in piece.integrand.powers]
            integrand = replace(piece.integrand, powers=tuple(x for x in powers if x.slope or x.offset))
            moved.append(replace(piece, integrand=integrand))
        _require_factorials(numbers)
        return ranker.delta(moved)

    slopes = [power.slope for piece in pieces for power in piece.integrand.powers]
    rest = [(x.legs, x.integrand.polynomial, [(y.factor, y.offset) for y in x.integrand.powers]) for x in pieces]
    return _Reading([*slopes, *(slope for slope, _ in forms.prefactor.factorials)], str(rest), delta)


def _of_series(forms: SeriesForms, *, starts_on_zeros: bool) -> _Reading:
    tail, function, j = forms.tail, forms.tail.function, max(forms.weights)
    monomials, ring = function.polynomial.monoms(), function.polynomial.context()

    def delta(numbers: Iterator[int]) -> float:
        jumps = collected([(Mark(next(numbers), mark.offset), jump) for mark, jump in function.jumps])
        start = Mark(next(numbers), tail.start.offset)
        polynomial = ring.from_dict({monomial: next(numbers) for monomial in monomials})
        _require_factorials(numbers)
        if starts_on_zeros:
            start = next((band.low for band in RationalTerm(jumps, polynomial).bands[::-1] if band.order > j), start)
        lines = tuple((Linear(-mark.slope, 1, fmpq(-mark.offset)), jump) for mark, jump in jumps)
        term = replace(tail.term, rational=Ratio.of(polynomial), y=tail.term.y**0, factorials=lines)
        return series_delta(forms._replace(tail=RationalTail(term, start, tail.is_continued)).theorem())

    numbers = [*(mark.slope for mark, _ in function.jumps), tail.start.slope, *map(int, function.polynomial.coeffs())]
    numbers += sorted(line.a for line, _ in tail.factor.factorials)
    rest = [(mark.offset, jump) for mark, jump in function.jumps], tail.start.offset, tail.z, monomials
    return _Reading(numbers, str(rest), delta)


class SlopeChart:
    """`read` gives the forms of a direction. `near` is one that a theorem takes.

    With `starts_on_zeros`, they come from a multiple integral, whose series starts at the lesser of two places.
    """

    def __init__(
        self, read: Callable[[Sequence[int]], Forms], near: Sequence[int], chance: Random, *, starts_on_zeros: bool
    ) -> None:
        def reading(direction: Sequence[int]) -> _Reading:
            forms = read(direction)
            if isinstance(forms, IntegralForms):
                return _of_integrals(forms)
            return _of_series(forms, starts_on_zeros=starts_on_zeros)

        size = max(map(abs, near), default=0) or 1
        origin = [_STEP * (x * _FAR // size + chance.randrange(_BLUR)) for x in near]
        self._first = first = reading(origin)
        moved = [reading([x + _STEP * (i == j) for j, x in enumerate(origin)]) for i in range(len(origin))]
        if any((len(x.numbers), x.rest) != (len(first.numbers), first.rest) for x in moved):
            raise NoProofError("its shape changes with the direction")
        rows = []
        for i, number in enumerate(first.numbers):
            row = [Fraction(each.numbers[i] - number, _STEP) for each in moved]
            rows.append([*row, number - sum(map(mul, row, origin), Fraction(0))])
        self._denominator = lcm(*(x.denominator for row in rows for x in row))
        self._rows = [[int(x * self._denominator) for x in row] for row in rows]
        other = [x + _STEP * chance.choice([-1, 1, 2]) for x in origin]
        if self._numbers(other) != reading(other).numbers:
            raise NoProofError("its slopes are not linear in the parameters")

    def _numbers(self, direction: Sequence[int]) -> list[int]:
        totals = [sum(map(mul, row, direction), row[-1]) for row in self._rows]
        if any(total % self._denominator for total in totals):
            raise NoProofError("a multiple of n is not an integer")
        return [total // self._denominator for total in totals]

    def delta(self, direction: Sequence[int]) -> float:
        return self._first.delta(iter(self._numbers(direction)))
