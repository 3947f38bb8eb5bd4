"""The limit of a sum whose weight gathers at one inner peak: [t^r] x^-t prod Gamma(1 + b t)^-e."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, prod

from flint import fmpq

from ..algebra.rings import ring_of
from ..algebra.series import exponential_series
from ..constants.named_constants import Constant, ConstantSum, Monomial, logarithm, monomial
from ..summation.summands import Term


def gamma_formula(term: Term, r: int, peak: float) -> ConstantSum:
    """A candidate only: its hypotheses are not checked, so the caller compares it with the value.

    For binomial(n,k)^3 the product is (pi t/sin(pi t))^3 = 1 + pi^2/2 t^2 + ...:

    >>> from ..summation.examples import binomial_term
    >>> gamma_formula(binomial_term(3), 2, 0.5).terms
    ((frozenset({(Constant(name='pi', arguments=()), 2)}), 1/2),)
    """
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
    return _exponential_coefficient([derivative[j] for j in range(1, r + 1)])


def _exponential_coefficient(derivative: Sequence[Sequence[tuple[Monomial, fmpq]]]) -> ConstantSum:
    """The last coefficient that the derivative of the logarithm fixes, in a ring with a variable for each constant."""
    constants = list(dict.fromkeys(constant for terms in derivative for key, _ in terms for constant, _ in key))
    ring = ring_of(*(f"c{i}" for i in range(len(constants))))
    variables, one = dict(zip(constants, ring.gens(), strict=True)), ring.constant(1)
    polys = [
        sum((prod((variables[c] ** e for c, e in key), start=one) * weight for key, weight in terms), one * 0)
        for terms in derivative
    ]
    return ConstantSum.of(
        (frozenset((c, int(e)) for c, e in zip(constants, powers, strict=True) if e), weight)
        for powers, weight in exponential_series(polys, one)[-1].terms()
    )


def _log_gamma_coefficient(origin: fmpq, j: int) -> tuple[Monomial, fmpq]:
    """j [z^j] ln Gamma(origin + z)."""
    if origin != 1:
        return monomial(Constant("psi", (j - 1, origin))), fmpq(1, factorial(j - 1))
    if j % 2:
        return monomial(Constant("zeta", (j,)) if j > 1 else Constant("euler")), fmpq(-1)
    return monomial(*[Constant("pi")] * j), abs(fmpq.bernoulli(j)) * 2 ** (j - 1) / factorial(j)
