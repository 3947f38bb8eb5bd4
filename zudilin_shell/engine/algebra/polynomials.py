"""Polynomials over Q. A variable is always given by its name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from .rings import Poly, Ring, names_of, position, variable, with_leading

Factors = list[tuple[Poly, int]]
_DENSE_FROM = 1000
_LONG = 24


def degree(poly: Poly, name: str) -> int:
    return int(poly.degrees()[position(poly.context(), name)])


def names_in(poly: Poly) -> set[str]:
    """The variables that occur in it."""
    return {name for name, power in zip(names_of(poly.context()), poly.degrees(), strict=True) if power > 0}


def constant_of(poly: Poly) -> fmpq:
    """The constant term."""
    return poly[(0,) * poly.context().nvars()]


def in_ring(poly: Poly, ring: Ring) -> Poly:
    """The same polynomial in another ring, which must have every variable that occurs in it."""
    if poly.context() is ring:
        return poly
    if poly.is_constant():
        return ring.constant(constant_of(poly))
    # FLINT would silently set a missing variable to 0, but `position` refuses it.
    moves: dict[str | int, str | int] = {position(poly.context(), x): position(ring, x) for x in names_in(poly)}
    return poly.project_to_context(ring, moves)


def substitute(poly: Poly, values: Mapping[str, Poly]) -> Poly:
    """All at once. The result lies in the ring of the values, in which the other variables keep their names.

    >>> from .rings import ring_of
    >>> k, n = ring_of("k", "n").gens()
    >>> t, m = ring_of("t", "n").gens()
    >>> substitute(k * n, {"k": m + t})
    t*n + n^2
    """
    ring = next(iter(values.values())).context()
    images = [values[name] if name in values else variable(ring, name) for name in names_of(poly.context())]
    return poly.compose(*images, ctx=ring)


def specialise(poly: Poly, point: Mapping[str, int]) -> Poly:
    """With integers for some of the variables."""
    return poly.subs({position(poly.context(), name): value for name, value in point.items()})


def shift(poly: Poly, name: str, step: int) -> Poly:
    if step == 0 or degree(poly, name) < 1:
        return poly
    ring = poly.context()
    at = position(ring, name)
    if len(poly) < _DENSE_FROM:
        gens = list(ring.gens())
        gens[at] += step
        return poly.compose(*gens)
    # FLINT's Taylor shift of a dense polynomial is much faster than its composition of sparse ones.
    moved = fmpq_poly([step, 1])
    return ring.from_dict(
        {
            (*rest[:at], power, *rest[at:]): value
            for rest, line in _slices(poly, name).items()
            for power, value in enumerate(line(moved).coeffs())
        }
    )


def _slices(poly: Poly, name: str) -> dict[tuple[int, ...], fmpq_poly]:
    """Dense polynomials in one variable, by the exponents of the others."""
    size, at = degree(poly, name) + 1, position(poly.context(), name)
    rows: defaultdict[tuple[int, ...], list[fmpq | int]] = defaultdict(lambda: [0] * size)
    for monomial, value in poly.terms():
        rows[(*monomial[:at], *monomial[at + 1 :])][monomial[at]] = value
    return {rest: fmpq_poly(row) for rest, row in rows.items()}


def coefficient(poly: Poly, name: str, power: int) -> Poly:
    at = position(poly.context(), name)
    return (poly // poly.context().gen(at) ** power).subs({at: 0})


def coefficients(poly: Poly, name: str) -> list[Poly]:
    """Those of name^0, name^1 and so on, in the same ring."""
    x = variable(poly.context(), name)

    def halved(part: Poly, count: int) -> list[Poly]:
        if count < 2 or not part:
            return [part] * count
        high, low = divmod(part, x ** (count // 2))
        return halved(low, count // 2) + halved(high, count - count // 2)

    return halved(poly, degree(poly, name) + 1)


def divide(poly: Poly, modulus: Poly, name: str) -> tuple[Poly, Poly, Poly]:
    """(s, q, r) with s*poly = q*modulus + r, where s is free of that variable and r has a lower degree in it.

    FLINT divides by leading terms, so this is done in a ring in which the variable leads.

    >>> from .rings import ring_of
    >>> a, x = ring_of("a", "x").gens()
    >>> divide(x**2, a * x + 1, "x")
    (a^2, a*x - 1, 1)
    """
    ring, size = poly.context(), degree(modulus, name)
    scale = coefficient(modulus, name, size) ** max(0, degree(poly, name) - size + 1)
    leading = with_leading(ring, name)
    quotient, remainder = divmod(in_ring(poly * scale, leading), in_ring(modulus, leading))
    return scale, in_ring(quotient, ring), in_ring(remainder, ring)


def cancel(left: Poly, right: Poly) -> tuple[Poly, Poly]:
    """Both without their common factor. FLINT would go through every term even to divide by 1."""
    if left.is_constant() or right.is_constant() or (common := left.gcd(right)).is_one():
        return left, right
    return left / common, right / common


def split_off(poly: Poly, name: str) -> tuple[Poly, Poly]:
    """The factors that hold that variable, and the rest."""
    rest = poly * 0
    for part in sorted(coefficients(poly, name), key=len):
        if not (rest and (part % rest).is_zero()):  # Mostly the shortest is the gcd, and a division shows it sooner.
            rest = rest.gcd(part)
    return poly / rest, rest


def multiplicity(poly: Poly, factor: Poly) -> int:
    """How often the factor divides a polynomial that is not 0."""
    power = 0
    while True:
        poly, rest = divmod(poly, factor)
        if rest:
            return power
        power += 1


def lcm(polys: Iterable[Poly]) -> Poly:
    return reduce(lambda a, b: a if b.is_one() else a * (b / a.gcd(b)), polys)


def factors_of(poly: Poly) -> Factors:
    """The irreducible factors, without the constant."""
    return [(factor, int(power)) for factor, power in poly.factor()[1]]


def to_univariate(poly: Poly, name: str) -> fmpq_poly:
    """A polynomial in which no other variable occurs, as FLINT's dense type."""
    at, size = position(poly.context(), name), degree(poly, name) + 1
    dense = poly.coeffs()[::-1]
    if len(dense) < size or poly.context().nvars() > 1:  # Otherwise the exponents need not be read.
        dense = [fmpq(0)] * size
        for monomial, value in poly.terms():
            dense[monomial[at]] = value
    if size < _LONG:
        return fmpq_poly(dense)
    # From a list of fractions, FLINT would bring the whole polynomial to lowest terms after each one.
    above, below = fmpq_mat(1, size, dense).numer_denom()
    return fmpq_poly(fmpz_poly(above.entries()), below)


def from_univariate(poly: fmpq_poly | fmpz_poly, ring: Ring, name: str) -> Poly:
    at = position(ring, name)
    before, after = (0,) * at, (0,) * (ring.nvars() - at - 1)
    values: Sequence[fmpz | fmpq] = poly.coeffs()
    return ring.from_dict({(*before, i, *after): c for i, c in enumerate(values) if c})


def integer_roots(poly: Poly, name: str) -> list[int]:
    """The integer values of one variable at which a polynomial vanishes whatever the others are."""
    if degree(poly, name) < 1:
        return []
    is_alone = names_in(poly) == {name}
    common = to_univariate(poly, name) if is_alone else reduce(fmpq_poly.gcd, _slices(poly, name).values())
    return sorted(int(root) for root, _ in common.numer().roots())


def past_roots(poly: Poly, name: str, least: int = 0) -> int:
    """The first value of the variable, from `least` on, from which the polynomial never vanishes."""
    return max([least, *(root + 1 for root in integer_roots(poly, name))])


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
