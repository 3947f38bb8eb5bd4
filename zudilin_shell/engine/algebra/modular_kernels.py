"""A kernel vector of a large sparse matrix over Z[n], from its images modulo primes.

Nothing here is trusted: the caller checks each candidate exactly.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from flint import fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from ...sizes import WorkBudget
from ..evidence import NoProofError
from .primes import combine_residues, primes, reconstruct_vector

Column = list[tuple[int, int, int]]
"""Its terms, each as a row, a power of n and a coefficient."""

MAX_WORK = 3 * 10**10
"""In multiplications of residues, as a dense elimination counts them."""
_WORK_OF_A_PYTHON_STEP = 2000
_POINT = 0x1B3A_59C7_D2E4_F681
_SPARE_TERMS = 3
_SCREENED_FROM = 2 * 10**8


def search_budget(work: int = MAX_WORK) -> WorkBudget:
    return WorkBudget(work, NoProofError, "the search for a certificate grows too large")


def _moduli(columns: Sequence[Column]) -> Iterator[int]:
    """An unlucky first prime would cost the proof, so it varies with the matrix. Hashes of integers are fixed."""
    return primes(hash(tuple(map(tuple, columns))) % 2**56)


def _at_point(columns: Sequence[Column], height: int, prime: int) -> nmod_mat:
    matrix = nmod_mat(height, len(columns), prime)
    top = max(power for column in columns for _, power, _ in column)
    weights = [pow(_POINT, i, prime) for i in range(top + 1)]
    for j, column in enumerate(columns):
        entries: dict[int, int] = {}
        for row, power, value in column:
            entries[row] = entries.get(row, 0) + value * weights[power]
        for row, value in entries.items():
            matrix[row, j] = value % prime
    return matrix


def _taylor_series(square: Sequence[Column]) -> list[fmpz_mat]:
    """Over Z, so that it serves for every prime."""
    size, top = len(square), max(power for column in square for _, power, _ in column)
    series, moved = [fmpz_mat(size, size) for _ in range(top + 1)], fmpz_poly([_POINT, 1])
    for j, column in enumerate(square):
        entries: defaultdict[int, list[int]] = defaultdict(lambda: [0] * (top + 1))
        for row, power, value in column:
            entries[row][power] += value
        for row, entry in entries.items():
            for matrix, coefficient in zip(series, fmpz_poly(entry)(moved).coeffs(), strict=False):
                matrix[row, j] = coefficient
    return series


def _pivots(echelon: nmod_mat, rank: int) -> list[int]:
    pivots, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivots.append(column)
    return pivots


def columns_needed(columns: Sequence[Column], height: int, budget: WorkBudget) -> list[int] | None:
    """If the last column seems to depend on the others: the earliest that it needs, and then itself."""
    dense_work = height * len(columns) * min(height, len(columns))
    budget.spend(dense_work + _WORK_OF_A_PYTHON_STEP * sum(map(len, columns)))
    if dense_work > _SCREENED_FROM:
        from .sparse_spans import seems_in_span  # NumPy takes a while to load.

        if not seems_in_span(columns, height):
            return None
    echelon, rank = _at_point(columns, height, next(_moduli(columns))).rref()
    pivots, last = _pivots(echelon, rank), len(columns) - 1
    return None if last in pivots else [*(j for row, j in enumerate(pivots) if int(echelon[row, last])), last]


def kernel_candidates(columns: Sequence[Column], height: int, budget: WorkBudget) -> Iterator[list[fmpz_poly]]:
    """Ever better guesses at the one relation among the columns, until the budget is spent.

    >>> next(kernel_candidates([[(0, 1, 2)], [(0, 0, 3), (0, 1, 1)]], 1, search_budget()))  # 2n and n + 3
    [(-1)*x + (-3), 2*x]
    """
    square = _squared(columns, height)
    lifts: dict[tuple[int, int], tuple[int, list[int]]] = {}
    length, taylor = 16, _taylor_series(square)
    for prime in _moduli(columns):
        budget.spend(3 * len(square) ** 3 + _WORK_OF_A_PYTHON_STEP * sum(map(len, square)))
        try:
            polys = _kernel_modulo(taylor, prime, length, budget)
        except ZeroDivisionError:
            continue
        # An unlucky prime gives lower degrees, and so is lifted apart from the others.
        width = max(map(len, polys))
        length = width + len(polys[-1]) + _SPARE_TERMS
        residues = [x for poly in polys for x in [*map(int, poly.coeffs()), *[0] * (width - len(poly))]]
        modulus, known = lifts.get((width, length), (1, [0] * len(residues)))
        lifts[width, length] = modulus, known = modulus * prime, combine_residues(known, modulus, residues, prime)
        budget.spend(_WORK_OF_A_PYTHON_STEP * (len(known) + modulus.bit_length()) * (1 + modulus.bit_length() // 2000))
        if (vector := reconstruct_vector(known, modulus)) is not None:
            yield [fmpz_poly(vector[i : i + width]) for i in range(0, len(vector), width)]


def _squared(columns: Sequence[Column], height: int) -> list[Column]:
    """Independent rows, and a last one that picks out the last unknown."""
    rows = _pivots(*_at_point(columns, height, next(_moduli(columns))).transpose().rref())
    places = {row: i for i, row in enumerate(rows[: len(columns) - 1])}
    square = [[(places[row], power, value) for row, power, value in column if row in places] for column in columns]
    square[-1].append((len(columns) - 1, 0, 1))
    return square


def _series_solution(taylor: Sequence[fmpz_mat], prime: int) -> Iterator[nmod_mat]:
    """The Taylor coefficients of the solution whose last unknown is 1. One inversion serves for them all."""
    size, top = taylor[0].nrows(), len(taylor) - 1
    first, *later = (nmod_mat(matrix, prime) for matrix in taylor)
    inverse, right_side = first.inv(), nmod_mat(size, 1, prime)
    right_side[size - 1, 0] = 1
    recent: list[nmod_mat] = []
    while True:
        recent = [inverse * right_side, *recent[:top]]
        yield recent[0]
        right_side = nmod_mat(size, 1, prime)
        for matrix, vector in zip(later, recent, strict=False):
            right_side -= matrix * vector


def _kernel_modulo(taylor: Sequence[fmpz_mat], prime: int, length: int, budget: WorkBudget) -> list[nmod_poly]:
    """Coprime polynomials, the last of them monic. A random combination of the series shows their denominator."""
    size, chance = taylor[0].nrows(), random.Random(prime)
    mixer = nmod_mat(1, size, [chance.randrange(prime) for _ in range(size)], prime)
    series, vectors = _series_solution(taylor, prime), list[nmod_mat]()
    while True:
        budget.spend((length - len(vectors)) * size * (8 * size + 4 * _WORK_OF_A_PYTHON_STEP))
        vectors += islice(series, length - len(vectors))
        mixed = nmod_poly([int((mixer * vector)[0, 0]) for vector in vectors], prime)
        if (denominator := _pade_denominator(mixed, length)) is not None:
            break
        length += length // 2
    back = nmod_poly([-_POINT % prime, 1], prime)
    rows = zip(*(vector.entries() for vector in vectors), strict=True)
    return [nmod_poly(list(row), prime).mul_low(denominator, length).compose(back) for row in rows]


def _pade_denominator(series: nmod_poly, length: int) -> nmod_poly | None:
    """That of a fraction which agrees with the series on more terms than it takes to fix it."""
    one = nmod_poly([1], series.modulus())
    older, newer = (one.left_shift(length), one * 0), (series, one)
    while newer[0]:
        if len(newer[0]) + len(newer[1]) + _SPARE_TERMS <= length:
            return newer[1] * newer[1].leading_coefficient() ** -1
        quotient, remainder = divmod(older[0], newer[0])
        older, newer = newer, (remainder, older[1] - quotient * newer[1])
    return None
