"""The Almkvist-Zeilberger algorithm, by reduction, with certificates that are verified exactly.

Source: Bostan, Dumont and Salvy, "Efficient algorithms for mixed creative telescoping" (ISSAC 2016). All poles are
put into one common factor here, so that only polynomials are left to reduce.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ..algebra.nullspaces import find_dependency
from ..algebra.polynomial_images import PolynomialImage
from ..algebra.polynomials import (
    coefficient,
    coefficients,
    degree,
    divide,
    factors_of,
    in_ring,
    lcm,
    multiplicity,
    names_in,
    split_off,
)
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly
from ..algebra.root_rings import reduced, root_parts, square_of
from ..sequences.operators import Operator
from .integrands import Integrand, Logarithms, X, index_ring

_HIGH_POWER = 8

LogForm = dict[Logarithms, Ratio]
"""A polynomial in logarithms, whose coefficients are rational functions."""


class Reduction(NamedTuple):
    """A form times H is the derivative of `certificate` times H, plus a remainder with these coordinates."""

    coordinates: dict[Hashable, Ratio]
    certificate: LogForm


class Hyperexponential(NamedTuple):
    """rational * logarithms * H, where H(n+1)/H(n) is `step` and H'/H is `slope`."""

    rational: Ratio
    step: Ratio
    slope: Ratio
    logarithms: Logarithms = ()

    @staticmethod
    def of(term: Integrand) -> Hyperexponential:
        return Hyperexponential(term.rational, term.base, term.log_derivative(), term.logarithms)

    def shifts(self, order: int) -> list[Ratio]:
        """The term at n, ..., n + order, over H(n)."""
        shifts = [self.rational]
        for _ in range(order):
            shifts.append(reduced(shifts[-1].shifted(N, 1) * self.step))
        return shifts

    def high_powers(self) -> Ratio:
        """Those in `rational` of the step's factors, as in x^(n + 200). In H they cost nothing."""
        above, below = self.rational.num, self.rational.den
        bases = (factor for poly in (self.step.num, self.step.den) for factor, _ in factors_of(poly))
        powers = [(f, multiplicity(above, f) - multiplicity(below, f)) for f in bases if above and names_in(f) == {X}]
        return Ratio.product([(f, power) for f, power in powers if abs(power) > _HIGH_POWER], above.context())

    def with_factor_in_h(self, factor: Ratio) -> Hyperexponential:
        """The same term, for a factor that is free of n."""
        if factor == 1:
            return self
        return self._replace(rational=self.rational / factor, slope=self.slope + factor.derivative(X) / factor)


def reduce_together(multiples: Sequence[Ratio], slope: Ratio) -> list[tuple[Ratio, Ratio]]:
    """For each f, a polynomial r and a g with f H = r H/D + (g H)', where H'/H is the slope.

    D is common to all. A combination of the f H is such a derivative iff that of the r is 0.
    """
    multiples = list(map(reduced, multiples))
    common = lcm(split_off(each.den, X)[0] for each in multiples) * _polynomial_part(slope)
    if square_of(slope.ring) is not None:  # A certificate need not vanish at the conjugate of a pole.
        common = lcm([common, split_off(slope.den, X)[0]])
    slope -= Ratio.of(common.derivative(X), common)
    poles, scale = split_off(slope.den, X)
    weight = Ratio.of(slope.num, scale) + poles.derivative(X)
    size, special = degree(poles, X), None
    if degree(weight.num, X) < size:  # For at most one power of x the leading coefficients cancel.
        special = -Ratio.of(coefficient(weight.num, X, max(size - 1, 0)), weight.den * coefficient(poles, X, size))
    rise = max(size - 1, degree(weight.num, X))
    image = PolynomialImage(lambda q: q.derivative(X) * poles + q * weight, poles, X, rise, special)
    pairs = (image.reduce(each * common) for each in multiples)
    return [(remainder, source * poles / common) for remainder, source in pairs]


def _polynomial_part(slope: Ratio) -> Poly:
    """The factors that H holds to a whole positive power, which a certificate need not be divisible by."""
    part = slope.den**0
    for factor, power in factors_of(slope.den):
        if power == 1 and degree(factor, X) > 0:
            (s, _, above), (t, _, below) = (divide(p, factor, X) for p in (slope.num, slope.den.derivative(X)))
            residue = Ratio.of(above * t, below * s).as_number()
            if residue is not None and residue.q == 1 and residue > 0:
                part *= factor ** int(residue)
    return part


def derivative_of(form: LogForm, slope: Ratio) -> LogForm:
    """That of the form times H, over H."""
    terms = [(logs, value.derivative(X) + value * slope) for logs, value in form.items()]
    terms += [(rest, value * weight) for logs, value in form.items() for rest, weight in _log_derivatives(logs)]
    return added_up(terms)


def added_up(terms: Iterable[tuple[Logarithms, Ratio]]) -> LogForm:
    sums: LogForm = {}
    for logs, value in terms:
        sums[logs] = sums[logs] + value if logs in sums else value
    return {logs: normal for logs, value in sums.items() if (normal := reduced(value))}


def _log_derivatives(logs: Logarithms) -> Iterator[tuple[Logarithms, Ratio]]:
    """The terms of the product rule."""
    return ((logs[:i] + logs[i + 1 :], each.derivative) for i, each in enumerate(logs))


def reduce_forms(forms: Sequence[LogForm], slope: Ratio) -> list[Reduction]:
    """By parts: each product of logarithms is reduced, and leaves terms to the products with a factor less."""
    rests, found = [dict(form) for form in forms], [Reduction({}, {}) for _ in forms]
    zero = slope * 0
    while (logs := max((logs for rest in rests for logs in rest), key=len, default=None)) is not None:
        holders = [(rest, reduction) for rest, reduction in zip(rests, found, strict=True) if logs in rest]
        pairs = reduce_together([rest.pop(logs) for rest, _ in holders], slope)
        for (rest, reduction), (remainder, source) in zip(holders, pairs, strict=True):
            for half, part in enumerate(root_parts(remainder.num)):
                lines = enumerate(coefficients(part, X))
                reduction.coordinates.update({(logs, half, j): Ratio.of(c, remainder.den) for j, c in lines if c})
            if source:
                reduction.certificate[logs] = source
                for lower, weight in _log_derivatives(logs):
                    rest[lower] = rest.get(lower, zero) - source * weight
    return found


def telescope_forms(terms: Sequence[Hyperexponential]) -> tuple[Operator, list[LogForm]]:
    """The operator L over Q, and for each term a G with L(rational * logarithms * H) = (G H)'."""
    factors = [term.high_powers() for term in terms]
    relation, found = _least_relation(list(map(Hyperexponential.with_factor_in_h, terms, factors)))
    certificates = [
        added_up(
            (logs, g * weight)
            for weight, one in zip(relation, each, strict=True)
            for logs, g in one.certificate.items()
        )
        for each in found
    ]
    certificates = [{logs: g * f for logs, g in form.items()} for form, f in zip(certificates, factors, strict=True)]
    operator = Operator(tuple(in_ring(poly, index_ring(factors[0].ring)) for poly in relation))
    if not all(certifies(operator, *pair) for pair in zip(terms, certificates, strict=True)):
        raise ArithmeticError("the certificate does not satisfy the telescoping identity")
    return operator, certificates


def _least_relation(terms: Sequence[Hyperexponential]) -> tuple[list[Poly], list[list[Reduction]]]:
    """Among the remainders of the shifts, with each term's reductions."""
    zero = terms[0].rational * 0
    for order in count():
        found = [reduce_forms([{term.logarithms: each} for each in term.shifts(order)], term.slope) for term in terms]
        places = list(dict.fromkeys((i, x) for i, each in enumerate(found) for one in each for x in one.coordinates))
        vectors = [[found[i][j].coordinates.get(x, zero) for i, x in places] or [zero] for j in range(order + 1)]
        if (relation := find_dependency(vectors)) is not None:
            break
    assert relation is not None
    return relation, found


def telescope_integrands(terms: Sequence[Hyperexponential]) -> tuple[Operator, list[Ratio]]:
    """For terms without logarithms: the L of least order, and for each term a g with L(rational * H) = (g H)'.

    >>> from .examples import alladi_robinson
    >>> operator, (certificate,) = telescope_integrands([Hyperexponential.of(alladi_robinson().terms[0])])
    >>> print(operator)
    (n + 2)*N^2 + (-6*n - 9)*N + (n + 1)
    """
    operator, certificates = telescope_forms(terms)
    return operator, [certificate.get((), terms[0].rational * 0) for certificate in certificates]


def certifies(operator: Operator, term: Hyperexponential, certificate: LogForm | Ratio) -> bool:
    """Check the telescoping identity as an identity of rational functions, for each product of logarithms."""
    weights = (in_ring(poly, term.rational.ring) for poly in operator.coefficients)
    shifts = zip(weights, term.shifts(operator.order), strict=True)
    form: LogForm = {(): certificate} if isinstance(certificate, Ratio) else certificate
    return added_up((term.logarithms, value * weight) for weight, value in shifts) == derivative_of(form, term.slope)
