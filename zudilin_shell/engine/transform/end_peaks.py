"""The limit of a sum whose terms fall geometrically from one end of its range. docs/mathematics.md has the proof."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..algebra.dense_ratios import DenseRatio
from ..algebra.polynomials import coefficient, degree, substitute, to_univariate
from ..algebra.rings import K, N, Poly, variable
from ..constants.named_constants import ConstantSum
from ..summation.ranges import Edge, Span
from ..summation.summands import Linear, Summand, Term
from .gamma_formula import GammaProduct, gamma_formula, gamma_product
from .hypotheses import HypothesisCheck, arguments_of
from .peak import bases_of, neighbour_ratio
from .shifted_series import ShiftedSeries

_SLOWEST_FALL = fmpq(63, 64)  # Past this the series take too many terms.
_BITS = 64


@dataclass(frozen=True)
class _EndTerms:
    """In one residue class of n, the transformed sum is a multiple of g(t) (main(t) + correction(t)/n + O(1/n^2))."""

    main: ShiftedSeries
    correction: ShiftedSeries


@dataclass(frozen=True)
class EndPeak:
    """A/B tends to [t^r] g(t) S(t)/S(0), where g is the `product` and S is the main series of any class."""

    product: GammaProduct
    r: int
    classes: tuple[_EndTerms, ...]
    is_geometric: bool

    @property
    def closed_form(self) -> ConstantSum | None:
        """A geometric S is free of t."""
        return gamma_formula(self.product, self.r) if self.is_geometric else None

    def _times_g(self, series: arb_poly, bits: int) -> arb:
        return sum((gamma_formula(self.product, self.r - j).ball(bits) * series[j] for j in range(self.r + 1)), arb(0))

    def ball(self, bits: int) -> arb:
        main = self.classes[0].main.total(self.r + 1, bits)
        with ctx.workprec(bits):
            return self._times_g(main, bits) / main[0]

    def first_correction(self, residue: int) -> arb:
        """The c for which the error is c/n + O(1/n^2) in that class."""
        terms = self.classes[residue]
        main, correction = (series.total(self.r + 1, _BITS) for series in (terms.main, terms.correction))
        with ctx.workprec(2 * _BITS):
            return self._times_g(correction * main[0] - main * correction[0], 2 * _BITS) / (main[0] * main[0])

    def is_slow(self) -> bool:
        """Whether the error provably has a term in 1/n, in some residue class."""
        if abs(self.classes[0].main.fall) > _SLOWEST_FALL:
            return False
        return any(not self.first_correction(residue).contains(0) for residue in range(len(self.classes)))


def end_peak(summand: Summand, span: Span, check: HypothesisCheck, r: int) -> EndPeak | None:
    """None unless the theorem's hypotheses hold. For binomial(n,k) up to k = n/3 and r = 1, the limit is ln 2:

    >>> from ..summation.examples import binomial_power
    >>> from .hypotheses import check_hypotheses
    >>> summand, span = binomial_power(1), Span(Edge.line(0, 0), Edge.line(Fraction(1, 3), 0).floor())
    >>> found = end_peak(summand, span, check_hypotheses(summand, span), 1)
    >>> round(float(found.ball(64)), 6), found.is_slow()
    (0.693147, True)
    """
    if len(check.peaks) != 1 or (alpha := check.peaks[0].alpha.as_rational()) is None:
        return None
    peak, ends = check.peaks[0], {_rational(span.low.slope): (span.low, 1), _rational(span.high.slope): (span.high, -1)}
    if alpha not in ends:
        return None
    (edge, inward), term = ends[alpha], peak.term
    if not all(_stays_positive(x, edge, inward) for x in arguments_of(summand[peak.source[1]]) if x.b):
        return None
    above, below = (poly(alpha) for poly in neighbour_ratio(term))
    if not (above and below) or abs(fall := (above / below) ** inward) >= 1:
        return None
    growing = replace(term, factorials=tuple((x, e) for x, e in term.factorials if x.b and x.a + x.b * alpha))
    fixed = [(x, e) for x, e in term.factorials if x.b and not x.a + x.b * alpha]
    scale = prod(((x.a + x.b * alpha) ** (x.b * e) for x, e in growing.factorials), start=fmpq(1))
    classes = tuple(
        _end_terms(growing, fixed, alpha, edge(rho) - alpha * rho, inward, scale) for rho in range(edge.period)
    )
    is_geometric = not fixed and all(each.main.weight.is_constant for each in classes)
    # Otherwise the classes' limits can differ, and B's leading term could cancel.
    if not is_geometric and (
        len(classes) > 1 or abs(fall) > _SLOWEST_FALL or classes[0].main.total(1, _BITS)[0].contains(0)
    ):
        return None
    return EndPeak(replace(gamma_product(growing, peak.alpha), x=1 / scale), r, classes, is_geometric)


def _rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _stays_positive(argument: Linear, edge: Edge, inward: int) -> bool:
    """Whether a factorial's length grows with n at the end, or else is at least 0 there and grows inward."""
    slope = argument.a + argument.b * edge.slope
    if slope:
        return slope > 0
    return argument.b * inward > 0 and all(argument.count(rho, edge(rho)) >= 0 for rho in range(edge.period))


def _end_terms(
    growing: Term, fixed: Sequence[tuple[Linear, int]], alpha: fmpq, offset: fmpq, inward: int, scale: fmpq
) -> _EndTerms:
    """Where the end is k = alpha*n + offset. The series are in v = j + inward*t, for the term j steps from there."""
    u = fmpq_poly([0, inward])
    first, step = DenseRatio.of(1), DenseRatio.of((bases_of(growing)[0] * scale) ** inward)
    for argument, power in fixed:
        origin, length = argument.origin.c, int(argument.b * offset + argument.c.ceil())
        first *= _rising(origin + argument.b * u, length) ** power
        step *= _rising(origin + length + argument.b * u, argument.b * inward) ** power
    # Gamma(sn + c + w)/Gamma(sn + c) = (sn)^w (1 + w (w + 2c - 1)/(2sn) + ...)
    stirling = fmpq_poly()
    for argument, power in growing.factorials:
        w, c = argument.b * u, argument.b * offset + argument.c + 1
        stirling += w * (w + 2 * c - 1) * power / (2 * (argument.a + argument.b * alpha))
    (p0, p1), (q0, q1) = (
        _top_in_n(poly, alpha, offset, inward) for poly in (growing.rational.num, growing.rational.den)
    )
    weights = DenseRatio(p0, q0), DenseRatio((stirling * p0 + p1) * q0 - p0 * q1, q0**2)
    return _EndTerms(*(ShiftedSeries(first, step, weight, inward) for weight in weights))


def _rising(base: fmpq_poly, length: int) -> DenseRatio:
    return DenseRatio(prod((base + i for i in range(length)), start=fmpq_poly([1])), fmpq_poly([1]))


def _top_in_n(poly: Poly, alpha: fmpq, offset: fmpq, inward: int) -> list[fmpq_poly]:
    """The coefficients of the two highest powers of n at k = alpha*n + offset + inward*v, as polynomials in v."""
    n, v = (variable(poly.context(), name) for name in (N, K))
    moved = substitute(poly, {K: n * alpha + offset + v * inward})
    top = degree(moved, N)
    return [to_univariate(coefficient(moved, N, i), K) if i >= 0 else fmpq_poly() for i in (top, top - 1)]
