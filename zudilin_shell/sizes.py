"""Sizes past which input is refused, and budgets of work, so that a slip cannot exhaust the machine."""

import math

from .errors import SizeError, ZudilinError

MAX_NESTING = 1000
MAX_RECURSION = 20_000
MAX_FILE_BYTES = 256 * 2**20
MAX_DIGITS = 10**8
MAX_ITEMS = 10**7
MAX_INDEX = 10**9
MAX_DEGREE = 10_000
MAX_NESTED_READS = 50


class WorkBudget:
    """Work is counted and not timed, so that an input has the same outcome on every machine."""

    def __init__(self, work: int, error: type[ZudilinError], reason: str) -> None:
        self.left, self._error, self._reason = work, error, reason

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise self._error(self._reason)


def require_bits(bits: float) -> None:
    if bits * math.log10(2) > MAX_DIGITS:
        raise SizeError(f"the result is too large: exact numbers are limited to {MAX_DIGITS:,} digits")


def require_items(count: int) -> None:
    if count > MAX_ITEMS:
        raise ZudilinError(f"too many items: sequences and lists are limited to {MAX_ITEMS:,}")
