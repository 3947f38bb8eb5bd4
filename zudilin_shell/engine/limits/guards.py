"""How faint a component of a sequence may be, and still be looked for."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.rational_functions import Scalar
from ..sequences.operators import Operator
from ..sequences.recurrences import numbers


def guard_bits(operator: Operator, values: Sequence[Scalar]) -> int:
    """Input of this height cannot plausibly plant a component smaller than 2^-guard_bits."""
    height = max((value.height_bits() for value in numbers(values)), default=0)
    return 2 * (height + max(poly.height_bits() for poly in operator.dense)) + 128
