"""Moduli for linear algebra. Any one of them can be unlucky for some input, so callers move on to the next."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpz

_LARGEST = 2**61 - 1


def primes() -> Iterator[int]:
    """Primes of one machine word, falling."""
    return (p for p in range(_LARGEST, 2, -2) if fmpz(p).is_prime())
