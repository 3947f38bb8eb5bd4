"""The hypotheses under which the gamma formula is a theorem. docs/mathematics.md has its statement and proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from flint import fmpq, fmpq_poly

from ..algebra.algebraic_numbers import Algebraic
from ..algebra.polynomials import specialise, to_univariate
from ..algebra.rings import K, N, Poly
from ..summation.ranges import Span
from ..summation.summands import Linear, Product, Summand, Term, is_fixed_negative, transform_form
from .gamma_formula import GammaProduct, gamma_product
from .peak import Contender, bases_of, highest, neighbour_ratio, places_to_compare, sign_at


class Hypothesis(Enum):
    GROWING_RANGE = auto()
    BALANCE = auto()
    ISOLATED_PEAKS = auto()
    POSITIVE_ARGUMENTS = auto()
    RATIO_ONE = auto()
    LEADING_FORMS = auto()
    ONE_SIGN = auto()
    ONE_GAMMA_PRODUCT = auto()


@dataclass(frozen=True)
class HypothesisCheck:
    """`terms` are the summand's products in factorials. The rest is empty if the check did not get that far.

    `peaks` are those of the `places` that no other provably exceeds, so the true peaks are among them.
    """

    unmet: frozenset[Hypothesis]
    terms: tuple[Term, ...]
    places: tuple[Contender, ...] = ()
    peaks: tuple[Contender, ...] = ()

    @property
    def product(self) -> GammaProduct | None:
        """The function whose Taylor coefficients are the limits, if that is proved."""
        return None if self.unmet else gamma_product(self.peaks[0].term, self.peaks[0].alpha)

    def peaks_lie_inside(self, span: Span) -> bool:
        """Then the error falls exponentially."""
        ends = [fmpq(edge.slope.numerator, edge.slope.denominator) for edge in (span.low, span.high)]
        return all(peak.alpha.as_rational() not in ends for peak in self.peaks)

    def is_half_bell(self, span: Span) -> bool:
        """Whether the only peak is at an end, and Q' is not 0 there. Then the mean of ln Q is like 1/sqrt(n)."""
        above, below = neighbour_ratio(self.peaks[0].term)
        is_simple = sign_at((above - below).derivative(), self.peaks[0].alpha) != 0
        return len(self.peaks) == 1 and is_simple and not self.peaks_lie_inside(span)

    def proves_slow_limit(self, alpha: Algebraic | None) -> bool:
        """Whether the slow definition at alpha has those limits too. One product must not hide another there."""
        matches = [peak.alpha == alpha for peak in self.peaks]
        return not self.unmet and (any(matches) if len(self.terms) == 1 else all(matches))


def check_hypotheses(summand: Summand, span: Span) -> HypothesisCheck:
    """For a summand without parameters that `prove_sum` accepts: it is proper, and has no pole in the range.

    A place is passed over only if balls show it to be strictly lower than another. All other tests are exact.

    >>> from ..summation.examples import ZERO_TO_N, binomial_power
    >>> check = check_hypotheses(binomial_power(1, 2), ZERO_TO_N)
    >>> [peak.alpha.as_rational() for peak in check.peaks], check.product
    ([2/3], GammaProduct(x=2, factors=((1, -1, -1), (1, 1, -1))))
    >>> [each.name for each in check_hypotheses(binomial_power(3, -1), ZERO_TO_N).unmet]
    ['RATIO_ONE']
    """
    terms = tuple(product.with_forms(transform_form(atom, None) for atom in product.atoms) for product in summand)
    if unmet := frozenset(_unmet_throughout(summand, terms, span)):
        return HypothesisCheck(unmet, terms)
    places = [
        Contender(place, term, flat, (0, index))
        for index, term in enumerate(terms)
        for place, flat in places_to_compare(term, span.low.slope, span.high.slope)
    ]
    peaks = highest(places)
    unmet = frozenset(each for peak in peaks for each in _unmet_at(peak, summand[peak.source[1]]))
    return HypothesisCheck(unmet or frozenset(_unmet_together(peaks)), terms, tuple(places), tuple(peaks))


def arguments_of(product: Product) -> list[Linear]:
    """Those that cancel count too: where one is negative, the summand need not be its transform at t = 0."""
    return [argument for atom in product.atoms for argument, _ in transform_form(atom, None).factorials]


def _unmet_throughout(summand: Summand, terms: Sequence[Term], span: Span) -> Iterator[Hypothesis]:
    if span.low.slope >= span.high.slope:
        yield Hypothesis.GROWING_RANGE
    if any(sum(argument.b * power for argument, power in term.factorials) for term in terms):
        yield Hypothesis.BALANCE
    if any(is_fixed_negative(argument, None) for product in summand for argument in arguments_of(product)):
        yield Hypothesis.POSITIVE_ARGUMENTS


def _unmet_at(peak: Contender, product: Product) -> Iterator[Hypothesis]:
    alpha, term = peak.alpha, peak.term
    if peak.flat:
        yield Hypothesis.ISOLATED_PEAKS
    for argument in arguments_of(product):
        sign = sign_at(fmpq_poly([argument.a, argument.b]), alpha)
        if argument.b and (sign == 0 or (sign < 0 and argument.is_integral)):
            yield Hypothesis.POSITIVE_ARGUMENTS
    above, below = neighbour_ratio(term)
    if sign_at(above - below, alpha):
        yield Hypothesis.RATIO_ONE
    if not _rational_sign(term, alpha):
        yield Hypothesis.LEADING_FORMS


def _unmet_together(peaks: Sequence[Contender]) -> Iterator[Hypothesis]:
    if len({_signs(peak.term, peak.alpha) for peak in peaks}) != 1:
        yield Hypothesis.ONE_SIGN
    if len({gamma_product(peak.term, peak.alpha) for peak in peaks}) != 1:
        yield Hypothesis.ONE_GAMMA_PRODUCT


def leading_form(poly: Poly) -> fmpq_poly:
    """The terms of the highest degree, at n = 1."""
    top = poly.total_degree()
    form = poly.context().from_dict({powers: value for powers, value in poly.terms() if sum(powers) == top})
    return to_univariate(specialise(form, {N: 1}), K)


def _rational_sign(term: Term, alpha: Algebraic) -> int:
    return sign_at(leading_form(term.rational.num) * leading_form(term.rational.den), alpha)


def _signs(term: Term, alpha: Algebraic) -> tuple[int, int]:
    """The term's sign near the peak, for large even and odd n. With a ratio of 1, any even k shows it."""
    even, step = _rational_sign(term, alpha), 1 if bases_of(term)[1] > 0 else -1
    for argument, power in term.factorials:
        # A rising factorial of negative length m, from an origin between 0 and 1, has the sign (-1)^m.
        # Near the peak m = (a + b alpha) n + o(n). Where that slope is 0, m is its offset, by hypothesis 2.
        slope, offset = sign_at(fmpq_poly([argument.a, argument.b]), alpha), argument.count(0, 0)
        if power % 2 and (slope < 0 or (slope == 0 and offset < 0)):
            even, step = even * (-1) ** (offset % 2), step * (-1) ** (argument.a % 2)
    return even, even * step
