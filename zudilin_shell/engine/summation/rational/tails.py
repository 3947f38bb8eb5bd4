"""Sequences of sums of z^k R^(j)(n,k)/j! over k >= start(n): their exact values and their proved recurrences."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from ....errors import ErrorAtIndex
from ...algebra.polynomials import past_roots
from ...algebra.rings import N
from ...constants.periods import Period
from ...evidence import NoProofError
from ...sequences.components import Components, components_of
from ...sequences.recurrences import numbers
from ..boundary_terms import boundary_sequence
from ..direct_sums import product_value
from ..pieces import Piece, PoleError
from ..ranges import Edge, Span
from ..summands import Atom, Linear, Product, Term
from ..telescoping import telescope
from .bands import Mark, RationalTerm
from .exact_sums import IntegerFraction


@dataclass(frozen=True)
class RationalTail:
    """The term is a factor in n times z^k R(n,k). Only R is differentiated.

    With `is_continued`, the sums stand for a Barnes integral, and need not converge.
    """

    term: Term
    start: Mark
    is_continued: bool = False

    @cached_property
    def _parts(self) -> tuple[RationalTerm, Term]:
        return RationalTerm.split(self.term)

    @property
    def function(self) -> RationalTerm:
        return self._parts[0]

    @property
    def factor(self) -> Term:
        return self._parts[1]

    @property
    def z(self) -> fmpq:
        return self.term.x.as_number() or fmpq(0)

    def fraction(self, n: int) -> IntegerFraction:
        return IntegerFraction(self.function.jumps_at(n), self.function.polynomial_at(n))

    def _converges(self, degree: int, j: int) -> bool:
        """At z = 1, a constant that the j-th derivative kills is not let in: continuation would give it a value."""
        if self.is_continued or abs(self.z) != 1:
            return self.is_continued or abs(self.z) < 1
        return degree - j <= (-2 if self.z == 1 else -1)

    def require_late_values(self, j: int) -> None:
        """That the sums exist for all large n."""
        poles, degree = self.function.poles, self.function.degree
        if poles and poles[-1].high > self.start:
            raise NoProofError(_POLE_IN_THE_WAY[self.is_continued])
        if poles and self.z > 1:
            raise NoProofError("the polylogarithms in its value lie on their branch cut")
        if not self._converges(degree.offset if not degree.slope else degree.slope * 10**9, j):
            raise NoProofError("the sum does not converge, or its term is the derivative of too large a function")

    def value(self, n: int, j: int) -> Period:
        fraction, first = self.fraction(n), self.start.at(n)
        if any(u >= first for u in fraction.polar_parts):
            raise ErrorAtIndex(_POLE_IN_THE_WAY[self.is_continued], N, n)
        if not self._converges(self.function.degree.at(n), j):
            raise ErrorAtIndex("the sum diverges", N, n)
        if fraction.polar_parts and self.z > 1:
            raise NoProofError("the polylogarithms in its value lie on their branch cut")
        if (scale := self.scale(n)) is None:
            raise ErrorAtIndex("the term has a pole", N, n)
        return fraction.value(self.z, j, first) * scale

    def scale(self, n: int) -> fmpq | None:
        """The factor that is free of k. None at its poles."""
        factor = self.factor
        atoms = tuple(Atom("factorial", line, Linear(), power, "a factorial") for line, power in factor.factorials)
        try:
            return numbers([product_value(Product(factor.rational, factor.x, factor.y, atoms), n, 0)])[0]
        except PoleError:
            return None

    def sequence(self, j: int, start: int) -> Components:
        """For j > 0 or z other than 1. The sum is the coefficient of t^j in that of the t-transform.

        On a difference G(k+1) - G(k), the sum leaves only G's coefficient at the start. That holds for the continued
        sums too, which is how their values at polynomials are defined.
        """
        self.require_late_values(j)
        if self.z == 1 and not j:
            raise NoProofError("a series without derivatives is added to one with them: write it as a sum of its own")
        if any(line.a < 0 for line, _ in self.factor.factorials):
            raise NoProofError("a factorial's argument falls as n grows")
        since = max(0, start, self.function.settled_from(self.start), _past_negative_factorials(self.factor))
        while not self._converges(self.function.degree.at(since), j):
            since += 1
        telescoper, edge = telescope([self.term], self.term.ring), Edge.line(*self.start)
        pieces = [Piece(self.term, Span(edge, edge), endless=True)]
        boundary = boundary_sequence(telescoper, pieces, j, telescoper.regular_from(since))
        operator, scale = (boundary.annihilator() * telescoper.operator).primitive()
        since = past_roots(scale.den, N, boundary.since)
        return components_of(operator, since, start, lambda indices: [self.value(n, j) for n in indices])


_POLE_IN_THE_WAY = {False: "the summand has a pole inside the range", True: "poles lie on both sides of the contour"}


def _past_negative_factorials(factor: Term) -> int:
    return max([0, *(int((-line.c / line.a).ceil()) for line, _ in factor.factorials if line.a > 0)])
