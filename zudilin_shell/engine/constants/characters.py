"""Dirichlet characters, by modulus and Conrey index."""

from __future__ import annotations

import math
from functools import lru_cache

from flint import acb, dirichlet_char, fmpz

from ...errors import ZudilinError

MAX_MODULUS = 10**5


def _is_squarefree(number: int) -> bool:
    return all(power == 1 for _, power in fmpz(number).factor())


def is_fundamental(d: int) -> bool:
    """Whether d is 1 or the discriminant of a quadratic field."""
    return _is_squarefree(d) if d % 4 == 1 else d % 16 in (8, 12) and _is_squarefree(d // 4)


@lru_cache(maxsize=256)
def kronecker_label(d: int) -> tuple[int, int]:
    """The modulus and index of (d/.), which is the only real primitive character of its modulus and parity."""
    q = abs(d)
    if q > MAX_MODULUS:
        raise ZudilinError(f"the discriminant must be at most {MAX_MODULUS:,} in size")
    if not is_fundamental(d):
        raise ZudilinError(f"{d} is not a fundamental discriminant, such as -3, -4, -7, -8, 5, 8 or 12")
    real = ((j, dirichlet_char(q, j)) for j in range(1, q) if j * j % q == 1)
    return q, next((j for j, chi in real if chi.is_primitive() and chi.parity() == (d < 0)), 1)


def conrey_label(q: int, j: int) -> tuple[int, int]:
    if not 1 <= q <= MAX_MODULUS:
        raise ZudilinError(f"the modulus must be from 1 to {MAX_MODULUS:,}")
    if not 1 <= j <= q or math.gcd(q, j) != 1:
        raise ZudilinError(f"the Conrey index must be from 1 to the modulus {q}, and have no factor in common with it")
    return q, j


def l_value(s: acb, q: int, j: int) -> acb:
    value = s.dirichlet_l(dirichlet_char(q, j)) if q > 1 else s.zeta()
    return acb(value.real) if s.imag.is_zero() and (j * j - 1) % q == 0 else value
