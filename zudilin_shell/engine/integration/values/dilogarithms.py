"""The integrals of ln|x - p|/(x - c) for fractions p and c: ln|c - p| ln|x - c| - Re Li2((x - c)/(p - c))."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from flint import fmpq

from ...algebra.rational_functions import Ratio
from ...constants.named_constants import Constant
from ...constants.periods import Period
from ..ends import End
from ..integrands import Logarithm
from .known import IntegralFamily, Known

_ZETA_2, _HALF = Period.of(1, Constant("zeta", (2,))), fmpq(1, 2)


def dilogarithms(family: IntegralFamily, letters: Iterable[Logarithm]) -> Iterator[Known]:
    if family.path.square is not None:
        return
    for letter, pole in product(letters, family.poles):
        p, c = (_fraction_root(family, each) for each in (letter.argument, pole))
        if p is None or c is None or p == c or letter != family.letter(family.x - p) or family.line.zeros(pole.num):
            continue
        low, high = (_finite_part(end, pole, p - c) for end in family.ends)
        yield Known({(letter,): 1 / pole}, high - low)


def _fraction_root(family: IntegralFamily, linear: Ratio) -> fmpq | None:
    root = family.root_of(linear / linear.num.leading_coefficient()) if linear.den.is_one() else None
    return None if root is None or root.im else root.parts[0]


def _finite_part(end: End, pole: Ratio, gap: fmpq) -> Period:
    order, lead = end.leading(pole)
    z, total = lead.parts[0] / gap, Period.logarithm(abs(gap)) * Period.logarithm(abs(lead.parts[0]))
    return total if order > 0 else total - (_real_part(z) if order == 0 else _far(z))


def _far(z: fmpq) -> Period:
    """Re Li2(z) + Li2(1/z), for |z| > 1."""
    return _ZETA_2 * (2 if z > 0 else -1) - Period.logarithm(abs(z)) ** 2 * _HALF


def _real_part(z: fmpq) -> Period:
    if abs(z) > 1:
        return _far(z) - _real_part(1 / z)
    if z < 0 and z != -1:  # Landen's identity
        return (_real_part(z / (z - 1)) + Period.logarithm(1 - z) ** 2 * _HALF) * -1
    if abs(z) == 1:
        return _ZETA_2 * (1 if z > 0 else -_HALF)
    if z < _HALF:
        return Period.of(1, Constant("polylog", (2, z)))
    mirrored = _ZETA_2 - Period.logarithm(z) * Period.logarithm(1 - z)
    return mirrored * _HALF if z == _HALF else mirrored - _real_part(1 - z)
