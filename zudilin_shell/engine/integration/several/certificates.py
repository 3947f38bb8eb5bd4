"""Relations modulo derivatives, by an ansatz for the certificates (Apagodu and Zeilberger, 2006).

With theta = x d/dx for each variable, the identity is  sum_i p_i(n) F_i = sum_x theta (certificate_x * H). The F_i
and H have the same factors and slopes, and their offsets differ by whole numbers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import islice
from math import prod
from operator import add

from flint import fmpq, fmpz, fmpz_poly

from ....sizes import WorkBudget
from ...algebra.modular_kernels import Column, columns_needed, kernel_candidates
from ...algebra.polynomials import degree, from_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, variable
from ...evidence import NoProofError
from .polytopes import Point, exponents_of, lattice_points, order_along
from .products import FactoredTerm, FactorPower

MAX_EQUATIONS = 2000
MAX_ORDER = 24
_SLACK_UP_TO = 1300
"""Certificates may have further poles in systems of up to this many equations."""
_Terms = list[tuple[Point, int, int]]


@dataclass(frozen=True)
class CertifiedRelation:
    """The F_i, the p_i, the certificates, and the powers in H. Like each F_i, H also has the factor scale^n."""

    members: tuple[FactoredTerm, ...]
    coefficients: tuple[Poly, ...]
    certificates: tuple[Poly, ...]
    powers: tuple[FactorPower, ...]


def identity_holds(relation: CertifiedRelation) -> bool:
    """Both sides over H, as rational functions. This shares no step with the search."""
    ring = relation.coefficients[0].context()
    total, n = Ratio.constant(0, ring), variable(ring, N)
    for member, p in zip(relation.members, relation.coefficients, strict=True):
        pairs = list(zip(member.powers, relation.powers, strict=True))
        if any(a.factor != b.factor or a.slope != b.slope or (a.offset - b.offset).q != 1 for a, b in pairs):
            return False
        total += Ratio.product([(a.factor, int((a.offset - b.offset).p)) for a, b in pairs], ring) * (p * member.weight)
    for name, certificate in zip(relation.members[0].variables, relation.certificates, strict=True):
        x = variable(ring, name)
        total -= x * certificate.derivative(name)
        for power in relation.powers:
            if moved := power.factor.derivative(name):
                total -= Ratio.of(x * certificate, power.factor) * (moved * (power.slope * n + power.offset))
    return bool(relation.coefficients[-1]) and not total


@dataclass(frozen=True)
class _Ansatz:
    """H divides the members, and has `slack` fewer of each factor than it could have.

    A certificate is a multiple of the factors that hold its variable, so that its derivative has no further pole.
    Along each normal of the product it has at least the least order of the F_i/H.
    """

    product: FactoredTerm
    members: tuple[FactoredTerm, ...]
    slack: int

    @cached_property
    def powers(self) -> tuple[FactorPower, ...]:
        groups = zip(*(member.powers for member in self.members), strict=True)
        least = (min(group, key=lambda power: power.offset) for group in groups)
        return tuple(
            power if power.is_monomial else replace(power, offset=power.offset - self.slack) for power in least
        )

    def _gaps(self, member: FactoredTerm) -> list[int]:
        return [int((a.offset - b.offset).p) for a, b in zip(member.powers, self.powers, strict=True)]

    def _over_h(self, member: FactoredTerm) -> Poly:
        return prod(
            (p.factor**gap for p, gap in zip(self.powers, self._gaps(member), strict=True)), start=member.weight
        )

    @cached_property
    def levels(self) -> dict[Point, int]:
        weight, levels = exponents_of(self.product.weight), {}
        supports = [exponents_of(power.factor) for power in self.powers]
        gaps = [tuple(self._gaps(member)) for member in self.members]
        for normal in self.product.normals:
            orders = tuple(order_along(normal, points) for points in supports)
            levels[normal] = order_along(normal, weight) + order_along(orders, gaps)
        return levels

    @cached_property
    def size(self) -> int:
        """How many equations there can be. The count stops past the limit."""
        return sum(1 for _ in islice(lattice_points(self.levels, len(self.product.variables)), MAX_EQUATIONS + 1))

    def _multiplier(self, name: str) -> tuple[Poly, Poly]:
        """The part Q of the certificate that is known, and theta(Q H)/H. Both are scaled to integers."""
        ring = self.product.weight.context()
        moving = [power for power in self.powers if degree(power.factor, name) > 0]
        known = prod((power.factor for power in moving if not power.is_monomial), start=ring.constant(1))
        x, n = variable(ring, name), variable(ring, N)
        parts = (x * known / p.factor * p.factor.derivative(name) * (p.slope * n + p.offset) for p in moving)
        image = sum(parts, x * known.derivative(name))
        scale = _denominator([known, image])
        return known * scale, image * scale

    def _unknowns(self, multipliers: Sequence[tuple[Poly, Poly]]) -> list[tuple[int, Point]]:
        """Variables and monomials, by their leading terms: elimination in this order keeps the degree in n low."""
        unknowns = []
        for k, (known, _) in enumerate(multipliers):
            points = exponents_of(known)
            lead = max(points, key=_graded)
            levels = {normal: level - order_along(normal, points) for normal, level in self.levels.items()}
            unknowns += [(_graded(tuple(map(add, m, lead))), k, m) for m in lattice_points(levels, len(multipliers))]
        return [(k, m) for _, k, m in sorted(unknowns)]

    def solve(self, budget: WorkBudget) -> CertifiedRelation | None:
        ring, size = self.product.weight.context(), len(self.product.variables)
        multipliers = [self._multiplier(name) for name in self.product.variables]
        unknowns, targets = self._unknowns(multipliers), list(map(self._over_h, self.members))
        scale, rows = _denominator(targets), dict[Point, int]()
        parts = [(_terms(known), _terms(image)) for known, image in multipliers]
        columns = [_column(_derivative(*parts[k], m[k]), m, rows) for k, m in unknowns]
        columns += [_column(_terms(-target * scale), (0,) * size, rows) for target in targets]
        places = {rows[point]: i for i, point in enumerate(sorted(rows, key=_graded))}
        columns = [[(places[row], power, value) for row, power, value in column] for column in columns]
        if (used := columns_needed(columns, len(rows), budget)) is None:
            return None
        for vector in kernel_candidates([columns[j] for j in used], len(rows), budget):
            found = dict(zip(used, vector, strict=True))
            values = [found.get(j, fmpz_poly()) for j in range(len(columns))]
            polys = (from_univariate(value * scale, ring, N) for value in values[len(unknowns) :])
            certificates = (_assembled(k, unknowns, values, known) for k, (known, _) in enumerate(multipliers))
            if identity_holds(relation := CertifiedRelation(self.members, (*polys,), (*certificates,), self.powers)):
                return relation
        return None


def _assembled(index: int, unknowns: Sequence[tuple[int, Point]], values: Sequence[fmpz_poly], known: Poly) -> Poly:
    mine = ((m, value) for (k, m), value in zip(unknowns, values, strict=False) if k == index)
    return known * known.context().from_dict(
        {(*m, i): c for m, value in mine for i, c in enumerate(value.coeffs()) if c}
    )


def _graded(point: Point) -> tuple[int, Point]:
    return sum(point), point


def _denominator(polys: Sequence[Poly]) -> fmpz:
    return reduce(fmpz.lcm, (c.q for poly in polys for c in poly.coeffs()), fmpz(1))


def _terms(poly: Poly) -> _Terms:
    return [(tuple(map(int, monomial[:-1])), int(monomial[-1]), int(fmpq(c).p)) for monomial, c in poly.terms()]


def _derivative(known: _Terms, image: _Terms, exponent: int) -> _Terms:
    """theta(m Q H)/(m H), for a monomial m with that exponent."""
    return image + [(point, power, value * exponent) for point, power, value in known]


def _column(terms: _Terms, monomial: Point, rows: dict[Point, int]) -> Column:
    return [(rows.setdefault(tuple(map(add, point, monomial)), len(rows)), i, value) for point, i, value in terms]


def _ansatzes(product: FactoredTerm, windows: Iterable[tuple[FactoredTerm, ...]]) -> Iterator[_Ansatz]:
    for members in windows:
        if (plain := _Ansatz(product, members, 0)).size > MAX_EQUATIONS:
            return
        yield plain
        for slack in (1, 2):
            if (wider := _Ansatz(product, members, slack)).size <= _SLACK_UP_TO // slack:
                yield wider


def first_relation(
    product: FactoredTerm, windows: Iterable[tuple[FactoredTerm, ...]], budget: WorkBudget
) -> CertifiedRelation | None:
    """A verified relation that gives the last member of a window. The windows grow, and hold the product advanced."""
    return next(filter(None, (ansatz.solve(budget) for ansatz in _ansatzes(product, windows))), None)


def no_certificate() -> NoProofError:
    return NoProofError(f"no certificate in several variables was found with up to {MAX_EQUATIONS} equations")


def find_relation(product: FactoredTerm, budget: WorkBudget) -> CertifiedRelation:
    """The shortest verified relation found among the product at n, n + 1, ...

    >>> from ...algebra.modular_kernels import search_budget
    >>> from ...algebra.rings import ring_of
    >>> x, y, n = ring_of("x", "y", "n").gens()
    >>> powers = (FactorPower(x, -1, fmpq(0)), FactorPower(y, -1, fmpq(0)), FactorPower(1 + x + y, 3, fmpq(0)))
    >>> product = FactoredTerm(x**0, ring_of("n").constant(1), fmpq(1), powers)
    >>> print(product.operator(find_relation(product, search_budget()).coefficients).primitive()[0])
    (n^2 + 2*n + 1)*N + (-27*n^2 - 27*n - 6)
    """
    windows = (tuple(map(product.advanced, range(order + 1))) for order in range(MAX_ORDER + 1))
    if (relation := first_relation(product, windows, budget)) is None:
        raise no_certificate()
    return relation
