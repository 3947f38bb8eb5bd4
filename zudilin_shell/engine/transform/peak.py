"""Where a summand is largest: k = alpha*n, by Stirling's formula."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Generic, Protocol, TypeVar

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..algebra.algebraic_numbers import Algebraic
from ..summation.ranges import Span
from ..summation.summands import Summand, Term
from ..summation.support import regions

_BITS = 256
_MOST_BITS = 2**16


@dataclass(frozen=True)
class Peak:
    """`alpha` is None where no place stands out. `remark` says what is unusual. If `tied`, alpha is not proved."""

    alpha: Algebraic | None
    remark: str = ""
    tied: bool = False


@dataclass(frozen=True)
class Contender:
    """ln |term(n, alpha n)| is about steepness * n ln n + height * n. `source` numbers its region and term."""

    alpha: Algebraic
    term: Term
    flat: bool
    source: tuple[int, int]

    @property
    def steepness(self) -> fmpq:
        """An irrational place is a candidate only where the steepness does not depend on the place."""
        alpha = self.alpha.as_rational() or fmpq(0)
        return sum(((x.a + x.b * alpha) * power for x, power in self.term.factorials), fmpq(0))

    def height(self, bits: int) -> arb:
        x, y = bases_of(self.term)
        rational = self.alpha.as_rational()
        with ctx.workprec(bits):
            alpha = self.alpha.ball(bits) if rational is None else rational
            height = arb(abs(x)).log() * alpha + arb(abs(y)).log()
            for argument, power in self.term.factorials:
                z = arb(argument.a + argument.b * alpha)
                if not z.is_zero():
                    height += z * power * (abs(z).log() - 1)
        return height

    def base(self, bits: int) -> arb:
        with ctx.workprec(bits):
            return self.height(bits).exp()


Exponent = TypeVar("Exponent", bound="_Additive")


class _Additive(Protocol):
    def __add__(self: Exponent, other: Exponent, /) -> Exponent: ...

    def __mul__(self: Exponent, other: int, /) -> Exponent: ...


@dataclass(frozen=True)
class LimitingRatio(Generic[Exponent]):
    """prod b^constants[b] * prod (alpha - zero)^zeros[zero], times n to the sum of the powers in `zeros`.

    A zero whose powers add up to 0 is kept: the summand still has a kink there.
    """

    zeros: dict[Fraction, Exponent]
    constants: dict[int, Exponent]


def limiting_ratio(factorials: Iterable[tuple[int, int, Exponent]]) -> LimitingRatio[Exponent]:
    """F(n,k+1)/F(n,k) at k = alpha*n for large n, where F is the product of (a*n + b*k + c)!^e over the (a, b, e).

    For binomial(n,k)^3 it is ((1 - alpha)/alpha)^3:

    >>> limiting_ratio([(1, 0, 3), (0, 1, -3), (1, -1, -3)])
    LimitingRatio(zeros={Fraction(0, 1): -3, Fraction(1, 1): 3}, constants={1: -3, -1: 3})
    """
    zeros: dict[Fraction, Exponent] = {}
    constants: dict[int, Exponent] = {}
    for a, b, exponent in factorials:
        if b:
            zero, power = Fraction(-a, b), exponent * b
            zeros[zero] = zeros[zero] + power if zero in zeros else power
            constants[b] = constants[b] + power if b in constants else power
    return LimitingRatio(zeros, constants)


def find_peak(summand: Summand, span: Span) -> Peak:
    """binomial(n,k) 2^k is largest at k = 2n/3:

    >>> from ..summation.examples import ZERO_TO_N, binomial_power
    >>> find_peak(binomial_power(1, 2), ZERO_TO_N).alpha.as_rational()
    2/3
    """
    best = highest(
        [
            Contender(place, term, flat, (i, j))
            for i, region in enumerate(regions(summand, span))
            for j, term in enumerate(region.terms)
            for place, flat in places_to_compare(term, region.low, region.high)
        ]
    )
    if not best:
        return Peak(None, "the summand is 0 for all large n")
    if any(candidate.flat for candidate in best):
        return Peak(None, "the summand has no peak: it is of one exponential size across a part of the range")
    alpha = min((candidate.alpha for candidate in best), key=lambda place: place.ball(_BITS).mid())
    if any(candidate.alpha != alpha for candidate in best):
        return Peak(alpha, "there are several peaks of one exponential size; this is the first", tied=True)
    sources = {candidate.source for candidate in best}
    if len(sources) > len({region for region, _ in sources}):
        return Peak(alpha, "several terms are of one exponential size at the peak, and might cancel", tied=True)
    at_end = alpha.as_rational() in (_rational(span.low.slope), _rational(span.high.slope))
    return Peak(alpha, "the peak is at an end of the range" if at_end else "")


def _rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def bases_of(term: Term) -> tuple[fmpq, fmpq]:
    x, y = term.x.as_number(), term.y.as_number()
    assert x is not None and y is not None
    return x, y


def highest(candidates: Sequence[Contender]) -> list[Contender]:
    """Those that no other provably exceeds. Long numbers in the summand can bring heights that much closer."""
    steepest = max((candidate.steepness for candidate in candidates), default=None)
    best = [candidate for candidate in candidates if candidate.steepness == steepest]
    longest = max((base.height_bits() for candidate in best for base in bases_of(candidate.term)), default=0)
    for bits in (_BITS, min(_BITS + 4 * longest, _MOST_BITS)):
        heights = [candidate.height(bits) for candidate in best]
        floor = max((height for height in heights if height.is_finite()), key=arb.mid, default=arb.nan())
        best = [candidate for candidate, height in zip(best, heights, strict=True) if not floor > height]
        if len(best) < 2:
            break
    return best


def neighbour_ratio(term: Term) -> tuple[fmpq_poly, fmpq_poly]:
    """The term's limiting ratio with its x, as coprime numerator and denominator in alpha."""
    ratio = limiting_ratio((argument.a, argument.b, power) for argument, power in term.factorials)
    constant = prod((fmpq(b) ** power for b, power in ratio.constants.items()), start=bases_of(term)[0])
    above, below = fmpq_poly([constant]), fmpq_poly([1])
    for zero, power in ratio.zeros.items():
        factor = fmpq_poly([-_rational(zero), 1]) ** abs(power)
        above, below = (above * factor, below) if power > 0 else (above, below * factor)
    return above, below


def places_to_compare(term: Term, first: Fraction, last: Fraction) -> Iterator[tuple[Algebraic, bool]]:
    """The ends, the kinks, and the places where F(n,k+1)/F(n,k) tends to 1 or -1; and whether it does throughout."""
    low, high = _rational(first), _rational(last)
    if low == high:
        yield Algebraic.rational(low), False
        return
    kinks = (fmpq(-argument.a, argument.b) for argument, _ in term.factorials if argument.b)
    places = [Algebraic.rational(place) for place in dict.fromkeys((low, high, *kinks))]
    above, below = neighbour_ratio(term)
    flat = above in (below, -below)
    if above.degree() == below.degree() and not flat:
        for sign in (1, -1):
            places += [root for root in Algebraic.roots_of((above - below * sign).numer()) if root not in places]
    yield from ((place, flat) for place in places if _lies_within(place, low, high))


def sign_at(polynomial: fmpq_poly, place: Algebraic) -> int:
    """-1, 0 or 1, for certain."""
    rest = polynomial % fmpq_poly(place.polynomial)
    bits = _BITS
    while rest.degree() > 0:  # The place's polynomial is irreducible, so some precision parts the value from 0.
        with ctx.workprec(bits):
            value = arb_poly(rest)(place.ball(bits))
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
        bits *= 2
    return (rest[0] > 0) - (rest[0] < 0)


def _lies_within(place: Algebraic, low: fmpq, high: fmpq) -> bool:
    return sign_at(fmpq_poly([-low, 1]), place) >= 0 >= sign_at(fmpq_poly([-high, 1]), place)
