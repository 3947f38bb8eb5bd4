"""The rate of a limit whose value, and whose B's growth, a theorem gives: from the exact error at two n.

The theorem rules out every root as large as B's. So where the error plainly grows as the next roots do, no fainter part
of it can take over later. Where it seems to lack them, nothing is claimed.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from flint import arb, ctx, fmpq, fmpz_poly

from ..algebra.algebraic_numbers import complex_roots
from ..constants.decimals import Enclosure, log2_of
from ..evidence import Evidence
from ..sequences.operators import Operator
from .verdicts import Rate

_BITS_PER_DOUBLING = 64
"""By which the two roots must part whenever n doubles. A power of n parts them by its exponent."""
_NEAREST = 120
_FARTHEST = 8192

Terms = Callable[[int], tuple[fmpq, fmpq]]


def measured_rate(operator: Operator, base: Enclosure, limit: Enclosure, terms: Terms, far: int) -> Rate | None:
    """`operator` annihilates A and B, |B(n)| is about base^n, and `terms` gives both. Those at `far` cost nothing."""
    characteristic = fmpz_poly([poly[operator.degree] for poly in operator.dense])
    if characteristic.degree() < operator.order:
        return None
    with ctx.workprec(bits := 128 + 4 * characteristic.height_bits()):
        size, roots = base(bits), sorted((x for x, _ in complex_roots(characteristic)), key=lambda x: -abs(x).mid())
        own, smaller = [x for x in roots if abs(x).overlaps(size)], [x for x in roots if 0 < abs(x) < size]
        if not (own and smaller) or len(roots) < 3:  # With two roots, the recurrence can prove the rate.
            return None
        second = abs(smaller[0])
        gap = min([1.0, *(float((second / abs(x)).log_base(2)) for x in smaller if abs(x) < second)])
        slope, gain = float(second.log_base(2)), float((size / second).log_base(2))
    if (points := _points(gap, max(_NEAREST, operator.root_scale), far)) is None:
        return None
    near, far = points
    at_far, at_near = (_error_bits(terms(n), limit, math.ceil(n * (gain + gap)) + 256) for n in (far, near))
    if not abs((at_far - at_near) / (far - near) - slope) < gap / 3:
        return None
    return Rate(Evidence.DERIVED, characteristic, (own[0], smaller[0]))


def _points(gap: float, near: int, far: int) -> tuple[int, int] | None:
    """Two n between which roots that are `gap` bits apart can be told apart."""
    while 2 * near <= _FARTHEST:
        far = max(far, 2 * near)
        if gap * (far - near) >= _BITS_PER_DOUBLING * math.log2(far / near):
            return near, far
        near *= 2
    return None


def _error_bits(terms: tuple[fmpq, fmpq], limit: Enclosure, bits: int) -> float:
    """log2 |A - B*limit|, if that many bits of the limit show it."""
    a, b = terms
    ball = limit(bits)
    with ctx.workprec(bits):
        error = abs(arb(a) - ball * b)
    return log2_of(error) if error > 0 and error.rel_accuracy_bits() > 2 else math.nan
