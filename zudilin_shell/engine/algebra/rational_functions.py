"""Rational functions over Q."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpz

from .polynomials import Factors, cancel, constant_of, in_ring, lcm, shift, specialise, substitute
from .rings import Poly, Ring, names_of


@dataclass(frozen=True, eq=False)
class Ratio:
    """A rational function in lowest terms with a monic denominator. Build it with `Ratio.of`."""

    num: Poly
    den: Poly

    @staticmethod
    def of(num: Poly, den: Poly | None = None) -> Ratio:
        if den is not None and den.is_zero():
            raise ZeroDivisionError("division by zero")
        if den is None or num.is_zero():
            return Ratio(num, num.context().constant(1))
        return Ratio._monic(*cancel(num, den))

    @staticmethod
    def _monic(num: Poly, den: Poly) -> Ratio:
        lead = den.leading_coefficient()
        return Ratio(num, den) if lead == 1 else Ratio(num / lead, den / lead)

    @staticmethod
    def constant(value: int | fmpz | fmpq, ring: Ring) -> Ratio:
        return Ratio.of(ring.constant(value))

    @staticmethod
    def product(factors: Factors, ring: Ring) -> Ratio:
        num = den = ring.constant(1)
        for factor, power in factors:
            if power > 0:
                num = num * factor**power
            else:
                den = den * factor**-power
        return Ratio.of(num, den)

    @property
    def ring(self) -> Ring:
        return self.num.context()

    def _lift(self, other: Operand) -> Ratio:
        if isinstance(other, Ratio):
            return other
        return Ratio.of(other if isinstance(other, Poly) else self.ring.constant(other))

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Ratio, Poly, int, fmpq)):
            return NotImplemented
        lifted = self._lift(other)
        return self.num == lifted.num and self.den == lifted.den

    def __hash__(self) -> int:
        ends = (poly.coefficient(i) for poly in (self.num, self.den) if poly for i in (0, len(poly) - 1))
        return hash((len(self.num), len(self.den), *(int(each.p) for each in ends)))

    def __neg__(self) -> Ratio:
        return Ratio(-self.num, self.den)

    def __add__(self, other: Operand) -> Ratio:
        other = self._lift(other)
        if not self or not other:
            return self or other
        if self.den == other.den:
            return Ratio.of(self.num + other.num, self.den)
        shared = self.den.gcd(other.den)
        mine, theirs = self.den / shared, other.den / shared
        # Only the shared part of the denominators can cancel.
        total = Ratio.of(self.num * theirs + other.num * mine, shared)
        return Ratio(total.num, total.den * mine * theirs) if total else total

    def __sub__(self, other: Operand) -> Ratio:
        return self + -other

    def __mul__(self, other: Operand) -> Ratio:
        if isinstance(other, (int, fmpq)) and other:
            return Ratio(self.num * other, self.den)
        other = self._lift(other)
        if not self or not other:
            return self._lift(0)
        (a, d), (c, b) = cancel(self.num, other.den), cancel(other.num, self.den)
        return Ratio(a * c, b * d)

    def __truediv__(self, other: Operand) -> Ratio:
        return self * self._lift(other) ** -1

    def __rtruediv__(self, other: Operand) -> Ratio:
        return self**-1 * other

    def __pow__(self, power: int) -> Ratio:
        if power >= 0:
            return Ratio(self.num**power, self.den**power)
        if not self:
            raise ZeroDivisionError("division by zero")
        return Ratio._monic(self.den**-power, self.num**-power)

    __radd__ = __add__
    __rmul__ = __mul__

    def __str__(self) -> str:
        return str(self.num) if self.den.is_one() else f"({self.num})/({self.den})"

    def shifted(self, name: str, step: int) -> Ratio:
        return Ratio(shift(self.num, name, step), shift(self.den, name, step))

    def derivative(self, name: str) -> Ratio:
        return Ratio.of(self.num.derivative(name) * self.den - self.num * self.den.derivative(name), self.den**2)

    def substituted(self, values: Mapping[str, Poly]) -> Ratio:
        return Ratio.of(substitute(self.num, values), substitute(self.den, values))

    def in_ring(self, ring: Ring) -> Ratio:
        return Ratio._monic(in_ring(self.num, ring), in_ring(self.den, ring))

    def as_number(self) -> fmpq | None:
        return constant_of(self.num) if self.num.is_constant() and self.den.is_one() else None


Operand = Ratio | Poly | int | fmpq

Scalar = fmpq | Ratio
"""A term of a sequence: a number, or a rational function of the parameters, in the ring of its operator."""


def scalar_of(value: Ratio) -> Scalar:
    number = value.as_number()
    return value if number is None else number


def value_at(poly: Poly, point: Mapping[str, int]) -> Scalar:
    """The variables that are not given a value stay, as parameters."""
    names = names_of(poly.context())
    if len(point) == len(names):
        return poly(*[fmpq(point[name]) for name in names])
    return scalar_of(Ratio.of(specialise(poly, point)))


def clear_denominators(values: Sequence[Ratio]) -> tuple[list[Poly], Poly]:
    """The numerators over a common denominator, and that denominator."""
    common = lcm(value.den for value in values)
    return [x.num * (common / x.den) if x.num and x.den != common else x.num for x in values], common
