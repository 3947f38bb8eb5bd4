"""Recurrences of double and triple integrals over the unit cube. docs/integrals.md has the proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from math import prod

from flint import fmpq

from ....errors import ZudilinError
from ...algebra.modular_kernels import search_budget
from ...algebra.polynomials import degree
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, ring_of
from ...sequences.bounds import Bound
from ...sequences.operators import Operator
from ..integrands import Integrand
from .certificates import CertifiedRelation, find_relation
from .chains import chained, relations_in_parts
from .convergence import convergent_from, is_integrable_in_the_end, orthant_product
from .products import FactoredTerm, product_of, require_defined
from .signs import has_one_sign, multipliers_for

_MAX_PARTS = 100
_MAX_BOUND_TERMS = 100_000
_BOUNDS_TRIED = 5


@dataclass(frozen=True)
class CubeRecurrence:
    """The operator annihilates the integrals for n >= since."""

    operator: Operator
    since: int
    bound: Bound | None


def cube_recurrence(term: Integrand, start: int) -> CubeRecurrence:
    """For an integral that converges absolutely at every n >= start. Any other is an error that says where it fails.

    >>> x, y, _ = ring_of("x", "y", "n").gens()
    >>> pole = Ratio.of(x**0, 1 - x * y)
    >>> beukers = Integrand.of(pole, pole * (x * (1 - x) * y * (1 - y)), ("x", "y"))
    >>> print(cube_recurrence(beukers, 0).operator)
    (n^2 + 4*n + 4)*N^2 + (11*n^2 + 33*n + 25)*N + (-n^2 - 2*n - 1)
    """
    if not term.base:
        raise ZudilinError(f"the integrand has the factor 0^{term.spelled(N)}")
    product = product_of(term)
    require_defined(term, product, start)
    if not product.weight:
        return CubeRecurrence(Operator.one(ring_of(N)), start, Bound(Fraction(0), fmpq(0)))
    orthant = orthant_product(product)
    since = convergent_from(term, product, orthant, start)
    # Neither step spoils an identity for large real n, and that is all that the continuation needs.
    operator, _ = orthant.operator(_telescoper(orthant)).without_right_shift().primitive()
    return CubeRecurrence(operator, since, _bound(orthant))


def _telescoper(orthant: FactoredTerm) -> Sequence[Poly]:
    """With steep exponents, the step from n to n + 1 is cut into parts that change each by at most 1."""
    budget, parts = search_budget(), max(abs(power.slope) for power in orthant.powers)
    if not 2 < parts <= _MAX_PARTS:
        return _checked(find_relation(orthant, budget))
    stops = [i for i in range(parts) if is_integrable_in_the_end(orthant.advanced(i, parts))]
    return chained([_checked(relation) for relation in relations_in_parts(orthant, stops, parts, budget)], budget)


def _checked(relation: CertifiedRelation) -> Sequence[Poly]:
    if not leaves_no_boundary_term(relation):
        raise ArithmeticError("a certificate does not vanish on the boundary")
    return relation.coefficients


def leaves_no_boundary_term(relation: CertifiedRelation) -> bool:
    """For large n. In the coordinates ln u, an integrable divergence of an integrable field has the integral 0."""
    orthant = relation.members[0]
    fields = (replace(orthant, weight=certificate, powers=relation.powers) for certificate in relation.certificates)
    return all(map(is_integrable_in_the_end, fields))


def _bound(orthant: FactoredTerm) -> Bound | None:
    """If the base's denominator has coefficients of one sign, the base is at most the largest ratio of coefficients."""
    sizes = (sum(max(0, -p.slope) * degree(p.factor, name) for p in orthant.powers) for name in orthant.variables)
    if prod(size + 1 for size in sizes) > _MAX_BOUND_TERMS:
        return None
    base = Ratio.product([(power.factor, power.slope) for power in orthant.powers], orthant.weight.context())
    least = min(islice(_ratio_bounds(base), _BOUNDS_TRIED), default=None)
    return None if least is None else Bound(Fraction(0), abs(orthant.scale) * least)


def _ratio_bounds(base: Ratio) -> Iterator[fmpq]:
    for multiplier in multipliers_for(base.den):
        if has_one_sign(product := base.den * multiplier):
            above, below = (base.num * multiplier).to_dict(), product.to_dict()
            if above.keys() <= below.keys():
                yield max(abs(value / below[monomial]) for monomial, value in above.items())
