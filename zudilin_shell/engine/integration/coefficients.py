"""Coefficients of a series in one variable. They are residues, so the telescoper leaves no boundary term."""

from __future__ import annotations

from flint import fmpq

from ...errors import ErrorAtIndex, ZudilinError
from ..algebra.polynomials import coefficient, integer_roots, multiplicity, names_in, past_roots, to_univariate
from ..algebra.rational_functions import Scalar, scalar_of
from ..algebra.rings import N, variable, without
from ..algebra.series import divide_dense_series, divide_series, exponential_series
from ..sequences.recurrences import RecurrentSequence, settle
from .integrands import Integrand, X
from .telescoping import Hyperexponential, telescope_integrands


def residue_sequence(term: Integrand, start: int) -> RecurrentSequence:
    """The coefficient of 1/x, divided by the value that the radicals and the exponential have at x = 0.

    >>> from .examples import x
    >>> trinomial = residue_sequence(Integrand.of(1 / x, (x**2 + x + 1) / x), 0)
    >>> print(trinomial.operator, trinomial.terms(0, 5))
    (n + 2)*N^2 + (-2*n - 3)*N + (-3*n - 3) [1, 1, 3, 7, 19, 51]
    """
    units = [term.exponent.den, *(poly for base, _ in term.radicals for poly in (base.num, base.den))]
    if not all(coefficient(poly, X, 0) for poly in units):
        raise ZudilinError(f"there is no series in whole powers of {term.spelled(X)}")
    if poles := [n for n in integer_roots(term.rational.den, N) if n >= start]:
        raise ErrorAtIndex("the function has a pole", term.spelled(N), poles[0])
    operator, (certificate,) = telescope_integrands([Hyperexponential.of(term)])
    return settle(operator, past_roots(certificate.den, N, start), start, lambda n: _residue(term.at(n)))


def _residue(term: Integrand) -> Scalar:
    x, rational, slope = variable(term.ring, X), term.rational, term.log_derivative()
    if (order := multiplicity(rational.den, x)) == 0:
        return fmpq(0)
    if not slope and names_in(rational.num) | names_in(rational.den) == {X}:
        above, below = (to_univariate(poly, X) for poly in (rational.num, rational.den))
        return divide_dense_series(above, below.right_shift(order), order)[order - 1]
    left = divide_series(rational.num, rational.den / x**order, X, order)
    right = exponential_series(divide_series(slope.num, slope.den, X, order - 1 if slope else 0), rational**0)
    total = sum((a * b for a, b in zip(reversed(left), right, strict=False)), rational * 0)
    return scalar_of(total.in_ring(without(term.ring, X)))
