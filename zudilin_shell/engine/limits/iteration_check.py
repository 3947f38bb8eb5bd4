"""A check on a claimed limit by the terms alone: no cone, no formal solutions, and every n of a long run."""

from __future__ import annotations

import math

from flint import arb, ctx, fmpq

from ..sequences.orbits import OutOfReachError
from ..sequences.recurrences import RecurrentSequence, numbers

_RUN = 60
_MOST_EXACT = 1000
_PRECISION = 192


def iteration_fault(
    A: RecurrentSequence, B: RecurrentSequence, limit: fmpq, tolerance: fmpq, settled: float
) -> str | None:
    """What is wrong, if the worst error over a run of neighbouring n does not fall toward 0.

    Each run is long enough to meet every residue class. Raises OutOfReachError if the terms settle too late.
    """
    width = max(_RUN, 4 * A.operator.order)
    if 8 * settled > max(_MOST_EXACT, A.orbit().stepper.affordable_steps if A.operator.order else math.inf):
        raise OutOfReachError
    first = max(A.start, B.start, 0) + max(50, math.ceil(settled))
    points = (first, 3 * first // 2, 2 * first, 8 * first)
    bits = _PRECISION + tolerance.height_bits()
    runs = zip(*(_runs(each, points, width, bits) for each in (A, B)), strict=True)
    with ctx.workprec(bits):
        errors = [[abs(a / b - limit) for a, b in zip(*run, strict=True)] for run in runs]
        undefined = [sum(not error.is_finite() for error in run) for run in errors]
        if all(undefined):
            return f"B(n) keeps vanishing, also near n = {points[-1]}"
        *earlier, late = (max(error.upper() for error in run if error.is_finite()) for run in errors)
        # Even an error like n^(-1/200), or 1/ln n, loses a hundredth of itself in these steps.
        if late > tolerance and not 100 * (late - tolerance) < 99 * max(earlier):
            return f"near n = {points[-1]}, A/B is still {late.str(3, radius=False)} from the value, and no nearer"
    return None


def _runs(sequence: RecurrentSequence, points: tuple[int, ...], width: int, bits: int) -> list[list[arb]]:
    if points[-1] - sequence.start <= _MOST_EXACT or not sequence.operator.order:
        with ctx.workprec(bits):
            terms = numbers(sequence.terms(points[0], points[-1] + width - 1))
            return [[arb(x) for x in terms[n - points[0] :][:width]] for n in points]
    orbit = sequence.orbit()

    def term(n: int) -> arb:
        """One that is far below its neighbours is followed only as far as the budget goes, and may be 0."""
        try:
            return orbit.accurately(lambda: orbit.window(n, 0)[:1], n, bits)[0]
        except OutOfReachError:
            return orbit.accurately(lambda: orbit.window(n, 0), n, bits)[0]

    return [[term(max(n, orbit.first) + i) for i in range(width)] for n in points]
