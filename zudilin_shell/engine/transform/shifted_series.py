"""Hypergeometric series whose index is shifted by t, summed as power series in t with a proved bound on the tail."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from math import prod

from flint import arb, arb_poly, arb_series, ctx, fmpq, fmpq_poly

from ..algebra.dense_ratios import DenseRatio
from ..algebra.series import series_length

_STEPS_BETWEEN_BOUNDS = 16


@dataclass(frozen=True)
class ShiftedSeries:
    """The sum over j >= 0 of h(j) weight(j + sign*t), where h(0) = first(sign*t) and h(j+1)/h(j) = step(j + sign*t).

    The step tends to a number inside the unit circle, and nothing has a pole at t = 0.

    >>> one, v = fmpq_poly([1]), fmpq_poly([0, 1])
    >>> total = ShiftedSeries(DenseRatio.of(1), DenseRatio.of(fmpq(1, 2)), DenseRatio(one, v + 1), 1).total(2, 64)
    >>> [round(float(c), 6) for c in total.coeffs()]  # 2 ln 2, and -2 Li_2(1/2)
    [1.386294, -1.164481]
    """

    first: DenseRatio
    step: DenseRatio
    weight: DenseRatio
    sign: int

    @property
    def fall(self) -> fmpq:
        return self.step.above.leading_coefficient() / self.step.below.leading_coefficient()

    def total(self, length: int, bits: int) -> arb_poly:
        """That many coefficients. The tail is below 2^-bits of the largest term."""
        if not self.weight.above:
            return arb_poly([])
        with ctx.workprec(bits + 32):
            total, largest = arb_poly([]), arb(0)
            factor = self.first.at(fmpq_poly([0, self.sign])).series(length)
            for j in count():
                point = fmpq_poly([j, self.sign])
                term = (factor * self.weight.at(point).series(length)).truncate(length)
                if j % _STEPS_BETWEEN_BOUNDS == 0:
                    largest = max(largest, size := _norm(term))
                    if j and size <= largest * arb(2) ** -bits and (most := self._ratio_bound(j, length)) < 1:
                        break
                total, factor = total + term, (factor * self.step.at(point).series(length)).truncate(length)
            return total + arb_poly([arb(0, (size / (1 - most)).upper())] * length)

    def _ratio_bound(self, since: int, length: int) -> arb:
        """On the norm of the ratio of neighbouring terms, from that one on. It is a rational function of 1/(j + t)."""
        ratio = self.step * self.weight.at(fmpq_poly([1, 1])) * self.weight**-1
        with ctx.workprec(64), series_length(length):
            y = arb(0).union(1 / arb(since))
            inverse = arb_series([prod([-self.sign * y] * i, start=y) for i in range(length)])
            above, below = (_reversed_at(poly, inverse) for poly in (ratio.above, ratio.below))
            return arb.pos_inf() if below[0].contains(0) else _norm(arb_poly((above / below).coeffs()))


def _reversed_at(poly: fmpq_poly, y: arb_series) -> arb_series:
    value = arb_series([])
    for c in poly.coeffs():
        value = value * y + arb(c)
    return value


def _norm(series: arb_poly) -> arb:
    """A bound on the sum of the coefficients' sizes. That of a product is at most the product of the factors'."""
    return sum((abs(c) for c in series.coeffs()), arb(0)).upper()
