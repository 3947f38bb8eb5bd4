"""Combinatorial numbers and the functions of number theory, on FLINT's integers."""

from __future__ import annotations

import math
from collections.abc import Callable

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ...errors import ZudilinError
from ...sizes import require_bits, require_items
from .valuations import sieve, valuation


def _require_factorial_size(n: int) -> None:
    require_bits(n * n.bit_length())


def fibonacci(n: int) -> fmpz:
    require_bits(0.7 * abs(n))
    return fmpz.fib_ui(fmpz(abs(n))) * (-1 if n < 0 and n % 2 == 0 else 1)


def fibonacci_polynomial(n: int) -> fmpq_poly:
    coefficients = [0] * n
    for k in range((n + 1) // 2):
        coefficients[n - 1 - 2 * k] = math.comb(n - 1 - k, k)
    return fmpq_poly(coefficients)


def stirling(kind: Callable[[int, int], fmpz], n: int, k: int) -> fmpz:
    _require_factorial_size(n)
    return kind(n, k) if 0 <= k <= n else fmpz(0)


def eulerian(order: int, n: int, k: int) -> fmpz:
    """Of the first or second order, by the rows of their triangle.

    >>> [eulerian(1, 4, k) for k in range(4)], [eulerian(2, 3, k) for k in range(3)]
    ([1, 11, 11, 1], [1, 8, 6])
    """
    if not 0 <= k <= n:
        return fmpz(0)
    row = fmpz_poly([1])
    for m in range(1, n + 1):
        row = fmpz_poly([(j + 1) * row[j] + (order * (m - 1) + 1 - j) * row[j - 1] for j in range(k + 1)])
    return row[k]


def factors(n: fmpz) -> list[tuple[fmpz, int]]:
    return sorted(n.factor())


def divisors(n: fmpz) -> list[fmpz]:
    powers = factors(n)
    require_items(math.prod(exponent + 1 for _, exponent in powers))
    found = [fmpz(1)] if n else []
    for prime, exponent in powers:
        found = [each * prime**i for each in found for i in range(exponent + 1)]
    return sorted(found)


def is_prime(n: fmpz) -> bool:
    return n > 1 and bool(n.is_prime())


def prime_beside(n: fmpz, step: int) -> fmpz:
    """The next one up or down."""
    if step < 0 and n <= 2:
        raise ZudilinError("there is no prime below 2")
    n = max(n + step, fmpz(2))
    while not is_prime(n):
        n += step
    return n


def ith_prime(i: int) -> int:
    bits = 12
    while len(primes := sieve(bits)) < i:
        bits += 2
    return primes[i - 1]


def prime_exponent(x: fmpq, prime: fmpz) -> int:
    return valuation(x, int(prime))


def digits(n: fmpz, base: fmpz) -> list[fmpz]:
    """The lowest first. Those of a negative number are negative, as in Maple."""
    found, rest = [], abs(n)
    while rest:
        rest, digit = divmod(rest, base)
        found.append(-digit if n < 0 else digit)
    return found or [fmpz(0)]
