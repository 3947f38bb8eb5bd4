"""Known integrals of rational functions times logarithms: simple fractions, derivatives and polylogarithms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import comb, factorial

from flint import fmpq, fmpq_poly

from ...algebra.gaussians import Quadratic
from ...algebra.polynomials import degree, to_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.root_rings import fraction_root, reduced, root_parts
from ...constants.named_constants import Constant
from ...constants.periods import PI, ArctanValue, LogValue, Period
from ...constants.quadratic_fields import split_square
from ...constants.rational_integrals import RationalIntegrals
from ...constants.zeta_values import lerch_value
from ..ends import ONE, ZERO, End
from ..integrands import Logarithm, X, in_order
from ..telescoping import derivative_of
from .dilogarithms import dilogarithms
from .known import IntegralFamily, Known, multiplied_out
from .maps import Map, linear_maps

_LARGEST_ORDER = 6
"""Of the roots of unity among the poles."""
_MOST_PRODUCTS = 130


def logarithmic_integrals(family: IntegralFamily) -> Iterator[Known]:
    """For H = 1. The derivatives come first, so that no other value contradicts a boundary term in its spelling."""
    own, letters = family.own_letters, family.letters
    top = len(family.term.logarithms)
    lower = [logs for size in range(top + 1) for logs in combinations_with_replacement(own, size)]
    products = dict.fromkeys(in_order((*logs, letter)) for letter in letters for logs in lower)
    for form in ({logs: family.x**0} for logs in list(products)[:_MOST_PRODUCTS]):
        yield Known(derivative_of(form, family.slope), family.difference(form))
    for pole in family.poles:
        yield from () if family.line.zeros(pole.num) else _simple_fractions(family, pole)
    if top and family.path.is_real:
        for change in linear_maps(family):
            if family.reach(u := change.u):
                yield from over_binomials(family, change, fmpq(1), u.derivative(X), Period.of(change.orientation))
        yield from _on_half_line(family)
        yield from dilogarithms(family, letters)


def _simple_fractions(family: IntegralFamily, pole: Ratio) -> Iterator[Known]:
    (low, high), path = family.ends, family.path
    if (root := family.root_of(pole)) is not None:
        if low.is_infinite and high.is_infinite:
            yield Known(
                {(): reduced(1 / pole)}, Period.of(Quadratic(fmpq(0), fmpq(1 if root.parts[1] > 0 else -1)), PI)
            )
        else:  # The path subtends less than pi.
            quotient = high.leading(pole).coefficient / low.leading(pole).coefficient
            yield Known({(): reduced(1 / pole)}, family.names.of(ONE, LogValue(quotient)))
    elif degree(pole.num, X) == 2 and path.is_real:
        last, middle, _ = to_univariate(pole.num, X).coeffs()
        if (size := last - middle**2 / 4) > 0:
            yield from _of_quadratic(family, pole, family.x + middle / 2, *split_square(size))
        elif path.square is None:
            integrals = RationalIntegrals(path.low, path.high, [below := to_univariate(pole.num, X)])
            yield from (
                Known({(): family.x**j / pole}, integrals.split(fmpq_poly([0, 1]) ** j, below)[0]) for j in (0, 1)
            )


def _of_quadratic(family: IntegralFamily, pole: Ratio, y: Ratio, scale: fmpq, square: int) -> Iterator[Known]:
    """The pole is y^2 + scale^2 * square."""

    def angle(end: End) -> Period:
        if end.is_infinite:
            return Period.of(fmpq(end.sign, 2), PI)
        valuation, lead = end.leading(y)
        return family.names.of(ONE, ArctanValue(ZERO if valuation else lead / (scale * square), square))

    turn = Period.total(angle(end) * end.sign for end in family.ends)
    yield Known({(): 1 / pole}, turn * Period.of(1 / (scale * square), Constant("sqrt", (square,))))
    yield Known({(): y * 2 / pole}, family.difference({(Logarithm(pole),): y**0}))


def _binomial_multiple(family: IntegralFamily, change: Map, pole: Ratio | None) -> tuple[fmpq, int] | None:
    """(c, q) such that 1 - c u^q vanishes at the pole, where None is infinite."""
    for order in range(1, _LARGEST_ORDER + 1):
        value = change.at(family, pole, order)
        if value is not None and value and not value.im:
            return 1 / value.parts[0], order
    return None


def _moment(c: fmpq, order: int, j: fmpq | int, power: int) -> Period | None:
    """The integral of ln(u)^power u^j/(1 - c u^order) over 0..1. For c < -1 it is the analytic continuation."""
    if c > 1 or (value := lerch_value(c, power + 1, fmpq(j + 1) / order)) is None:
        return None
    if c == fmpq(1, 2) and j + 1 == order and power in (1, 2):  # Euler's and Landen's values
        ln2, zeta2 = Period.logarithm(fmpq(2)), Period.of(1, Constant("zeta", (2,)))
        cubic = Period.of(fmpq(7, 4), Constant("zeta", (3,))) - zeta2 * ln2 + ln2**3 * fmpq(1, 3)
        value = zeta2 - ln2**2 if power == 1 else cubic
    return value * fmpq((-1) ** power * factorial(power), order ** (power + 1))


def _shifted(
    family: IntegralFamily, u: Ratio, rational: Ratio, moments: list[Period], first: int = 1
) -> Iterator[Known]:
    """From the integrals of ln(u)^p times the rational function, for p = 0, 1, ..., those without ln(u)'s constant."""
    multiples = family.multiples(Logarithm(u))
    constant = family.offset(Logarithm(u)) if moments[1:] else Period()
    for power in range(first, len(moments)):
        terms = (moments[p] * (constant * -1) ** (power - p) * comb(power, p) for p in range(power + 1))
        yield Known(multiplied_out(rational, [multiples] * power), Period.total(terms))


def over_binomials(family: IntegralFamily, change: Map, a: fmpq, rational: Ratio, weight: Period) -> Iterator[Known]:
    """Powers of ln(u) times u^j/(1 - c u^q), where `rational` H dx is `weight` times u^(a - 1) du over 0..1."""
    u = change.u
    top = family.reach(u)
    binomials = dict.fromkeys(filter(None, (_binomial_multiple(family, change, x) for x in (*family.poles, None))))
    for c, order in binomials:
        for j in range(order):
            moments = [_moment(c, order, j + a - 1, power) for power in range(top + 1)]
            if c == 1:
                moments[0] = _finite_first_moment(family, change, order, j + a - 1)
            if None not in moments:
                fraction = rational * u**j / (u**order * -c + 1)
                yield from _shifted(family, u, fraction, [each * weight for each in filter(None, moments)], int(a == 1))


def _finite_first_moment(family: IntegralFamily, change: Map, order: int, j: fmpq) -> Period | None:
    """The finite part for u^j/(1 - u^order): a convergent integral plus that of u^(order - 1)/(1 - u^order)."""
    slope = -family.ends[change.orientation > 0].leading(change.u - 1).coefficient * order
    convergent = _moment(fmpq(1), order, j, 0)
    return convergent and convergent - family.names.of(ONE / order, LogValue(slope))


def _on_half_line(family: IntegralFamily) -> Iterator[Known]:
    """Powers of ln(u) over a binomial, for u = |x - end|/a. Inversion takes u > 1 to u < 1."""
    if len(family.path.finite_ends) != 1:
        return
    near, far = sorted(family.ends, key=lambda end: end.is_infinite)
    y = (family.x - family.constant(near.point)) * far.sign
    for pole in family.poles:
        size, norm = degree(pole.num, X), near.leading(pole)
        a = None if norm.valuation or root_parts(pole.num)[1] or near.point.im else abs(norm.coefficient.parts[0])
        a = a if size == 1 or a is None else fraction_root(a) if size == 2 else a if a == 1 else None
        if a is None or (found := _binomial_multiple(family, Map(y / a, 1, near), pole)) is None:
            continue
        (c, order), u = found, y / a
        for j in range(order if c == -1 or c == a == 1 else 0):
            moments = [_whole_moment(c, order, j, power, a) for power in range(len(family.term.logarithms) + 1)]
            if None not in moments:
                yield from _shifted(family, u, u**j / (u**order * -c + 1) / a, list(filter(None, moments)))


def _whole_moment(c: fmpq, order: int, j: int, power: int, a: fmpq) -> Period | None:
    """As `_moment` over 0..infinity, for c = 1 or -1. The finite part is taken in t = 1/(a u)."""
    if c == 1 and not power:
        return Period()  # It is not used: ln(u) then has no constant.
    inner, outer = (_moment(c, order, i, power) for i in (j, (order - j - 2) % order))
    if inner is None or outer is None:
        return None
    if j == order - 1:
        outer = outer * c - Period.logarithm(a) ** (power + 1) * fmpq(1, power + 1)
    return inner + outer * (c if power % 2 else -c)
