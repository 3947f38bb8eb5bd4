"""The texts that `cat` and `||` make."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Sequence

from ...errors import ZudilinError
from ...sizes import require_items
from ...symbolic.numbers import is_integer
from ..values import Range, Value
from ..values.notation import describe
from . import names


def texts(places: Iterable[Sequence[Value]]) -> list[str]:
    """One for each choice of a value in each place. As in Maple, a range stands for its members."""
    choices = [[text for value in place for text in _members(value)] or [""] * (not place) for place in places]
    require_items(math.prod(map(len, choices)))
    return ["".join(choice) for choice in itertools.product(*choices)]


def starts_string(first: Value) -> bool:
    return isinstance(first.low if isinstance(first, Range) else first, str)


def _members(value: Value) -> Iterable[str]:
    if not isinstance(value, Range):
        return [names.joined([value])]
    ends = value.low, value.high
    written: Callable[[int], str]
    if all(map(is_integer, ends)):
        written, (low, high) = str, (int(end.p) for end in ends)
    elif all(isinstance(end, str) and len(end) == 1 for end in ends):
        written, (low, high) = chr, map(ord, ends)
    else:
        raise ZudilinError(f"a range to join needs integers or single characters, not {describe(value)}")
    require_items(high - low + 1)
    return map(written, range(low, high + 1))
