"""Checks of a law, and of the delta that it gives, on terms past all that were read."""

from __future__ import annotations

import math
from collections.abc import Iterator

from flint import arb

from ..constants.decimals import log2_of
from ..limits.growth import real
from .denominators import Denominators
from .laws import Law
from .measures import Assessment, Bounded, Estimate
from .proved_laws import outgrows
from .reading import farthest_test, law_fault, spread

_SLACK = 0.03


def _far(found: Assessment) -> int:
    return farthest_test(found.marks, max(1000, 4 * found.marks.first)) * 5 // 4


def law_faults(found: Assessment, law: Law, *, is_bound: bool) -> Iterator[str]:
    """A law that is only a bound may have more than the terms need."""
    far = _far(found)
    if is_bound:
        if outgrows(found.limit, law, found.marks, far):
            yield f"what it leaves of the denominators grows exponentially, up to n = {far:,}"
        return
    early, late = spread(far // 10, far // 4, 24), spread(far * 4 // 5, far, 7)
    exact = Denominators(found.limit).at(early + late)
    before, after = ({n: exact[n] for n in part if n in exact} for part in (early, late))
    if before and after and (fault := law_fault(law, before, after, found.marks)):
        yield fault


def far_faults(found: Assessment, estimate: Estimate, *, is_bound: bool) -> Iterator[str]:
    """Delta at one n, from the exact fraction A/B, against what the sizes and the law give for that n.

    That is delta itself, unless a factorial is left: then the limit is neared only like 1/ln n.
    """
    n = next(n for n in range(_far(found) // 2, _far(found)) if found.limit.B.term(n))
    law = n * estimate.law.rate() + real(estimate.law.factorial_power) * arb(n + 1).lgamma()
    height, size = (float(law + _logarithm(each, n)) for each in (estimate.growth, estimate.decay))
    ratio = found.limit.ratio(n)
    if height < n / 100 or ratio.q == 1 or not (error := found.limit.error(ratio, 16)) > 0:
        return
    expected, actual = -size / height, -log2_of(error) / log2_of(arb(ratio.q)) - 1
    # Factors such as exp(sqrt(n)) are within the sizes' o(n), and lcm(1..n) strays from e^n by about as much.
    slack = (1 + abs(expected)) * (_SLACK + 8 * math.sqrt(n) / height)
    if actual < expected - slack or (not is_bound and actual > expected + slack):
        yield f"Delta at n = {n:,} is {actual:.4f}, and should be near {expected:.4f}"


def _logarithm(size: Bounded, n: int) -> arb:
    return n * size.log() + real(size.factorial) * arb(n + 1).lgamma()
