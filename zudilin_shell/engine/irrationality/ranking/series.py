"""The delta of a series. The factor in front cancels between the law and the sizes, and so is left out."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ...evidence import NoProofError
from ...summation.rational.bands import Mark, bands_of
from ..contours.half_plane import HalfPlane
from ..series.savings import SeriesSavings
from ..series.theorem import SeriesTheorem
from .floats import P_BITS, Integers, P, Steps, quality, roots


def series_delta(theorem: SeriesTheorem) -> float:
    """The theorem must have no factor in front."""
    savings = theorem.savings
    rate = _rate(savings) + sum(slope * math.log(p) for p, slope in savings.powers().items())
    plane = theorem.landscape(0)
    above, below = plane.sides
    even, odd = ([x for x in roots(poly) if x.imag >= 0] for poly in (above - below, above + below))
    saddles = even + odd
    if theorem.order:
        growth = _residues_level(plane, odd if theorem.z < 0 else even)
    else:
        growth = _sum_level(theorem, theorem.lower[0], saddles, is_barnes=False)
    return quality(rate, growth, _sum_level(theorem, theorem.j, saddles, is_barnes=theorem.is_barnes))


def _rate(savings: SeriesSavings) -> float:
    """`SeriesSavings._reason` on all stretches at once. Each column is an arc, and the last is that of the start."""
    steps, j = Steps(savings.slopes), savings.j
    n = steps.n[:, None]

    def at(*marks: Mark) -> Integers:
        slopes, offsets = np.array(marks).T
        return np.asarray(n * slopes + offsets)

    jumps = np.array([jump for _, jump in savings.jumps])
    places = at(*(mark for mark, _ in savings.jumps), savings.zone[0])
    with_start = ((places[:, :, None] - places[:, None, :-1]) >> P_BITS) @ jumps
    levels, degree = with_start[:, :-1], at(savings.degree)[:, 0]
    lowest = levels.min(axis=1)
    gain = savings.may_gain & ((levels == lowest[:, None]).sum(axis=1) == 1) & (degree - P * lowest <= P - 2)
    bound = lowest - j + gain
    if savings.degree.slope == 0 and j:
        bound += gain & (lowest == -1) & (((levels <= jumps) & (levels > 0)).sum(axis=1) == 1)

    unbounded = np.iinfo(np.int64).max
    termwise = np.full_like(places, unbounded)
    for band in reversed([band for band in bands_of(savings.jumps) if band.order < 0]):
        low, high = at(band.low), at(band.high)
        pole = low + (places - low) % P
        each = np.where(pole < places[:, -1:] - P, with_start - j, np.maximum(with_start + 1, 0))
        termwise = np.where(pole < high, each, termwise)
    polynomial = np.maximum(lowest - j, -1 * ((savings.z == 1) & (degree - j + 1 >= P - 1)))
    least = np.minimum(termwise.min(axis=1), np.where(degree >= 0, polynomial, unbounded))
    return steps.rate(-np.maximum(bound, np.where(least == unbounded, 0, least)), -bound)


def _is_saddle(plane: HalfPlane, x: complex) -> bool:
    """The other roots are saddles for other powers of the sine."""
    return plane.clearance(x) > 1e-9 and abs(plane.slope(x).imag) < 1


def _sum_level(theorem: SeriesTheorem, j: int, saddles: list[complex], *, is_barnes: bool) -> float:
    low, high = (mark.slope for mark in theorem.function.zone(theorem.tail.start, j + 1))
    plane = theorem.landscape(theorem.sines(j, is_barnes=is_barnes))
    if not plane.sines:
        if theorem.z == 1 and not plane.degree:
            raise NoProofError("the terms of the series do not fall exponentially")
        reals = (*plane.marks, *(x.real for x in saddles if not x.imag))
        return max(plane.height(x) for x in reals if (x <= low if theorem.z > 1 else x >= high))
    feet = [x for x in (*plane.marks, *(x.real for x in saddles if not x.imag)) if low <= x <= high]
    passes = [plane.height(x) for x in saddles if x.imag and _is_saddle(plane, x)]
    passes = passes or sorted(plane.height(x) for x in feet if _is_saddle(plane, x))[:1]
    return max([min(map(plane.height, feet)), *passes])


def _residues_level(plane: HalfPlane, saddles: list[complex]) -> float:
    """The largest characteristic root."""
    heights = [
        -sum(jump * mark * cmath.log(x - mark).real for mark, jump in plane.jumps)
        for x in saddles
        if plane.clearance(x) > 1e-9
    ]
    return max(heights + [0.0] * (plane.size == 1 and not plane.degree), default=max(map(plane.height, plane.marks)))
