"""Decide whether, and how, A(n)/B(n) converges: by proof where possible, else by observation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from flint import arb, ctx

from ..errors import ZudilinError
from .convergence import ConstantRatio, Extrapolated, InCone, Observed, Verdict
from .dominance import Cone, find_cone
from .evidence import Evidence
from .growth import Band, common_period, compare, growth_bands
from .guessing import smaller_recurrence
from .observation import (
    excess,
    extrapolate,
    guard_bits,
    keeps_its_size,
    leading_term,
    log_sizes,
    matching_band,
    precise_term,
    sample,
    sample_points,
    settled_band,
    would_show,
)
from .operators import Operator
from .rational import integer_roots
from .recurrence import Recurrence, numbers
from .splitting import MOST_PRECISION, Orbit, OutOfReachError

_ZERO_WINDOW = 60
_FARTHEST_MERGE = 10**5
_SMALLER_ERROR = "the error follows a formal solution that is smaller than B"
_SPEED = {"slow": 0, "subexponential": 1, "exponential": 2}


def judge(A: Recurrence, B: Recurrence) -> Verdict:
    if B.operator.order == 0:
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n >= {B.valid_from}")
    operator, first = _joint_operator(A, B)
    a_window, b_window = (numbers(each.terms(first, first + operator.order - 1)) for each in (A, B))
    if not any(b_window):
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n >= {first}")
    orbit = Orbit(operator, first, [a_window, b_window])
    pairs = list(zip(a_window, b_window, strict=True))
    ratio = next(a / b for a, b in pairs if b)
    constant = all(a == ratio * b for a, b in pairs)
    proof = _prove(orbit, B)
    if proof is None and _recurring_zeros(B):
        return Verdict("none", Evidence.NUMERICAL, "B(n) = 0 again and again, so A/B is undefined there")
    if proof is None and not constant and (smaller := smaller_recurrence(B)) is not B:
        B, proof = smaller, _prove(orbit, smaller)
    if constant:
        evidence = Evidence.PROVED if proof else Evidence.NUMERICAL
        return ConstantRatio("exponential", evidence, f"A/B is constant from n = {first} on", ratio)
    return proof or _observe(orbit, B)


def _joint_operator(A: Recurrence, B: Recurrence) -> tuple[Operator, int]:
    """An operator for both, and an n from which different solutions stay different."""
    operator = A.operator if A.operator.order else B.operator
    if operator != B.operator and any(B.operator.remainder_of(operator)):
        raise ZudilinError("A's operator is not a multiple of B's, so the two do not form a limit record")
    first = operator.regular_from(max(A.regular_from, B.regular_from, 0))
    lowest = next(i for i, poly in enumerate(operator.coefficients) if poly)
    merges = [n + 1 for n in integer_roots(operator.coefficients[lowest]) if n < first + _FARTHEST_MERGE]
    return operator, max([first, *merges]) + lowest


def _prove(orbit: Orbit, B: Recurrence) -> Verdict | None:
    farthest = orbit.stepper.affordable_steps
    cone = find_cone(orbit.operator, orbit.first, farthest)
    if cone is None:
        return None
    # A dominant part, however small, shows by this n. Past it the sequence is taken to have none.
    last = min(farthest, 2 * cone.since + guard_bits(B.orbit()) * (2 + math.ceil(2 / cone.bits_per_term)))
    if cone.excludes(B.operator):
        return Verdict("none", Evidence.PROVED, "A outgrows B") if _entry(orbit, cone, 0, last) else None
    if (entry := _entry(orbit, cone, 1, last)) is None:
        return None
    return InCone("exponential", Evidence.PROVED, "one root dominates, and B follows it", orbit, cone, *entry)


def _entry(orbit: Orbit, cone: Cone, column: int, last: int) -> tuple[int, int] | None:
    """An n at which one solution is in the cone, and the precision that it cost to get there."""
    n, state, target, precision = orbit.first, orbit.initial_balls(), cone.since, 256
    while True:
        with ctx.workprec(precision):
            moved = orbit.stepper.advance(state, n, target)
        window = [moved[row, column] for row in range(moved.nrows())]
        accuracy = max((ball.rel_accuracy_bits() for ball in window if not ball.contains(0)), default=0)
        if cone.holds(window, target):
            return target, max(0, precision - accuracy)
        if accuracy < 64 and precision < MOST_PRECISION and not all(ball.is_exact() for ball in window):
            n, state, precision = orbit.first, orbit.initial_balls(), 4 * precision
        elif target >= last:
            return None
        else:
            n, state, target = target, moved, 2 * target


def _recurring_zeros(B: Recurrence) -> bool:
    points = next(sample_points(B.orbit()), None)
    if points is None:
        return False
    width = max(_ZERO_WINDOW, 4 * B.operator.order)
    terms = B.terms(points[2], points[2] + 3 * width - 1)
    return not any(all(terms[i : i + width]) for i in range(0, len(terms), width))


def _error_sizes(orbit: Orbit, main: Band, n: int) -> list[float]:
    """The sizes of A - xB at n, where x is A/B at 2n. That is about A - cB, if there is a limit c."""
    sizes = sample(orbit, 1, [2 * n])[2 * n]
    row = max(range(len(sizes)), key=lambda i: sizes[i] - main.growth.log_size(2 * n + i))

    def window() -> list[arb]:
        x = orbit.window(2 * n, 0)[row] / orbit.window(2 * n, 1)[row]
        return [a - x * b for a, b in zip(orbit.window(n, 0), orbit.window(n, 1), strict=True)]

    return log_sizes(orbit, window)


def _observe(orbit: Orbit, B: Recurrence) -> Verdict:
    bands = growth_bands(orbit.operator)
    if len(bands) == 1 and bands[0].oscillates and not bands[0].logs:
        return Verdict("none", Evidence.DERIVED, "all solutions are of one size and out of phase, so A/B oscillates")
    b_orbit = B.orbit()
    b_bands = growth_bands(b_orbit.operator)
    with suppress(OutOfReachError):
        for points in sample_points(orbit, b_orbit.first) if b_bands else ():
            main = settled_band(b_bands, sample(b_orbit, 0, points), guard_bits(b_orbit))
            if main is not None and (verdict := _compare_with(main, orbit, bands, points)) is not None:
                return verdict
    return Verdict("undecided", Evidence.OPEN, "as far as they could be followed, the terms do not settle the matter")


def _compare_with(main: Band, orbit: Orbit, bands: Sequence[Band], points: Sequence[int]) -> Verdict | None:
    """The verdict, given B's band, if these points settle it."""
    a_band = matching_band(bands, sample(orbit, 0, points), main.growth)
    side = -1 if a_band is None else compare(a_band.growth, main.growth)[0]
    if side > 0:
        return Verdict("none", Evidence.NUMERICAL, "A outgrows B")
    if (
        a_band
        and side == 0
        and a_band.logs > main.logs
        and leading_term(orbit, a_band, bands, points[0])[1] > main.logs
    ):
        return Verdict("none", Evidence.NUMERICAL, "A outgrows B by a power of ln(n)")
    errors = {n: _error_sizes(orbit, main, n) for n in points}
    error = matching_band(bands, errors, main.growth)
    if error is None:
        return None
    sign, kind = compare(error.growth, main.growth)
    if sign == 0 and error.oscillates and not error.logs:
        return Verdict("none", Evidence.NUMERICAL, "A/B keeps oscillating")
    if sign >= 0 or kind is None:
        return None
    if main.oscillates and kind != "exponential":
        if (b_period := common_period(main.members, main.growth)) is None:
            return Verdict("undecided", Evidence.OPEN, "B oscillates, and may come closer to 0 than the error does")
        if not keeps_its_size(orbit, 1, main, b_period, points):
            return None
    period = 1
    for band in bands:
        side, gap = compare(band.growth, main.growth)
        if side == 0 and not band.logs and (kind == "slow" or not band.oscillates):
            period = common_period(band.members, main.growth) or 0
            if period:
                continue
        is_worse = side >= 0 or (gap is not None and _SPEED[gap] < _SPEED[kind])
        if is_worse and not would_show(band, error, points, guard_bits(orbit)):
            hopeless = compare(band.growth, error.growth)[1] == "slow"
            return Verdict("undecided", Evidence.OPEN, "a larger solution may be hiding in A") if hopeless else None
    if kind == "slow":
        return _slow_verdict(orbit, main, bands, points[0], period)
    b_sizes = sample(orbit, 1, points)
    offset = max(excess(error.growth, n, errors[n]) - excess(main.growth, n, b_sizes[n]) for n in points)
    return Observed(kind, Evidence.NUMERICAL, _SMALLER_ERROR, orbit, main.growth, error.growth, offset, points[0])


def _slow_verdict(orbit: Orbit, main: Band, bands: Sequence[Band], unit: int, period: int) -> Verdict:
    """Solutions of B's size may be periodic, so each residue class has a limit, and they must agree."""

    def ratio(residue: int, n: int) -> arb:
        return precise_term(orbit, n + residue, 0) / precise_term(orbit, n + residue, 1)

    limits = [extrapolate(partial(ratio, residue), main.growth, bands, unit)[0] for residue in range(period)]
    if not all(limit.overlaps(limits[0]) for limit in limits):
        return Verdict("none", Evidence.NUMERICAL, f"A/B tends to different values as n varies modulo {period}")
    return Extrapolated("slow", Evidence.NUMERICAL, _SMALLER_ERROR, max(limits, key=lambda limit: limit.rad()))
