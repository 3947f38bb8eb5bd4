"""A polynomial that a series seems to annul. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpq_poly, nmod_mat

from ..algebra.primes import primes
from ..algebra.rings import Poly, ring_of
from .equations import X

Y = "y"
TERMS = 72
_LARGEST_DEGREE = 8
_SPARE_TERMS = 8


def guessed_polynomial(terms: Sequence[fmpq]) -> Poly | None:
    """One in y and x, of the least degree in y that the terms can show.

    >>> from math import comb
    >>> guessed_polynomial([fmpq(comb(2 * n, n), n + 1) for n in range(30)])
    y^2*x - y + 1
    """
    count, powers, prime = len(terms), [fmpq_poly([1])], next(primes())
    for size in range(2, _LARGEST_DEGREE + 2):
        powers.append(powers[-1].mul_low(fmpq_poly(list(terms)), count))
        places = [(i, j) for j in range((count - _SPARE_TERMS) // size) for i in range(size)]
        rows = [[powers[i][m - j] if m >= j else 0 for i, j in places] for m in range(count)]
        matrix = fmpq_mat(rows).numer_denom()[0]
        if nmod_mat(matrix, prime).rank() < len(places):
            basis, nullity = matrix.nullspace()
            if nullity:
                poly = ring_of(Y, X).from_dict({place: basis[i, 0] for i, place in enumerate(places)})
                return poly / poly.leading_coefficient()
    return None
