"""Constant terms of the powers of a Laurent polynomial. That of x d/dx of a Laurent polynomial is 0."""

from __future__ import annotations

from dataclasses import replace
from math import prod
from operator import sub

from flint import fmpq

from ....errors import SizeError, ZudilinError
from ...algebra.modular_kernels import search_budget
from ...algebra.polynomials import degree, past_roots, specialise
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, ring_of
from ...sequences.operators import Operator
from ...sequences.recurrences import RecurrentSequence, settle
from ..integrands import Integrand
from .certificates import find_relation
from .products import product_of, require_defined

MAX_EXPANSION = 4 * 10**6
"""The most monomials in the box around a power that is expanded."""


def constant_term_at(term: Integrand, n: int) -> fmpq:
    """By expansion. Only two halves of the power are expanded, since one coefficient of their product is wanted.

    >>> x, y, _ = map(Ratio.of, ring_of("x", "y", "n").gens())
    >>> constant_term_at(Integrand.of(x**0, x + y + 1 / (x * y), ("x", "y")), 6)
    90
    """
    _require_rational(term)
    above, below = (specialise(poly, {N: n}) for poly in (term.rational.num, term.rational.den))
    if not below:
        raise ZudilinError(f"division by zero: there is a pole at {term.spelled(N)} = {n}", place=term.place(n))
    _require_small(term, n)
    half = term.base ** (n // 2)
    rest = Ratio.of(above, below) * term.base ** (n % 2) * half
    if len(rest.den) > 1 or len(half.den) > 1:
        rest, half = rest * half, half**0
    if len(rest.den) > 1:
        raise _no_laurent_polynomial(term, n)
    (centre,) = (rest.den * half.den).monoms()
    return _coefficient_of_product(rest.num, half.num, centre)


def _coefficient_of_product(left: Poly, right: Poly, centre: tuple[int, ...]) -> fmpq:
    known = dict(zip(left.monoms(), left.coeffs(), strict=True))
    pairs = zip(right.monoms(), right.coeffs(), strict=True)
    return sum((known.get(tuple(map(sub, centre, monomial)), 0) * value for monomial, value in pairs), fmpq(0))


def _require_rational(term: Integrand) -> None:
    if not term.is_rational:
        raise ZudilinError("a constant term needs a Laurent polynomial, without fractional powers or exponentials")


def _require_small(term: Integrand, n: int) -> None:
    widths = (max(degree(term.base.num, name), degree(term.base.den, name)) for name in term.variables)
    if prod(width * (abs(n) + 1) // 2 + 1 for width in widths) > MAX_EXPANSION:
        raise SizeError(
            f"the Laurent polynomial is too large to expand at {term.spelled(N)} = {n}", place=term.place(n)
        )


def _no_laurent_polynomial(term: Integrand, n: int) -> ZudilinError:
    return ZudilinError(
        f"a constant term needs a Laurent polynomial, but at {term.spelled(N)} = {n} the denominator is no monomial",
        place=term.place(n),
    )


def constant_term_sequence(term: Integrand, start: int) -> RecurrentSequence:
    """The proved record of the constant terms, for n >= start >= 0. Its order need not be the least.

    >>> x, y, _ = map(Ratio.of, ring_of("x", "y", "n").gens())
    >>> print(constant_term_sequence(Integrand.of(x**0, x + y + 1 / (x * y), ("x", "y")), 0).operator)
    (n^2 + 6*n + 9)*N^3 + (-27*n^2 - 81*n - 54)
    """
    operator, since = _recurrence(term, start)
    return settle(operator, since, start, lambda n: constant_term_at(term, n))


def _recurrence(term: Integrand, start: int) -> tuple[Operator, int]:
    _require_rational(term)
    product = product_of(term if term.base else replace(term, base=term.base + 1))
    require_defined(term, product, start)
    if not term.base or not term.rational:
        return Operator.one(ring_of(N)), 1
    for power in product.powers:
        if not power.is_monomial and (power.slope, power.offset) < (0, 0):
            last = int((power.offset / -power.slope).floor()) if power.slope else start - 1
            raise _no_laurent_polynomial(term, max(start, last + 1))
    relation = find_relation(product, search_budget())
    operator, factor = product.operator(relation.coefficients).primitive()
    # The certificates are Laurent polynomials once no exponent is negative.
    growing = (power for power in relation.powers if power.slope and not power.is_monomial)
    since = max([start, *(int((-power.offset / power.slope).ceil()) for power in growing)])
    return operator, past_roots(factor.den, N, since)
