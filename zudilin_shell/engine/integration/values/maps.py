"""Changes of variable that take a real path to 0..1 or to 0..infinity."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...algebra.gaussians import Quadratic
from ...algebra.polynomials import coefficient, degree
from ...algebra.rational_functions import Ratio
from ...algebra.root_rings import as_quadratic, reduced, root_parts
from ..ends import ONE, ZERO, End
from ..integrands import X
from .known import IntegralFamily

_HIGHEST_POWER = 12
_INFINITY = End(ZERO, ONE, True, 1)


class Map(NamedTuple):
    """u rises from 0 at `start`. `orientation` is 1 if it does so along the path, and -1 if against it.

    If `is_folded`, the start is the path's centre, and u is the same on both halves.
    """

    u: Ratio
    orientation: int
    start: End
    is_folded: bool = False

    def at(self, family: IntegralFamily, factor: Ratio | None, power: int = 1) -> Quadratic | None:
        return value_at(family, reduced(self.u**power), factor)


def value_at(family: IntegralFamily, value: Ratio, factor: Ratio | None) -> Quadratic | None:
    """The one finite value at all roots of a monic factor, or at infinity for None."""
    if factor is None or (root := family.root_of(factor)) is not None:
        return _limit(_INFINITY if factor is None else End(root or ZERO, ONE, False, 1), value)
    if root_parts(factor.num)[1] or not (below := value.den % factor.num):
        return None
    quotient = Ratio.of(value.num % factor.num, below)
    return as_quadratic(quotient) if degree(quotient.num * quotient.den, X) < 1 else None


def _limit(end: End, value: Ratio) -> Quadratic | None:
    valuation, lead = end.leading(value)
    return None if valuation < 0 else ZERO if valuation else lead


def centroid(polynomial: Ratio) -> Quadratic:
    size = degree(polynomial.num, X)
    return as_quadratic(Ratio.of(*(coefficient(polynomial.num, X, i) for i in (size - 1, size)))) / -size


def halves(family: IntegralFamily, centre: Quadratic, power: int) -> tuple[End, End, bool] | None:
    """Two ends between which (x - centre)^power is monotonic, and whether they are those of half the path."""
    low, high = family.ends
    if power == 1 or not centre.is_real or not family.line.zeros((family.x - family.constant(centre)).num):
        return (low, high, False) if centre.is_real else None
    is_central = low.is_infinite == high.is_infinite and (low.is_infinite or low.point + high.point == centre * 2)
    return (
        (End(centre, low.direction if not low.is_infinite else ONE, False, -1), high, True)
        if is_central and power % 2 == 0
        else None
    )


def _maps(family: IntegralFamily, centre: Quadratic, power: int, factors: list[Ratio]) -> Iterator[Map]:
    """Moebius functions of (x - centre)^power that are infinite at 0, at infinity or at one of the factors."""
    if (found := halves(family, centre, power)) is None:
        return
    (low, high, is_folded), w = found, reduced((family.x - family.constant(centre)) ** power)
    ends = [_limit(end, w) for end in (low, high)]
    if ends[0] == ends[1]:
        return
    above = w**0 if ends[0] is None else w - family.constant(ends[0])
    for third in dict.fromkeys([None, ZERO, *(value_at(family, w, factor) for factor in factors)]):
        if third in ends or (third is not None and not third.is_real):
            continue
        u = above if third is None else reduced(above / (w - family.constant(third)))
        if not family.line.pole_of(u):
            yield Map(reduced(u / family.constant(high.leading(u).coefficient)), 1, low, is_folded)


def linear_maps(family: IntegralFamily) -> Iterator[Map]:
    """Onto 0..1, in both directions."""
    for change in _maps(family, ZERO, 1, family.poles):
        yield change
        yield Map(-change.u + 1, -1, family.ends[1])


def power_maps(family: IntegralFamily, factors: list[Ratio]) -> Iterator[Map]:
    """Onto 0..1. The factors are those at which the integrand is singular."""
    x, seen = family.x, set[Ratio]()
    branches = [factor for factor, power in family.branches.items() if power.q != 1] or factors
    whole = x**0
    for factor in branches:
        whole = reduced(whole * factor)
    polynomials = [each for each in (whole, *branches, *factors) if degree(each.num, X) > 0]
    centres = dict.fromkeys([*map(centroid, polynomials), *family.path.finite_ends])
    powers = range(2, min(_HIGHEST_POWER, degree(whole.num, X)) + 1)
    spare = [x - family.constant(end.point - end.direction) for end in family.ends if not end.is_infinite]
    for centre, power in [(ZERO, 1), *((centre, k) for k in powers for centre in centres)]:
        for change in _maps(family, centre, power, [*branches, *factors, *spare * (power == 1)]):
            if change.u not in seen:
                seen.add(change.u)
                yield change


def exponential_map(family: IntegralFamily) -> tuple[Map, Quadratic] | None:
    """A u = a (x - centre)^k onto 0..infinity, and the c for which the exponent is c - u."""
    exponent = family.term.exponent
    is_polynomial = exponent.den.is_one()
    if degree(exponent.num * exponent.den, X) < 1:
        return None
    centre = centroid(exponent if is_polynomial else Ratio.of(exponent.den))
    constant = _limit(End(centre, ONE, False, 1) if is_polynomial else _INFINITY, exponent)
    power = degree(exponent.num, X) if is_polynomial else -degree(exponent.den, X)
    if constant is None or (found := halves(family, centre, power)) is None:
        return None
    (low, high, is_folded), u = found, family.constant(constant) - exponent
    scale = reduced(u / (family.x - family.constant(centre)) ** power)
    orders = [end.leading(u) for end in (low, high)]
    if degree(scale.num * scale.den, X) > 0 or orders[0].valuation * orders[1].valuation >= 0:
        return None
    if not all(each.coefficient.is_real and each.coefficient.sign > 0 for each in orders):
        return None
    return Map(u, *((1, low) if orders[0].valuation > 0 else (-1, high)), is_folded), constant
