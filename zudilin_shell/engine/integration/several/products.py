"""An integrand as a product of powers of irreducible polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from ....errors import ZudilinError
from ...algebra.polynomials import factors_of, in_ring, integer_roots, multiplicity, names_in, shift
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, names_of, ring_of
from ...evidence import NoProofError
from ...sequences.operators import Operator
from ..integrands import Integrand
from .polytopes import Point, exponents_of, normals_of, order_along

_MAX_FACTOR_TERMS = 1000


@dataclass(frozen=True)
class FactorPower:
    """factor^(slope n + offset). The factor is irreducible and free of n."""

    factor: Poly
    slope: int
    offset: fmpq

    @property
    def is_monomial(self) -> bool:
        return len(self.factor) == 1


@dataclass(frozen=True)
class FactoredTerm:
    """weight / divisor * scale^n * the powers, up to a constant.

    The ring has the variables and then n. The weight is any polynomial, and the divisor is one in n alone.
    """

    weight: Poly
    divisor: Poly
    scale: fmpq
    powers: tuple[FactorPower, ...]

    @property
    def variables(self) -> tuple[str, ...]:
        return names_of(self.weight.context())[:-1]

    @cached_property
    def normals(self) -> list[Point]:
        if any(len(power.factor) > _MAX_FACTOR_TERMS for power in self.powers):
            raise NoProofError("a factor has too many terms for a certificate in several variables")
        return normals_of((power.factor for power in self.powers), len(self.variables))

    def advanced(self, steps: int, parts: int = 1) -> FactoredTerm:
        """At n + steps/parts, with each exponent moved by a whole number. It has the factor scale^n, and no divisor."""
        powers = (replace(p, offset=p.offset + (2 * p.slope * steps + parts) // (2 * parts)) for p in self.powers)
        weight = shift(self.weight, N, steps // parts) * self.scale ** (steps // parts)
        return FactoredTerm(weight, self.divisor**0, self.scale, tuple(powers))

    def operator(self, coefficients: Sequence[Poly]) -> Operator:
        """From one for the product without its divisor."""
        return Operator(tuple(in_ring(p, ring_of(N)) * shift(self.divisor, N, i) for i, p in enumerate(coefficients)))

    def order_of_powers(self, normal: Point) -> tuple[int, fmpq]:
        """Its slope in n and its offset."""
        orders = [(power, order_along(normal, exponents_of(power.factor))) for power in self.powers]
        return sum(p.slope * order for p, order in orders), sum((p.offset * order for p, order in orders), fmpq(0))


def merged(powers: Iterable[FactorPower]) -> tuple[FactorPower, ...]:
    """With each factor once."""
    totals: dict[str, FactorPower] = {}
    for power in powers:
        known = totals.get(str(power.factor), FactorPower(power.factor, 0, fmpq(0)))
        totals[str(power.factor)] = FactorPower(power.factor, known.slope + power.slope, known.offset + power.offset)
    return tuple(totals.values())


def signed_factors(ratio: Ratio) -> list[tuple[Poly, int]]:
    return [*factors_of(ratio.num), *((factor, -power) for factor, power in factors_of(ratio.den))]


def product_of(term: Integrand) -> FactoredTerm:
    """The base is not 0. The weight keeps what is a polynomial for every n and shares no factor with the rest."""
    ring = term.ring
    if names_of(ring) != (*term.variables, N):
        raise ZudilinError("in several variables, no name may be left free but those and the index")
    if term.exponent:
        raise ZudilinError("in several variables, exponentials are not supported: only powers of polynomials are")
    in_base = signed_factors(term.base)
    scale = (term.base / Ratio.product(in_base, ring)).as_number()
    assert scale is not None
    powers = [FactorPower(factor, power, fmpq(0)) for factor, power in in_base]
    powers += [FactorPower(factor, 0, c * power) for b, c in term.radicals for factor, power in signed_factors(b)]
    weight, divisor = term.rational.num, term.rational.den
    for factor, power in factors_of(divisor):
        if N not in names_in(factor):
            divisor /= factor**power
            powers.append(FactorPower(factor, 0, fmpq(-power)))
    for factor in [power.factor for power in merged(powers)]:
        count = multiplicity(weight, factor) if weight else 0
        weight /= factor**count
        powers.append(FactorPower(factor, 0, fmpq(count)))
    return FactoredTerm(weight, in_ring(divisor, ring_of(N)), scale, merged(powers))


def require_defined(term: Integrand, product: FactoredTerm, start: int) -> None:
    if poles := [n for n in integer_roots(product.divisor, N) if n >= start]:
        raise ZudilinError(
            f"division by zero: there is a pole at {term.spelled(N)} = {poles[0]}", place=term.place(poles[0])
        )
