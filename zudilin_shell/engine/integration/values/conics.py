"""Integrals with the square root of a polynomial Q of degree 1 or 2, which are logarithms and arctangents.

With P = Q(c), M = (2 P + Q'(c) (x - c))/(x - c) and R = 4 P Q/(x - c)^2, the function 1/((x - c) sqrt(Q)) has the
antiderivative -ln|M + s sqrt(R)|/sqrt(P) or arctan(s M/sqrt(-R))/sqrt(-P), where s is the sign of x - c. For
1/sqrt(Q) it is the negative of these, with Q's leading coefficient for P, M = Q' and R = 4 P Q. Always M^2 - R is
the discriminant.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from flint import fmpq

from ...algebra.gaussians import Quadratic
from ...algebra.polynomials import degree, to_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.root_rings import as_quadratic, reduced, root_parts
from ...constants.period_names import radical
from ...constants.periods import PI, ArctanValue, LogValue, Period, Radical
from ...constants.quadratic_fields import split_square
from ..ends import ONE, End
from ..integrands import X
from .known import IntegralFamily, Known, whole_product

_HALF = fmpq(1, 2)


def conic_integrals(family: IntegralFamily) -> Iterator[Known]:
    x, start = family.x, family.ends[0]
    roots = {factor: -_HALF for factor, power in family.branches.items() if power.q != 1}
    conic = reduced(math.prod(roots, start=x**0))
    rational = whole_product({factor: roots.get(factor, 0) - power for factor, power in family.branches.items()}, x**0)
    if family.term.exponent or not family.path.is_real or rational is None:
        return
    if degree(conic.num, X) not in (1, 2) or root_parts(conic.num)[1]:
        return
    conic *= start.leading(conic).coefficient.sign
    key = (*start.radical_key(family.term), Radical(start.leading(conic).coefficient, _HALF))
    scale, q = family.names.of(start.leading(rational).coefficient, *key), to_univariate(conic.num, X)
    cases = [(x**0, q[2], conic.derivative(X), -1)]
    for pole in family.poles:
        if (root := family.root_of(pole)) is not None and not root.im and not family.line.zeros(pole.num):
            c = root.parts[0]
            cases.append((pole, q(c), 2 * q(c) / pole + q.derivative()(c), 1))
    for pole, size, m, sign in (case for case in cases if case[1]):
        side = start.leading(pole).coefficient.sign
        low, high = (_at_end(family, end, m * side, conic * 4 * size / pole**2) for end in family.ends)
        if low is not None and high is not None:
            yield Known({(): rational / pole}, (high - low) * radical(Quadratic(abs(size)), -_HALF) * scale * sign)


def _at_end(family: IntegralFamily, end: End, m: Ratio, r: Ratio) -> Period | None:
    """The finite part of -ln|m + sqrt(r)|, or arctan(m/sqrt(-r)). None if that needs a nested root."""
    (order, top), (other, below) = end.leading(m) if m else (1, ONE), end.leading(r)

    def logarithm(z: Quadratic) -> Period:
        return family.names.of(ONE, LogValue(z * z.sign))

    if below.sign < 0:
        if 2 * order != other:
            return Period.of(fmpq(top.sign, 2) * int(2 * order < other), PI)
        if (quotient := top * top / -below).im:
            return None
        weight, square = split_square(quotient.parts[0])
        return family.names.of(ONE, ArctanValue(Quadratic(weight * top.sign), square))
    if order < 0:
        return logarithm(top * 2 if top.sign > 0 else as_quadratic(m * m - r) / (top * 2)) * -1
    if other > 0:
        return logarithm(top) * -1
    if below.im or (top.im and not order):
        return None
    weight, square = split_square(below.parts[0])
    root = Quadratic(weight) if square == 1 else Quadratic(fmpq(0), weight, square)
    return logarithm(root if order else root + top) * -1
