"""Where a summand is largest: k = alpha*n, by Stirling's formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, ctx, fmpq, fmpq_poly

from .algebraic import Algebraic
from .pieces import pieces_of_sum
from .ranges import Cutter, Span
from .summand import Summand, Term

_BITS = 256


@dataclass(frozen=True)
class Peak:
    """`alpha` is None where no place stands out. `remark` says what is unusual."""

    alpha: Algebraic | None
    remark: str = ""
    tied: bool = False


@dataclass(frozen=True)
class _Candidate:
    """ln |F(n, alpha n)| is about steepness * n ln n + height * n."""

    alpha: Algebraic
    steepness: arb
    height: arb
    flat: bool


def find_peak(summand: Summand, span: Span) -> Peak:
    cutter = Cutter(0)
    candidates: list[_Candidate] = []
    with ctx.workprec(_BITS):
        for piece in pieces_of_sum(summand, span, cutter):
            arguments = [argument for argument, _ in piece.term.factorials if argument.is_integral]
            if support := cutter.where(piece.span, *arguments):
                candidates += _candidates(piece.term, _rational(support.low.slope), _rational(support.high.slope))
        best = [c for c in candidates if not any(_beats(other, c) for other in candidates)]
    if not best:
        return Peak(None, "the summand is 0 for all large n")
    if any(candidate.flat for candidate in best):
        return Peak(None, "the summand has no peak: it is of one exponential size across a part of the range")
    best.sort(key=lambda candidate: candidate.alpha.ball(_BITS).mid())
    alpha = best[0].alpha
    if any(candidate.alpha != alpha for candidate in best):
        return Peak(alpha, "there are several peaks of one exponential size; this is the first", tied=True)
    at_end = alpha.as_rational() in (_rational(span.low.slope), _rational(span.high.slope))
    return Peak(alpha, "the peak is at an end of the range" if at_end else "")


def _rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _beats(left: _Candidate, right: _Candidate) -> bool:
    if left.steepness.overlaps(right.steepness):
        return bool(left.height > right.height)
    return bool(left.steepness > right.steepness)


def _candidates(term: Term, low: fmpq, high: fmpq) -> Iterator[_Candidate]:
    """The ends, the kinks, and the places where F(n,k+1)/F(n,k) tends to 1 or -1."""
    x, y = term.x.as_number(), term.y.as_number()
    assert x is not None and y is not None
    lines = [(argument.a, argument.b, power) for argument, power in term.factorials]
    places = [Algebraic.rational(end) for end in (low, high, *(fmpq(-a, b) for a, b, _ in lines if b))]
    above, below = fmpq_poly([x]), fmpq_poly([1])
    for a, b, power in lines:
        factor = fmpq_poly([a, b]) ** abs(b * power)
        above, below = (above * factor, below) if b * power > 0 else (above, below * factor)
    flat = low < high and above in (below, -below)
    if above.degree() == below.degree() and above not in (below, -below):
        common = above.gcd(below)
        for sign in (1, -1):
            places += Algebraic.roots_of(((above - below * sign) // common).numer())
    for place in places:
        rational = place.as_rational()
        alpha = place.ball(_BITS)
        if (low <= rational <= high) if rational is not None else (low < alpha < high):
            yield _Candidate(place, *_size(lines, alpha, abs(x), abs(y)), flat)


def _size(lines: Sequence[tuple[int, int, int]], alpha: arb, x: fmpq, y: fmpq) -> tuple[arb, arb]:
    steepness, height = arb(0), alpha * arb(x).log() + arb(y).log()
    for a, b, power in lines:
        z = a + b * alpha
        if not z.contains(0):
            steepness += z * power
            height += z * power * (abs(z).log() - 1)
    return steepness, height
