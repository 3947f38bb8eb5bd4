"""Decimal numbers whose every digit is backed by an enclosure."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, ctx, fmpq, fmpz

from ...notes import note

Enclosure = Callable[[int], arb]
"""bits -> a ball around one fixed number, narrower as bits grows, as far as that is possible."""

_GUARD_BITS = 24


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def log2_of(ball: arb) -> float:
    """log2 of the midpoint's size, as a float that cannot overflow."""
    mantissa, exponent = ball.mid().man_exp()
    return log2_of_integer(mantissa) + max(-(2**900), min(2**900, int(exponent)))


def log2_of_integer(value: fmpz) -> float:
    excess = max(0, value.bit_length() - 60)
    return math.log2(int(abs(value) >> excess)) + excess if value else -math.inf


@dataclass(frozen=True)
class DecimalFloat:
    """mantissa * 10^exponent. Trailing zeros of the mantissa are significant."""

    mantissa: fmpz
    exponent: int

    @property
    def digits(self) -> int:
        size = log2_of_integer(self.mantissa) * math.log10(2) if self.mantissa else 0
        if abs(size - round(size)) > 1e-6:
            return int(size) + 1
        return round(size) + (abs(self.mantissa) >= fmpz(10) ** round(size))

    @property
    def exact(self) -> fmpq:
        return self.mantissa * fmpq(10) ** self.exponent

    def ball(self, ulps: int = 0) -> arb:
        """The number at the working precision, widened by some units in its last place."""
        return arb(self.mantissa, ulps) * arb(10) ** self.exponent

    def __neg__(self) -> DecimalFloat:
        return DecimalFloat(-self.mantissa, self.exponent)

    def __str__(self) -> str:
        if not self.mantissa:
            return "0."
        sign, text = "-" * (self.mantissa < 0), str(abs(self.mantissa))
        point = len(text) + self.exponent
        if self.exponent > 0 or point < -5:
            return f"{sign}{text[0]}.{text[1:]}e{point - 1}"
        if point <= 0:
            return f"{sign}0.{'0' * -point}{text}"
        return f"{sign}{text[:point]}.{text[point:]}"

    @staticmethod
    def of(value: fmpq, digits: int) -> DecimalFloat:
        """Round half away from zero."""
        if not value:
            return ZERO
        exponent = math.floor((log2_of_integer(value.p) - log2_of_integer(value.q)) * math.log10(2) - 1e-6) - digits + 1
        while True:
            scale = fmpz(10) ** abs(exponent)
            above, below = (abs(value.p), value.q * scale) if exponent > 0 else (abs(value.p) * scale, value.q)
            rounded = DecimalFloat((2 * above + below) // (2 * below), exponent)
            if rounded.digits <= digits:
                return rounded if value > 0 else -rounded
            exponent += 1


ZERO = DecimalFloat(fmpz(0), 0)


def round_ball(ball: arb, digits: int) -> DecimalFloat | None:
    """The decimal to which every point of the ball rounds, if there is one."""
    if not ball.is_finite() or ball.contains(0):
        return None
    with ctx.workprec(128):
        exponent = int((abs(ball.mid()).log() / arb.const_log10()).lower().floor().unique_fmpz() or 0) - digits + 1
    with ctx.workprec(max(bits_for(digits), ball.bits()) + 4 * _GUARD_BITS + abs(exponent).bit_length()):
        while True:
            scaled = abs(ball) * arb(10) ** -exponent if exponent < 0 else abs(ball) / arb(10) ** exponent
            mantissa = (scaled + 0.5).floor().unique_fmpz()
            if mantissa is None:
                return None
            rounded = DecimalFloat(mantissa if ball > 0 else -mantissa, exponent)
            if rounded.digits <= digits:
                return rounded
            exponent += 1


def narrow(enclose: Enclosure, bits: int, patience: int) -> arb:
    """A ball with that many correct bits, or the best there is.

    A ball that still holds 0 with `patience` more bits is given up on: the number may be 0.
    """
    asked, ball = bits + _GUARD_BITS, None
    while True:
        earlier, ball = ball, enclose(asked)
        accuracy = ball.rel_accuracy_bits() if ball.is_finite() else -1
        # An enclosure may repeat itself because it has reached its end, or merely from a cache.
        unmoved = earlier is not None and (not ball.is_finite() or earlier.rad() == ball.rad())
        if accuracy >= bits or ((unmoved or accuracy <= 0) and asked > bits + patience):
            return ball
        asked += asked if unmoved or accuracy <= 0 else bits - accuracy + _GUARD_BITS


def decimal_of_ball(ball: arb, digits: int) -> DecimalFloat | None:
    """As many of that many digits as the ball fixes."""
    return to_decimal(lambda _: ball, digits, 0)


def to_decimal(enclose: Enclosure, digits: int, patience: int, subject: str = "") -> DecimalFloat | None:
    """The number rounded to `digits` digits, or to fewer where the enclosure gives out.

    `patience` more bits are spent on telling it from 0, or from a tie between two roundings. Where that
    fails it is ZERO or rounds away from 0, and a note on the `subject`, if there is one, says so.

    >>> def pi(bits):
    ...     with ctx.workprec(bits):
    ...         return arb.pi()
    >>> print(to_decimal(pi, 20, 100))
    3.1415926535897932385
    >>> print(to_decimal(lambda bits: arb("3.14159 +/- 0.0002"), 20, 100))
    3.14
    """
    bits, extra = bits_for(digits), _GUARD_BITS // 2
    while True:
        ball = narrow(enclose, bits + extra, patience)
        if (rounded := round_ball(ball, digits)) is not None:
            return rounded
        if not ball.is_finite() or ball.contains(0):
            return _as_zero(ball, bits, subject)
        if ball.rel_accuracy_bits() < bits + extra or extra > patience + _GUARD_BITS:
            break
        extra *= 4
    accuracy = ball.rel_accuracy_bits()
    if accuracy >= bits + _GUARD_BITS:
        if subject and not ball.is_exact():
            note(
                f"{subject} cannot be told from a tie between two roundings, so its last digit may be 1 too large",
                once=True,
            )
        with ctx.workprec(bits + 4 * _GUARD_BITS):
            return round_ball((ball.mid() * (1 + arb(2) ** -(bits + _GUARD_BITS // 2))).mid(), digits)
    fewer = (round_ball(ball, size) for size in range(min(digits, int(accuracy * math.log10(2))), 0, -1))
    rounded = next((rounded for rounded in fewer if rounded is not None), None)
    if subject and rounded is not None:
        note(f"only {rounded.digits:,} digits of {subject} could be computed", once=True)
    return rounded


def _as_zero(ball: arb, bits: int, subject: str) -> DecimalFloat | None:
    if not ball.is_finite() or log2_of(ball.rad()) >= -bits:
        return None
    if subject and not ball.is_exact():
        places = math.floor(-log2_of(ball.abs_upper()) * math.log10(2))
        note(f"{subject} is shown as 0, which is not proved: it is below 10^-{places} in size", once=True)
    return ZERO
