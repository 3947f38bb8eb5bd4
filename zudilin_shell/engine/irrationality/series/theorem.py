"""Linear forms from a series in a rational function, from its derivatives, or from a Barnes integral."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpz

from ...constants.periods import Period
from ...evidence import NoProofError
from ...summation.rational.exact_sums import polar_weight, polylogarithm
from ...summation.rational.tails import RationalTail
from ..contours.half_plane import HalfPlane
from ..contours.landscapes import Contour
from ..laws import Law, Residue
from ..prefactors import Prefactor
from ..step_laws import step_law
from ..theorems import ContourSize, FormsTheorem, Regularity, Witness
from .savings import SeriesSavings
from .witnesses import series_witness

MOST_FACTORS = 20_000
_AFFORDABLE_FACTORS, _FARTHEST_CHECK = 600, 40


class SeriesTheorem(FormsTheorem):
    """Write I(j) for the sum of z^k R^(j)(k)/j!. The forms are I(j) for one j, or c I(i) + I(j) with i < j.

    In the first case R has poles, and c is a polylogarithm. In the second R is a polynomial, and c is the caller's.
    With `is_barnes`, the forms are the integral of (Pi/sin(Pi t))^(j+1) R |z|^t along a vertical line.
    """

    def __init__(self, tail: RationalTail, orders: Sequence[int], *, is_barnes: bool) -> None:
        self.tail, self.function, self.z, self.is_barnes = tail, tail.function, tail.z, is_barnes
        *self.lower, self.j = sorted(orders)
        self.prefactor = Prefactor.of(tail.factor)
        for j in orders:
            tail.require_late_values(j)
        if not 0 < self.function.factor_count <= MOST_FACTORS:
            raise NoProofError(f"R must gain from 1 to {MOST_FACTORS:,} linear factors with each n")
        if len(self.lower) != (0 if self.function.poles else 1):
            raise NoProofError("the forms are not linear in 1 and one constant")
        self.pole_order = max((-band.order for band in self.function.poles), default=0)
        self.order = self._surviving_order() if self.pole_order else 0
        """B is the sum of z^u times the coefficient of 1/(t - u)^order."""
        self.savings = SeriesSavings(self.function, tail.start, self.z, self.j, self.prefactor)

    def _surviving_order(self) -> int:
        orders = [i for i in range(1, self.pole_order + 1) if not self.vanishing(i)]
        if len(orders) != 1:
            raise NoProofError("the forms are not linear in 1 and one constant")
        return orders[0]

    def vanishing(self, i: int) -> str:
        """Why the coefficients of the poles of that order add up to 0 for all large n, if they are known to."""
        degree, function = self.function.degree, self.function
        if self.z == 1 and i == 1 and degree <= (0, -2):
            return "degree"
        if abs(self.z) != 1 or not function.mirror_sign:
            return ""
        # The mirror t -> c - t multiplies the sum by (-1)^i, by z^c, and by the sign that it gives R.
        first, last = function.jumps[0][0], function.jumps[-1][0]
        slope = degree.slope + (first.slope + last.slope) * (self.z < 0)
        offset = i - sum(jump * mark.offset for mark, jump in function.jumps)
        offset += (first.offset + last.offset - 1) * (self.z < 0) + (function.mirror_sign < 0)
        return "symmetry" if slope % 2 == 0 and offset % 2 else ""

    @property
    def constant(self) -> Period | None:
        """c, if R has poles."""
        return polylogarithm(self.order + self.j, self.z) if self.order else None

    def terms(self, n: int) -> tuple[fmpq, fmpq]:
        fraction, start, scale = self.tail.fraction(n), self.tail.start.at(n), self.prefactor.at(n)
        if self.order:
            b = polar_weight(self.order, self.j) * fraction.polar_sum(self.z, self.order)
        else:
            b = fraction.rational_part(self.z, self.lower[0], start)
        return -scale * fraction.rational_part(self.z, self.j, start), scale * b

    def affordable(self) -> Sequence[int]:
        first = self.function.settled_from(*self.savings.marks) + 1
        offsets = sum(abs(jump * mark.offset) for mark, jump in self.function.jumps)
        last = min(_FARTHEST_CHECK, (_AFFORDABLE_FACTORS - offsets) // self.function.factor_count)
        return [n for n in sorted({last // 2, last}) if n >= first]

    @cached_property
    def law(self) -> Law:
        factorial = self.function.degree.slope + self.prefactor.factorial_power
        return step_law({Residue(): self.savings.steps()}, self.savings.powers(), -factorial)

    @cached_property
    def regularity(self) -> Regularity:
        marks, z = [*self.savings.marks, self.tail.start], self.z
        span = max(mark.slope for mark in marks) - min(mark.slope for mark in marks)
        span = max(span, self.function.factor_count, *(slope for slope, _ in self.prefactor.factorials))
        margin = self.savings.margin + abs(self.tail.start.offset)
        exempt = fmpz(z.p * z.q * (z.q - z.p or 1))
        return Regularity(frozenset(self.savings.slopes), margin, 2 * span, exempt)

    @cached_property
    def witness(self) -> Witness:
        return series_witness(self.tail, self.j)

    def landscape(self, sines: int, side: int = 1) -> HalfPlane:
        jumps = [(side * mark.slope, side * jump) for mark, jump in self.function.jumps]
        return HalfPlane([*jumps, (side * self.tail.start.slope, 0)], abs(self.z) ** side, sines)

    def sines(self, j: int, *, is_barnes: bool) -> int:
        """A kernel with poles at the integers makes the sum an integral, and falls like exp(-sines Pi Im t)."""
        return j + 1 if is_barnes else 1 if self.z < 0 else 2 if self.z == 1 and j else 0

    def _sum_contour(self, j: int, *, is_barnes: bool) -> Contour:
        low, high = (mark.slope for mark in self.function.zone(self.tail.start, j + 1))
        if sines := self.sines(j, is_barnes=is_barnes):
            return self.landscape(sines).upwards((low, high))
        return self.landscape(0, -1).rightwards(-low) if self.z > 1 else self.landscape(0).rightwards(high)

    @property
    def frequency(self) -> int:
        """Of the trigonometric polynomial that picks B's coefficients out of R, in units of Pi."""
        has_parity = abs(self.z) == 1 and (self.pole_order - self.order) % 2
        least = self.pole_order - 1 - has_parity
        return least + (least + (self.z < 0)) % 2

    def _size(self, contour: Contour) -> ContourSize:
        return ContourSize((contour,), self.prefactor, self.function.degree.slope)

    @cached_property
    def decay(self) -> ContourSize:
        return self._size(self._sum_contour(self.j, is_barnes=self.is_barnes))

    @cached_property
    def growth(self) -> ContourSize:
        if not self.order:
            return self._size(self._sum_contour(self.lower[0], is_barnes=False))
        bands = [band for band in self.function.poles if -band.order >= self.order]
        return self._size(self.landscape(-self.frequency).across(bands[0].low.slope, bands[-1].high.slope))
