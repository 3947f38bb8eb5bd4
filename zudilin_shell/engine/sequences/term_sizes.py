"""Refuse a list of terms that would fill the memory, as soon as its first terms show that.

The operator alone cannot tell: it may have a constant solution beside one that grows like n!.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence

from flint import fmpq

from ...errors import SizeError
from ..algebra.polynomials import integer_roots
from ..algebra.rational_functions import Scalar
from ..algebra.rings import N, Poly, without

MAX_TOTAL_DIGITS = 10**9
_MOST_BITS = MAX_TOTAL_DIGITS * math.log2(10)
_TRIAL_BITS = _MOST_BITS / 100
_MONOMIAL_BITS = 1000  # What a monomial takes as an expression, besides its coefficient.
_LEAST_SAMPLE = 16
_NODES = 32


def may_end(coefficients: Iterable[Poly], start: int, last: int) -> bool:
    """Whether a solution can turn to zeros by n = last, as binomial(20000,n) does."""
    lowest = next(poly for poly in coefficients if poly)
    return any(start + _LEAST_SAMPLE <= root <= last for root in integer_roots(lowest, N))


def collect_terms(terms: Iterable[Scalar], skipped: int, count: int, *, ending: bool) -> list[Scalar]:
    """The `count` terms after the first `skipped`. If the sequence may be `ending`, its start foretells nothing."""
    kept: list[Scalar] = []
    totals, review = array("q", [0]), _TRIAL_BITS
    for i, term in enumerate(terms):
        totals.append(totals[-1] + _bits(term))
        if i >= skipped:
            kept.append(term)
        if totals[-1] > review:
            review = 1.1 * totals[-1]
            expected: float = totals[-1] - totals[min(skipped, i + 1)]
            if not ending and i >= _LEAST_SAMPLE:
                parameters = 0 if isinstance(term, fmpq) else without(term.ring, N).nvars()
                expected += _bits_to_come(totals, max(skipped, i + 1), skipped + count, 1 + parameters)
            if expected > _MOST_BITS:
                raise SizeError(
                    f"the result is too large: the terms of a sequence are limited to {MAX_TOTAL_DIGITS:,} digits "
                    "in all, so ask for fewer"
                )
    return kept


def _bits(term: Scalar) -> int:
    if isinstance(term, fmpq):
        return term.p.bit_length() + term.q.bit_length()
    return (
        sum(_MONOMIAL_BITS + c.height_bits() for poly in (term.num, term.den) for c in poly.coeffs()) - _MONOMIAL_BITS
    )


def _bits_to_come(totals: Sequence[int], first: int, stop: int, steepest: int) -> float:
    """Continue the mean sizes of the last three octaves: like a logarithm, or like a power up to `steepest`."""
    done = len(totals) - 1
    early, middle, late = ((totals[end] - totals[end // 2]) / (end - end // 2) for end in (done // 4, done // 2, done))
    rise = max(0.0, late - middle)
    ratio = min(max(rise / (middle - early) if middle > early else 1.0, 1.001), 2.0**steepest)
    width = (stop - first) / _NODES
    octaves = (math.log2((first + (j + 0.5) * width) / (0.75 * done)) for j in range(_NODES))
    return width * sum(late + rise * ratio * (ratio**x - 1) / (ratio - 1) for x in octaves)
