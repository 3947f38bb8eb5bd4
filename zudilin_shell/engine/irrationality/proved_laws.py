"""Laws that follow from where a limit came from. docs/irrationality.md has the proofs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from flint import fmpq, fmpz

from ..algebra.polynomials import names_in
from ..algebra.rings import K
from ..algebra.valuations import prime_factors, primes_to, split, valuation
from ..limits.linear_forms import LinearForms
from ..limits.ratio_limits import RatioLimit
from ..summation.ranges import Span
from ..summation.summands import Summand, transform_form
from .denominators import Denominators
from .integral_laws import integral_law
from .landmarks import Landmarks
from .laws import Law

Theorem = Literal["partial fractions", "binomials", "leading coefficient", "forms"]


class ProvedLaw(NamedTuple):
    law: Law
    theorem: Theorem


class SumOrigin(NamedTuple):
    """B is the sum, and A the coefficient of t^r in that of the transform."""

    summand: Summand
    span: Span
    r: int


def proved_law(limit: RatioLimit, origin: SumOrigin | None, of_forms: Law | None = None) -> ProvedLaw | None:
    """The strongest that one of the theorems gives."""
    found = [*([ProvedLaw(of_forms, "forms")] if of_forms else []), *_candidates(limit, origin)]
    return min(found, key=lambda proved: (proved.law.factorial_power, float(proved.law.rate())), default=None)


def _candidates(limit: RatioLimit, origin: SumOrigin | None) -> Iterator[ProvedLaw]:
    source = limit.source
    if isinstance(source, LinearForms) and source.integral is not None and (law := integral_law(source.integral)):
        yield ProvedLaw(law, "partial fractions")
    if origin is not None and (law := binomial_law(*origin)):
        yield ProvedLaw(law, "binomials")
    if law := _leading_law(limit):
        yield ProvedLaw(law, "leading coefficient")


def binomial_law(summand: Summand, span: Span, r: int) -> Law | None:
    """For products of binomials, powers and a polynomial in k."""
    ends, reach, bases = (span.low.slope, span.high.slope), Fraction(0), []
    for product in summand:
        x, y = product.x.as_number(), product.y.as_number()
        if not x or not y or K in names_in(product.rational.den):
            return None
        bases.append((x, y))
        for atom in product.atoms:
            if atom.kind != "binomial" or atom.power < 0 or not (atom.first.is_integral and atom.second.is_integral):
                return None
            arguments = [argument for argument, _ in transform_form(atom, None).factorials]
            if any(argument.b for argument in arguments):
                reach = max(reach, *(abs(each.a + each.b * u) for each in arguments for u in ends))
    primes = prime_factors(math.prod((z.p * z.q for pair in bases for z in pair), start=fmpz(1)))
    if primes is None:
        return None
    slopes = {p: max(-u * valuation(x, p) - valuation(y, p) for x, y in bases for u in ends) for p in primes}
    return Law.plain(reach, r, slopes)


def _leading_law(limit: RatioLimit) -> Law | None:
    """Each step divides by the leading coefficient alone, so a constant one gives a power."""
    leads = [each.operator.dense[-1] for each in (limit.A, limit.B)]
    common = leads[0][0].lcm(leads[1][0])
    if any(lead.degree() for lead in leads) or (primes := prime_factors(common)) is None:
        return None
    return Law.plain(Fraction(0), 0, {p: Fraction(split(common, p)[0]) for p in primes})


def outgrows(limit: RatioLimit, law: Law, marks: Landmarks, last: int) -> bool:
    """Whether what the law leaves of the denominators grows exponentially, between n = last/2 and last.

    A true law leaves a constant, a polynomial, and the few primes that lie just past each lcm.
    """
    middle, end = (
        min(
            (_bits_left(law, n, value) for n, value in Denominators(limit).at(range(m - 2, m + 1)).items()),
            default=0,
        )
        for m in (last // 2, last)
    )
    offset = max(operator.root_scale for operator in marks.operators) * marks.reach
    primes = law.height * (offset + 2 + len(law.powers)) + max(operator.degree for operator in marks.operators)
    return end - middle > primes * math.log2(law.reach * last)


def _bits_left(law: Law, n: int, denominator: fmpq) -> int:
    rest, slopes = law.without_factorial(denominator, n), dict(law.powers)
    for p in {*primes_to(int(law.reach * n)), *slopes}:
        rest /= fmpq(p) ** (law.exponent(n, p) + math.ceil(slopes.get(p, 0) * n))
    return rest.p.bit_length()
