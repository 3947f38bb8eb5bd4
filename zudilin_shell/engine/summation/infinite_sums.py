"""Proved recurrences for a sum over k = low(n)..infinity, with its tail accounted for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

from ...errors import ErrorAtIndex, ZudilinError
from ..algebra.polynomials import coefficient, degree, factors_of, past_roots
from ..algebra.rational_functions import Ratio
from ..algebra.rings import K, N, Poly, Ring
from ..constants.periods import Period
from ..sequences.components import Components, components_of
from ..sequences.operator_division import least_common_left_multiple
from ..sequences.operators import Operator
from .boundary_terms import boundary_sequence
from .denominators import refuse_large_denominators
from .direct_sums import direct_sum
from .pieces import Piece, pieces_of_sum, refuse_poles
from .ranges import Cutter, Edge, Span
from .series_values import series_values, shape_of, tails_at
from .summands import Linear, Summand, Term
from .telescoping import telescope

_FARTHEST_FAULT = 3000
_SPECIAL_VALUES = 8


class DivergentTermsError(ErrorAtIndex):
    """The sums of several terms diverge. Their total may converge even so."""


def far_edge(summand: Summand, low: Edge, start: int) -> Edge:
    """For every n >= start it lies past 0 and `low`, and past every k at which a factor vanishes or changes form."""
    lines = [
        line
        for product in summand
        for atom in product.atoms
        for line in (atom.first, atom.second, atom.first - atom.second, atom.first + atom.second)
    ]
    divisors = (factor for product in summand for factor, _ in factors_of(product.rational.den))
    lines += [Linear.of(factor) for factor in divisors if factor.total_degree() == 1]
    slopes = [low.slope, *(Fraction(-line.a, line.b) for line in lines if line.b)]
    offsets = [0, *map(ceil, low.offsets), *(int((-line.c / line.b).ceil()) for line in lines if line.b)]
    slope = max(0, *map(ceil, slopes)) + 1
    return Edge.line(slope, max(offsets) + 3 + (slope + ceil(max(abs(each) for each in slopes))) * max(0, -start))


def infinite_sum(summand: Summand, low: Edge, ring: Ring, start: int) -> Components:
    """The summand holds no parameter.

    >>> from .examples import RING, binomial_power
    >>> print(infinite_sum(binomial_power(1, 2), Edge.line(0, 1), RING, 0)[()].terms(0, 4))
    [0, 2, 8, 26, 80]
    """
    far, cutter = far_edge(summand, low, start), Cutter(max(start, 0))
    refuse_poles(summand, Span(low, far), start, cutter)
    pieces = [replace(p, endless=p.span.high == far) for p in pieces_of_sum(summand, Span(low, far), cutter)]
    tails = [piece.term for piece in pieces if piece.endless and not _ends_in_zeros(piece)]
    _require_convergence(summand, tails, far, start, cutter.since)
    refuse_large_denominators(summand, [piece.term for piece in pieces])
    telescoper = telescope([piece.term for piece in pieces], ring, leaves_far_poles=True)
    boundary = boundary_sequence(telescoper, pieces, 0, telescoper.regular_from(cutter.since))
    outer, since = boundary.annihilator(), boundary.since
    for term in tails:
        if certificate := telescoper.certificates[term]:
            operator, since = _at_infinity(replace(term, rational=certificate), outer.ring, since)
            if operator.order:
                outer, since = least_common_left_multiple(outer, operator), outer.regular_from(since)
    operator, scale = (outer * telescoper.operator).primitive()
    since = past_roots(scale.den, N, since)
    return components_of(operator, since, start, lambda indices: series_values(summand, low, far, indices))


def constant_series(summand: Summand, low: Edge) -> Period:
    """The value of a sum that is free of n."""
    far = far_edge(summand, low, 0)
    direct_sum(summand, Span(low, far), 0)  # Any pole shows by then.
    _require_convergence_at(summand, far, 0)
    return series_values(summand, low, far, [0])[0]


def _ends_in_zeros(piece: Piece) -> bool:
    return any(argument.is_integral and argument.b < 0 for argument, _ in piece.term.factorials)


def _rise(term: Term) -> int:
    """How the power of k in the term's size changes with n."""
    return sum(argument.a * power for argument, power in term.factorials if argument.b)


def _top(poly: Poly) -> Poly:
    return coefficient(poly, K, degree(poly, K))


def _at_infinity(term: Term, ring: Ring, since: int) -> tuple[Operator, int]:
    """What annihilates the limit of an antidifference, which exists since the sums converge, and from which n."""
    shape, shifts = shape_of(term, 0)
    theta, rise = shape.power(term.rational * shifts), _rise(term)
    since = past_roots(_top(term.rational.num) * _top(term.rational.den), N, since)
    # Its size is k^(theta + rise*n), or without a theta no power of k. A limit is 0 unless that power is 0.
    if theta is not None and rise:
        return Operator.one(ring), max(since, int((-theta / rise).floor()) + 1)
    if theta is None or theta != 0:
        return Operator.one(ring), since
    step = term.quotient(N) * term.rational.shifted(N, 1) / term.rational
    above, below = (Ratio.of(_top(poly)).in_ring(ring) for poly in (step.num, step.den))
    return Operator.normalised([-above, below])[0], past_roots(above.num * below.num, N, since)


def _require_convergence_at(summand: Summand, far: Edge, n: int) -> None:
    divergent = [shape for shape, tail in tails_at(summand, n, far(n)).items() if not shape.converges(tail)]
    if len(divergent) > 1:
        raise DivergentTermsError("the sum diverges term by term", N, n)
    if divergent:
        raise ErrorAtIndex("the sum diverges", N, n)


def _require_convergence(summand: Summand, tails: Sequence[Term], far: Edge, start: int, since: int) -> None:
    """Past `since`, each tail is at most as large as its degrees say, and for all but a few n it is as large."""
    since = max([since, *(past_roots(_top(term.rational.den), N) for term in tails)])
    for n in range(start, since + 1):
        _require_convergence_at(summand, far, n)
    for term in tails:
        shape, shifts = shape_of(term, since)
        theta, rise, first = shape.power(term.rational * shifts), _rise(term), since
        if shape.converges(term.rational * shifts):
            if theta is None or rise <= 0:
                continue
            # The size k^(theta + rise*(n - since)) must stay below 1/k, or below 1 where the signs alternate.
            first += int((((-1 if shape.x == 1 else 0) - theta) / rise).ceil())
        for n in range(first, min(first + _SPECIAL_VALUES + degree(term.rational.num, N), _FARTHEST_FAULT)):
            _require_convergence_at(summand, far, n)
        if theta is None or rise >= 0 or first > since:
            raise ZudilinError(f"the sum diverges term by term from about {N} = {first} on")
        # The size falls with n, and is below 1/k past these.
        for n in range(since, since + int((theta + 1) / -rise) + 2):
            _require_convergence_at(summand, far, n)
