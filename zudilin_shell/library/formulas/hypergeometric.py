"""hypergeom: a sum if it terminates, and otherwise inert."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ...errors import ZudilinError
from ...sizes import require_items
from ..numbers import Quantity, exact, is_integer, is_numeric
from .atoms import Hypergeom
from .building import add, computed, multiply, require_no_series


def hypergeometric(upper: Sequence[Quantity], lower: Sequence[Quantity], z: Quantity, digits: int) -> Quantity:
    """A terminating series stops with the upper parameter nearest to 0."""
    if ends := [-int(a.p) for a in upper if is_integer(a) and a <= 0]:
        return _terminating(upper, lower, z, min(ends), digits)
    if is_numeric(z) and not exact(z):
        return fmpq(1)

    def inert(*parts: Any) -> Any:
        require_no_series(parts)
        return Hypergeom.of(parts[: len(upper)], parts[len(upper) : -1], parts[-1])

    poles = [b for b in lower if is_integer(b) and b <= 0]
    if poles and all(isinstance(a, fmpq) for a in upper):
        raise ZudilinError(f"the series has a pole: it reaches the lower parameter {max(poles)} and does not terminate")
    return computed(inert, [*upper, *lower, z], digits)


def _terminating(upper: Sequence[Quantity], lower: Sequence[Quantity], z: Quantity, last: int, digits: int) -> Quantity:
    require_items(last)
    terms = [fmpq(1)]
    for j in map(fmpq, range(last)):
        below = [add([b, j], digits) for b in lower]
        if any(is_numeric(b) and not exact(b) for b in below):
            raise ZudilinError(f"the series has a pole: the lower parameter {-j} is reached before it terminates")
        terms.append(multiply([terms[-1], z, *(add([a, j], digits) for a in upper)], [*below, j + 1], digits))
    return add(terms, digits)
