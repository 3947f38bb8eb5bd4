"""Primes, and their exponents in numbers."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import compress
from math import isqrt, prod

from flint import fmpq, fmpz

_SMOOTH_BITS = 32
_FACTORED_BITS = 128
_RUN, _DEPTH = 16, 12


@cache
def sieve(bits: int) -> list[int]:
    """The primes below 2^bits."""
    size = 2**bits
    flags = bytearray([0, 0]) + bytearray([1]) * (size - 2)
    for p in range(2, isqrt(size) + 1):
        if flags[p]:
            flags[p * p :: p] = bytes(len(range(p * p, size, p)))
    return list(compress(range(size), flags))


def primes_to(last: int) -> list[int]:
    primes = sieve(max(last.bit_length(), 12))
    return primes[: bisect_right(primes, last)]


def split(value: fmpz, p: int) -> tuple[int, fmpz]:
    """The exponent of p in an integer that is not 0, and the rest.

    >>> split(fmpz(3**100 * 10), 3)
    (100, 10)
    """
    quotient, remainder = divmod(value, p)
    if remainder:
        return 0, value
    half, rest = split(quotient, p * p)
    quotient, remainder = divmod(rest, p)
    return (2 * half + 1, rest) if remainder else (2 * half + 2, quotient)


def valuation(value: fmpq, p: int) -> int:
    return split(value.p, p)[0] or -split(value.q, p)[0]


def valuations(value: fmpq, primes: Sequence[int]) -> Iterator[int]:
    """For a long fraction and many primes. One remainder serves a run of them, unless an exponent is large.

    >>> [*valuations(fmpq(2**100 * 3, 25), [2, 3, 5, 7])]
    [100, 1, -2, 0]
    """
    for i in range(0, len(primes), _RUN):
        modulus = fmpz(prod(run := primes[i : i + _RUN])) ** _DEPTH
        above, below = (int(x % modulus) for x in (value.p, value.q))
        for p in run:
            top = p**_DEPTH
            up, down = above % top, below % top
            yield _count(up, p) - _count(down, p) if up and down else valuation(value, p)


def _count(value: int, p: int) -> int:
    return 0 if value % p else 1 + _count(value // p, p)


def prime_factors(value: fmpz) -> set[int] | None:
    """Those of an integer that is not 0. None if it is too hard to factor."""
    found: set[int] = set()
    for factor, _ in value.factor_smooth(_SMOOTH_BITS):
        if factor.bit_length() > _FACTORED_BITS:
            return None
        found |= {int(p) for p, _ in factor.factor()}
    return found
