"""Conjectured closed forms, by integer relations that are too short to be accidents.

The chance of a false name is a budget, which the stages of the search share: see docs/mathematics.md.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from flint import arb, ctx, fmpq, fmpz

from . import catalogue
from .chance import fraction_count, height, nearness_to_fractions, relation_count
from .classical import classical_bases, classical_constants
from .decimals import bits_for, log2_of, narrow
from .forms import ClosedForm
from .given_constants import given_polynomials, given_quotients_and_products
from .named_constants import ONE, ConstantSum, Generator, monomial
from .relations import relations
from .shapes import AlgebraicShape, LinearShape, LogarithmShape, MonomialBalls, Shape, moebius
from .suggested_constants import Suggestions, suggested_quotients, suggested_radicals, suggested_shapes

LEAST_DIGITS = 10
MOST_DIGITS = 300
FALSE_NAME_CHANCE = 1e-5

_LARGEST_SIZE = 31
_SMALL_SIZE = 4
_FRACTION = LinearShape((ONE,))


@dataclass(frozen=True)
class Identification:
    form: ClosedForm
    search_digits: int


@dataclass(frozen=True)
class SearchStage:
    """Shapes that divide a share of the budget equally. The shares of one search add up to at most 1."""

    share: float
    shapes: Sequence[Shape]


@cache
def _classical_stages(alone: bool) -> list[SearchStage]:
    """Without given constants, the commonest sums take their share, and quotients can go before the slow bases."""
    bases = [LinearShape(basis) for basis in classical_bases()]
    return [
        SearchStage(0.3, [LinearShape((key,)) for key in classical_constants()]),
        SearchStage(0.17 * alone, [LinearShape((ONE, key)) for key in catalogue.FOREMOST if alone]),
        SearchStage(0.2, [shape for shape in bases if shape.size <= _SMALL_SIZE]),
        SearchStage(0.01, [moebius(key) for key in catalogue.FOREMOST if alone]),
        SearchStage(0.04, [shape for shape in bases if shape.size > _SMALL_SIZE]),
        SearchStage(0.02, [LogarithmShape(fmpq(p, q)) for p, q in ((1, 1), (2, 1), (3, 1), (4, 1), (1, 2))]),
        SearchStage(0.05, [AlgebraicShape(degree) for degree in range(2, 9)]),
    ]


def stages(extra: Sequence[Generator], suggest: Callable[[], Suggestions] | None) -> Iterator[SearchStage]:
    """From the plainest names to the most elaborate."""
    yield SearchStage(0.05, [_FRACTION])
    yield SearchStage(0.15 * bool(extra), given_polynomials(extra))
    yield from _classical_stages(alone=not extra)
    yield SearchStage(0.02 * bool(extra), given_quotients_and_products(extra))
    yield SearchStage(0.05, catalogue.quotient_shapes())
    yield SearchStage(0.045, catalogue.further_shapes())
    yield SearchStage(0.02, catalogue.product_shapes())
    hints = suggest() if suggest else None
    yield SearchStage(0.02, suggested_shapes(hints) if hints else ())
    yield SearchStage(0.01, catalogue.radical_shapes())
    yield SearchStage(0.01, suggested_radicals(hints) if hints else ())
    yield SearchStage(0.005, catalogue.tangent_shapes())


def stages_for_long_coefficients(extra: Sequence[Generator], hints: Suggestions) -> list[SearchStage]:
    """The few shapes that are worth a second search, on many more digits."""
    keys = (*map(monomial, extra), *catalogue.FOREMOST)
    return [SearchStage(1, [_FRACTION, *map(moebius, keys), *suggested_quotients(hints)])]


@lru_cache(maxsize=4)
def _shared_balls(bits: int) -> MonomialBalls:
    return MonomialBalls()


def digits_of(number: arb) -> int:
    """As many as a search uses."""
    return min(MOST_DIGITS, math.ceil((number.rel_accuracy_bits() + 4) * math.log10(2)))


class _Search:
    def __init__(self, number: arb, digits: int, balls: MonomialBalls) -> None:
        self.number, self.digits, self.balls = number, digits, balls
        # Short relations get nearly all the digits. For long ones that would take too much time.
        self.for_long = digits - max(4, digits // 3)
        self.for_short = max(self.for_long, digits - 12)
        self.units = {count: arb(10) ** -count for count in (self.for_long, self.for_short)}

    @cached_property
    def _nearness(self) -> float:
        return nearness_to_fractions(self.number)

    def has_room_for(self, shape: Shape) -> bool:
        spread = 3 if isinstance(shape, AlgebraicShape) else 2
        return shape.size <= _LARGEST_SIZE and spread * (shape.size - 1) <= self.for_long

    def find(self, shape: Shape, allowance: float) -> Identification | None:
        if not (numbers := shape.numbers(self.number, self.balls)):
            return None
        digits = self.for_short if shape.size <= _SMALL_SIZE else self.for_long
        for relation in relations(numbers, shape.leading, shape.scale(numbers[0]) * self.units[digits]):
            widest = math.log2(allowance) - self._rivals(shape, relation)
            if self._width(self.number.rad()) <= widest:
                for form in shape.forms(relation, self.number):
                    if self._fits(form, widest):
                        return Identification(form, digits)
        return None

    def _rivals(self, shape: Shape, relation: list[fmpz]) -> float:
        """log2 of the number of names of this shape that are as short, weighted for a number near a fraction."""
        if isinstance(shape, LinearShape) and shape.size == 2:
            count = fraction_count(height(relation))
        else:
            count = relation_count(shape.size, height(relation)) + math.log2(shape.leading * shape.names_per_relation)
        return count if shape == _FRACTION else count + self._nearness

    def _width(self, radius: arb) -> float:
        return max(1 + log2_of(radius) - log2_of(self.number), -bits_for(MOST_DIGITS))

    def _fits(self, form: ClosedForm, widest: float) -> bool:
        """On all the digits. A given constant may be known less well than the number, which widens the target."""
        bits = max(bits_for(self.digits), min(self.number.rel_accuracy_bits(), self.number.bits())) + 32
        ball = narrow(form.ball, bits, bits)
        return ball.is_finite() and ball.overlaps(self.number) and self._width(ball.rad() + self.number.rad()) <= widest


def search(number: arb, plan: Iterable[SearchStage], chance: float, *, shared: bool = False) -> Identification | None:
    """The first name that fits and is within its allowance. `shared` keeps the constants' values for later searches."""
    if not number.is_finite() or number.contains(0) or (digits := digits_of(number)) < LEAST_DIGITS:
        return None
    bits = 64 * (bits_for(digits) // 64 + 2)
    with ctx.workprec(bits):
        attempt = _Search(number, digits, _shared_balls(bits) if shared else MonomialBalls())
        for stage in plan:
            shapes = list(filter(attempt.has_room_for, stage.shapes))
            for shape in shapes:
                if found := attempt.find(shape, chance * stage.share / len(shapes)):
                    return found
    return None


def identify(
    number: arb,
    extra: Sequence[Generator] = (),
    suggest: Callable[[], Suggestions] | None = None,
    chance: float = FALSE_NAME_CHANCE,
) -> Identification | None:
    """A closed form inside the ball. `suggest` is called only if the usual shapes fail.

    >>> identify(arb("1.64493406684822643647241516665 +/- 1e-29")).form.terms  # pi^2/6
    ((frozenset({(Constant(name='pi', arguments=()), 2)}), 1/6),)
    """
    if number.is_zero():
        return Identification(ConstantSum(()), MOST_DIGITS)
    return search(number, stages(extra, suggest), chance, shared=not extra)
