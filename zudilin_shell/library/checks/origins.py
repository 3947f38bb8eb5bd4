"""Compare a limit record with the fraction or series that it came from, by plain substitution."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...symbolic.balls import numerics
from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.functions import building
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from .. import inputs
from ..limits.records import Limit
from ..results import Entry, Result, describe_entry

_PAST_INITIAL = 25


def origin_faults(record: Result, live: Limit) -> Iterator[str]:
    indices = range(live.A.start, live.A.start + len(live.ratio.A.initial) + _PAST_INITIAL)
    if record.has("fraction"):
        yield from _fraction_faults(record.entry("fraction"), live, indices)
    if record.has("series"):
        yield from _series_faults(record.entry("series"), live, indices)


def _fraction_faults(pair: Entry, live: Limit, indices: range) -> Iterator[str]:
    """Each convergent is worked out from its last term back, as a pair so that no division can fail."""
    if not isinstance(pair, tuple) or len(pair) != 2 or () in pair:
        raise ZudilinError(f"the record's fraction must be [a, b], not {describe_entry(pair)}")

    def at(formulas: Entry, n: int) -> fmpq:
        formula = formulas[n % len(formulas)] if isinstance(formulas, tuple) else formulas
        value = substitute(inputs.exact_expression(formula, "a formula"), {live.B.variables.n: fmpq(n)}, DEFAULT_DIGITS)
        return inputs.fractions([value], "the fraction's terms")[0]

    a, b = [at(pair[0], n) for n in range(indices.stop)], {n: at(pair[1], n) for n in range(1, indices.stop)}
    for last in indices:
        above, below = a[last], fmpq(1)
        for n in range(last, 0, -1):
            above, below = a[n - 1] * above + b[n] * below, above
        if (above, below) != (live.ratio.A.term(last), live.ratio.B.term(last)):
            yield f"A/B differs from the fraction at n = {last}"
            return


def _series_faults(series: Entry, live: Limit, indices: range) -> Iterator[str]:
    if not isinstance(series, sp.Sum) or series.limits[0][1:] != (indices.start, sp.oo) or len(series.limits) > 1:
        raise ZudilinError(f"the record's series must be an infinite sum from A's start, not {describe_entry(series)}")
    total: Quantity = fmpq(0)
    for n in indices:
        term = substitute(series.function, {series.limits[0][0]: fmpq(n)}, DEFAULT_DIGITS)
        total = building.add([total, term], DEFAULT_DIGITS)
        difference = to_sympy(total) - live.factor * to_sympy(cast(fmpq, live.ratio.A.term(n)))
        # With a factor such as GAMMA(1/3), the two sides need not be written alike.
        if (
            live.ratio.B.term(n) != 1
            or not numerics.is_constant(difference)
            or numerics.sign_of_difference(difference, fmpq(0))
        ):
            yield f"A/B differs from the partial sum at n = {n}"
            return
