"""Whether a column of a large sparse matrix over Z[n] depends on the others, modulo a prime. Nothing here is trusted.

Columns whose last rows differ form a triangle. Only what they leave of the others is eliminated densely, after Faugère
and Lachartre (2010).
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np
from flint import fmpz_mat, nmod_mat
from numpy.typing import NDArray

_PRIME = 2**25 - 39
_TALLEST = 2**13
"""So many products of residues add up within a word."""

_Array = NDArray[np.int64]


def seems_in_span(columns: Sequence[Sequence[tuple[int, int, int]]], height: int) -> bool:
    """For the last column. Each is given by its terms: a row, a power of n and a coefficient.

    >>> seems_in_span([[(0, 0, 1), (1, 1, 1)], [(0, 1, 2), (1, 2, 2)]], 2), seems_in_span([[(0, 0, 1)], [(1, 0, 1)]], 2)
    (True, False)
    """
    if height > _TALLEST:
        return True
    point = random.Random(height * len(columns)).randrange(_PRIME)
    weights = [pow(point, i, _PRIME) for i in range(1 + max(power for each in columns for _, power, _ in each))]
    *others, target = (_at_point(column, weights) for column in columns)
    triangle, rest = dict[int, dict[int, int]](), list[dict[int, int]]()
    for column in filter(None, others):
        if triangle.setdefault(max(column), column) is not column:
            rest.append(column)
    free = [row for row in range(height) if row not in triangle]
    if not free:
        return True
    images = np.zeros((height, len(free)), np.int64)
    images[free, range(len(free))] = 1
    for row in sorted(triangle):  # Its own image is still 0.
        images[row] = _image(triangle[row], images) * pow(-triangle[row][row], -1, _PRIME) % _PRIME
    left = np.array([_image(column, images) for column in (*rest, target)])
    left = left[[*np.flatnonzero(left[:-1].any(axis=1)), -1]]
    echelon, rank = nmod_mat(fmpz_mat(left.T.tolist()), _PRIME).rref()
    return not rank or any(int(echelon[rank - 1, j]) for j in range(len(left) - 1))


def _at_point(column: Sequence[tuple[int, int, int]], weights: Sequence[int]) -> dict[int, int]:
    entries: dict[int, int] = {}
    for row, power, value in column:
        entries[row] = entries.get(row, 0) + value * weights[power]
    return {row: residue for row, value in entries.items() if (residue := value % _PRIME)}


def _image(column: dict[int, int], images: _Array) -> _Array:
    total: _Array = np.einsum("i,ij->j", np.array(list(column.values()), np.int64), images[list(column)])
    return total % _PRIME
