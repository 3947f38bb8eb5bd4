"""What is left when a telescoper is applied to a sum, and a recurrence for it.

In each residue class n = period*m + rho, every boundary term of the t-transform is a rational
function of m and t times a kernel z^m prod RF(g + b t, m)^e. So its coefficient of t^r is a
combination, over Q(m), of the Taylor coefficients of finitely many kernels. That space is closed
under the shift, and one linear dependency in it is a proved recurrence.

Within a residue class the index is m, which is the ring's n.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import lcm

from flint import fmpq_poly, fmpz_poly

from ..algebra.dense_ratios import DenseRatio
from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import past_roots, substitute, to_univariate
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly, Ring, T, names_of, variable, with_leading
from ..sequences.layers import LONGEST_PERIOD, with_layer
from ..sequences.operators import Operator
from .edge_terms import Point, TermOnLine
from .pieces import Piece
from .ranges import Edge
from .summands import Term
from .taylor_coefficients import Coordinates, Kernel, basis_keys, independent_coordinates
from .telescoping import Telescoper

TaylorCombination = dict[tuple[Kernel, int], Ratio]
"""The sum of coefficient(m) * [t^j] kernel over the keys (kernel, j)."""


def _accumulate(total: TaylorCombination, key: tuple[Kernel, int], value: Ratio) -> None:
    value = total.pop(key) + value if key in total else value
    if value:
        total[key] = value


def coordinate(combination: TaylorCombination, basis: Coordinates, column: int, ring: Ring) -> Ratio:
    parts = (x * basis[key][column] for key, x in combination.items() if column in basis[key])
    return sum(parts, Ratio.constant(0, ring))


@dataclass(frozen=True)
class BoundarySequence:
    """A sequence that for n >= since is one combination in each residue class."""

    ring: Ring
    classes: tuple[TaylorCombination, ...]
    since: int

    def _shifted(self) -> BoundarySequence:
        wrapped: TaylorCombination = {}
        for (kernel, j), coefficient in self.classes[0].items():
            moved = coefficient.shifted(N, 1)
            for i, step in enumerate(kernel.step_series(j)):
                _accumulate(wrapped, (kernel, j - i), moved * step)
        return BoundarySequence(self.ring, (*self.classes[1:], wrapped), self.since)

    def transformed(self, operator: Operator, factor: Ratio) -> BoundarySequence:
        """factor(n) times the operator applied to the sequence."""
        period, m = len(self.classes), variable(self.ring, N)
        totals: list[TaylorCombination] = [{} for _ in self.classes]
        moved = self
        for poly in operator.coefficients:
            for rho, combination in enumerate(moved.classes):
                weight = (factor * poly).substituted({N: period * m + rho})
                for key, coefficient in combination.items():
                    _accumulate(totals[rho], key, coefficient * weight)
            moved = moved._shifted()
        return BoundarySequence(self.ring, tuple(totals), past_roots(factor.den, N, self.since))

    def annihilator(self) -> Operator:
        """The operator of least order that annihilates the sequence for n >= since."""
        basis = independent_coordinates([key for combination in self.classes for key in combination])
        if names_of(self.ring) == (N,) and len(self.classes) <= LONGEST_PERIOD:
            return self._by_layers(basis)
        return self._by_elimination(basis)

    def _by_elimination(self, basis: Coordinates) -> Operator:
        period, n, columns = len(self.classes), variable(self.ring, N), range(len(basis_keys(basis)))
        vectors, moved = [], self
        while True:
            vector = [Ratio.constant(0, self.ring)]
            for rho, combination in enumerate(moved.classes):
                block = (coordinate(combination, basis, column, self.ring) for column in columns)
                vector += [x.substituted({N: (n - rho) / period}) for x in block]
            vectors.append(vector)
            if (relation := find_dependency(vectors)) is not None:
                return Operator(tuple(relation))
            moved = moved._shifted()

    def _by_layers(self, basis: Coordinates) -> Operator:
        """A shift carries [t^j] of a kernel into its lower coefficients alone."""
        period, shifts, polys = len(self.classes), [self], [fmpz_poly([1])]

        def in_n(value: Ratio, rho: int) -> DenseRatio:
            m = fmpq_poly([-rho, 1]) / period
            return DenseRatio(*(to_univariate(poly, N)(m) for poly in (value.num, value.den)))

        layers = sorted((j, column, kernel) for column, (kernel, j) in enumerate(basis_keys(basis)))
        for _, column, kernel in reversed(layers):
            while len(shifts) < len(polys):
                shifts.append(shifts[-1]._shifted())
            rows = [
                [in_n(coordinate(each.classes[rho], basis, column, self.ring), rho) for each in shifts]
                for rho in range(period)
            ]
            polys = with_layer(polys, rows, in_n(kernel.step_series(0)[0], period - 1))
        return Operator.of_dense([-poly for poly in polys] if polys[-1].leading_coefficient() < 0 else polys, self.ring)


def boundary_sequence(telescoper: Telescoper, pieces: Sequence[Piece], r: int, since: int) -> BoundarySequence:
    """[t^r] of the telescoper applied to the t-transformed sum of the pieces, which hold from `since`.

    For binomial(n,k) 2^k the telescoper N - 3 leaves nothing at t^0, and (1 - 2^(n+1))/(n + 1) at t^1:

    >>> from .examples import RING, ZERO_TO_N, binomial_term
    >>> from .telescoping import telescope
    >>> pieces = [Piece(binomial_term(1, 2), ZERO_TO_N)]
    >>> telescoper = telescope([binomial_term(1, 2)], RING)
    >>> print(*(boundary_sequence(telescoper, pieces, r, 0).annihilator() for r in (0, 1)), sep=";  ")
    1;  (n + 3)*N^2 + (-3*n - 6)*N + (2*n + 2)
    """
    ring = telescoper.operator.ring
    with_t = with_leading(ring, T)
    period = lcm(*(piece.span.period for piece in pieces))
    classes: list[TaylorCombination] = [{} for _ in range(period)]
    for piece in pieces:
        for edge, sign in ((piece.span.high + 1, 1), (piece.span.low, -1))[piece.endless :]:
            line = TermOnLine(piece.term, period, int(edge.slope * period), with_t)
            for rho, total in enumerate(classes):
                n = period * variable(with_t, N) + rho
                expansion = line.expand(list(_points(telescoper, piece.term, edge, n, rho)), r)
                since = max(since, period * (expansion.since - 1) + rho + 1)
                for power, coefficient in expansion.coefficients.items():
                    _accumulate(total, (line.kernel, r - power), coefficient if sign > 0 else -coefficient)
    return BoundarySequence(ring, tuple(classes), since)


def _points(telescoper: Telescoper, term: Term, edge: Edge, n: Poly, rho: int) -> Iterator[Point]:
    """G at an edge, and the terms by which the shifted sums' ranges differ there from the range at n.

    n is given in m, and is rho at m = 0.
    """
    here = edge(rho)
    for weight, lag, rational in telescoper.antidifferences(term):
        yield Point(substitute(weight, {N: n}), rational, rho + lag, here)
    for lag, poly in enumerate(telescoper.operator.coefficients):
        if poly and (there := edge(rho + lag)) != here:
            weight = substitute(poly if there > here else -poly, {N: n})
            yield from (Point(weight, term.rational, rho + lag, k) for k in range(min(here, there), max(here, there)))
