"""Square roots of fractions, and the units of real quadratic fields."""

from __future__ import annotations

import math

from flint import fmpq, fmpz

_LARGEST_UNIT = 10**12
_FACTOR_BITS = 20


def cheap_factors(number: int | fmpz) -> list[tuple[int, int]]:
    """The small prime factors with their exponents, and last what is left, which may be composite."""
    return [(int(p), int(e)) for p, e in fmpz(number).factor_smooth(_FACTOR_BITS)]


def split_square(value: fmpq) -> tuple[fmpq, int]:
    """(b, d) with b^2 d = value > 0, where d is an integer with no square factor that comes cheaply."""
    factors = cheap_factors(value.p * value.q)
    return fmpq(math.prod(p ** (e // 2) for p, e in factors), value.q), math.prod(p for p, e in factors if e % 2)


def fundamental_unit(d: int) -> tuple[fmpq, fmpq] | None:
    """(a, b) for the least unit a + b sqrt(d) above 1, for a squarefree d > 1. None if it is too large for a name.

    It comes from the first period of the continued fraction of the integers' generator, (start + sqrt(d))/scale.
    """
    start, scale = (1, 2) if d % 4 == 1 else (0, 1)
    shift, divisor = start, scale
    (p, earlier_p), (q, earlier_q) = (1, 0), (0, 1)
    while p < _LARGEST_UNIT:
        quotient = (shift + math.isqrt(d)) // divisor
        p, earlier_p, q, earlier_q = quotient * p + earlier_p, p, quotient * q + earlier_q, q
        a, b = p - fmpq(q * start, scale), fmpq(q, scale)
        if abs(a * a - d * b * b) == 1:
            return a, b
        shift = quotient * divisor - shift
        divisor = (d - shift * shift) // divisor
    return None
