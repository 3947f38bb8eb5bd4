"""A proof that A/B converges, with a rigorous enclosure of the limit.

Let the scaled recurrence tend to chi(N) v = 0, with one simple root lambda of largest modulus.
Take the coordinates y = (chi/(N - lambda)) v and z = the (chi/(N - mu)^j) v for the other roots.
Then y' = lambda y + e, |z'| <= mu |z| + |e| and |e| <= eta max(|y|, |z|). From the n where
2 eta < |lambda| - mu for good, no solution leaves the cone |z| < |y|, and those inside outgrow
exponentially those that stay outside. If B is inside, some A - cB stays outside. So A/B tends to
c, and for any number x, |c - x| <= (|y| + |z|)(A - xB) / (|y| - |z|)(B).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from flint import acb, acb_mat, acb_poly, arb, arb_mat, ctx, fmpz, fmpz_mat, fmpz_poly

from .algebraic import complex_roots
from .decimals import log2_of
from .operators import Operator


@dataclass(frozen=True)
class Cone:
    factorial_power: int
    characteristic: fmpz_poly
    dominant: acb
    others: list[acb]
    coordinates: acb_mat
    since: int
    precision: int

    @property
    def bits_per_term(self) -> float:
        """The least gain in accuracy, in the long run."""
        with ctx.workprec(self.precision):
            return min((log2_of(abs(self.dominant / root)) for root in self.others if root != 0), default=math.inf)

    def enclose(self, state: arb_mat, n: int) -> arb | None:
        """The limit, from the windows of A and B at n >= since. None unless B is in the cone."""
        size = state.nrows()
        guess = (state[0, 0] / state[0, 1]).mid() if not state[0, 1].contains(0) else arb(0)
        errors = [state[i, 0] - guess * state[i, 1] for i in range(size)]
        with ctx.workprec(self.precision):
            scales = [arb(fmpz(n + 1).rising(i)) ** -self.factorial_power for i in range(size)]
            image = self.coordinates * acb_mat([[errors[i] * scales[i], state[i, 1] * scales[i]] for i in range(size)])
            error_z, b_z = (max((image[i, j].abs_upper() for i in range(1, size)), default=arb(0)) for j in (0, 1))
            room = image[0, 1].abs_lower() - b_z
            if not room > 0:
                return None
            radius = ((image[0, 0].abs_upper() + error_z) / room).upper()
        return guess + arb(0, radius)


def _scaled(operator: Operator) -> tuple[int, list[fmpz_poly]] | None:
    """kappa and the operator of u(n)/n!^kappa, whose characteristic polynomial has full degree."""
    polys, order = operator.dense, operator.order
    slopes = [Fraction(p.degree() - polys[-1].degree(), order - i) for i, p in enumerate(polys[:-1]) if p]
    if not slopes or max(slopes).denominator != 1:
        return None
    power = int(max(slopes))
    scaled = []
    for i, poly in enumerate(polys):
        for j in range(1, i + 1) if power > 0 else range(i + 1, order + 1):
            poly = poly * fmpz_poly([j, 1]) ** abs(power)
        scaled.append(poly if polys[-1][polys[-1].degree()] > 0 else -poly)
    return power, scaled


def find_cone(operator: Operator, first: int, last: int) -> Cone | None:
    """A cone that is invariant from some n in first..last, if one root dominates."""
    if (found := _scaled(operator)) is None:
        return None
    power, polys = found
    characteristic = fmpz_poly([poly[polys[-1].degree()] for poly in polys])
    precision = 128 + 16 * operator.order + 4 * characteristic.height_bits()
    with ctx.workprec(precision):
        (dominant, multiplicity), *others = sorted(complex_roots(characteristic), key=lambda r: -abs(r[0]).mid())
        if multiplicity > 1 or not all(abs(root) < abs(dominant) for root, _ in others):
            return None
        coordinates, bound = _coordinates(dominant, others)
        inverse = coordinates.solve(acb_mat(operator.order, operator.order, 1), nonstop=True)
        since = max(first, 8)
        while not 2 * _perturbation(polys, characteristic, inverse, since) < abs(dominant) - bound:
            since *= 2
            if since > last:
                return None
    return Cone(power, characteristic, dominant, [root for root, _ in others], coordinates, since, precision)


def _coordinates(dominant: acb, others: list[tuple[acb, int]]) -> tuple[acb_mat, arb]:
    """The rows y and z, and mu: a bound on how much the limiting recurrence stretches z."""
    roots = [(dominant, 1), *others]
    size = sum(multiplicity for _, multiplicity in roots)
    rows, bound = [], arb(0)
    for i, (root, multiplicity) in enumerate(roots):
        # Scaling the coordinates of a multiple root keeps its Jordan block's norm below |lambda|.
        slack = ((abs(dominant) - abs(root)) / 2).mid() if multiplicity > 1 else arb(0)
        rest = [other for j, (other, m) in enumerate(roots) if j != i for _ in range(m)]
        for j in range(multiplicity):
            row = acb_poly.from_roots(rest + [root] * (multiplicity - 1 - j)).coeffs()
            rows.append([c * slack**j for c in row] + [acb(0)] * (size - len(row)))
        if i:
            bound = max(bound, (abs(root) + slack).upper())
    return acb_mat(rows), bound


def _perturbation(polys: list[fmpz_poly], characteristic: fmpz_poly, inverse: acb_mat, since: int) -> arb:
    """eta for all n >= since.

    For x >= 0, a quotient of polynomials in x = n - since is at most the largest quotient of
    their coefficients, provided that the denominator's are positive.
    """
    order = len(polys) - 1
    *rest, lead = (poly(fmpz_poly([since, 1])) for poly in polys)
    if any(c <= 0 for c in lead.coeffs()):
        return arb.pos_inf()
    defects = [characteristic[i] * lead - characteristic[order] * poly for i, poly in enumerate(rest)]
    powers = range(lead.degree() + 1)
    table = acb_mat(fmpz_mat([[defect[j] for defect in defects] for j in powers])) * inverse
    columns = (max((table[j, i] / lead[j]).abs_upper() for j in powers) for i in range(order))
    return sum(columns, arb(0)) / characteristic[order]
