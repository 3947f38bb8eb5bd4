"""Match exact terms against the growths that their recurrence allows, and extrapolate them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from flint import arb, arb_mat, ctx, fmpq

from .decimals import log2_of
from .growth import Band, Growth, common_period, compare
from .splitting import Orbit

Samples = dict[int, list[float]]
"""n -> ln |u| over the window at n."""

_FARTHEST_RETRY = 2**18
_NODES = 40


def sample_points(orbit: Orbit, first: int = 0) -> Iterator[list[int]]:
    """Ever later runs of n, each spanning a factor of 16, while they stay affordable."""
    unit = max(8, first, orbit.first, orbit.operator.root_scale)
    farthest = orbit.stepper.affordable_steps
    while 64 * unit <= farthest:
        yield [unit * factor for factor in (2, 3, 4, 6, 8, 12, 16, 24, 32)]
        unit, farthest = 2 * unit, min(farthest, _FARTHEST_RETRY)


def log_sizes(orbit: Orbit, window: Callable[[], list[arb]]) -> list[float]:
    # The terms in one window can differ by a power of n each.
    return [log2_of(ball) * math.log(2) for ball in orbit.accurately(window, 64 + 48 * orbit.operator.order)]


def sample(orbit: Orbit, column: int, points: Sequence[int]) -> Samples:
    return {n: log_sizes(orbit, partial(orbit.window, n, column)) for n in points}


def precise_term(orbit: Orbit, n: int, column: int) -> arb:
    """With enough bits to extrapolate from."""
    return orbit.accurately(lambda: orbit.window(n, column), 1024)[0]


def excess(growth: Growth, n: int, sizes: Sequence[float]) -> float:
    """ln of the window's size relative to the growth."""
    return max(size - growth.log_size(n + i) for i, size in enumerate(sizes))


def _misfit(band: Band, samples: Samples) -> float:
    excesses = {n: excess(band.growth, n, sizes) for n, sizes in samples.items()}
    if not all(map(math.isfinite, excesses.values())):
        return math.inf
    curves = ([x - j * math.log(math.log(n)) for n, x in excesses.items()] for j in range(band.logs + 1))
    return min(max(curve) - min(curve) for curve in curves)


def matching_band(bands: Sequence[Band], samples: Samples, against: Growth | None = None) -> Band | None:
    """The band that the samples follow, if they follow one clearly better than all others.

    Where it is only to be compared `against` a growth that is far from it, powers of n do not matter.
    """
    (misfit, best), *rivals = sorted(((_misfit(band, samples), band) for band in bands), key=lambda pair: pair[0])
    coarse = against is not None and compare(best.growth, against)[1] not in (None, "slow")
    if coarse:
        rivals = [(other, band) for other, band in rivals if compare(band.growth, best.growth)[1] != "slow"]
    clear = all(other > 2 * misfit + 0.25 for other, _ in rivals)
    return best if clear and misfit < (4 if best.oscillates or coarse else 1) else None


def guard_bits(orbit: Orbit) -> int:
    """Input of this height cannot plausibly plant a component smaller than 2^-guard_bits."""
    return 2 * orbit.height + 128


def would_show(hidden: Band, seen: Band, points: Sequence[int], guard: int) -> bool:
    """Whether even a tiny multiple of `hidden` would have overtaken `seen` within the points."""
    gain = [hidden.growth.log_size(n) - seen.growth.log_size(n) for n in (points[0], points[-1])]
    return gain[1] - gain[0] > guard * math.log(2)


def settled_band(bands: Sequence[Band], samples: Samples, guard: int) -> Band | None:
    """The band that a solution follows for good: no faster one can still be hiding in it."""
    seen = matching_band(bands, samples)
    if seen is None:
        return None
    faster = (band for band in bands if compare(band.growth, seen.growth)[0] > 0)
    return seen if all(would_show(band, seen, list(samples), guard) for band in faster) else None


def keeps_its_size(orbit: Orbit, column: int, band: Band, period: int, points: Sequence[int]) -> bool:
    """Whether a solution that oscillates with this period stays clear of 0: it is of full size in each class."""
    early, late = (range(n - n % period + period, n - n % period + 2 * period) for n in (points[0], points[-1]))
    sizes = {n: window[0] - band.growth.log_size(n) for n, window in sample(orbit, column, [*early, *late]).items()}
    return all(abs(sizes[a] - sizes[b]) < 0.4 for a, b in zip(early, late, strict=True))


def extrapolate(
    sequence: Callable[[int], arb], main: Growth, bands: Sequence[Band], unit: int, logs: int = 0
) -> list[arb]:
    """The c[j] with sequence(n) ~ sum_(j <= logs) c[j] ln(n)^j, corrected by powers of n that the growths give.

    Richardson's rule runs on two sets of nodes, one three times as far out. Whatever it fails to
    remove shrinks by a known factor between them, which bounds the error.
    """
    near = [member for band in bands for member in band.members if compare(member, main)[1] in (None, "slow")]
    gaps = [abs(float((member.power - main.power).real)) for member in near if compare(member, main)[0]]
    root = next((q for q in range(1, 7) if all(abs(gap * q - round(gap * q)) < 1e-9 for gap in gaps)), 1)
    root = math.lcm(root, main.ramification)
    period = math.lcm(12, common_period(near, main) or 1)
    step = period * (1 + unit // (8 * period))
    shapes = [(i, j) for i in range(max(2, _NODES // (logs + 1))) for j in range(logs + 1)]
    with ctx.workprec(1024):
        estimates = []
        for stride in (step, 3 * step):
            nodes = range(_NODES // 2, _NODES // 2 + len(shapes))
            rows = [[arb(m) ** fmpq(-i, root) * arb(stride * m).log() ** j for i, j in shapes] for m in nodes]
            solution = arb_mat(rows).solve(arb_mat([[sequence(stride * m)] for m in nodes]), nonstop=True)
            estimates.append(solution.entries()[: logs + 1])
        safety = 10 ** (1 + logs) / (1 - 3 ** -min([1 / root, *gaps]))
        return [far + arb(0, (abs(far - near) * safety).upper()) for near, far in zip(*estimates, strict=True)]


def leading_term(orbit: Orbit, band: Band, bands: Sequence[Band], unit: int) -> tuple[arb | None, int]:
    """c and j such that the first solution ~ c * growth * ln(n)^j, where that can be told."""

    def scaled(n: int) -> arb:
        return (precise_term(orbit, n, 0) / band.growth.ball(n)).real

    weights = [] if band.oscillates else extrapolate(scaled, band.growth, bands, unit, band.logs)
    return next(((c, j) for j, c in reversed(list(enumerate(weights))) if c.rel_accuracy_bits() > 8), (None, 0))
