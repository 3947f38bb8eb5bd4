"""What a closed form can be."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, ctx, fmpq

from ..algebra.algebraic_numbers import Algebraic
from .named_constants import ConstantSum, Generator


@dataclass(frozen=True)
class ConstantQuotient:
    above: ConstantSum
    below: ConstantSum

    def ball(self, bits: int) -> arb:
        with ctx.workprec(bits):
            return self.above.ball(bits) / self.below.ball(bits)


@dataclass(frozen=True)
class PowerProduct:
    """sign * the product of |base|^exponent."""

    sign: int
    factors: tuple[tuple[Generator | Algebraic, fmpq], ...]

    def ball(self, bits: int) -> arb:
        with ctx.workprec(bits):
            total = arb(self.sign)
            for base, exponent in self.factors:
                total *= abs(base.ball(bits) if isinstance(base, Algebraic) else base.ball()) ** arb(exponent)
            return total


ClosedForm = ConstantSum | Algebraic | ConstantQuotient | PowerProduct
