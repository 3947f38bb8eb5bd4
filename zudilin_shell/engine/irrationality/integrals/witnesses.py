"""Why the forms of an integral do not end in zeros: Lemma I4 of docs/proofs.md, worked out modulo one large prime."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from operator import mul

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod, nmod_poly

from ...algebra.gaussians import Gaussian
from ...algebra.primes import primes
from ...evidence import NoProofError
from ..theorems import Witness
from .pieces import IntegralPiece, boundary

_MULTIPLES, _SHIFTS = (1, 2), 3
Powers = Sequence[tuple[nmod_poly, int]]


class _Residues:
    """Arithmetic modulo a prime at which I and all the poles have values."""

    def __init__(self, modulus: int) -> None:
        self.modulus, self.x = modulus, nmod_poly([0, 1], modulus)
        self.unit = min((root for root, _ in (self.x**2 + 1).roots()), key=int)

    def number(self, value: fmpq) -> nmod:
        return nmod(int(value.p), self.modulus) / int(value.q)

    def point(self, value: Gaussian) -> nmod:
        re, im = map(self.number, value.parts)
        return re + self.unit * im

    def polynomial(self, poly: fmpz_poly | fmpq_poly) -> nmod_poly:
        return nmod_poly([self.number(fmpq(c)) for c in poly.coeffs()], self.modulus)

    def series(self, powers: Powers, length: int) -> nmod_poly:
        """Of a product S of powers of polynomials that are not 0 at 0, from D S' = N S, whatever the exponents are."""
        modulus, below = self.modulus, math.prod((poly for poly, _ in powers), start=self.x**0)
        above = sum((below // poly * poly.derivative() * exponent for poly, exponent in powers), self.x * 0)
        size, unit = below.degree(), 1 / below[0]
        # (i + 1) c(i + 1) is the sum over k of (N[k] - (i - k) D[k + 1]) c(i - k), with D[0] = 1.
        fixed = [int((above[k] + k * below[k + 1]) * unit) for k in reversed(range(size))]
        moving = [int(below[k + 1] * unit) for k in reversed(range(size))]
        first = math.prod(pow(int(poly[0]), exponent, modulus) for poly, exponent in powers) % modulus
        terms, inverses = [*[0] * size, first], [0, 1]
        for i in range(length - 1):
            last = terms[i + 1 :]
            terms.append((sum(map(mul, fixed, last)) - i * sum(map(mul, moving, last))) * inverses[-1] % modulus)
            inverses.append(-(modulus // (i + 2)) * inverses[modulus % (i + 2)] % modulus)
        return nmod_poly(terms[size:], modulus)

    def polar_part(self, powers: Powers, pole: nmod) -> nmod_poly:
        """With the coefficient of (x - pole)^-j as that of x^(j - 1)."""
        order, units = 0, []
        for poly, exponent in powers:
            moved = poly.compose(self.x + pole)
            while not int(moved[0]):
                moved, order = moved.right_shift(1), order - exponent
            units.append((moved, exponent))
        return self.series(units, order).reverse(order - 1) if order > 0 else self.x * 0

    def polynomial_part(self, powers: Powers) -> nmod_poly:
        top = sum(poly.degree() * exponent for poly, exponent in powers)
        return self.series([(f.reverse(), e) for f, e in powers], top + 1).reverse(top) if top >= 0 else self.x * 0


def _splits(poly: fmpz_poly, modulus: int) -> bool:
    return len(nmod_poly([int(c) for c in poly.coeffs()], modulus).roots()) == poly.degree()


def integral_witness(pieces: Sequence[IntegralPiece], exempt: fmpz, first: int) -> Witness:
    needed = [fmpz_poly([1, 0, 1]), *(pole for piece in pieces for pole in piece.integrand.poles)]
    modulus = next(p for p in primes() if exempt % p and all(_splits(poly, p) for poly in needed))
    field = _Residues(modulus)
    for multiple, shift in product(_MULTIPLES, range(first, first + _SHIFTS)):
        if value := int(sum(_first_order_term(piece, multiple, shift, field) for piece in pieces)):
            return Witness(shift, fmpq(value), modulus, multiple)
    raise NoProofError("the linear forms may be 0 from some n on")


def _first_order_term(piece: IntegralPiece, multiple: int, shift: int, field: _Residues) -> nmod:
    """The rational part of the integral of base^multiple times the integrand's simple fractions at n = shift."""
    integrand, zero = piece.integrand, nmod(0, field.modulus)
    poles = [root for poly in integrand.poles for root, _ in field.polynomial(poly).roots()]
    factors = [(field.polynomial(factor), slope, offset) for factor, slope, offset in integrand.powers]
    if (numerator := field.polynomial(integrand.polynomial_at(shift))).is_zero():
        return zero
    early = [(numerator, 1), *((factor, slope * shift + offset) for factor, slope, offset in factors)]
    below = math.prod((field.x - pole for pole in poles), start=field.x**0)
    above = sum((below // (field.x - pole) * field.polar_part(early, pole)[0] for pole in poles), field.x * 0)
    if above.is_zero():
        return zero
    powers = [(above, 1), (below, -1), *((factor, slope * multiple) for factor, slope, _ in factors)]
    whole = field.polynomial_part(powers).integral()
    # The antiderivative of u^(j+1), where u = 1/(x - pole), is -u^j/j.
    polar = [(pole, field.polar_part(powers, pole).right_shift(1).integral()) for pole in poles]
    total = zero
    for end, weight in boundary(piece.legs).items():
        x = field.point(end)
        total += field.number(weight) * (whole(x) - sum((part(1 / (x - pole)) for pole, part in polar), zero))
    return total * field.number(integrand.scale) ** (shift + multiple)
