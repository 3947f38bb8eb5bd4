"""Sequences for the worked examples in docstrings."""

from __future__ import annotations

from flint import fmpq

from .operators import Operator, index_and_shift
from .recurrences import RecurrentSequence


def solution(operator: Operator, *initial: int) -> RecurrentSequence:
    """The solution with those terms from n = 0 on."""
    return RecurrentSequence(operator, 0, tuple(map(fmpq, initial)), 0)


def delannoy() -> Operator:
    """B = 1, 3, 13, 63, ... and A = 0, 1, 9/2, ... solve it, and A/B tends to ln(2)/2."""
    n, shift = index_and_shift()
    return (n + 2) * shift**2 - (6 * n + 9) * shift + (n + 1)
