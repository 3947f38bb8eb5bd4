"""evalf, with infinite sums taken as the limits of their series."""

from __future__ import annotations

from typing import Any

import sympy as sp

from ..engine.evidence import Evidence
from ..engine.limits.ratio_limits import RatioLimit
from ..engine.summation.term_sequences import TermPoleError
from ..errors import ZudilinError
from ..notes import note
from .formulas import numerics
from .formulas.atoms import Enclosed
from .formulas.conversion import exactly, from_sympy
from .formulas.printing import describe
from .fractions_and_series import summed
from .numbers import Quantity, is_symbolic


def evalf(value: Quantity, digits: int) -> Quantity:
    """A sum that is no series of hypergeometric terms stays as it is, with a note."""
    if is_symbolic(value) and value.has(sp.Sum):
        value = from_sympy(exactly(value).replace(_is_series, _series_value))
    return numerics.evalf(value, digits)


def _is_series(part: Any) -> bool:
    if not isinstance(part, sp.Sum) or len(part.limits) > 1 or part.free_symbols:
        return False
    ends = part.limits[0][1:]
    return (ends[0] is -sp.oo or ends[0].is_Integer) and (ends[1] is sp.oo or ends[1].is_Integer)


def _series_value(series: Any) -> Any:
    term, (k, low, high) = series.function, series.limits[0]
    halves = [(term, 0 if low is -sp.oo else low)] if high is sp.oo else []
    halves += [(term.xreplace({k: -k}), 1 if high is sp.oo else -high)] if low is -sp.oo else []
    try:
        limits = [summed(half, k, int(first)) for half, first in halves]
    except TermPoleError:
        raise
    except ZudilinError as error:
        note(f"{describe(series)} is left as it is: {error}")
        return series
    return sp.Add(*(limit.factor * _enclosed(limit.ratio, series) for limit in limits))


def _enclosed(ratio: RatioLimit, series: Any) -> Any:
    verdict = ratio.verdict
    if verdict.kind == "none":
        raise ZudilinError(f"{describe(series)} diverges ({verdict.evidence.value})")
    if not verdict.converges:
        raise ZudilinError(f"it is undecided whether {describe(series)} converges: {verdict.reason}")
    if verdict.evidence is not Evidence.PROVED:
        note(f"the digits of {describe(series)} are {verdict.evidence.value}, not proved", once=True)
    if ratio.exact_value is not None:
        return exactly(ratio.exact_value)
    number = Enclosed(describe(series))
    number.enclose = verdict.enclose
    return number
