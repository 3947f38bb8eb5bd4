"""Real algebraic numbers, exactly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly


@dataclass(frozen=True)
class Algebraic:
    """The real root number `index`, counted upwards from 0, of an irreducible polynomial."""

    polynomial: fmpz_poly
    index: int

    @staticmethod
    def rational(value: fmpq) -> Algebraic:
        return Algebraic(fmpz_poly([-value.p, value.q]), 0)

    @staticmethod
    def roots_of(polynomial: fmpz_poly) -> list[Algebraic]:
        factors = [factor for factor, _ in polynomial.factor()[1]]
        return [Algebraic(factor, i) for factor in factors for i in range(len(_real_roots(factor)))]

    def as_rational(self) -> fmpq | None:
        return fmpq(-self.polynomial[0], self.polynomial[1]) if self.polynomial.degree() == 1 else None

    def ball(self, bits: int) -> arb:
        with ctx.workprec(bits):
            return _real_roots(self.polynomial)[self.index]

    def sign_of(self, poly: fmpq_poly) -> int:
        """That of the polynomial's value here."""
        bits = 64
        while poly % self.polynomial:
            with ctx.workprec(bits):
                if not (value := arb_poly(poly)(self.ball(bits))).contains(0):
                    return 1 if value > 0 else -1
            bits *= 2
        return 0

    def interval(self) -> tuple[fmpq, fmpq]:
        """A short decimal interval that holds this root and no other."""
        scale = 10
        while True:
            with ctx.workprec(64 + 2 * scale.bit_length() + self.polynomial.height_bits()):
                scaled = [root * scale for root in _real_roots(self.polynomial)]
                low = scaled[self.index].floor().unique_fmpz()
                if low is not None and sum(not (x < low or x > low + 1) for x in scaled) == 1:
                    return fmpq(low, scale), fmpq(low + 1, scale)
            scale *= 10


def complex_roots(polynomial: fmpz_poly) -> list[tuple[acb, int]]:
    """The roots at the working precision, with multiplicities. FLINT's type stub has this wrong."""
    return cast("list[tuple[acb, int]]", polynomial.complex_roots())


def _real_roots(polynomial: fmpz_poly) -> Sequence[arb]:
    return _real_roots_at(tuple(polynomial.coeffs()), ctx.prec)


@lru_cache(maxsize=64)
def _real_roots_at(coefficients: tuple[fmpz, ...], _precision: int) -> Sequence[arb]:
    roots = complex_roots(fmpz_poly(list(coefficients)))
    return sorted((root.real for root, _ in roots if root.imag.is_zero()), key=arb.mid)


def refined_root(polynomial: fmpz_poly, root: acb) -> acb:
    """The root that lies in a given ball, at the working precision."""
    return min((each for each, _ in complex_roots(polynomial)), key=lambda each: abs(each.mid() - root.mid()).mid())
