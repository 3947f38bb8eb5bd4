"""Euler's beta and gamma integrals after a change of variable, with their derivatives by the exponents."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import comb, factorial

from flint import fmpq

from ...algebra.gaussians import Quadratic
from ...algebra.polynomials import degree, to_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.root_rings import reduced, root_parts
from ...constants.named_constants import Constant
from ...constants.period_names import number, radical
from ...constants.periods import BetaValue, Exponential, GammaPower, Period, Radical
from ...constants.quadratic_fields import split_square
from ...constants.zeta_values import lerch_value
from ..ends import ONE, End
from ..integrands import Logarithm, X
from .known import IntegralFamily, Known, multiplied_out, weighted_divisor, whole_product
from .logarithms import over_binomials
from .maps import Map, exponential_map, power_maps


def euler_integrals(family: IntegralFamily) -> Iterator[Known]:
    if not family.path.is_real:
        return
    if family.term.exponent:
        yield from _gamma_integrals(family)
        return
    for change in power_maps(family, family.poles):
        u = change.u
        for a, b in product(_exponents(family, change.start, u), _exponents(family, family.ends[1], -u + 1)):
            if a == b == 1 and not family.term.radicals:
                continue
            if (found := _matched(family, change, [(u, a), (-u + 1, b)])) is not None:
                rational, weight = found[0] * u.derivative(X) / (u - u * u), found[1]
                yield from _beta_integrals(family, change, a, b, rational, weight)
                if b < 1 == a and not change.is_folded:
                    mirrored = Map(-u + 1, -1, family.ends[1])
                    yield from over_binomials(family, mirrored, b, rational, weight)


def _exponents(family: IntegralFamily, end: End, u: Ratio) -> list[fmpq]:
    """The a in (0, 1] for which u^a/H has a whole order at that end."""
    order = end.leading(u).valuation
    own = sum((end.leading(base).valuation * power for base, power in family.term.radicals), fmpq(0))
    return [(own - own.ceil() + j) / order for j in range(1, order + 1)]


def _matched(family: IntegralFamily, change: Map, powers: Sequence[tuple[Ratio, fmpq]]) -> tuple[Ratio, Period] | None:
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
    family: IntegralFamily,
    functions: Sequence[Ratio],
    rational: Ratio,
    value: Period,
    cumulant: Callable[[int, int], Period],
) -> Iterator[Known]:
    """The integral times powers of the logarithms of u and of 1 - u, from the derivatives of its own logarithm."""
    top = len(family.term.logarithms)
    reach, logarithms = [*map(family.reach, functions), 0], [Logarithm(each) for each in functions]

    @cache
    def centred(p: int, q: int) -> Period:
        return cumulant(p, q) - family.offset(logarithms[q]) if p + q == 1 else cumulant(p, q)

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
            sums = [
                family.multiples(each) for each, times in zip(logarithms, (p, q), strict=False) for _ in range(times)
            ]
            yield Known(multiplied_out(rational, sums), moment(p, q))


def _beta_integrals(
    family: IntegralFamily, change: Map, a: fmpq, b: fmpq, rational: Ratio, weight: Period
) -> Iterator[Known]:
    def cumulant(p: int, q: int) -> Period:
        own = Period() if p and q else _polygamma(p + q, a if p else b)
        return own - _polygamma(p + q, a + b)

    u = change.u
    value = weight * (Period.of(1 / (a * b)) if 1 in (a, b) else Period.of(1, BetaValue(min(a, b), max(a, b))))
    yield from _with_logarithms(family, [u, -u + 1], rational, value, cumulant)
    if a < 1 == b and not change.is_folded:
        yield from over_binomials(family, change, a, rational, weight)
    for pole in (*family.poles, None) if a + b == 1 else ():
        place = change.at(family, pole)
        if place and not (place.is_real and place.sign > 0 and (place - 1).sign <= 0):
            # The hypergeometric series of u^(a-1) (1-u)^(-a)/(1 - z u) is that of (1 - z)^(-a).
            scale = family.names.of(ONE, Radical(ONE - place**-1, -a))
            yield Known({(): reduced(rational / (-u / family.constant(place) + 1))}, value * scale)
        elif place is None and pole is not None and a == b:
            yield from (Known({(): rational * f}, value * each) for f, each in _over_conjugate_poles(family, u, pole))


def _over_conjugate_poles(family: IntegralFamily, u: Ratio, pole: Ratio) -> Iterator[tuple[Ratio, Period]]:
    """For a = 1/2 and w = 1 - z = p + q sqrt(d): the two parts of 1/(1 - z u), each with that of 1/sqrt(w)."""
    if degree(pole.num, X) != 2 or max(degree(u.num, X), degree(u.den, X)) != 1 or root_parts(u.num)[1]:
        return
    last, middle, _ = to_univariate(pole.num, X).coeffs()
    if family.line.zeros(pole.num):
        return
    scale, size = split_square(abs(discriminant := middle**2 / 4 - last))
    root = Quadratic(-middle / 2, scale, size if discriminant > 0 else -size)
    above, below = (root * line[1] + line[0] for line in (to_univariate(poly, X) for poly in (u.num, u.den)))
    w = ONE - below / above
    p, q = w.parts
    # With r = sqrt(w w'), 1/sqrt(w) is (w' + r)/(r sqrt(2 p + 2 r)).
    weight, square = split_square(norm := p * p - q * q * w.square)
    r = Quadratic(weight) if square == 1 else Quadratic(fmpq(0), weight, square)
    shared = radical((r + p) * 2, fmpq(-1, 2))
    rest = u * (p - 1) + 1
    denominator = rest**2 - u**2 * (q * q * w.square)
    yield rest / denominator, shared * number(r * (p / norm) + 1)
    yield u / denominator, shared * number(r / norm)


def _gamma_cumulant(a: fmpq, order: int, _: int) -> Period:
    return _polygamma(order, a)


def _gamma_integrals(family: IntegralFamily) -> Iterator[Known]:
    if (found := exponential_map(family)) is None:
        return
    change, constant = found
    u = change.u
    for a in _exponents(family, change.start, u):
        if (matched := _matched(family, change, [(u, a)])) is not None:
            value = matched[1] * Period.of(1, *[GammaPower(a, 1)] * (a != 1), *[Exponential(constant)] * bool(constant))
            rational = matched[0] * u.derivative(X) / u
            yield from _with_logarithms(family, [u], rational, value, partial(_gamma_cumulant, a))
