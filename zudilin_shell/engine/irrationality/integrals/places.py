"""The p-adic valuations of a field of degree at most 2."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from flint import fmpq, fmpq_poly, fmpz, fmpz_mod_poly_ctx

from ...algebra.valuations import valuation

Element = fmpq_poly
"""u + w theta, where 1 and theta span the field's integers."""
Place = Callable[[Element], Fraction]
"""The valuation of an element that is not 0, scaled so that p has 1."""


class QuadraticField:
    """Q(sqrt(d)), for a squarefree d. With d = 1, all elements are to be fractions.

    >>> field = QuadraticField(-1)
    >>> [[str(place(field.root + 2)) for place in field.places(p)] for p in (2, 5)], field.places(2)[0](field.root + 1)
    ([['0'], ['0', '1']], Fraction(1, 2))
    """

    def __init__(self, d: int) -> None:
        self.d, is_halved = d, d % 4 == 1
        self.modulus = fmpq_poly([(1 - d) // 4, -1, 1] if is_halved else [-d, 0, 1])
        self.root = fmpq_poly([-1, 2] if is_halved else [0, 1])

    def value(self, poly: fmpq_poly, z: Element) -> Element:
        return poly(z) % self.modulus

    def norm(self, z: Element) -> fmpq:
        return z[0] ** 2 - z[0] * z[1] * self.modulus[1] + z[1] ** 2 * self.modulus[0]

    def places(self, p: int) -> list[Place]:
        roots = fmpz_mod_poly_ctx(p)([c.p for c in self.modulus.coeffs()]).roots() if self.d != 1 else []
        if len(roots) < 2:
            return [lambda z: Fraction(valuation(self.norm(z), p), 2)]
        return [partial(self._split_place, p, root) for root in sorted(int(root) for root, _ in roots)]

    def _split_place(self, p: int, theta: int, z: Element) -> Fraction:
        """Without its content, z lies in at most one of the two primes over p, which then has all of its norm."""
        content = z[0].gcd(z[1])
        is_inside = (z / content)(fmpz(theta)).p % p == 0
        return Fraction(valuation(content, p) + (valuation(self.norm(z / content), p) if is_inside else 0))
