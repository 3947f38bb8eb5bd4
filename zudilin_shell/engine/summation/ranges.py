"""Limits of summation, and the parts into which linear conditions cut a range for large n."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import floor, lcm

from .summands import Linear


@dataclass(frozen=True)
class Edge:
    """slope*n + offsets[n mod period]: what linear functions, floor and ceil build."""

    slope: Fraction
    offsets: tuple[Fraction, ...]

    @staticmethod
    def line(slope: int | Fraction, offset: int | Fraction) -> Edge:
        return Edge(Fraction(slope), (Fraction(offset),))

    @staticmethod
    def _periodic(slope: Fraction, offsets: list[Fraction]) -> Edge:
        size = len(offsets)
        period = next(p for p in range(1, size + 1) if size % p == 0 and offsets == offsets[:p] * (size // p))
        return Edge(slope, tuple(offsets[:period]))

    @property
    def period(self) -> int:
        return lcm(len(self.offsets), self.slope.denominator)

    def exact(self, n: int) -> Fraction:
        return self.slope * n + self._offset(n)

    def __call__(self, n: int) -> int:
        return floor(self.exact(n))

    def _offset(self, n: int) -> Fraction:
        return self.offsets[n % len(self.offsets)]

    def __add__(self, other: Edge | int) -> Edge:
        other = Edge.line(0, other) if isinstance(other, int) else other
        residues = range(lcm(len(self.offsets), len(other.offsets)))
        return Edge._periodic(self.slope + other.slope, [self._offset(n) + other._offset(n) for n in residues])

    def __mul__(self, factor: int | Fraction) -> Edge:
        return Edge._periodic(self.slope * factor, [offset * factor for offset in self.offsets])

    def floor(self) -> Edge:
        return Edge._periodic(self.slope, [self(n) - self.slope * n for n in range(self.period)])

    def ceil(self) -> Edge:
        return (self * -1).floor() * -1

    def eventual_max(self, other: Edge) -> tuple[Edge, int]:
        """The maximum for large n, and an n from which it is the maximum."""
        if self.slope == other.slope:
            residues = range(lcm(len(self.offsets), len(other.offsets)))
            return Edge._periodic(self.slope, [max(self._offset(n), other._offset(n)) for n in residues]), 0
        steep, flat = (self, other) if self.slope > other.slope else (other, self)
        return steep, floor((max(flat.offsets) - min(steep.offsets)) / (steep.slope - flat.slope)) + 1


@dataclass(frozen=True)
class Span:
    """k = low..high, which is empty where high < low."""

    low: Edge
    high: Edge

    def at(self, n: int) -> range:
        return range(self.low(n), self.high(n) + 1)

    @property
    def period(self) -> int:
        return lcm(self.low.period, self.high.period)


def solutions(within: range, conditions: Iterable[Linear], n: int) -> range:
    """The k of a range at which, for this n, each of the integral conditions is >= 0."""
    low, high = within.start, within.stop - 1
    for condition in conditions:
        rest = condition.count(n, 0)
        if condition.b > 0:
            low = max(low, -(rest // condition.b))
        elif condition.b < 0:
            high = min(high, rest // -condition.b)
        elif rest < 0:
            return range(0)
    return range(low, high + 1)


class Cutter:
    """Cuts spans as they are for large n, and keeps in `since` how large n has to be."""

    def __init__(self, since: int) -> None:
        self.since = since

    def _max(self, left: Edge, right: Edge) -> Edge:
        edge, since = left.eventual_max(right)
        self.since = max(self.since, since)
        return edge

    def proper(self, span: Span) -> Span | None:
        """The same span with high >= low - 1, or None if it is empty for all large n."""
        high = self._max(span.high, span.low + -1)
        return None if high == span.low + -1 else Span(span.low, high)

    def where(self, span: Span | None, *conditions: Linear) -> Span | None:
        """The part of a span in which each of the integral conditions is >= 0."""
        for condition in conditions:
            if span is None:
                break
            span = self._cut(span, condition)
        return span

    def _cut(self, span: Span, condition: Linear) -> Span | None:
        rest = Edge.line(condition.a, condition.count(0, 0))
        if condition.b == 0:
            return span if self._max(rest, Edge.line(0, 0)) == rest else None
        border = rest * Fraction(-1, condition.b)
        if condition.b > 0:
            return self.proper(Span(self._max(span.low, border.ceil()), span.high))
        return self.proper(Span(span.low, self._max(span.high * -1, border.floor() * -1) * -1))
