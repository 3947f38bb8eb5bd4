"""Where a summand is largest: k = alpha*n, by Stirling's formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, ctx, fmpq, fmpq_poly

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
class _Candidate:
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
        x, y = _bases(self.term)
        rational = self.alpha.as_rational()
        with ctx.workprec(bits):
            alpha = self.alpha.ball(bits) if rational is None else rational
            height = arb(abs(x)).log() * alpha + arb(abs(y)).log()
            for argument, power in self.term.factorials:
                z = arb(argument.a + argument.b * alpha)
                if not z.is_zero():
                    height += z * power * (abs(z).log() - 1)
        return height


def find_peak(summand: Summand, span: Span) -> Peak:
    best = _highest(
        [
            _Candidate(place, term, flat, (i, j))
            for i, region in enumerate(regions(summand, span))
            for j, term in enumerate(region.terms)
            for place, flat in _places(term, _rational(region.low), _rational(region.high))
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


def _bases(term: Term) -> tuple[fmpq, fmpq]:
    x, y = term.x.as_number(), term.y.as_number()
    assert x is not None and y is not None
    return x, y


def _highest(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """Those that no other provably exceeds. Long numbers in the summand can bring heights that much closer."""
    steepest = max((candidate.steepness for candidate in candidates), default=None)
    best = [candidate for candidate in candidates if candidate.steepness == steepest]
    longest = max((base.height_bits() for candidate in best for base in _bases(candidate.term)), default=0)
    for bits in (_BITS, min(_BITS + 4 * longest, _MOST_BITS)):
        heights = [candidate.height(bits) for candidate in best]
        floor = max((height for height in heights if height.is_finite()), key=arb.mid, default=arb.nan())
        best = [candidate for candidate, height in zip(best, heights, strict=True) if not floor > height]
        if len(best) < 2:
            break
    return best


def _places(term: Term, low: fmpq, high: fmpq) -> Iterator[tuple[Algebraic, bool]]:
    """The ends, the kinks, and the places where F(n,k+1)/F(n,k) tends to 1 or -1; and whether it does throughout."""
    if low == high:
        yield Algebraic.rational(low), False
        return
    lines = [(argument.a, argument.b, power) for argument, power in term.factorials]
    places = [Algebraic.rational(end) for end in (low, high, *(fmpq(-a, b) for a, b, _ in lines if b))]
    above, below = fmpq_poly([_bases(term)[0]]), fmpq_poly([1])
    for a, b, power in lines:
        factor = fmpq_poly([a, b]) ** abs(b * power)
        above, below = (above * factor, below) if b * power > 0 else (above, below * factor)
    flat = above in (below, -below)
    if above.degree() == below.degree() and not flat:
        common = above.gcd(below)
        for sign in (1, -1):
            places += Algebraic.roots_of(((above - below * sign) // common).numer())
    yield from ((place, flat) for place in places if _lies_within(place, low, high))


def _lies_within(place: Algebraic, low: fmpq, high: fmpq) -> bool:
    if (rational := place.as_rational()) is not None:
        return low <= rational <= high
    bits = _BITS
    while True:  # The place is irrational, so some precision parts it from both ends.
        with ctx.workprec(bits):
            ball = place.ball(bits)
            if not (ball.overlaps(arb(low)) or ball.overlaps(arb(high))):
                return bool(low < ball < high)
        bits *= 2
