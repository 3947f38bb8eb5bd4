"""hypergeom: a sum if it terminates, and otherwise inert."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...notes import note
from ...sizes import MAX_DEGREE, require_items
from ..expressions.atoms import Hypergeom, MeijerG
from ..expressions.conversion import exactly, to_sympy
from ..expressions.printing import describe
from ..numbers import Quantity, exact, is_integer, is_numeric, is_symbolic
from ..series.values import as_one_series
from .building import add, computed, multiply, negate, require_no_series


def hypergeometric(
    upper: Sequence[Quantity], lower: Sequence[Quantity], z: Quantity, digits: int, *, is_formula: bool = False
) -> Quantity:
    """A terminating series stops with the upper parameter nearest to 0.

    In a formula that Rec is to read, names are not generic, so a series is not added up if that would lose an end.
    """
    if ends := [-int(a.p) for a in upper if is_integer(a) and a <= 0]:
        if (lost := _lost_ending(upper, lower, min(ends))) is None:
            return _terminating(upper, lower, z, min(ends), digits)
        if not is_formula:
            note(f"hypergeom was added up for generic values: it may end sooner where {describe(lost)} is an integer")
            return _terminating(upper, lower, z, min(ends), digits)
    if is_numeric(z) and not exact(z):
        return fmpq(1)

    def inert(*parts: sp.Expr) -> sp.Expr:
        require_no_series(parts[:-1])
        call = Hypergeom.of(parts[: len(upper)], parts[len(upper) : -1], parts[-1])
        return as_one_series(call) if call.has(sp.Order) else call

    poles = [b for b in lower if is_integer(b) and b <= 0]
    if poles and all(isinstance(a, fmpq) for a in upper):
        raise ZudilinError(f"the series has a pole: it reaches the lower parameter {max(poles)} and does not terminate")
    return computed(inert, [*upper, *lower, z], digits)


def meijer_g(groups: Sequence[Sequence[Quantity]], z: Quantity) -> Quantity:
    call = MeijerG.of([[*map(to_sympy, group)] for group in groups], to_sympy(z))
    require_no_series(call.args)
    return call


def _lost_ending(upper: Sequence[Quantity], lower: Sequence[Quantity], last: int) -> sp.Expr | None:
    """An upper parameter a of which a factor a + i can be cancelled by a factor b + j of the same or a later term."""
    for a, b in product(*([exactly(x) for x in each if is_symbolic(x) and x.free_symbols] for each in (upper, lower))):
        name = min(a.free_symbols, key=str)
        if b.diff(name) == 0 or not (scale := b.diff(name) / a.diff(name)).is_Rational:
            continue
        if (offset := sp.expand(scale * a - b)).is_Rational:
            steps = ((i, offset + scale * i) for i in range(min(last, MAX_DEGREE)))
            if any(j.is_Integer and i <= j < last for i, j in steps):
                return a
    return None


def agm(a: Quantity, b: Quantity, digits: int) -> Quantity:
    """By Gauss's series."""
    require_no_series([exactly(a), exactly(b)])
    if any(is_numeric(x) and not exact(x) for x in (a, b)):
        return fmpq(0)
    if sp.re(exactly(a) / exactly(b)).is_nonpositive:
        raise ZudilinError("GaussAGM(a, b) needs a/b to have a positive real part")
    total, half = add([a, b], digits), fmpq(1, 2)
    ratio = multiply([add([a, negate(b, digits)], digits)], [total], digits)
    series = hypergeometric([half, half], [fmpq(1)], multiply([ratio, ratio], [], digits), digits)
    return multiply([half, total], [series], digits)


def _terminating(upper: Sequence[Quantity], lower: Sequence[Quantity], z: Quantity, last: int, digits: int) -> Quantity:
    require_items(last)
    terms: list[Quantity] = [fmpq(1)]
    for j in map(fmpq, range(last)):
        below = [add([b, j], digits) for b in lower]
        if any(is_numeric(b) and not exact(b) for b in below):
            raise ZudilinError(f"the series has a pole: the lower parameter {-j} is reached before it terminates")
        terms.append(multiply([terms[-1], z, *(add([a, j], digits) for a in upper)], [*below, j + 1], digits))
    return add(terms, digits)
