"""How an integrand behaves at an end of its path, in a coordinate t > 0 that vanishes there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, dropwhile, islice, repeat
from typing import NamedTuple

from flint import fmpq

from ..algebra.gaussians import Quadratic
from ..algebra.polynomials import coefficient, degree, multiplicity
from ..algebra.rational_functions import Ratio
from ..algebra.rings import Poly, variable
from ..algebra.root_rings import as_quadratic, reduced
from ..constants.periods import PI, ArctanValue, Exponential, Key, LogValue, Radical
from .integrands import Integrand, Logarithm, X, index_ring
from .paths import Path

ZERO, ONE = Quadratic(fmpq(0)), Quadratic(fmpq(1))
Series = list[Quadratic]


class Leading(NamedTuple):
    """coefficient * t^valuation. The coefficient may hold n."""

    valuation: int
    coefficient: Quadratic


class EndValue(NamedTuple):
    """weight(n) * base^n * the constant `key`."""

    key: Key
    base: Quadratic
    weight: Quadratic


def _dot(left: Sequence[Quadratic], right: Sequence[Quadratic]) -> Quadratic:
    """The coefficient of their product at the last place of `right`."""
    return sum((a * b for a, b in zip(left, reversed(right), strict=False)), ZERO)


def _product(left: Series, right: Series) -> Series:
    return [_dot(left, right[: i + 1]) for i in range(len(right))]


@dataclass(frozen=True)
class End:
    """x = point + direction*t or, at infinity, 1/x is. `sign` is that of its boundary term."""

    point: Quadratic
    direction: Quadratic
    is_infinite: bool
    sign: int

    @staticmethod
    def both(path: Path) -> list[End]:
        along = path.direction
        return [
            End(ZERO, along * sign, True, sign) if point is None else End(point, along * -sign, False, sign)
            for point, sign in ((path.low, -1), (path.high, 1))
        ]

    def __str__(self) -> str:
        return "-" * (self.sign < 0) + "infinity" if self.is_infinite else str(self.point)

    def leading(self, value: Ratio) -> Leading:
        valuation, (first,) = self._series(value, 1)
        return Leading(valuation, first)

    def _series(self, value: Ratio, length: int) -> tuple[int, Series]:
        """The valuation of a function that is not 0, and its coefficients from there on."""
        value = reduced(value)
        (top, above), (bottom, below) = (self._polynomial(poly, length) for poly in (value.num, value.den))
        quotient: Series = []
        for each in above:
            quotient.append((each - _dot(below[1:], quotient)) / below[0])
        return top - bottom, [each * self.direction**i for i, each in enumerate(quotient, top - bottom)]

    def _polynomial(self, poly: Poly, length: int) -> tuple[int, Series]:
        """As `_series`, in the coordinate direction*t."""
        ring, (re, im) = index_ring(poly.context()), self.point.parts

        def part(of: Poly, power: int) -> Quadratic:
            return as_quadratic(Ratio.of(coefficient(of, X, power)), ring) if power >= 0 else ZERO

        if self.is_infinite:
            return -degree(poly, X), [part(poly, degree(poly, X) - i) for i in range(length)]
        x = variable(poly.context(), X)
        minimal = (x - re) ** 2 - im * im * self.point.square if im else x - re

        def taylor(rest: Poly) -> Iterator[Quadratic]:
            for i in count(1):
                remainder = rest % minimal
                yield self.point * part(remainder, 1) + part(remainder, 0)
                rest = rest.derivative(X) / i

        power = multiplicity(poly, minimal)
        numbered = dropwhile(lambda pair: not pair[1], enumerate(taylor(poly / minimal**power)))
        places, series = (list(each) for each in zip(*islice(numbered, length), strict=True))
        for _ in range(power if im else 0):  # The factor of the conjugate point
            series = _product([self.point - self.point.conjugate, ONE], series)
        return power + places[0], series

    def _rate(self, derivative: Ratio, length: int) -> Series:
        """The coefficients of t^0, t^1, ... in the derivative by t, from that by x."""
        if not derivative or not length:
            return [ZERO] * length
        valuation, series = self._series(derivative, length + 1)
        valuation, scale = (valuation - 2, -(self.direction**-1)) if self.is_infinite else (valuation, self.direction)
        padded = chain(repeat(ZERO, valuation + 1), (each * scale for each in series))
        return list(islice(padded, 1, length + 1))

    def exponential_pole(self, term: Integrand) -> Quadratic | None:
        """The leading coefficient of the exponent, if that is infinite here."""
        found = self.leading(term.exponent) if term.exponent else None
        return found.coefficient if found and found.valuation < 0 else None

    def valuation(self, term: Integrand) -> tuple[int, fmpq]:
        """(a, c) such that, but for exp and logarithms, the term is about t^(a*n + c), or smaller for special n."""
        radicals = sum((self.leading(base).valuation * power for base, power in term.radicals), fmpq(0))
        return self.leading(term.base).valuation, radicals + self.leading(term.rational).valuation

    def radical_key(self, term: Integrand) -> Key:
        """The leading coefficient of its fractional powers."""
        radicals = ((self.leading(base).coefficient, power) for base, power in term.radicals)
        return tuple(Radical(*each) for each in radicals if each[0] != ONE)

    def logarithm(self, function: Logarithm) -> tuple[Key, fmpq]:
        """The constant term of its expansion in t and ln(t), as a multiple of a constant."""
        valuation, lead = self.leading(function.argument)
        if not function.is_arctangent:
            return (LogValue(lead),), fmpq(lead != ONE)
        return ((PI,), fmpq(lead.sign, 2)) if valuation < 0 else ((ArctanValue(lead),), fmpq(valuation == 0))

    def finite_part(self, term: Integrand) -> list[EndValue]:
        """The constant term of its expansion in t and ln(t), for a base that is finite and not 0 here.

        If a sum of such terms has a limit, it is the sum of their finite parts.
        """
        if not term.rational or self.exponential_pole(term) is not None:
            return []
        valuation = self.valuation(term)[1]
        if valuation > 0 or valuation.q != 1:
            return []
        order, key = -int(valuation), self.radical_key(term)
        if term.exponent and not (exponent := self.leading(term.exponent)).valuation:
            key += (Exponential(exponent.coefficient),)
        rate, unit = self._rate(term.log_derivative(), order) if order else [], [ONE]
        for i in range(1, order + 1):
            unit.append(_dot(rate, unit) / i)
        parts = [(key, _product(unit, self._series(term.rational, order + 1)[1]))]
        for function in term.logarithms:
            constant, weight = self.logarithm(function)
            rest = [ZERO, *(each / i for i, each in enumerate(self._rate(function.derivative, order), 1))]
            choices = [(constant, [Quadratic(weight)]), ((), rest)]
            parts = [(key + more, _product(factor, series)) for key, series in parts for more, factor in choices]
            parts = [(key, series) for key, series in parts if any(series)]
        base = self.leading(term.base).coefficient
        return [EndValue(tuple(sorted(key, key=repr)), base, series[-1]) for key, series in parts if series[-1]]
