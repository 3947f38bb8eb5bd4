"""The limit of a sum whose weight gathers at one inner peak: [t^r] x^-t prod Gamma(1 + b t)^-e."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial, prod

from flint import fmpq, fmpq_poly

from ..algebra.algebraic_numbers import Algebraic
from ..algebra.rings import ring_of
from ..algebra.series import exponential_series
from ..constants.named_constants import Constant, ConstantSum, Monomial, logarithm, monomial
from ..summation.summands import Term
from .peak import bases_of, sign_at


@dataclass(frozen=True)
class GammaProduct:
    """x^-t times the product of (Gamma(origin + b t)/Gamma(origin))^-e over the (origin, b, e) of `factors`."""

    x: fmpq
    factors: tuple[tuple[fmpq, int, int], ...]


def gamma_product(term: Term, peak: Algebraic) -> GammaProduct:
    powers: Counter[tuple[fmpq, int]] = Counter()
    for argument, power in term.factorials:
        origin, b = argument.origin.c, argument.b
        if origin != 1 and sign_at(fmpq_poly([argument.a, b]), peak) < 0:  # Reflect what tends to -infinity.
            origin, b, power = 1 - origin, -b, -power
        powers[origin, b] += power
    factors = sorted((origin, b, power) for (origin, b), power in powers.items() if b and power)
    return GammaProduct(abs(bases_of(term)[0]), tuple(factors))


def gamma_formula(product: GammaProduct, r: int) -> ConstantSum:
    """The coefficient of t^r. For binomial(n,k)^3 the product is (pi t/sin(pi t))^3 = 1 + pi^2/2 t^2 + ...:

    >>> from ..summation.examples import binomial_term
    >>> gamma_formula(gamma_product(binomial_term(3), Algebraic.rational(fmpq(1, 2))), 2).terms
    ((frozenset({(Constant(name='pi', arguments=()), 2)}), 1/2),)
    """
    # derivative[j] is j times the coefficient of t^j in the logarithm.
    derivative: dict[int, list[tuple[Monomial, fmpq]]] = {j: [] for j in range(1, r + 2)}
    derivative[1] += [(key, -weight) for key, weight in logarithm(product.x)]
    for origin, b, power in product.factors:
        for j in range(1, r + 1):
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
