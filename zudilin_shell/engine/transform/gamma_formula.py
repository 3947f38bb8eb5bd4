"""The limit of a sum whose weight gathers at one inner peak: [t^r] x^-t prod Gamma(1 + b t)^-e."""

from __future__ import annotations

from math import factorial

from flint import fmpq

from ..constants.named_constants import ONE, Constant, ConstantSum, Monomial, logarithm, monomial, times
from ..summation.summands import Term


def gamma_formula(term: Term, r: int, peak: float) -> ConstantSum:
    """A candidate only: its hypotheses are not checked, so the caller compares it with the value."""
    x = term.x.as_number()
    assert x is not None
    # derivative[j] is j times the coefficient of t^j in the logarithm.
    derivative: dict[int, list[tuple[Monomial, fmpq]]] = {j: [] for j in range(1, r + 2)}
    derivative[1] += [(key, -weight) for key, weight in logarithm(abs(x))]
    for argument, power in term.factorials:
        origin, b = argument.origin.c, argument.b
        if origin != 1 and argument.a + b * peak < 0:  # Reflect an argument that tends to -infinity.
            origin, b, power = 1 - origin, -b, -power
        for j in range(1, r + 1) if b else ():
            key, weight = _log_gamma_coefficient(origin, j)
            derivative[j].append((key, -weight * power * b**j))
    series = [ConstantSum(((ONE, fmpq(1)),))]
    for j in range(1, r + 1):
        pairs = ((left, right) for i in range(1, j + 1) for left in derivative[i] for right in series[j - i].terms)
        series.append(ConstantSum.of((times(k1, k2), w1 * w2 / j) for (k1, w1), (k2, w2) in pairs))
    return series[r]


def _log_gamma_coefficient(origin: fmpq, j: int) -> tuple[Monomial, fmpq]:
    """j [z^j] ln Gamma(origin + z)."""
    if origin != 1:
        return monomial(Constant("psi", (j - 1, origin))), fmpq(1, factorial(j - 1))
    if j % 2:
        return monomial(Constant("zeta", (j,)) if j > 1 else Constant("euler")), fmpq(-1)
    return monomial(*[Constant("pi")] * j), abs(fmpq.bernoulli(j)) * 2 ** (j - 1) / factorial(j)
