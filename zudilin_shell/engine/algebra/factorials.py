"""Factorials, binomials and harmonic numbers of fractions. None stands for a value that need not be a fraction."""

from __future__ import annotations

import math
import operator

from flint import fmpq, fmpz

from ...errors import ZudilinError
from ...names import shortened
from ...sizes import require_bits, require_items
from .totals import balanced

_RUN = 32
"""So few factors are quickest multiplied in turn."""


def _size(count: fmpq) -> int:
    return min(int(abs(count.p)), 2**62)


def factorial(x: fmpq) -> fmpq | None:
    if x.q != 1:
        return None
    if x < 0:
        raise ZudilinError(f"division by zero: ({shortened(str(x))})! is a pole")
    require_bits(math.lgamma(_size(x) + 1) / math.log(2))
    return fmpq(fmpz.fac_ui(x.p))


def rising(base: fmpq, count: fmpq) -> fmpq | None:
    if count.q != 1:
        return None
    if count < 0:
        inverse = rising(base + count, -count)
        return None if inverse is None else 1 / inverse
    if base.q == 1 and base <= 0 < base + count:
        return fmpq(0)
    require_bits(_size(count) * (abs(base) + count).height_bits())
    return rising_value(base, int(count.p))


def rising_value(base: fmpq, count: int) -> fmpq:
    """For a count that is not negative, with no limit on the size.

    >>> rising_value(fmpq(1, 2), 3), rising_value(fmpq(-3), 2)
    (15/8, 6)
    """
    if base.q == 1:
        return fmpq(base.p.rising(count))
    p, q = base.p, base.q
    factors = [p + j * q for j in range(count)]
    runs = [fmpq(math.prod(factors[i : i + _RUN])) for i in range(0, count, _RUN)]
    return balanced(runs, operator.mul, fmpq(1)) / q**count


def binomial(top: fmpq, bottom: fmpq) -> fmpq | None:
    if bottom.q != 1:
        return binomial(top, top - bottom) if (top - bottom).q == 1 else None
    if bottom < 0 or (top.q == 1 and 0 <= top < bottom):
        return fmpq(0)
    if top.q == 1 and top < 0:
        return (binomial(bottom - top - 1, bottom) or fmpq(0)) * (-1 if bottom.p % 2 else 1)
    if top.q == 1:
        bottom = min(bottom, top - bottom)
        if top < 2**62:
            require_bits(_size(bottom) * (math.log2(_size(top) + 1) - math.log2(_size(bottom) + 1) + 1))
            return fmpq(fmpz.bin_uiui(int(top.p), int(bottom.p)))
    return (rising(top - bottom + 1, bottom) or fmpq(0)) / (factorial(bottom) or 1)


def harmonic(count: fmpq, weight: fmpq | None = None) -> fmpq | None:
    weight = fmpq(1) if weight is None else weight
    if count.q != 1 or weight.q != 1:
        return None
    if count < 0:
        raise ZudilinError(f"division by zero: harmonic has a pole at {shortened(str(count))}")
    require_items(_size(count))
    require_bits(1.5 * _size(count) * _size(weight))
    return balanced([fmpq(i) ** -int(weight.p) for i in range(1, int(count.p) + 1)], operator.add, fmpq(0))
