"""Laws whose exponent of a large prime p is a step function of x = n/p."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeVar

from ..evidence import NoProofError
from .laws import Law, Lcm, Residue, Window, in_order, nonzero

MOST_BREAKS = 2 * 10**7
_LARGEST_SLOPE = 10**7  # Up to here, floats keep any two breaks apart.


class Exponents(NamedTuple):
    """`periodic` holds at x and at x + 1, x + 2, ... `first` holds at x itself, in 0..1, and is no larger."""

    periodic: int
    first: int


Value = TypeVar("Value")
Stretch = tuple[Fraction, Value]
"""It holds from that x to the next stretch, or to 1."""


def stretches(slopes: Iterable[int], value: Callable[[int, int], Value]) -> list[Stretch[Value]]:
    """For a value at x = a/b that changes only where one of the slopes times x is an integer.

    >>> [(str(low), found) for low, found in stretches([2, 3], lambda a, b: 3 * a // b % 2)]
    [('0', 0), ('1/3', 1), ('2/3', 0)]
    """
    sizes = {abs(slope) for slope in slopes} - {0}
    sizes = {size for size in sizes if not any(other > size and other % size == 0 for other in sizes)} or {1}
    if sum(sizes) > MOST_BREAKS or max(sizes) > _LARGEST_SLOPE:
        raise NoProofError(
            f"the exponents are too large: the limits are {_LARGEST_SLOPE:,}, and {MOST_BREAKS:,} in all"
        )
    breaks = {i / size: (i, size) for size in sizes for i in range(size + 1)}
    found: list[Stretch[Value]] = []
    for (a, b), (c, d) in pairwise(breaks[place] for place in sorted(breaks)):
        here = value(a + c, b + d)
        if not found or here != found[-1][1]:
            found.append((Fraction(a, b), here))
    return found


def _factors(steps: list[Stretch[Exponents]], primes: Residue) -> Iterable[Lcm | Window]:
    """The windows are the periodic exponent less its value near 0. The lcms make up the rest."""
    base, reached, opened = steps[0][1].periodic, 0, (Fraction(0), 0)
    for low, (periodic, first) in (*steps, (Fraction(1), Exponents(base, base))):
        if (level := first - periodic + base) != reached:
            yield Lcm(1 / low, level - reached, primes)
        if periodic - base != opened[1]:
            yield from [Window(opened[0], low, opened[1], primes)] * bool(opened[1])
            opened = low, periodic - base
        reached = level


def step_law(
    classes: Mapping[Residue, list[Stretch[Exponents]]], powers: Mapping[int, Fraction], factorial: int
) -> Law:
    """The exponent must be 0 for x near 0, where p is larger than all that the forms are made of."""
    factors = [factor for primes, steps in classes.items() for factor in _factors(steps, primes)]
    return Law(*in_order(factors), nonzero(powers), factorial)
