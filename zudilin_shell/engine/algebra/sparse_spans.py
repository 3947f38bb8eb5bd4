"""Whether a column of a large sparse matrix over Z[n] depends on the others, modulo a prime. Nothing here is trusted.

Columns whose last rows differ form a triangle. Only what they leave of the others is eliminated densely, after Faugère
and Lachartre (2010).
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_PRIME = 2**25 - 39
_HALF = 2**13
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
    return not _reduced(left[-1:], *_echelon(left[:-1])).any()


def _at_point(column: Sequence[tuple[int, int, int]], weights: Sequence[int]) -> dict[int, int]:
    entries: dict[int, int] = {}
    for row, power, value in column:
        entries[row] = entries.get(row, 0) + value * weights[power]
    return {row: residue for row, value in entries.items() if (residue := value % _PRIME)}


def _image(column: dict[int, int], images: _Array) -> _Array:
    return np.einsum("i,ij->j", np.array(list(column.values()), np.int64), images[list(column)]) % _PRIME


def _product(left: _Array, right: _Array) -> _Array:
    """In floating point, where products are quick. With the left entries in halves, every sum is exact."""
    floats = right.astype(np.float64)
    high, low = ((half.astype(np.float64) @ floats).astype(np.int64) for half in divmod(left, _HALF))
    return (high % _PRIME * _HALF + low) % _PRIME


def _reduced(vectors: _Array, basis: _Array, pivots: list[int]) -> _Array:
    return (vectors - _product(vectors[:, pivots], basis)) % _PRIME if pivots else vectors


def _echelon(vectors: _Array) -> tuple[_Array, list[int]]:
    """A basis of their span, and places at which it is the unit matrix."""
    vectors = vectors[vectors.any(axis=1)]
    if len(vectors) < 2:
        pivots = [int(vector.argmax()) for vector in vectors]
        return vectors * pow(int(vectors.max(initial=1)), -1, _PRIME) % _PRIME, pivots
    upper, first = _echelon(vectors[: len(vectors) // 2])
    lower, second = _echelon(_reduced(vectors[len(vectors) // 2 :], upper, first))
    return np.vstack([_reduced(upper, lower, second), lower]), first + second
