"""Laurent series that know how far they are right. Their coefficients are numbers or rational functions.

Where all coefficients are numbers, FLINT does the work. Otherwise each operation is a recurrence of quadratic cost.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from flint import fmpq, fmpq_poly, fmpq_series

from ...errors import SizeError
from .rational_functions import Ratio, scalar_of
from .series import exponential_terms, series_length

Coefficient = Any
"""An fmpq, or a Ratio that is not a number."""

EXACT = math.inf
_MOST_MONOMIALS = 10**6
_MOST_PAIRS = 10**8


def _plain(value: Coefficient) -> Coefficient:
    return scalar_of(value) if isinstance(value, Ratio) else fmpq(value)


def _are_numbers(terms: Iterable[Coefficient]) -> bool:
    return not any(isinstance(term, Ratio) for term in terms)


def _size(value: Coefficient) -> int:
    return len(value.num) + len(value.den) - 1 if isinstance(value, Ratio) else 1


def _require_small(count: int, most: int) -> None:
    if count > most:
        raise SizeError(f"the series is too large: its coefficients are limited to {_MOST_MONOMIALS:,} terms in all")


def _dot(left: Iterable[Coefficient], right: Iterable[Coefficient]) -> Coefficient:
    """Polynomials are added up apart, since they need no gcd."""
    whole: Any = fmpq(0)
    rest: Any = fmpq(0)
    for a, b in zip(left, right, strict=False):
        if a and b:
            _require_small(_size(a) * _size(b), _MOST_PAIRS)
            if any(isinstance(x, Ratio) and not x.den.is_one() for x in (a, b)):
                rest = a * b + rest
            else:
                whole = whole + (a.num if isinstance(a, Ratio) else a) * (b.num if isinstance(b, Ratio) else b)
    return _plain((whole if isinstance(whole, fmpq) else Ratio.of(whole)) + rest)


def _power_terms(rest: Sequence[Coefficient], exponent: Coefficient) -> Iterator[Coefficient]:
    """Those of p = u^exponent, from u p' = exponent u' p. The terms of u are 1 and the `rest`."""
    slopes, terms = [term * power * (exponent + 1) for power, term in enumerate(rest, 1)], [fmpq(1)]
    while True:
        yield terms[-1]
        back = terms[::-1]
        terms.append(_plain(_dot(slopes, back) / len(terms) + -_dot(rest, back)))


def _first(terms: Iterator[Coefficient], count: int) -> Iterator[Coefficient]:
    """It gives up as soon as they are too large."""
    size = 0
    for term in islice(terms, count):
        _require_small(size := size + _size(term), _MOST_MONOMIALS)
        yield term


@dataclass(frozen=True)
class Laurent:
    """The sum of terms[i] x^(low+i), and O(x^order). At most `length` terms are kept. Build it with `Laurent.of`.

    >>> x = Laurent.of(1, [1], EXACT, 5)
    >>> fibonacci = x * (x.constant(1) + (x + x * x).scaled(-1)).unit_power(fmpq(-1))
    >>> fibonacci.low, fibonacci.terms, fibonacci.order
    (1, (1, 1, 2, 3, 5), 6)
    """

    low: int
    terms: tuple[Coefficient, ...]
    order: float
    length: int

    @staticmethod
    def of(low: int, terms: Iterable[Coefficient], order: float, length: int) -> Laurent:
        plain = [_plain(term) for term in terms]
        present = [i for i, term in enumerate(plain) if term and low + i < order]
        if not present:
            return Laurent(0, (), order, length)
        first = present[0]
        if present[-1] - first >= length:
            order = low + first + length
        last = next(i for i in reversed(present) if low + i < order)
        _require_small(sum(map(_size, plain)), _MOST_MONOMIALS)
        return Laurent(low + first, tuple(plain[first : last + 1]), order, length)

    def constant(self, value: Coefficient) -> Laurent:
        return Laurent.of(0, [value], EXACT, self.length)

    @property
    def valuation(self) -> float:
        """No lower power occurs."""
        return self.low if self.terms else self.order

    def __getitem__(self, power: int) -> Coefficient:
        return self.terms[power - self.low] if 0 <= power - self.low < len(self.terms) else fmpq(0)

    def cut(self, order: float) -> Laurent:
        return Laurent.of(self.low, self.terms, min(order, self.order), self.length)

    def scaled(self, factor: Coefficient, shift: int = 0) -> Laurent:
        """Times factor x^shift."""
        return Laurent.of(self.low + shift, [term * factor for term in self.terms], self.order + shift, self.length)

    def __add__(self, other: Laurent) -> Laurent:
        return Laurent.total([self, other])

    @staticmethod
    def total(parts: Sequence[Laurent]) -> Laurent:
        order, length = min(part.order for part in parts), parts[0].length
        sums: dict[int, Coefficient] = {}
        for part in parts:
            for power, term in enumerate(part.terms, part.low):
                sums[power] = sums[power] + term if power in sums else term
        powers = [power for power, term in sums.items() if term]
        low, high = min(powers, default=0), max(powers, default=0)
        if high - low >= length:
            order, high = min(order, low + length), low + length
        return Laurent.of(low, [sums.get(power, 0) for power in range(low, high + 1)], order, length)

    def __mul__(self, other: Laurent) -> Laurent:
        low, order = self.low + other.low, min(self.order + other.valuation, other.order + self.valuation)
        left, right = sorted((self.terms, other.terms), key=len)
        if not left:
            return Laurent(0, (), order, self.length)
        if (count := len(left) + len(right) - 1) > self.length:
            order = min(order, low + self.length)
        count = int(min(count, order - low))
        if _are_numbers((*left, *right)):
            terms = fmpq_poly(list(left)).mul_low(fmpq_poly(list(right)), count).coeffs()
        else:
            padded = (*right, *[fmpq(0)] * count)
            terms = [_dot(left, padded[i::-1]) for i in range(count)]
        return Laurent.of(low, terms, order, self.length)

    def __pow__(self, exponent: int) -> Laurent:
        """For an exponent that is not negative."""
        if exponent < 2:
            return self if exponent else self.constant(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def derivative(self) -> Laurent:
        terms = [term * power for power, term in enumerate(self.terms, self.low)]
        return Laurent.of(self.low - 1, terms, self.order - 1, self.length)

    def integral(self) -> Laurent:
        """Of a series that has no term in 1/x."""
        terms = [term and term / power for power, term in enumerate(self.terms, self.low + 1)]
        return Laurent.of(self.low + 1, terms, self.order + 1, self.length)

    def _dense(self) -> tuple[list[Coefficient], int]:
        """The terms of a power series from x^0 on, and how many of them can be known."""
        count = int(min(self.order, self.length))
        return [self[power] for power in range(min(count, self.low + len(self.terms)))], count

    def _by_flint(self, work: Callable[[Any], Any]) -> Laurent:
        terms, count = self._dense()
        with series_length(count):
            return Laurent.of(0, work(fmpq_series(terms, prec=count)).coeffs(), count, self.length)

    def unit_power(self, exponent: Coefficient) -> Laurent:
        """Of a series 1 + O(x)."""
        if len(self.terms) == 1:
            return self
        if _are_numbers((*self.terms, exponent)):
            return self._by_flint(lambda u: 1 / u if exponent == -1 else (u.log() * exponent).exp())
        (_, *rest), count = self._dense()
        return Laurent.of(0, _first(_power_terms(rest, exponent), count), count, self.length)

    def unit_log(self) -> Laurent:
        """Of a series 1 + O(x)."""
        return (self.derivative() * self.unit_power(fmpq(-1))).integral()

    def exp(self) -> Laurent:
        """Of a series that is O(x)."""
        if not self.terms:
            return self.constant(1).cut(self.order)
        if _are_numbers(self.terms):
            return self._by_flint(fmpq_series.exp)
        (_, *rest), count = self._dense()
        slopes = [term * power for power, term in enumerate(rest, 1)]
        one: Coefficient = fmpq(1)
        return Laurent.of(0, _first(exponential_terms(slopes, one, _dot), count), count, self.length)

    def inside(self, outer: Callable[[int], Sequence[Coefficient]]) -> Laurent:
        """f(self), for a series that is O(x). `outer` gives as many Taylor coefficients of f as it is asked for."""
        if not self.terms:
            return self.constant(outer(1)[0]).cut(self.order)
        count = int(min(self.order, self.length))
        weights = [_plain(weight) for weight in outer((count - 1) // self.low + 1)]
        if len(weights) > 1 and _are_numbers((*self.terms, *weights)):
            return self._by_flint(lambda inner: fmpq_series(weights, prec=count)(inner))
        power = self.constant(1).cut(count)
        parts = [power.scaled(weights[0])]
        for weight in weights[1:]:
            power = (power * self).cut(count)
            parts.append(power.scaled(weight))
        return Laurent.total(parts)
