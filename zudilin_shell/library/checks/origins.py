"""Compare a limit record with the fraction, series or matrices that it came from, by plain substitution."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

import sympy as sp
from flint import fmpq, fmpq_mat

from ...errors import ZudilinError
from ...symbolic.balls import numerics
from ...symbolic.calculus.substitution import substitute
from ...symbolic.checks.direct_values import Budget, DirectValues
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.inert import BoundForm
from ...symbolic.functions import building
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from .. import inputs
from ..limits.matrix_limits import read_row, read_walk
from ..limits.records import Limit
from ..results import Entry, Result, describe_entry

_PAST_INITIAL = 25
_STEPS = 2_000_000


def origin_faults(record: Result, live: Limit) -> Iterator[str]:
    indices = range(live.A.start, live.A.start + len(live.ratio.A.initial) + _PAST_INITIAL)
    if record.has("fraction"):
        yield from _fraction_faults(record.entry("fraction"), live, indices)
    if record.has("series"):
        yield from _series_faults(record.entry("series"), live, indices)
    if record.has("matrix", "rows", "dual"):
        yield from _walk_faults(record, live, indices)


def _walk_faults(record: Result, live: Limit, indices: range) -> Iterator[str]:
    """The matrices are multiplied one by one, as fractions, and the dual inverts their product."""
    rows, is_dual = record.entry("rows"), record.entry("dual")
    if not isinstance(rows, tuple) or len(rows) != 2 or not isinstance(is_dual, bool) or indices.start:
        raise ZudilinError("the record's rows must be [P, Q], its dual true or false, and its start 0")
    matrix = read_walk(record.entry("matrix"), live.B.variables.n)[1]
    readout = fmpq_mat([[*read_row(row, "a row", matrix.size)] for row in rows])
    product = fmpq_mat([[int(i == j) for j in range(matrix.size)] for i in range(matrix.size)])
    terms = zip(*(each.terms(0, indices[-1]) for each in (live.ratio.A, live.ratio.B)), strict=True)
    for n, (a, b) in enumerate(terms):
        if not matrix.den(fmpq(n)) or (is_dual and not product.det()):
            yield f"the product of the matrices, or its dual, does not exist near n = {n}"
            return
        direct = readout * (product.inv().transpose() if is_dual else product)
        if (direct[0, 0], direct[1, 0]) != (a, b):
            yield f"A or B differs from the product of the matrices at n = {n}"
            return
        product *= fmpq_mat([[entry(fmpq(n)) for entry in row] for row in matrix.rows]) / matrix.den(fmpq(n))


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
    if not isinstance(series, sp.Sum) or series.limits[-1][1:] != (indices.start, sp.oo):
        raise ZudilinError(f"the record's series must be an infinite sum from A's start, not {describe_entry(series)}")
    total: Quantity = fmpq(0)
    form, direct = BoundForm.of(series), DirectValues(Budget(_STEPS))
    for n in indices:
        term = direct.of(form.body, {form.variable: fmpq(n)})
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
