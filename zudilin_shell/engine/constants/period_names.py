"""One spelling for the radicals, logarithms and arctangents of numbers in a quadratic field."""

from __future__ import annotations

import math
from functools import cache

from flint import fmpq

from ..algebra.gaussians import Gaussian, Quadratic
from ..algebra.root_rings import fraction_root
from .named_constants import Constant
from .periods import PI, ArctanValue, KeyFactor, LogValue, Period, Radical
from .quadratic_fields import cheap_factors, split_square
from .quadratic_logarithms import Angles, Surd

_I, _HALF = Gaussian(fmpq(0), fmpq(1)), fmpq(1, 2)


def number(z: Quadratic) -> Period:
    if z.square == -1:
        return Period.of(z)
    a, b = z.parts
    return Period.of(a) + Period.of(_I * b if z.square < 0 else b, Constant("sqrt", (abs(z.square),)))


def radical(base: Quadratic, power: fmpq) -> Period:
    """The principal value, in roots of primes and of -1 as far as it is one of fractions.

    >>> radical(Quadratic(fmpq(17), fmpq(12), 2), fmpq(-1, 2)).real_parts()
    {(): 3, (Constant(name='sqrt', arguments=(2,)),): -2}
    """
    whole = int(power.floor())
    if power == whole or (base.is_real and base.sign < 0 and base != Quadratic(fmpq(-1))):
        return number(base**whole) if power == whole else radical(Quadratic(fmpq(-1)), power) * radical(-base, power)
    (a, b), rest = base.parts, power - whole
    if not b and a > 0:
        primes = ((p, e * sign * power) for part, sign in ((a.p, 1), (a.q, -1)) for p, e in cheap_factors(part))
        return math.prod((_root(Quadratic(fmpq(p)), e) for p, e in primes), start=Period.of(1))
    if b and power.q % 2 == 0 and (size := fraction_root(a * a - b * b * base.square)) is not None:
        # (z + size)^2 = 2 z (a + size), and z + size has a positive real part.
        return radical(base + size, 2 * power) * radical(Quadratic(2 * (a + size)), -power)
    if not a and base.is_real:
        return radical(Quadratic(b * b * base.square), power / 2)
    return Period.of(_I * (-1) ** (whole % 2)) if not b and rest == _HALF else _root(base, power)


def _root(base: Quadratic, power: fmpq) -> Period:
    whole = int(power.floor())
    return number(base**whole) * Period.of(1, *[Radical(base, power - whole)] * (power != whole))


def with_plain_units(period: Period) -> Period:
    """ln(2 + sqrt(2)) is ln(1 + sqrt(2)) + ln(2)/2."""

    def plain(factor: KeyFactor) -> Period:
        match factor:
            case Constant("log_unit", (int(a), int(b), int(d))) if a % d == 0:
                return Period.of(1, Constant("log_unit", (b, a // d, d))) + Period.logarithm(fmpq(d)) * _HALF
        return Period.of(1, factor)

    return Period.total(math.prod(map(plain, key), start=Period.of(weight)) for key, weight in period.terms.items())


class PeriodNames:
    """Logarithms and arctangents are named by the earlier ones where they can be."""

    def __init__(self) -> None:
        self._angle, self._named = cache(Angles().named), cache(self._name)

    def of(self, weight: Quadratic, *factors: KeyFactor) -> Period:
        return math.prod(map(self._named, factors), start=number(weight))

    def _name(self, factor: KeyFactor) -> Period:
        match factor:
            case Radical():
                return radical(factor.base, factor.exponent)
            case LogValue():
                return self._logarithm(factor.argument)
            case ArctanValue():
                return self._arctangent(factor)
        return Period.of(1, factor)

    def _logarithm(self, z: Quadratic) -> Period:
        a, b = z.parts
        size = Period.logarithm(abs(a * a - b * b * z.square)) * _HALF
        if z.square < 0:
            return size + self._angle(Surd(a, b, z.square)) * _I
        turn = Period.of(_I * int(z.sign < 0), PI)
        surd = Surd(a, b, z.square) if a * a > b * b * z.square else Surd(b * z.square, a, z.square)  # Or z sqrt(d)
        return size + turn + with_plain_units(self._angle(surd))

    def _arctangent(self, value: ArctanValue) -> Period:
        z = value.argument
        a, b = z.parts
        if a and b:
            return Period.of(z.sign, ArctanValue(z * z.sign, value.square))
        scale, square = split_square(fmpq(value.square * (z.square if b else 1)))
        return self._angle(Surd(fmpq(1), (a or b) * scale, -square))
