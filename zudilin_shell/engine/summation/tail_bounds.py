"""A plain bound on an infinite sum, by Stirling's formula. It is the largest-term lemma of docs/integrals.md."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from math import prod

from flint import arb, ctx, fmpq, fmpq_poly

from ..algebra.algebraic_numbers import Algebraic
from ..sequences.bounds import Bound, fraction_above
from .ranges import Edge, Span
from .summands import Summand, Term
from .support import supports

_BITS = 128

Lines = Counter[tuple[int, int]]
"""For each (a, b), the power e of the factorials (a n + b k + c)!."""


def infinite_sum_bound(summand: Summand, low: Edge, far: Edge) -> Bound | None:
    """For a convergent sum without parameters. None if its far terms shrink no faster as n grows."""
    bounds = []
    for piece in supports(summand, Span(low, far)):
        first, last = (fmpq(*edge.slope.as_integer_ratio()) for edge in (piece.span.low, piece.span.high))
        if (bound := _term_bound(piece.term, first, None if piece.span.high == far else last)) is None:
            return None
        bounds.append(bound)
    return max(bounds, default=None)


def _term_bound(term: Term, first: fmpq, last: fmpq | None) -> Bound | None:
    """For the sum of the term over u = k/n in first..last. By Stirling's formula, up to a power of n + |k|,

        |term| <= n!^sigma (n/e)^(excess k) exp(n phi(u)),  where exp(phi(u)) = |y| |x|^u prod |a + b u|^(e (a + b u)).

    The base is the largest exp(phi(u)) that counts.
    """
    x, y = (abs(value.as_number() or fmpq(0)) for value in (term.x, term.y))
    lines: Lines = Counter()
    for argument, power in term.factorials:
        lines[argument.a, argument.b] += power
    sigma, excess = sum(a * e for (a, _), e in lines.items()), sum(b * e for (_, b), e in lines.items())
    if excess > 0 or (excess < 0 and first < 0):  # Then (n/e)^(excess k) outgrows every exponential in n.
        return None
    if excess == 0 and last is None and not _falls(x, lines):
        return None
    with ctx.workprec(_BITS):
        # With a negative excess, (n/e)^(excess k) leaves only the terms next to the first.
        points = _candidates(x, lines, first, first if excess else last)
        if any(m.contains(0) and not m.is_zero() for point in points for m in point):
            return None
        sizes = [
            sum((m * abs(m).log() * e for m, e in zip(ms, lines.values(), strict=True) if m != 0), u * arb(x).log())
            for *ms, u in points
        ]
        if not all(size.is_finite() for size in sizes):
            return None
        base = max(fraction_above(size.exp() * y) for size in sizes)
    return Bound(Fraction(sigma), base)


def _falls(x: fmpq, lines: Lines) -> bool:
    """Whether phi(u) <= O(1) - ln u for large u. Without an excess, phi(u) = u ln(ratio) + rise ln u + O(1)."""
    ratio = prod((fmpq(abs(b)) ** (b * e) for (_, b), e in lines.items() if b), start=x)
    rise = sum(a * e for (a, b), e in lines.items() if b)
    return bool(ratio < 1 or (ratio == 1 and rise < 0))


def _candidates(x: fmpq, lines: Lines, first: fmpq, last: fmpq | None) -> list[list[arb]]:
    """Each a + b u and then u, wherever phi can be largest: at an end, where an a + b u is 0, or where phi' is 0.

    Without an excess, phi' = ln|above/below|.
    """
    above, below = fmpq_poly([x]), fmpq_poly([1])
    for (a, b), e in lines.items():
        above, below = above * fmpq_poly([a, b]) ** max(0, b * e), below * fmpq_poly([a, b]) ** max(0, -b * e)
    corners = [first, *([] if last is None else [last]), *(fmpq(-a, b) for a, b in lines if b)]
    points = [[arb(a + b * u) for a, b in lines] + [arb(u)] for u in corners if _within(arb(u), first, last)]
    stationary = (above - below) * (above + below)
    for root in Algebraic.roots_of(stationary.numer()) if stationary.degree() > 0 else ():
        if root.as_rational() not in corners and _within(u := root.ball(_BITS), first, last):
            points.append([u * b + a for a, b in lines] + [u])
    return points


def _within(u: arb, first: fmpq, last: fmpq | None) -> bool:
    """Or too close to tell."""
    return not (u < first or (last is not None and u > last))
