"""The limits on a summand's denominator, applied where the telescoper would pay for passing them.

The reduction moves a pole, one step in k at a time, to the other poles and factorials of its orbit. So a large
constant costs nothing in a factor that is alone in its orbit, as in 1/(k + 10^6).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import fmpq

from ...errors import ZudilinError
from ..algebra.polynomials import coefficient, constant_of, degree, factors_of, substitute
from ..algebra.rational_functions import Ratio
from ..algebra.rings import K, N, Poly, variable
from .summands import Summand, Term, merge_similar, transform_form

MAX_SLOPE = 100
MAX_CONSTANT = 10_000
_FAR = 1000


class _Place(NamedTuple):
    """A factor is a polynomial in k + slope*n + offset. Shifts of n and k lead to the others of its orbit."""

    orbit: tuple[str, fmpq]
    slope: fmpq
    offset: fmpq


def _place(factor: Poly) -> _Place:
    size = degree(factor, K)
    slope = Ratio.of(factor.derivative(N), factor.derivative(K)).as_number() or fmpq(0)
    mean = Ratio.of(coefficient(factor, K, size - 1), coefficient(factor, K, size) * size)
    offset = mean.num[mean.den.monomial(0)]
    centred, steps = substitute(factor, {K: variable(factor.context(), K) - offset}), offset * slope.q
    return _Place((str(centred / centred.leading_coefficient()), steps - steps.floor()), slope, offset)


def _factorial_places(term: Term) -> Iterator[_Place]:
    for argument, _ in term.factorials:
        yield from (_place((argument + j).polynomial(term.ring)) for j in range(abs(argument.b)))


def _is_too_large(factor: Poly, poles: Iterable[Poly], term: Term) -> bool:
    place = _place(factor)
    if max(abs(place.slope.p), place.slope.q) > MAX_SLOPE:
        return True
    if abs(constant_of(factor) if factor.total_degree() == 1 else place.offset * place.slope.q) <= MAX_CONSTANT:
        return False
    others = (*map(_place, poles), *_factorial_places(term))
    return any(other.orbit == place.orbit and abs(other.offset - place.offset) > _FAR for other in others)


def refuse_large_denominators(summand: Summand, terms: Iterable[Term] | None = None) -> None:
    """`terms` are what is to be telescoped, if that is not the summand as a whole."""
    if terms is None:
        terms = merge_similar(p.with_forms(transform_form(atom, None) for atom in p.atoms) for p in summand)
    for term in terms:
        poles = [factor for factor, _ in factors_of(term.rational.den) if degree(factor, K) > 0]
        for factor in poles:
            if _is_too_large(factor, poles, term):
                texts = (text for p in summand for divisor, text in p.divisors if (divisor.num % factor).is_zero())
                raise ZudilinError(
                    f"the numbers in {next(texts, 'a denominator')} are too large: the limits are {MAX_SLOPE} "
                    f"for the multiples of n and k, and {MAX_CONSTANT:,} for the constant"
                )
