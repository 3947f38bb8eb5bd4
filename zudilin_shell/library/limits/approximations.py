"""A limit's approximations A(n)/B(n): as the convergents of a continued fraction, and by their correct digits."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

import sympy as sp
from flint import arb, ctx, fmpq

from ...engine.constants.decimals import DecimalFloat
from ...engine.evidence import Evidence
from ...engine.limits import continued_fractions
from ...engine.limits.ratio_limits import correct_digits
from ...engine.transform.peak import find_peak
from ...engine.transform.slow_definition import slow_value
from ...errors import ZudilinError
from ...notation.documents.blocks import Block, Display, Math
from ...symbolic.expressions.conversion import from_sympy
from .. import inputs
from ..results import Computed, Rows, field
from .records import Limit
from .stated import as_limit, summation_of

FRACTION_SHAPE = Math(
    "b0 + a1/(b1 + a(2)/(b(2) + a(3)/(b(3) + ...)))",
    r"b_0+\cfrac{a_1}{b_1+\cfrac{a(2)}{b(2)+\cfrac{a(3)}{b(3)+\cdots}}}",
)
_ROWS = 10


class ContinuedFraction(Computed):
    """b0 + a1/(b1 + a(2)/(b(2) + a(3)/(b(3) + ...))). Cut after b(j), it is A/B at n = first + j."""

    kind = "fraction"
    b0: sp.Expr = field("b0")
    a1: sp.Expr = field("a1")
    b1: sp.Expr = field("b1")
    a: sp.Expr = field("a")
    b: sp.Expr = field("b")
    first: sp.Integer = field("first")

    def blocks(self) -> Iterator[Block]:
        yield Display((FRACTION_SHAPE,))
        yield from super().blocks()


def continued_fraction(limit: Limit) -> ContinuedFraction:
    """ContFrac, for a limit of order 2."""
    live = as_limit(limit)
    fraction = continued_fractions.continued_fraction(live.ratio)
    a, b = (from_sympy(live.B.variables.factored(poly)) for poly in (fraction.a, fraction.b))
    entries = {"b0": fraction.b0, "a1": fraction.a1, "b1": fraction.b1, "a": a, "b": b}
    status = Evidence.STATED if live.status is Evidence.STATED else Evidence.PROVED
    return ContinuedFraction({**entries, "first": fmpq(fraction.first)}, dict.fromkeys(entries, status))


class ConvergenceRow(Computed):
    """The correct decimal places of A(n)/B(n), and of the slow definition if the limit has one."""

    kind = "convergence"
    n: sp.Integer = field("n")
    digits: Decimal | None = field("digits")
    slow_digits: Decimal | None = field("slow_digits")


def convergence_table(limit: Limit, last: int = 100) -> Rows:
    """Convergence: rows for ten n up to `last`."""
    last, ratio = inputs.integer(last, "m", 1, 10**6), as_limit(limit).ratio
    if not ratio.converges:
        raise ZudilinError(f"there is no limit to compare with: the convergence is {ratio.conclusion.kind}")
    first = max(ratio.B.start, 0)
    if last <= first:
        raise ZudilinError(f"m must lie past the start of the sequences, n = {first}")
    points = sorted({first + -(-(last - first) * i // _ROWS) for i in range(1, _ROWS + 1)})
    points = [n for n in points if ratio.B.term(n)]
    columns = {"digits": correct_digits(ratio, [ratio.ratio(n) for n in points])}
    summation = summation_of(limit) if limit.has("r") else None
    if summation is not None and (alpha := find_peak(summation.summand, summation.span).alpha) is not None:
        r = inputs.power_of_t(limit.entry("r"))
        slow = [slow_value(summation.summand, summation.span, r, alpha, n, 128) for n in points]
        columns["slow_digits"] = [None if x is None else _slow_digits(ratio.conclusion.enclose(96), x) for x in slow]
    return Rows(
        ConvergenceRow({"n": fmpq(n), **{name: _tenths(column[i]) for name, column in columns.items()}})
        for i, n in enumerate(points)
    )


def _slow_digits(limit: arb, approximation: arb) -> float | None:
    with ctx.workprec(128):
        error = abs(limit - approximation)
        return float(-error.log_base(10)) if error > 0 and error.rel_accuracy_bits() > 4 else None


def _tenths(digits: float | None) -> DecimalFloat | None:
    if digits is None:
        return None
    tenths = fmpq(round(10 * digits)).p
    return DecimalFloat(tenths, -1 if tenths else 0)
