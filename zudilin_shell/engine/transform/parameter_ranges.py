"""For which values of its parameters a summand meets the hypotheses of the gamma formula."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import fmpq, fmpq_poly

from ..algebra.algebraic_numbers import Algebraic
from ..algebra.polynomials import factors_of, names_in
from ..algebra.rational_functions import Ratio
from ..algebra.rings import K, N, Poly
from ..evidence import NoProofError
from ..summation.ranges import Span
from ..summation.summands import Product, Summand, Term, transform_form
from .gamma_formula import GammaProduct
from .hypotheses import arguments_of, check_hypotheses, leading_form
from .peak import neighbour_ratio, sign_at


@dataclass(frozen=True)
class ProvedRange:
    """The limits are the Taylor coefficients of x^-t times `product`.

    That is proved where low < x < high, for those of the bounds that are given, and none of `nonzero` is 0.
    """

    product: GammaProduct
    x: Ratio
    low: fmpq | None
    high: fmpq | None
    nonzero: tuple[Poly, ...]


def proved_range(summand: Summand, span: Span) -> ProvedRange:
    """For a summand that `prove_sum` accepts. The error says why there is none."""
    if len(summand) != 1:
        raise NoProofError("the summand is not one product")
    (product,) = summand
    if any(argument.parameters for argument in arguments_of(product)):
        raise NoProofError("a factorial holds a parameter")
    rational, nonzero = _without_parameters(product.rational)
    nonzero += [factor for poly in (product.y.num, product.y.den) for factor, _ in factors_of(poly)]
    one = Ratio.constant(1, rational.ring)
    sample = replace(product, rational=rational, y=one)
    x, low, high = one, None, None
    if product.x.as_number() is None:
        term = sample.with_forms(transform_form(atom, None) for atom in sample.atoms)
        x, (low, high) = term.x, _bounds(sample, replace(term, x=one), span)
        sample = replace(sample, x=product.x / x * (low + 1 if high is None else (low + high) / 2))
    # What `_bounds` did not look at is the same for every x.
    if (found := check_hypotheses((sample,), span).product) is None:
        raise NoProofError("the summand does not meet the hypotheses of the theorem")
    distinct = {str(factor): factor for factor in nonzero if x.num * x.den % factor}
    return ProvedRange(found if low is None else replace(found, x=fmpq(1)), x, low, high, tuple(distinct.values()))


def _without_parameters(rational: Ratio) -> tuple[Ratio, list[Poly]]:
    """The rest, and the factors that hold parameters."""
    factors = [(x, side * e) for poly, side in ((rational.num, 1), (rational.den, -1)) for x, e in factors_of(poly)]
    taken = [(x, e) for x, e in factors if names_in(x) - {K, N}]
    if any(names_in(x) & {K, N} for x, _ in taken):
        raise NoProofError("the rational factor mixes a parameter with the indices")
    return rational / Ratio.product(taken, rational.ring), [x for x, _ in taken]


def _has_root_between(poly: fmpq_poly, low: fmpq, high: fmpq) -> bool:
    return poly.is_zero() or any(
        sign_at(fmpq_poly([-low, 1]), root) > 0 > sign_at(fmpq_poly([-high, 1]), root)
        for root in Algebraic.roots_of(poly.numer())
    )


def _bounds(product: Product, term: Term, span: Span) -> tuple[fmpq, fmpq | None]:
    """The x for which x*|Q| is above 1 before, and below 1 after, the part in which all arguments are positive.

    Q is the term's limiting ratio. It must be monotonic between the zeros of the arguments, so that those decide.
    Then the only peak lies within that part.
    """
    first, last = (fmpq(edge.slope.numerator, edge.slope.denominator) for edge in (span.low, span.high))
    lines = [argument for argument in arguments_of(product) if argument.b]
    kinks = (fmpq(-line.a, line.b) for line in lines)
    places = sorted({first, last, *(kink for kink in kinks if first < kink < last)})
    parts = [(a, b) for a, b in pairwise(places) if all(line.a + line.b * (a + b) / 2 > 0 for line in lines)]
    above, below = neighbour_ratio(term)
    turns = above.derivative() * below - above * below.derivative()
    leading = leading_form(term.rational.num) * leading_form(term.rational.den)
    if parts and not any(_has_root_between(turns, *part) for part in pairwise(places)):
        if _has_root_between(leading, *parts[0]):
            raise NoProofError("the rational factor's leading form is 0 at a place where the summand may peak")
        before, after = [u for u in places if u <= parts[0][0]], [u for u in places if u >= parts[0][1]]
        lows, highs = _inverses(above, below, before), _inverses(above, below, after)
        if len(lows) == len(before) and all(max(lows) < high for high in highs):
            return max(lows), min(highs, default=None)
    raise NoProofError("no values of the parameters were found for which the summand has one peak within its range")


def _inverses(above: fmpq_poly, below: fmpq_poly, places: Sequence[fmpq]) -> list[fmpq]:
    """1/|Q|, where that is finite."""
    return [abs(below(u) / above(u)) for u in places if above(u)]
