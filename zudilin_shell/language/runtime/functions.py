"""Calls of the mathematical functions."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from ... import library
from ...errors import ZudilinError
from ...library.exact_functions import exact_value
from ...library.numbers import exact, is_integer, is_numeric
from ...sizes import require_items
from ..values import Value
from .arithmetic import add, multiply, require_algebraic


def apply_function(name: str, arguments: Sequence[Value], digits: int) -> Value:
    if (number := exact_value(name, arguments, digits)) is not None:
        return number
    return library.formulas.apply(name, [require_algebraic(x, f"take {name} of") for x in arguments], digits)


def hypergeometric(upper: Sequence[Value], lower: Sequence[Value], z: Value, digits: int) -> Value:
    """A terminating series, which stops with the upper parameter nearest to 0."""
    ends = [-int(a.p) for a in upper if is_integer(a) and a <= 0]
    if not ends:
        raise ZudilinError("the series does not terminate: an upper parameter must be 0 or a negative integer")
    require_items(min(ends))
    terms = [fmpq(1)]
    for j in map(fmpq, range(min(ends))):
        below = [add([b, j], digits) for b in lower]
        if any(is_numeric(b) and not exact(b) for b in below):
            raise ZudilinError(f"the series has a pole: the lower parameter {-j} is reached before it terminates")
        terms.append(multiply([terms[-1], z, *(add([a, j], digits) for a in upper)], [*below, j + 1], digits))
    return add(terms, digits)
