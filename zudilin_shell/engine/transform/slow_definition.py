"""The limit's slow definition: [t^r] of F^/F at the peak, which is a polynomial in harmonic sums."""

from __future__ import annotations

from flint import arb, arb_series, ctx, fmpq

from ..algebra.algebraic_numbers import Algebraic
from ..algebra.series import divide_dense_series, series_length
from ..constants.named_constants import Constant
from ..summation.ranges import Span
from ..summation.summands import Product, Summand, transform_form
from .definition import taylor_in_k


def peak_index(span: Span, alpha: Algebraic, n: int) -> int:
    """floor(alpha*n), kept inside the range."""
    rational = alpha.as_rational()
    with ctx.workprec(256):
        k = (rational * n).floor() if rational is not None else (alpha.ball(256) * n).mid().floor().unique_fmpz()
    within = span.at(n)
    return max(within.start, min(within.stop - 1, int(k or 0)))


def slow_value(summand: Summand, span: Span, r: int, alpha: Algebraic, n: int, bits: int) -> arb | None:
    """None where the summand is not one product that is regular and nonzero at the peak.

    For binomial(n,k)^3 and r = 2 it creeps up to pi^2/2 = 4.9348...:

    >>> from ..summation.examples import ZERO_TO_N, binomial_power
    >>> half = Algebraic.rational(fmpq(1, 2))
    >>> [round(float(slow_value(binomial_power(3), ZERO_TO_N, 2, half, n, 53)), 4) for n in (10, 100, 10**4)]
    [4.3908, 4.8754, 4.9342]
    """
    if len(summand) != 1:
        return None
    with ctx.workprec(bits + 64):
        derivative = _log_derivative(summand[0], n, peak_index(span, alpha, n), r)
        if derivative is None:
            return None
        with series_length(r + 1):
            return arb_series(derivative).integral().exp()[r]


def _log_derivative(product: Product, n: int, k: int, length: int) -> list[arb] | None:
    """The first Taylor coefficients of d/dt ln F^(n,k;t)."""
    term = product.with_forms(transform_form(atom, n) for atom in product.atoms)
    coefficients = [arb(0)] * length
    for poly, sign in ((term.rational.num, 1), (term.rational.den, -1)):
        series = taylor_in_k(poly, n, k)
        if not series[0]:
            return None
        quotient = divide_dense_series(series.derivative(), series, length + 1)
        coefficients = [c + quotient[j] * sign for j, c in enumerate(coefficients)]
    for argument, power in term.factorials:
        origin, b, count = argument.origin.c, argument.b, argument.count(n, k)
        if count < 0:
            if argument.is_integral:
                return None
            origin, b, count, power = 1 - origin, -b, -count, -power
        for j in range(length) if b else ():
            difference = Constant("psi", (j, origin + count)).ball() - Constant("psi", (j, origin)).ball()
            coefficients[j] += difference * power * fmpq(b) ** (j + 1) / arb.fac_ui(j)
    return coefficients
