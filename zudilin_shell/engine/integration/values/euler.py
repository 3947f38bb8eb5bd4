"""Euler's beta and gamma integrals after a change of variable, with their derivatives by the exponents."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from math import comb, factorial

from flint import fmpq

from ...algebra.rational_functions import Ratio
from ...algebra.root_rings import reduced
from ...constants.named_constants import Constant
from ...constants.periods import BetaValue, Exponential, GammaPower, Period, Radical
from ...constants.zeta_values import lerch_value
from ..ends import ONE, End
from ..integrands import Logarithm, X
from .known import Family, Known, multiplied_out, weighted_divisor, whole_product
from .maps import Map, exponential_map, power_maps


def euler_integrals(family: Family) -> Iterator[Known]:
    if not family.path.is_real:
        return
    if family.term.exponent:
        yield from _gamma_integrals(family)
        return
    for change in power_maps(family, family.poles):
        u = change.u
        for a, b in product(_exponents(family, change.start, u), _exponents(family, family.ends[1], -u + 1)):
            if (found := _matched(family, change, [(u, a), (-u + 1, b)])) is not None:
                yield from _beta_integrals(family, change, a, b, found[0] * u.derivative(X) / (u - u * u), found[1])


def _exponents(family: Family, end: End, u: Ratio) -> list[fmpq]:
    """The a in (0, 1] for which u^a/H has a whole order at that end."""
    order = end.leading(u).valuation
    own = sum((end.leading(base).valuation * power for base, power in family.term.radicals), fmpq(0))
    return [(own - own.ceil() + j) / order for j in range(1, order + 1)]


def _matched(family: Family, change: Map, powers: Sequence[tuple[Ratio, fmpq]]) -> tuple[Ratio, Period] | None:
    """A rational r, and the weight by which an integral over u counts if r H stands for the product of the powers."""
    wanted, end = weighted_divisor(powers), change.start
    rest = {x: wanted.get(x, fmpq(0)) - family.branches.get(x, 0) for x in {*wanted, *family.branches}}
    if (rational := whole_product(rest, family.x**0)) is None:
        return None
    (order, lead), a = end.leading(change.u), powers[0][1]
    key = (*end.radical_key(family.term), Radical(lead, -a))
    # du is odd about the centre, so the halves add up where r H is odd too, and otherwise cancel.
    times = 2 * int((a * order).p % 2) if change.is_folded else 1
    return rational, family.names.of(end.leading(rational).coefficient * (times * change.orientation), *key)


def _polygamma(order: int, a: fmpq) -> Period:
    """The derivative of that order of ln(GAMMA) at a > 0."""
    scale = fmpq((-1) ** order * factorial(order - 1))
    if a > 1:
        return _polygamma(order, a - 1) - Period.of(scale / (a - 1) ** order)
    series = lerch_value(fmpq(1), order, a)
    assert series is not None
    return series * scale - Period.of(int(order == 1), Constant("euler"))


def _with_logarithms(
    family: Family, functions: Sequence[Ratio], rational: Ratio, value: Period, cumulant: Callable[[int, int], Period]
) -> Iterator[Known]:
    """The integral times powers of the logarithms of u and of 1 - u, from the derivatives of its own logarithm."""
    top = len(family.term.logarithms)
    letters = {x for each in family.term.logarithms for x in family.split(each).multiples}
    letters |= set(filter(None, map(family.letter, family.poles))) if top else set()
    splits = [family.split(Logarithm(reduced(each))) for each in functions] if top else []
    reach = [top if set(each.multiples) <= letters else 0 for each in splits] + [0, 0]

    @cache
    def centred(p: int, q: int) -> Period:
        return cumulant(p, q) - splits[q].constant if p + q == 1 else cumulant(p, q)

    @cache
    def moment(p: int, q: int) -> Period:
        if not p + q:
            return value
        i, j = (1, 0) if p else (0, 1)
        steps = product(range(p - i + 1), range(q - j + 1))
        return Period.total(
            centred(i + k, j + m) * moment(p - i - k, q - j - m) * (comb(p - i, k) * comb(q - j, m)) for k, m in steps
        )

    for p, q in product(range(reach[0] + 1), range(reach[1] + 1)):
        if p + q <= top:
            sums = [each.multiples for each, times in zip(splits, (p, q), strict=False) for _ in range(times)]
            yield Known(multiplied_out(rational, sums), moment(p, q))


def _beta_integrals(family: Family, change: Map, a: fmpq, b: fmpq, rational: Ratio, weight: Period) -> Iterator[Known]:
    def cumulant(p: int, q: int) -> Period:
        own = Period() if p and q else _polygamma(p + q, a if p else b)
        return own - _polygamma(p + q, a + b)

    u = change.u
    value = weight * (Period.of(1 / (a * b)) if 1 in (a, b) else Period.of(1, BetaValue(min(a, b), max(a, b))))
    yield from _with_logarithms(family, [u, -u + 1], rational, value, cumulant)
    for pole in (*family.poles, None) if a + b == 1 else ():
        place = change.at(family, pole)
        if place and not (place.is_real and place.sign > 0 and (place - 1).sign <= 0):
            # The hypergeometric series of u^(a-1) (1-u)^(-a)/(1 - z u) is that of (1 - z)^(-a).
            scale = family.names.of(ONE, Radical(ONE - place**-1, -a))
            yield Known({(): reduced(rational / (-u / family.constant(place) + 1))}, value * scale)


def _gamma_integrals(family: Family) -> Iterator[Known]:
    if (found := exponential_map(family)) is None:
        return
    change, constant = found
    u = change.u
    for a in _exponents(family, change.start, u):
        if (matched := _matched(family, change, [(u, a)])) is not None:
            value = matched[1] * Period.of(1, *[GammaPower(a, 1)] * (a != 1), *[Exponential(constant)] * bool(constant))
            rational = matched[0] * u.derivative(X) / u
            yield from _with_logarithms(family, [u], rational, value, lambda p, _, a=a: _polygamma(p, a))
