"""Calls of the mathematical functions."""

from __future__ import annotations

from collections.abc import Sequence

from ... import symbolic
from ...symbolic.exact_functions import exact_value
from ..values import Value
from .arithmetic import require_algebraic


def apply_function(name: str, arguments: Sequence[Value], digits: int) -> Value:
    if (number := exact_value(name, arguments, digits)) is not None:
        return number
    return symbolic.operations.apply(name, [require_algebraic(x, f"take {name} of") for x in arguments], digits)
