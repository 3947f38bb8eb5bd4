"""Step functions of n/p, and the roots of polynomials, on NumPy's arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from ...evidence import NoProofError

Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
P_BITS = 40
P = 2**P_BITS
"""It stands for the prime. A slope times it must fit in 63 bits."""
_MOST_BREAKS = 10**6
_SHIFTS = np.arange(8.0)[:, None]


class Steps:
    """The stretches of 0..1 on which no slope times x is an integer. `n` has an index with n/P in each.

    >>> steps = Steps([2, 3])
    >>> saved = (2 * steps.n > P) & (3 * steps.n < 2 * P)
    >>> round(steps.rate(saved * 1, saved * 1), 8)  # Psi(2/3) - Psi(1/2)
    0.64527561
    """

    def __init__(self, slopes: Iterable[int]) -> None:
        sizes = {abs(slope) for slope in slopes} - {0} or {1}
        sizes = {size for size in sizes if 2 * size not in sizes and 3 * size not in sizes}
        if sum(sizes) > _MOST_BREAKS:
            raise NoProofError("the exponents are too large for a search")
        self.ends = np.unique(np.concatenate([np.arange(size + 1) / size for size in sizes]))
        self.n: Integers = ((self.ends[1:] + self.ends[:-1]) * (P / 2)).astype(np.int64)

    def rate(self, first: Integers, periodic: Integers) -> float:
        """Lemma P, for an exponent with these values in 0..1 and past 1."""
        return float(periodic @ np.diff(_digamma(self.ends + 1)) - first[1:] @ np.diff(1 / self.ends[1:]))


def _digamma(x: Floats) -> Floats:
    """For x >= 1, to about 13 digits."""
    far = x + len(_SHIFTS)
    w = 1 / far**2
    series = np.log(far) - 0.5 / far - w * (1 / 12 - w * (1 / 120 - w * (1 / 252 - w * (1 / 240 - w / 132))))
    return np.asarray(series - (1 / (x + _SHIFTS)).sum(axis=0))


def roots(poly: fmpz_poly) -> list[complex]:
    """One that is nearly real comes out real."""
    if poly.degree() < 1:
        return []
    *rest, lead = map(int, poly.coeffs())
    companion = np.eye(len(rest), k=-1)
    companion[0] = [-c / lead for c in reversed(rest)]
    found = map(complex, np.linalg.eigvals(companion).tolist())
    return [x if abs(x.imag) > 1e-7 * abs(x) else complex(x.real) for x in found]


def quality(rate: float, growth: float, decay: float) -> float:
    if not growth + rate > max(1e-9, -decay - rate - 1e-9):
        raise NoProofError("the denominators do not grow, or the forms are 0")
    return -(decay + rate) / (growth + rate)
