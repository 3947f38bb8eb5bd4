"""Sequences that the user defines by an operator and initial values."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import fmpq

from ...errors import ZudilinError
from ..algebra.polynomials import past_roots
from ..algebra.rational_functions import Ratio, Scalar, clear_denominators, value_at
from ..algebra.rings import N, Poly
from .operators import Operator
from .recurrences import MAX_INITIAL_VALUES, RecurrentSequence, next_term, settle


def _as_written(coefficients: Sequence[Ratio]) -> tuple[Operator, Poly]:
    """An operator over Z that keeps any common factor, and what it is to be divided by."""
    polys, denominator = clear_denominators(coefficients)
    scale = math.lcm(*(int(c.q) for poly in polys for c in poly.coeffs()))
    return Operator(tuple(poly * scale for poly in polys)), denominator * scale


class GivenSequence:
    """The solution of sum_i coefficients[i](n) u(n+i) = right_side(n) with the given first terms.

    The equation is used as written, so a common factor of the coefficients that vanishes at some n
    leaves a term free there, as a vanishing leading coefficient does.
    """

    def __init__(
        self,
        coefficients: Sequence[Ratio],
        initial: Sequence[Scalar],
        start: int,
        right_side: RecurrentSequence | None = None,
        name: str = "the initial values",
    ) -> None:
        self._written, self._denominator = _as_written(coefficients)
        self._right_side = right_side
        self._values, self._start = list(initial), start
        order = self._written.order
        if len(initial) < order:
            raise ZudilinError(f"the operator has order {order}, but {name} give only {len(initial)} terms")
        for i in range(len(initial) - order):
            n = start + i
            if self._written.at(n)[-1] and self._written.apply(n, initial[i:]) != self._forcing(n):
                raise ZudilinError(f"{name} contradict the recurrence at n = {n}, which fixes the term at {n + order}")

    def _forcing(self, n: int) -> Scalar:
        if self._right_side is None:
            return fmpq(0)
        return self._right_side.term(n) * value_at(self._denominator, {N: n})

    def __call__(self, n: int) -> Scalar:
        while (at := self._start + len(self._values)) <= n:
            at -= self._written.order
            self._values.append(next_term(self._written, at, self._values, self._forcing(at)))
        return self._values[n - self._start]

    @property
    def regular_from(self) -> int:
        first = self._written.regular_from(self._start)
        if first - self._start > MAX_INITIAL_VALUES:
            raise ZudilinError(
                f"the leading coefficient vanishes at n = {first - 1}, so the initial values must reach past it"
            )
        return first


def apply_as_written(coefficients: Sequence[Ratio], values: Sequence[Scalar], start: int) -> list[Scalar]:
    operator, denominator = _as_written(coefficients)
    results = []
    if len(values) <= operator.order:
        raise ZudilinError(f"an operator of order {operator.order} needs at least {operator.order + 1} terms")
    for n in range(start, start + len(values) - operator.order):
        if not (below := value_at(denominator, {N: n})):
            raise ZudilinError(f"a coefficient has a pole at n = {n}")
        results.append(operator.apply(n, values[n - start : n - start + len(coefficients)]) / below)
    return results


def given_recurrence(
    coefficients: Sequence[Ratio], initial: Sequence[Scalar], start: int, right_side: RecurrentSequence | None = None
) -> RecurrentSequence:
    sequence = GivenSequence(coefficients, initial, start, right_side)
    if right_side is None:
        return settle(Operator.normalised(coefficients)[0], sequence.regular_from, start, sequence)
    outer, since = right_side_operator(coefficients, right_side, sequence.regular_from)
    operator, factor = (outer * Operator.normalised(coefficients)[0]).primitive()
    return settle(operator, past_roots(factor.den, N, since), start, sequence)


def right_side_operator(
    coefficients: Sequence[Ratio], right_side: RecurrentSequence | None, least: int
) -> tuple[Operator, int]:
    """What annihilates the normalised operator applied to a solution, and an n >= least from which it does."""
    operator, scale = Operator.normalised(coefficients)
    since = past_roots(scale.num * scale.den, N, least)
    if right_side is None:
        return Operator.one(operator.ring), since
    # The normalised operator is scale times the one given, so it gives scale * right_side.
    twisted = [scale.shifted(N, i) ** -1 * poly for i, poly in enumerate(right_side.operator.coefficients)]
    outer, factor = Operator.normalised(twisted)
    return outer, past_roots(factor.den, N, max(since, right_side.valid_from))
