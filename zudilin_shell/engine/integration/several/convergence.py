"""Where an integral over the cube converges absolutely, read from Newton polytopes on the orthant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from flint import fmpq

from ....errors import ZudilinError
from ...algebra.polynomials import degree, multiplicity, specialise
from ...algebra.rings import N, Poly, variable
from ...evidence import NoProofError
from ..integrands import Integrand
from .polytopes import Point, exponents_of, order_along
from .products import FactoredTerm, FactorPower, merged, signed_factors
from .signs import has_one_sign, on_orthant, positive_multiplier, zero_inside


def orthant_product(product: FactoredTerm) -> FactoredTerm:
    """The integrand against du/u for each variable, where x = u/(1 + u) and so dx = u/(1 + u)^2 du/u."""
    ring, scale, powers = product.weight.context(), product.scale, []
    for power in product.powers:
        constant, factors = on_orthant(power.factor).factor()
        scale *= constant**power.slope
        powers += [replace(power, factor=factor) for factor, _ in factors]
    for name in product.variables:
        u = variable(ring, name)
        powers += [FactorPower(u, 0, fmpq(1)), FactorPower(1 + u, 0, fmpq(-2 - degree(product.weight, name)))]
        for power in product.powers:
            size = degree(power.factor, name)
            powers.append(FactorPower(1 + u, -size * power.slope, -size * power.offset))
    return FactoredTerm(on_orthant(product.weight), product.divisor, scale, merged(powers))


@dataclass(frozen=True)
class _Condition:
    """slope n + offset is positive, or is not negative."""

    slope: int
    offset: fmpq
    strict: bool

    def holds(self, n: int) -> bool:
        value = self.slope * n + self.offset
        return bool(value > 0 if self.strict else value >= 0)

    def turn(self, start: int) -> int:
        """The first n >= start from which it always holds, or always fails."""
        if not self.slope:
            return start
        n = int((-self.offset / self.slope).floor())
        return max(start, n if self.holds(n) == (self.slope > 0) else n + 1)

    @property
    def lasts(self) -> bool:
        return self.slope > 0 or (self.slope == 0 and self.holds(0))


def convergent_from(term: Integrand, product: FactoredTerm, orthant: FactoredTerm, start: int) -> int:
    """The first whole number from `start` on such that the integral converges for every real n from there.

    Each power of n in the weight must converge on its own for that. A whole n below it may converge because some of
    them cancel; any other is an error.
    """
    for factor in (factor for base, _ in term.radicals for factor, _ in signed_factors(base)):
        if not _is_definite(factor):
            raise _singular(term, factor, "a branch point")
    dividing = (power for power in product.powers if power.slope < 0 or power.slope * start + power.offset < 0)
    doubtful = [power for power in dividing if not _is_definite(power.factor)]
    conditions = [_Condition(power.slope, power.offset, strict=False) for power in doubtful]
    conditions += [_along(normal, orthant, orthant.weight) for normal in orthant.normals]
    since = max((condition.turn(start) for condition in conditions if condition.lasts), default=start)
    failing = [condition.turn(start) for condition in conditions if not condition.lasts]
    for n in _suspects(start, since, min(failing, default=None)):
        if weight := specialise(product.weight, {N: n}):
            for power in doubtful:
                if power.slope * n + power.offset + multiplicity(weight, power.factor) < 0:
                    raise _singular(term, power.factor, f"a pole at {term.spelled(N)} = {n}", term.place(n))
            _require_convergence(term, orthant, n)
    return since


def _suspects(start: int, since: int, failing: int | None) -> Iterator[int]:
    """The weight rescues only finitely many n, so the endless part ends in an error."""
    yield from range(start, since)
    if failing is not None:
        yield from count(max(since, failing))


def _is_definite(factor: Poly) -> bool:
    poly = on_orthant(factor)
    return has_one_sign(poly) or (zero_inside(factor) is None and positive_multiplier(poly) is not None)


def _along(normal: Point, orthant: FactoredTerm, weight: Poly) -> _Condition:
    slope, offset = orthant.order_of_powers(normal)
    return _Condition(slope, offset + order_along(normal, exponents_of(weight)), strict=True)


def _require_convergence(term: Integrand, orthant: FactoredTerm, n: int) -> None:
    weight = specialise(orthant.weight, {N: n})
    for normal in orthant.normals:
        if not _along(normal, orthant, weight).holds(n):
            ends = [f"{term.spelled(x)} = {int(w < 0)}" for x, w in zip(term.variables, normal, strict=True) if w]
            part = ("corner", "edge", "face")[normal.count(0)]
            raise ZudilinError(
                f"the integral diverges at {term.spelled(N)} = {n}, near the {part} {', '.join(ends)}",
                place=term.place(n),
            )


def _singular(term: Integrand, factor: Poly, kind: str, place: tuple[str, int] | None = None) -> ZudilinError:
    spelled = "".join(term.spelled(letter) if letter in term.variables else letter for letter in str(factor))
    if (zero := zero_inside(factor)) is None:
        return NoProofError(
            f"cannot decide whether the integral converges: {spelled} comes too near to 0 in the region"
        )
    near = ", ".join(f"{term.spelled(x)} = {float(value):.4g}" for x, value in zip(term.variables, zero, strict=True))
    return ZudilinError(f"the integrand has {kind} inside the region: {spelled} is 0 near {near}", place=place)


def is_integrable_in_the_end(product: FactoredTerm) -> bool:
    """Whether it is for all large n, given that no factor with a zero inside has a negative exponent there."""
    return not product.weight or all(_along(normal, product, product.weight).lasts for normal in product.normals)
