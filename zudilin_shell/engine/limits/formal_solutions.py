"""Formal solutions as asymptotic series, with their logarithms and fractional powers, by Frobenius's method."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from flint import acb, acb_poly, arb, fmpq

from ..algebra.series import series_length
from ..constants.decimals import log2_of
from ..sequences.operators import Operator
from .growth import Growth
from .newton_polygons import Branch, branches, shift_logarithm, twisted

_TAIL_TERMS = 4
_SAFETY_BITS = 12

Images = list[list[list[acb]]]
"""[l][h]: the series that the operator makes of x^l n^power, differentiated h times in the power, over h!."""


@dataclass(frozen=True)
class FormalSolution:
    """growth(n) / ln(n)^logs * sum_j ln(n)^j series[j](x), where x = n^(-1/ramification)."""

    growth: Growth
    ramification: int
    series: list[list[acb]]

    def conjugate(self) -> FormalSolution:
        growth = replace(
            self.growth,
            base=self.growth.base.conjugate(),
            exponentials=tuple((tau, c.conjugate()) for tau, c in self.growth.exponentials),
            power=self.growth.power.conjugate(),
        )
        return FormalSolution(growth, self.ramification, [[c.conjugate() for c in row] for row in self.series])

    def window(self, n: int, operator: Operator) -> tuple[list[acb], arb]:
        """Its values from n on, over growth(n), and an estimate of their relative error."""
        length, error = self._best_length(n, operator)
        polys = [acb_poly(row[:length]) for row in self.series]
        values = []
        for shift in range(operator.order):
            x, logarithm = acb(arb(n + shift) ** fmpq(-1, self.ramification)), acb(n + shift).log()
            values.append(acb_poly([poly(x) for poly in polys])(logarithm) * self.growth.step(n, shift))
        scale = arb(n).log() ** self.growth.logs
        return [value / scale for value in values], arb(2) ** (math.ceil(error) + _SAFETY_BITS)

    def _best_length(self, n: int, operator: Operator) -> tuple[int, float]:
        """The series diverges, so it is cut where its terms are least. Also log2 of their size."""
        q, log_bits = self.ramification, math.log2(math.log(n))
        sizes = [
            max(log2_of(c.abs_upper()) + (j - self.growth.logs) * log_bits for j, c in enumerate(column))
            - index / q * math.log2(n)
            for index, column in enumerate(zip(*self.series, strict=True))
        ]

        def tail(length: int) -> float:
            # The coefficients' lower powers of n show only in later terms, so early zeros promise nothing.
            unseen = length / q * math.log2(operator.root_scale / n) if length < operator.degree * q else -math.inf
            return max(*sizes[length : length + _TAIL_TERMS * q], unseen, -self.growth.precision)

        length = min(range(1, len(sizes) - _TAIL_TERMS * q + 1), key=tail)
        return length, tail(length)


def formal_solutions(operator: Operator, terms: int) -> list[FormalSolution]:
    """A basis, with that many powers of 1/n in each series, at the working precision.

    >>> from ..sequences.operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> (solution,) = formal_solutions((n + 1) * N - (4 * n + 2), 3)  # binomial(2n, n)
    >>> [round(float(c.real), 9) for c in solution.series[0][:3]]
    [1.0, -0.125, 0.0078125]
    """
    solutions: list[FormalSolution] = []
    for branch in branches(operator):
        if not branch.seed.base.imag < 0:
            for power, repeats in branch.powers:
                solutions += _starting_at(operator, branch, power, repeats, (terms + _TAIL_TERMS) * branch.ramification)
    return solutions + [solution.conjugate() for solution in solutions if solution.growth.base.imag > 0]


def _starting_at(operator: Operator, branch: Branch, power: acb, repeats: int, length: int) -> list[FormalSolution]:
    q = branch.ramification
    # A term whose power is itself a root of the indicial equation brings in more logarithms.
    resonances = [
        sum(count for other, count in branch.powers if (power - other - fmpq(index, q)).contains(0))
        for index in range(length)
    ]
    images = _images(operator, branch, power, length, sum(resonances))
    return [
        FormalSolution(replace(branch.seed, power=power, logs=logs), q, _solved(images, resonances, logs))
        for logs in range(repeats)
    ]


def _images(operator: Operator, branch: Branch, power: acb, length: int, derivatives: int) -> Images:
    """N^i takes n^s to n^s (1 + i/n)^s. Going up from the last s, each step is a product by 1 + i/n."""
    q, depth = branch.ramification, branch.depth
    totals = [[acb_poly([])] * derivatives for _ in range(length)]
    with series_length(length + depth):
        for shift, coefficient in enumerate(twisted(operator, branch.seed, q)):
            logarithm = shift_logarithm(shift, q)
            for last in range(length - q, length):
                series = coefficient * (logarithm * (power - fmpq(last, q))).exp()
                for h in range(derivatives if shift else 1):
                    image, series = acb_poly(series.coeffs()), series * logarithm / (h + 1)
                    for index in range(last, -1, -q):
                        totals[index][h] += image.truncate(length + depth - index)
                        image += (image.truncate(length + depth - q) * shift).left_shift(q)
    return [[[poly[depth + m] for m in range(length - index)] for poly in polys] for index, polys in enumerate(totals)]


def _solved(images: Images, resonances: list[int], logs: int) -> list[list[acb]]:
    """The series that starts with ln(n)^logs. It is found in the powers ln(n)^j/j!, in which shifts act simply."""
    size, length = sum(resonances), len(resonances)
    residuals = [[acb(0)] * length for _ in range(size)]
    columns = []
    for index, (image, resonance) in enumerate(zip(images, resonances, strict=True)):
        column = [acb(math.factorial(logs) if (index, j) == (0, logs) else 0) for j in range(size)]
        for j in reversed(range(size - resonance)) if index else ():
            known = sum((image[h][0] * column[j + h] for h in range(resonance + 1, size - j)), residuals[j][index])
            column[j + resonance] = -known / image[resonance][0]
        for j, weight in enumerate(column):
            for h in range(j + 1) if not weight.is_zero() else ():
                row = residuals[j - h]
                row[index:] = [old + weight * new for old, new in zip(row[index:], image[h], strict=True)]
        columns.append(column)
    return [[column[j] / math.factorial(j) for column in columns] for j in range(size)]
