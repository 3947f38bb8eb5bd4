"""Integrals along a vertical line, by the trapezoid rule. Its error is estimated, not bounded."""

from __future__ import annotations

from itertools import count

import sympy as sp
from flint import acb, arb, ctx, fmpq

from ..balls.numerics import ball_of
from .integrals import UnsettledError

_FINEST_STEP = fmpq(1, 512)
_FARTHEST = 2000


def upwards(integrand: sp.Expr, t: sp.Symbol, line: sp.Expr, bits: int, name: str) -> acb:
    """The integral over the imaginary part, to that many bits of the integrand's size.

    The integrand must be holomorphic near the line, and fall exponentially. Halving the step then squares the error.

    >>> t = sp.Symbol("t")
    >>> round(float(upwards(1 / sp.sin(sp.pi * t), t, sp.S.Half, 40, "it").real), 8)
    1.0
    """

    def total(first: fmpq, stride: fmpq, floor: arb) -> tuple[acb, arb]:
        """Over +-(first + j*stride), and the largest term."""
        found, largest, quiet = acb(0), floor, 0
        for y in (first + j * stride for j in count()):
            pair = [ball_of(integrand, {t: middle + acb(0, side * y)}) for side in ((1, -1) if y else (1,))]
            if y > _FARTHEST or not all(value.is_finite() for value in pair):
                raise UnsettledError(f"quadrature does not settle on {name}")
            size = max(value.abs_upper() for value in pair)
            found, largest = sum(pair, found), max(largest, size)
            if (quiet := quiet + 1 if size * 2**bits <= largest else 0) * stride >= 2:
                break
        return found, largest

    with ctx.workprec(bits + 32):
        middle, step = ball_of(line, {}), fmpq(1, 2)
        value, size = total(fmpq(0), step, arb(0))
        while step > _FINEST_STEP:
            between, size = total(step / 2, step, size)
            change, value, step = abs(between - value) * step / 2, value + between, step / 2
            if change < size * arb(2) ** (-bits * 5 // 8):
                error = arb(0, (size * arb(2) ** (8 - bits)).upper())
                return value * step + acb(error, error)
    raise UnsettledError(f"quadrature does not settle on {name}")
