"""Sequences along residue classes of n, and a verdict from those of the classes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice

from flint import arb, ctx

from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import substitute
from ..algebra.rational_functions import Ratio
from ..algebra.rings import variable
from ..evidence import Evidence, weakest
from ..sequences.operators import Operator
from ..sequences.orbits import OutOfReachError
from ..sequences.recurrences import RecurrentSequence
from .growth import Growth, compare
from .newton_polygons import branches
from .verdicts import Rate, Verdict, undecided

_SLOWEST_FIRST = ("slow", "subexponential", "exponential")
_ZERO_WINDOW = 180
_MOST_WORK = 60_000


def stride_operator(operator: Operator, period: int) -> Operator | None:
    """Coefficients p with sum p[i](n) u(n + i*period) = 0 for all its solutions. None if that would cost too much.

    >>> from ..sequences.operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> print(stride_operator(N**2 - N - 1, 2))  # Every other Fibonacci number.
    N^2 + (-3)*N + 1
    """
    if operator.order**3 * operator.degree * period > _MOST_WORK:
        return None
    vectors: list[list[Ratio]] = []
    remainders = islice(operator.remainders(), 0, None, period)
    while True:
        vectors.append(next(remainders))
        if (relation := find_dependency(vectors)) is not None:
            return operator.with_coefficients(relation)


def along_class(
    sequence: RecurrentSequence, stride: Operator, period: int, residue: int, first: int
) -> RecurrentSequence:
    """m -> the term at n = period*m + residue, where `stride` holds for n >= first."""
    in_class = {stride.index: period * variable(stride.ring, stride.index) + residue}
    operator, _ = stride.with_coefficients([substitute(poly, in_class) for poly in stride.coefficients]).primitive()
    start = operator.regular_from(-((residue - first) // period))
    n = period * start + residue
    return RecurrentSequence(
        operator, start, tuple(sequence.terms(n, n + period * operator.order - 1)[::period]), start
    )


def all_grow_less(operator: Operator, growth: Growth) -> bool:
    """Whether all its formal solutions are smaller than that."""
    with suppress(OutOfReachError), ctx.workprec(growth.precision):
        own = [each for branch in branches(operator.without_right_shift()) for each in branch.growths]
        return all(compare(growth, each).sign > 0 for each in own)
    return False


def vanishing_class(B: RecurrentSequence) -> Verdict | None:
    """No limit, if B's terms show a residue class of zeros."""
    first = max(B.regular_from, 0)
    terms = B.terms(first, first + max(_ZERO_WINDOW, 4 * B.operator.order))
    for period in range(2, len(terms) // 3) if not all(terms) else ():
        for offset in (i for i in range(period) if not any(terms[i::period])):
            residue, stride = (first + offset) % period, stride_operator(B.operator, period)
            reason = f"B(n) = 0 for all large n that are {residue} modulo {period}, so A/B is undefined there"
            if stride is not None and not any(along_class(B, stride, period, residue, first).initial):
                return Verdict("none", Evidence.PROVED, reason)
            far = first + offset + period * len(terms)
            if stride is None and not any(B.terms(far, far + period * B.operator.order)[::period]):
                return Verdict("none", Evidence.NUMERICAL, reason)
    return None


def begins_with_gaps(B: RecurrentSequence) -> bool:
    """Whether its first terms suggest a `vanishing_class`."""
    first, order = max(B.regular_from, 0), B.operator.order
    terms = B.terms(first + order, first + 2 * order)
    return any(terms) and not all(terms)


def combined(verdicts: Sequence[Verdict], guard: int) -> Verdict:
    """A limit exists only if every class has one, and they agree."""
    period = len(verdicts)
    for residue, verdict in enumerate(verdicts):
        if verdict.kind == "none":
            return Verdict("none", verdict.evidence, f"for n that are {residue} modulo {period}, {verdict.reason}")
    limits = [(verdict, verdict.enclose(guard)) for verdict in verdicts if verdict.converges]
    for (one, its_limit), (other, other_limit) in combinations(limits, 2):
        if not its_limit.overlaps(other_limit):
            reason = f"A/B tends to different values as n varies modulo {period}"
            return Verdict("none", weakest(one.evidence, other.evidence), reason)
    if len(limits) < period:
        return next(verdict for verdict in verdicts if not verdict.converges)
    if not all(ball.rad() < (1 + abs(ball)) * arb(2) ** -guard for _, ball in limits):
        return undecided(f"the limits for n modulo {period} could not be computed well enough to compare them")
    kind = min((verdict.kind for verdict in verdicts), key=_SLOWEST_FIRST.index)
    return InEveryClass(kind, Evidence.NUMERICAL, f"A/B has one limit in every class modulo {period}", tuple(verdicts))


@dataclass(frozen=True)
class InEveryClass(Verdict):
    """That the classes agree is only checked numerically."""

    classes: tuple[Verdict, ...]

    def _enclose(self, bits: int) -> arb:
        """It holds the limits of all classes, so digits on which they differ after all are never shown."""
        ball, *others = (verdict.enclose(bits + 2) for verdict in self.classes)
        for other in others:
            with ctx.workprec(max(ball.bits(), other.bits(), 64)):
                ball = ball.union(other)
        return ball

    def depth(self) -> int:
        return max(verdict.depth() for verdict in self.classes)

    def settled(self) -> float:
        return len(self.classes) * (1 + max(verdict.settled() for verdict in self.classes))

    def rate(self) -> Rate | None:
        rates = [rate for verdict in self.classes if (rate := verdict.rate()) is not None]
        if len(rates) < len(self.classes):
            return None
        worst = min(rates, key=lambda rate: rate.ball(256).mid() if rate.roots else math.inf)
        return replace(worst, evidence=Evidence.DERIVED, period=worst.period * len(self.classes))
