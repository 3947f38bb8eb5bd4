"""The powers of two conjugate quadratic irrationals, as one formula."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from ...engine.algebra.rational_functions import Ratio
from ...symbolic.expressions.variables import Variables

_LARGEST_OFFSET = 4


@dataclass(frozen=True)
class _Pair:
    """(even + odd * r) * ((trace + r)/2)^(n + offset), added up over both r = sqrt(trace^2 - 4*norm)."""

    even: Ratio
    odd: Ratio
    trace: Ratio
    norm: Ratio
    offset: int = 0

    @property
    def square(self) -> Ratio:
        return self.trace**2 - self.norm * 4

    def moved(self, step: int) -> _Pair:
        """The same sum, with the offset 1 more or less."""
        unit = self.norm * 2 if step > 0 else self.norm * 0 + 2
        even, odd = self.even * self.trace - self.odd * self.square * step, self.odd * self.trace - self.even * step
        return replace(self, even=even / unit, odd=odd / unit, offset=self.offset + step)


def conjugate_powers(weights: Sequence[Ratio], modulus: Sequence[Ratio], scale: Ratio, variables: Variables) -> sp.Expr:
    """The sum of (weights[0] + weights[1]*root) * (scale*root)^n over the two roots of the monic modulus."""
    even, odd = weights[0] - weights[1] * modulus[1] / 2, weights[1] / scale / 2
    pair = _Pair(even, odd, -modulus[1] * scale, modulus[0] * scale**2)
    periodic = _with_period(pair, variables)
    return _as_binet(pair, variables) if periodic is None else periodic


def _with_period(pair: _Pair, variables: Variables) -> sp.Expr | None:
    """Where the quotient of the two bases is a root of unity."""
    even, odd, trace, norm, square = map(variables.factored, (pair.even, pair.odd, pair.trace, pair.norm, pair.square))
    n = variables.n
    if not (trace.is_Rational and norm.is_Rational and trace**2 / norm in (0, 1, 2, 3)):
        return None
    if square > 0:
        return (-norm) ** (n / 2) * (even * (1 + (-1) ** n) + odd * sp.sqrt(square) * (1 - (-1) ** n))
    angle = sp.acos(trace / sp.sqrt(norm) / 2) * n
    return 2 * norm ** (n / 2) * (even * sp.cos(angle) - odd * sp.sqrt(-square) * sp.sin(angle))


def _as_binet(pair: _Pair, variables: Variables) -> sp.Expr:
    """With an offset in the exponent, if that leaves a plain sum or difference of the two powers."""
    choices = [pair, pair.moved(1), pair.moved(-1)]
    while len(choices) <= 2 * _LARGEST_OFFSET:
        choices += [choices[-2].moved(1), choices[-1].moved(-1)]
    pair = next((each for each in choices if not (each.even and each.odd)), pair)
    even, trace, root = (
        variables.factored(pair.even),
        variables.factored(pair.trace),
        sp.sqrt(variables.factored(pair.square)),
    )
    odd = variables.factored(pair.odd * pair.square) / root
    larger, smaller = (((trace + r) / 2) ** (variables.n + pair.offset) for r in (root, -root))
    if even == 0 or odd == 0:
        return even * (larger + smaller) + odd * (larger - smaller)
    return (even + odd) * larger + (even - odd) * smaller
