"""Linear forms from a sum of integrals of rational functions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce

from flint import fmpq, fmpq_poly, fmpz

from ...algebra.algebraic_numbers import complex_roots
from ...algebra.gaussians import Gaussian
from ...algebra.polynomials import degree
from ...constants.periods import I_UNIT, Key, Period
from ...constants.rational_integrals import RationalIntegrals, at_point
from ...evidence import NoProofError
from ...integration.integrands import X
from ..contours.landscapes import Contour, Polygon
from ..contours.plane import Plane, joined
from ..laws import Law
from ..measures import contradiction
from ..prefactors import Prefactor
from ..theorems import ContourSize, FormsTheorem, Regularity, Witness
from .gauss_norms import PieceNorms
from .pieces import FactoredIntegrand, IntegralPiece, Leg, boundary
from .savings import IntegralSavings, pieces_law
from .witnesses import integral_witness

_AFFORDABLE_DEGREE, _FARTHEST_CHECK = 600, 40
_TOO_MANY = "the forms are not linear in 1 and one constant"


def simple_numerators(integrand: FactoredIntegrand) -> tuple[list[fmpq_poly], fmpq_poly]:
    """The simple fractions of the integrand add up to a combination of these numerators over this denominator."""
    (centre, order, power), below = integrand.symmetry, fmpq_poly(math.prod(integrand.poles))
    lowest = power + int(not below(centre))
    size = below.degree() - integrand.is_regular_at_infinity
    return [fmpq_poly([-centre, 1]) ** i for i in range(lowest % order, size, order)], below


def _meets(leg: Leg, poly: fmpq_poly) -> bool:
    """Whether a pole lies on it. The pole has degree at most 2, and is Gaussian if the leg is not real."""
    direction = leg.end - leg.start if leg.ray is None else leg.ray
    # The real and imaginary parts of poly(start + s*direction) are polynomials in s, found from three values.
    values = [at_point(poly, leg.start + direction * s).parts for s in (-1, 0, 1)]
    re, im = (fmpq_poly([b, (c - a) / 2, (a + c) / 2 - b]) for a, b, c in zip(*values, strict=True))
    if (common := re.gcd(im)).is_zero():
        return True
    roots = [root.real for root, _ in complex_roots(common.numer()) if root.imag.is_zero()] if common.degree() else []
    return any(not root < 0 and (leg.ray is not None or not root > 1) for root in roots)


class IntegralTheorem(FormsTheorem):
    """The integrals add up to `unit` times B(n) c - A(n), where the unit is 1 or I."""

    def __init__(self, pieces: Sequence[IntegralPiece], prefactor: Prefactor) -> None:
        self.pieces, self.prefactor = list(pieces), prefactor
        self._norms = [PieceNorms(piece) for piece in pieces]
        for piece in pieces:
            self._require_convergence(piece)
        self._integrals = [[self._along(leg, piece) for leg in piece.legs] for piece in pieces]
        self.unit = self._unit()
        self.constant, self._denominator = self._one_constant()

    @staticmethod
    def _require_convergence(piece: IntegralPiece) -> None:
        if not piece.integrand.steepness or not piece.integrand.poles:
            raise NoProofError("the integrand must have a pole, and a power of x that grows with n")
        for leg in piece.legs:
            if leg.ray is not None and not piece.integrand.is_regular_at_infinity:
                raise NoProofError("the integral diverges at infinity")
            if any(_meets(leg, fmpq_poly(pole)) for pole in piece.integrand.poles):
                raise NoProofError("a pole lies on the path")

    @staticmethod
    def _along(leg: Leg, piece: IntegralPiece) -> tuple[fmpq, RationalIntegrals]:
        poles = [fmpq_poly(pole) for pole in piece.integrand.poles]
        if leg.ray is not None and leg.ray.parts[0] < 0:
            return -leg.weight, RationalIntegrals(None, leg.start, poles)
        return leg.weight, RationalIntegrals(leg.start, leg.end if leg.ray is None else None, poles)

    def _unit(self) -> Gaussian:
        """The rational part is real if conjugation keeps the ends, and imaginary if it turns their signs."""
        ends = [boundary(piece.symmetric_legs) for piece in self.pieces]
        for sign, unit in ((1, Gaussian(fmpq(1))), (-1, Gaussian(fmpq(0), fmpq(1)))):
            if all(each.get(point.conjugate) == sign * weight for each in ends for point, weight in each.items()):
                return unit
        raise NoProofError(_TOO_MANY)

    def _value(self, i: int, above: fmpq_poly, below: fmpq_poly) -> dict[Key, fmpq]:
        parts = [(weight, *integrals.split(above, below)) for weight, integrals in self._integrals[i]]
        if any(unnamed for _, _, unnamed in parts):
            raise NoProofError("a constant in the forms has no name")
        return (Period.total(value * weight for weight, value, _ in parts) * self.unit**-1).real_parts()

    def _one_constant(self) -> tuple[dict[Key, fmpq], fmpz]:
        """c with coprime integer weights, and a common denominator of what the simple fractions give of it."""
        values: list[dict[Key, fmpq]] = []
        for i, piece in enumerate(self.pieces):
            numerators, below = simple_numerators(piece.integrand)
            values += filter(None, (self._value(i, above, below) for above in numerators))
        if not values:
            raise NoProofError("the forms are fractions")
        content = reduce(fmpq.gcd, values[0].values())
        constant = {key: weight / content for key, weight in values[0].items()}
        key = next(iter(constant))
        shares = [value.get(key, fmpq(0)) / constant[key] for value in values]
        is_multiple = all(
            x == {k: share * w for k, w in constant.items()} for x, share in zip(values, shares, strict=True)
        )
        if not is_multiple or any(I_UNIT in key for key in constant):
            raise NoProofError(_TOO_MANY)
        return constant, math.prod((share.q for share in shares), start=fmpz(1))

    def terms(self, n: int) -> tuple[fmpq, fmpq]:
        values = [self._value(i, *piece.integrand.fraction(n)) for i, piece in enumerate(self.pieces)]
        key, scale = next(iter(self.constant)), self.prefactor.at(n)
        total = {k: sum((x.get(k, 0) for x in values), fmpq(0)) for value in values for k in value}
        a, b = -total.pop((), fmpq(0)), total.get(key, fmpq(0)) / self.constant[key]
        if any(total.get(k, 0) != b * self.constant.get(k, 0) for k in {*total, *self.constant}):
            raise contradiction("exact terms contradict")
        return a * scale, b * scale

    def affordable(self) -> Sequence[int]:
        powers = [power for piece in self.pieces for power in piece.integrand.powers]
        offsets = sum(power.factor.degree() * abs(power.offset) for power in powers)
        last = min(
            _FARTHEST_CHECK, (_AFFORDABLE_DEGREE - offsets) // sum(piece.integrand.steepness for piece in self.pieces)
        )
        first = max(self.settled_from, 1)
        return [n for n in sorted({last // 2, last}) if n >= first]

    @property
    def settled_from(self) -> int:
        """An n from which the degrees and the poles are as for large n."""
        integrands = [piece.integrand for piece in self.pieces]
        degrees = (-((offset + 2) // slope) for slope, offset in (x.degree for x in integrands) if slope < 0)
        return max(0, *(x.settled_from for x in integrands), *degrees)

    @cached_property
    def law(self) -> Law:
        return pieces_law(self.pieces, self.prefactor)

    @cached_property
    def _exempt(self) -> fmpz:
        numbers: list[fmpz | int] = [self._denominator, 2, *(p for each in self._norms for p in each.bad_primes())]
        for piece in self.pieces:
            centre, order, _ = piece.integrand.symmetry
            numbers += [order, centre.q, *(leg.weight.q for leg in piece.legs)]
            numbers += [fmpq(c).q for c in piece.integrand.polynomial.coeffs()]
            numbers += [power.factor.leading_coefficient() for power in piece.integrand.powers]
        return fmpz(math.prod(map(int, numbers)))

    @cached_property
    def regularity(self) -> Regularity:
        integrands = [piece.integrand for piece in self.pieces]
        slopes = {slope for x in integrands for slope in IntegralSavings(x).slopes}
        slopes |= {slope for slope, _ in self.prefactor.factorials}
        margin = 2 + max(
            degree(x.polynomial, X) + sum(y.factor.degree() * abs(y.offset) for y in x.powers) for x in integrands
        )
        return Regularity(frozenset(slopes), margin, max(map(abs, slopes)), self._exempt)

    @cached_property
    def witness(self) -> Witness:
        return integral_witness(self.pieces, self._exempt, self.settled_from)

    @cached_property
    def _planes(self) -> list[Plane]:
        return [
            Plane(
                [(factor, slope) for factor, slope, _ in piece.integrand.powers],
                piece.integrand.scale,
                piece.integrand.poles,
                list(boundary(piece.symmetric_legs)),
                is_regular_at_infinity=piece.integrand.is_regular_at_infinity,
            )
            for piece in self.pieces
        ]

    @cached_property
    def decay(self) -> ContourSize:
        contours = (
            plane.lowest(joined([Polygon(w, (a,) if ray else (a, b), ray) for w, a, b, ray in piece.symmetric_legs]))
            for piece, plane in zip(self.pieces, self._planes, strict=True)
        )
        return ContourSize(tuple(contours), self.prefactor)

    def _residue_contours(self, piece: IntegralPiece, plane: Plane) -> Iterator[Contour]:
        """Each gives a residue. Half of a loop and half of its image under y -> -y can lie lower than the loop."""
        centre, order, power = piece.integrand.symmetry
        for i, (loop,) in enumerate(plane.loops()):
            image = Polygon(fmpq(1 if power % 2 else -1, 2), tuple(-point + 2 * centre for point in loop.points))
            if order % 2 == 0 and plane.pole_inside(image.points) < i:
                continue  # Its mirror image has the same residue, up to the sign.
            yield plane.lowest([loop] if order % 2 else [loop._replace(weight=fmpq(1, 2)), image])

    @cached_property
    def growth(self) -> ContourSize:
        pairs = zip(self.pieces, self._planes, strict=True)
        return ContourSize(tuple(x for pair in pairs for x in self._residue_contours(*pair)), self.prefactor)
