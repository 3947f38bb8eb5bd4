"""The chance that a name fits a number by accident: how many names are as short, times the ball's width.

The argument is in docs/mathematics.md, under "Identification". Sizes here are logarithms to base 2.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import arb, fmpq, fmpz

from .decimals import log2_of_integer

# A partial quotient up to this size is no sign that a number was made to lie near a fraction.
_USUAL_QUOTIENT_BITS = 10


def height(relation: Sequence[fmpz]) -> float:
    """Of the product of 2|a| over the entries a that are not 0."""
    return math.fsum(1 + log2_of_integer(entry) for entry in relation if entry)


def relation_count(size: int, most: float) -> float:
    """A bound on the vectors of that size and at most that height, with a positive first entry and another not 0.

    At most h (ln h + j)^j / j! lists of j + 1 positive integers have a product up to h.
    """
    others = range(1, min(size, math.floor(most + 1e-9)))
    logs = {j: (most - j - 1) * math.log(2) + j for j in others}
    total = sum(math.comb(size - 1, j) * log**j / math.factorial(j) for j, log in logs.items())
    return most - 1 + math.log2(total) if total else 0.0


def fraction_count(most: float) -> float:
    """A bound on the fractions of at most that height in a range of ratio e: their logarithms are 4/H apart or more."""
    return most - 2 + math.log2(1 + 2 ** (2 - most))


def _fraction(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def nearness_to_fractions(number: arb) -> float:
    """The bits that say nothing about a number such as 1.00000000000000000314, since a fraction fixes them.

    They show as a large partial quotient, on which both ends of the ball agree in size.
    """
    size = abs(number) if abs(number.mid()) > 1 else 1 / abs(number)
    if not size < arb(2) ** size.rel_accuracy_bits() or size.is_exact():
        return 0.0
    low, high = _fraction(size.lower()), _fraction(size.upper())
    largest = 0.0
    while (whole := low.floor()) == high.floor() and low != whole:
        low, high = 1 / (high - whole), 1 / (low - whole)
        largest = max(largest, log2_of_integer(low.floor()))
    return max(0.0, largest - _USUAL_QUOTIENT_BITS)
