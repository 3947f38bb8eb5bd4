"""diff, limit, taylor and mtaylor."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from ...errors import ZudilinError
from ..algebra.manipulation import by_powers, flattened
from ..balls.radicals import is_zero, multiplied_out
from ..expressions.atoms import Diff, Differentiated, WaitingDiff
from ..expressions.conversion import exactly, from_sympy, to_sympy
from ..expressions.expansion_size import TooLargeError, expand_within_limits
from ..expressions.printing import describe
from ..functions.building import computed, require_no_series
from ..numbers import Quantity
from ..series.derivatives import derivative, is_better_left
from ..series.expansions import expansion
from ..series.values import exponent_of, moved_to_zero, series_at, tidy_coefficient, written
from .substitution import substitute

_MOST_OPERATIONS = 200  # A derivative that grows past this is made one fraction, or the next would be far larger.


def _once(expression: sp.Expr, x: sp.Symbol) -> sp.Expr:
    error = expression.getO()
    if error is None or error.expr != (x - error.point[0] if error.point else x) ** exponent_of(error):
        return derivative(expression, x)
    point = error.point[0] if error.point else sp.S.Zero
    try:
        terms = by_powers(moved_to_zero(expression, x, point), x)
    except ZudilinError:
        return derivative(expression, x)
    return written(((j - 1, j * c) for j, c in terms.items()), x, exponent_of(error) - 1, point)


def differentiated(value: Quantity, names: Sequence[sp.Symbol], digits: int) -> Quantity:
    def build(expression: sp.Expr) -> sp.Expr:
        for step, x in enumerate(names):
            if step and not expression.has(sp.Order) and sp.count_ops(expression) > _MOST_OPERATIONS:
                expression = multiplied_out(expression)
            expression = _once(flattened(expression), x)
        return expression if expression.has(sp.Order) else to_sympy(substitute(expression, {}, digits))

    return computed(build, [value], digits)


def waiting_derivative(value: Quantity, names: Sequence[sp.Symbol], digits: int, *, is_inert: bool) -> Quantity:
    """Diff, or the diff that a sum or an integral over one of the names holds."""
    expression = to_sympy(value)
    if not names or not (is_inert or any(is_better_left(expression, name) for name in names)):
        return differentiated(value, names, digits)
    require_no_series([expression])
    kind = Diff if is_inert else WaitingDiff
    return kind(*(expression.args if isinstance(expression, Differentiated) else [expression]), *names)


def require_power_series(series: Quantity, x: sp.Symbol, point: Quantity) -> Quantity:
    try:
        is_taylor = min(by_powers(moved_to_zero(exactly(series), x, exactly(point)), x), default=0) >= 0
    except TooLargeError:
        raise
    except ZudilinError:
        is_taylor = False
    if not is_taylor or any(error.expr.has(sp.log) for error in exactly(series).atoms(sp.Order)):
        raise ZudilinError(f"it has no Taylor series at {describe(x)} = {describe(point)}: try series")
    return series


def total_degree_series(value: Quantity, centres: Mapping[sp.Symbol, Quantity], order: int, digits: int) -> Quantity:
    """The Taylor polynomial in several names, with the terms of total degree below `order`."""
    t, points = sp.Dummy("t"), {x: exactly(centre) for x, centre in centres.items()}

    def build(expression: sp.Expr) -> sp.Expr:
        scaled = to_sympy(substitute(expression, {x: point + t * x for x, point in points.items()}, digits))
        parts = by_powers(series_at(scaled, t, order), t)
        total = expand_within_limits(sp.Add(*parts.values()))
        if min(parts, default=0) < 0 or not total.is_polynomial(*points):
            raise ZudilinError(f"{describe(value)} has no Taylor series at that point")
        return total.xreplace({x: x - point for x, point in points.items()})

    return computed(build, [value], digits)


def _from_the_right(function: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """The limit at 0. None if it has no series, or grows in a direction that is not known."""
    if (found := expansion(function, x, 1)) is None or found.series.order <= 0:
        return None
    for power in range(found.series.low, 0):
        if (vanishes := is_zero(first := tidy_coefficient(found, power))) is not True:
            return None if vanishes is None or not (first.is_positive or first.is_negative) else first * sp.oo
    return tidy_coefficient(found, 0)


def limit(value: Quantity, x: sp.Symbol, point: Quantity, sides: Sequence[int], digits: int) -> Quantity:
    """From the series on each of the sides, which are 1 for the right and -1 for the left."""

    def build(function: sp.Expr, centre: sp.Expr) -> sp.Expr:
        if x in centre.free_symbols:
            raise ZudilinError(f"the point of a limit must be free of {describe(x)}")
        paths = [sp.sign(centre) / x] if centre.is_infinite else [centre + side * x for side in sides]
        found = [_from_the_right(to_sympy(substitute(function, {x: from_sympy(path)}, digits)), x) for path in paths]
        first, last = found[0], found[-1]
        if first is None or last is None:
            raise ZudilinError(f"no limit of {describe(value)} was found: limit needs a series in powers at that point")
        if first != last and (first.is_infinite or last.is_infinite or not is_zero(first - last)):
            raise ZudilinError(f"the limit is {describe(first)} from the right, and {describe(last)} from the left")
        return first

    return computed(build, [value, point], digits)
