"""Polynomials and rational functions over Q in k, n and the parameters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, reduce

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

Poly = fmpq_mpoly
Ring = fmpq_mpoly_ctx
Factors = list[tuple[Poly, int]]
K, N = 0, 1
_DENSE_FROM = 1000


@cache
def ring_with(parameters: int = 0) -> Ring:
    """Q[k, n, p0, p1, ...]. The order is lexicographic, so that divmod divides in k."""
    return fmpq_mpoly_ctx.get(("k", "n", *(f"p{i}" for i in range(parameters))), "lex")


def degree(poly: Poly, variable: int) -> int:
    return int(poly.degrees()[variable])


def has_parameters(poly: Poly) -> bool:
    return any(power > 0 for power in poly.degrees()[2:])


def constant_of(poly: Poly) -> fmpq:
    """The constant term."""
    return poly[(0,) * poly.context().nvars()]


def substitute(poly: Poly, *, k: Poly | None = None, n: Poly | None = None) -> Poly:
    gens = poly.context().gens()
    return poly.compose(gens[K] if k is None else k, gens[N] if n is None else n, *gens[2:])


def shift(poly: Poly, variable: int, step: int) -> Poly:
    if step == 0 or degree(poly, variable) < 1:
        return poly
    ring = poly.context()
    if len(poly) < _DENSE_FROM:
        gens = list(ring.gens())
        gens[variable] += step
        return poly.compose(*gens)
    # FLINT's Taylor shift of a dense polynomial is much faster than its composition of sparse ones.
    moved = fmpq_poly([step, 1])
    return ring.from_dict(
        {
            (*rest[:variable], power, *rest[variable:]): coefficient
            for rest, line in slices(poly, variable).items()
            for power, coefficient in enumerate(line(moved).coeffs())
        }
    )


def slices(poly: Poly, variable: int) -> dict[tuple[int, ...], fmpq_poly]:
    """Dense polynomials in one variable, by the exponents of the others."""
    size = degree(poly, variable) + 1
    rows: defaultdict[tuple[int, ...], list[fmpq | int]] = defaultdict(lambda: [0] * size)
    for monomial, coefficient in poly.terms():
        rows[(*monomial[:variable], *monomial[variable + 1 :])][monomial[variable]] = coefficient
    return {rest: fmpq_poly(row) for rest, row in rows.items()}


def coefficient_in_k(poly: Poly, power: int) -> Poly:
    return (poly // poly.context().gen(K) ** power).subs({K: 0})


def coefficients_in_k(poly: Poly) -> list[Poly]:
    rows: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(degree(poly, K) + 1)]
    for (power, *rest), coefficient in poly.terms():
        rows[power][(0, *rest)] = coefficient
    return [poly.context().from_dict(row) for row in rows]


def cancel(left: Poly, right: Poly) -> tuple[Poly, Poly]:
    """Both without their common factor. FLINT would go through every term even to divide by 1."""
    if left.is_constant() or right.is_constant() or (common := left.gcd(right)).is_one():
        return left, right
    return left / common, right / common


def lcm(polys: Iterable[Poly]) -> Poly:
    return reduce(lambda a, b: a * (b / a.gcd(b)), polys)


def factors_of(poly: Poly) -> Factors:
    """The irreducible factors, without the constant."""
    return [(factor, int(power)) for factor, power in poly.factor()[1]]


def to_univariate(poly: Poly) -> fmpq_poly:
    """A polynomial in n alone, as FLINT's dense type."""
    return next(iter(slices(poly, N).values()), fmpq_poly())


def from_univariate(poly: fmpq_poly | fmpz_poly, ring: Ring) -> Poly:
    rest = (0,) * (ring.nvars() - 2)
    return ring.from_dict({(0, i, *rest): c for i, c in enumerate(fmpq_poly(poly).coeffs()) if c})


def integer_roots(poly: Poly) -> list[int]:
    """The integers n at which a polynomial vanishes whatever k and the parameters are."""
    if degree(poly, N) < 1:
        return []
    common = reduce(fmpq_poly.gcd, slices(poly, N).values())
    return sorted(int(root) for root, _ in common.numer().roots())


def past_roots(poly: Poly, least: int = 0) -> int:
    """The first n >= least from which the polynomial never vanishes."""
    return max([least, *(root + 1 for root in integer_roots(poly))])


def make_primitive(polys: Sequence[Poly]) -> list[Poly]:
    """Scale to coprime polynomials over Z, the last of them with a positive leading term."""
    common = polys[0] * 0
    for poly in sorted(polys, key=len):
        common = common.gcd(poly)
        if common.is_one():
            break
    polys = [poly / common for poly in polys]
    content = reduce(fmpq.gcd, (c for poly in polys for c in poly.coeffs()), fmpq(0))
    if polys[-1].leading_coefficient() < 0:
        content = -content
    return [poly / content for poly in polys]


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
        return hash((str(self.num), str(self.den)))

    def __neg__(self) -> Ratio:
        return Ratio(-self.num, self.den)

    def __add__(self, other: Operand) -> Ratio:
        other = self._lift(other)
        shared = self.den.gcd(other.den)
        mine, theirs = self.den / shared, other.den / shared
        # Only the shared part of the denominators can cancel.
        total = Ratio.of(self.num * theirs + other.num * mine, shared)
        return Ratio(total.num, total.den * mine * theirs) if total else total

    def __sub__(self, other: Operand) -> Ratio:
        return self + -other

    def __mul__(self, other: Operand) -> Ratio:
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

    def shifted(self, variable: int, step: int) -> Ratio:
        return Ratio(shift(self.num, variable, step), shift(self.den, variable, step))

    def substituted(self, *, k: Poly | None = None, n: Poly | None = None) -> Ratio:
        return Ratio.of(substitute(self.num, k=k, n=n), substitute(self.den, k=k, n=n))

    def as_number(self) -> fmpq | None:
        return constant_of(self.num) if self.num.is_constant() and self.den.is_one() else None


Operand = Ratio | Poly | int | fmpq

Scalar = fmpq | Ratio
"""A term of a sequence: a number, or a rational function of the parameters."""


def scalar_of(value: Ratio) -> Scalar:
    number = value.as_number()
    return value if number is None else number


def value_at(poly: Poly, n: int, k: int = 0) -> Scalar:
    if poly.context().nvars() == 2:
        return poly(fmpq(k), fmpq(n))
    return scalar_of(Ratio.of(poly.subs({K: k, N: n})))


def clear_denominators(values: Sequence[Ratio]) -> tuple[list[Poly], Poly]:
    """The numerators over a common denominator, and that denominator."""
    common = lcm(value.den for value in values)
    return [value.num * (common / value.den) for value in values], common
