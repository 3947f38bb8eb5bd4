"""Decide whether, and how, A(n)/B(n) converges: by proof where possible, else by observation."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import arb, ctx

from ..errors import ZudilinError
from .convergence import ConstantRatio, Extrapolated, InCone, Observed, Verdict, initial_balls
from .dominance import find_cone
from .evidence import Evidence
from .growth import Band, compare, growth_bands
from .guessing import smaller_recurrence
from .observation import (
    Samples,
    excess,
    extrapolate,
    guard_bits,
    log_sizes,
    matching_band,
    sample,
    sample_points,
    settled_band,
    would_show,
)
from .recurrence import Recurrence, numbers
from .splitting import Orbit

_STEP_BUDGET = 2 * 10**8
_ZERO_WINDOW = 60
_SPEED = {"slow": 0, "subexponential": 1, "exponential": 2}


def judge(A: Recurrence, B: Recurrence) -> Verdict:
    b_first = B.regular_from
    if not any(B.terms(b_first, b_first + B.operator.order)):
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n >= {b_first}")
    orbit = _joint_orbit(A, B)
    a_window, b_window = orbit.terms(orbit.first)
    if not any(b_window):
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n >= {orbit.first}")
    pairs = list(zip(a_window, b_window, strict=True))
    ratio = next(a / b for a, b in pairs if b)
    constant = all(a == ratio * b for a, b in pairs)
    proof = _prove(orbit)
    if proof is None and (reason := _recurring_zeros(orbit, B)):
        return Verdict("none", Evidence.NUMERICAL, reason)
    if constant:
        evidence = Evidence.PROVED if proof else Evidence.NUMERICAL
        return ConstantRatio("exponential", evidence, f"A/B is constant from n = {orbit.first} on", ratio)
    return proof or _observe(orbit, B)


def _joint_orbit(A: Recurrence, B: Recurrence) -> Orbit:
    operator = A.operator if A.operator.order else B.operator
    if operator != B.operator and any(B.operator.remainder_of(operator)):
        raise ZudilinError("A's operator is not a multiple of B's, so the two do not form a limit record")
    first = operator.regular_from(max(A.regular_from, B.regular_from, 0))
    return Orbit(operator, first, [numbers(each.terms(first, first + operator.order - 1)) for each in (A, B)])


def _prove(orbit: Orbit) -> InCone | None:
    farthest = _STEP_BUDGET // (max(40, orbit.stepper.bits_per_step(2**20)) * orbit.operator.order)
    cone = find_cone(orbit.operator, orbit.first, farthest)
    if cone is None:
        return None
    # A dominant part of B, however small, shows by this n. Past it B is taken to have none.
    last = min(farthest, 2 * cone.since + guard_bits(orbit) * (2 + math.ceil(2 / cone.bits_per_term)))
    n, target, precision = orbit.first, cone.since, 128 + orbit.height
    state = initial_balls(orbit)
    while True:
        with ctx.workprec(precision):
            moved = orbit.stepper.advance_balls(state, n, target, precision)
            ball = cone.enclose(moved, target)
        accuracy = max(moved[i, 1].rel_accuracy_bits() for i in range(moved.nrows()))
        if accuracy < 64:
            n, state, precision = orbit.first, initial_balls(orbit), 4 * precision
        elif ball is not None:
            reason = "one characteristic root dominates, and B follows it"
            return InCone("exponential", Evidence.PROVED, reason, orbit, cone, target, max(0, precision - accuracy))
        elif target >= last:
            return None
        else:
            n, state, target = target, moved, 2 * target


def _recurring_zeros(orbit: Orbit, B: Recurrence) -> str | None:
    points = next(sample_points(orbit), None)
    if points is None:
        return None
    width = max(_ZERO_WINDOW, 4 * B.operator.order)
    if all(not all(B.terms(n, n + width)) for n in (points[4], points[4] + 2 * width, points[6] + 4 * width)):
        return "B(n) = 0 again and again, so A/B is undefined there"
    return None


def _errors(orbit: Orbit, main: Band, points: Sequence[int]) -> Samples:
    """The sizes of A - xB at n, where x is A/B at 2n. That is about A - cB, if there is a limit c."""
    samples = {}
    for n in points:
        state, denominator = orbit.state(n)
        far = orbit.state(2 * n)[0].tolist()
        sizes = log_sizes([b for _, b in far], denominator)
        a_far, b_far = far[max(range(len(far)), key=lambda i: sizes[i] - main.growth.log_size(2 * n + i))]
        samples[n] = log_sizes([a * b_far - b * a_far for a, b in state.tolist()], denominator * b_far)
    return samples


def _observe(orbit: Orbit, B: Recurrence) -> Verdict:
    bands = growth_bands(orbit.operator)
    if len(bands) == 1 and bands[0].oscillates and not bands[0].logs:
        return Verdict("none", Evidence.DERIVED, "all solutions are of one size and out of phase, so A/B oscillates")
    b_bands, guard = growth_bands(smaller_recurrence(B).operator), guard_bits(orbit)
    for points in sample_points(orbit):
        main = settled_band(b_bands, sample(orbit, 1, points), guard)
        if main is not None and (verdict := _compare_with(main, orbit, bands, points)) is not None:
            return verdict
    return Verdict("undecided", Evidence.OPEN, "as far as they could be followed, the terms do not settle the matter")


def _compare_with(main: Band, orbit: Orbit, bands: Sequence[Band], points: Sequence[int]) -> Verdict | None:
    """The verdict, given B's band, if these points settle it."""
    a_band = matching_band(bands, sample(orbit, 0, points))
    if a_band is not None and compare(a_band.growth, main.growth)[0] > 0:
        return Verdict("none", Evidence.NUMERICAL, "A outgrows B")
    errors = _errors(orbit, main, points)
    error = matching_band(bands, errors)
    if error is None:
        return None
    sign, kind = compare(error.growth, main.growth)
    if sign == 0 and error.oscillates and not error.logs:
        return Verdict("none", Evidence.NUMERICAL, "A/B keeps oscillating")
    if sign >= 0 or kind is None or (main.oscillates and kind != "exponential"):
        return None
    for band in bands:
        side, gap = compare(band.growth, main.growth)
        is_b_alone = side == 0 and not band.oscillates and not band.logs
        worse = side >= 0 or (gap is not None and _SPEED[gap] < _SPEED[kind])
        if worse and not is_b_alone and not would_show(band, error, points, guard_bits(orbit)):
            return None
    reason = "the error follows a formal solution that is smaller than B"
    if kind == "slow":
        ball = extrapolate(lambda n: _ratio(orbit, n), main.growth, bands, points[0])
        return Extrapolated(kind, Evidence.NUMERICAL, reason, ball)
    b_sizes = sample(orbit, 1, points)
    offset = max(excess(error.growth, n, errors[n]) - excess(main.growth, n, b_sizes[n]) for n in points)
    return Observed(kind, Evidence.NUMERICAL, reason, orbit, main.growth, error.growth, offset, points[0])


def _ratio(orbit: Orbit, n: int) -> arb:
    state, _ = orbit.state(n)
    return arb(state[0, 0]) / state[0, 1]
