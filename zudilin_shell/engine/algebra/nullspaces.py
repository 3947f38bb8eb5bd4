"""Linear dependencies over the rational functions of any ring."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import reduce
from typing import TypeVar

from flint import fmpq, fmpz, fmpz_poly, nmod_mat

from .polynomials import from_univariate, make_primitive, names_in, to_univariate
from .primes import primes
from .rational_functions import Ratio, clear_denominators
from .rings import Poly

Entry = TypeVar("Entry", Poly, fmpz_poly)


def find_dependency(vectors: Sequence[Sequence[Ratio]]) -> list[Poly] | None:
    """Coprime polynomials p with sum p[i] * vectors[i] = 0, or None if there are none.

    All but the last of the vectors are known to be independent.

    >>> from .rings import ring_of
    >>> (n,) = map(Ratio.of, ring_of("n").gens())
    >>> find_dependency([[n, n**2], [1 / (n + 1), n / (n + 1)]])
    [-1, n^2 + n]
    """
    ring = vectors[0][0].ring
    cleared = [clear_denominators(vector) for vector in vectors]
    rows = [list(row) for row in zip(*(numerators for numerators, _ in cleared), strict=True)]
    rows.sort(key=lambda row: sum(map(len, row)))
    chance = random.Random(len(rows))
    moduli = primes()
    while True:
        point, prime = [fmpq(chance.randrange(2**20, 2**21)) for _ in range(ring.nvars())], next(moduli)
        pivots = _pivot_columns([[row[i](*point) for row in rows] for i in range(len(vectors))], prime)
        if len(pivots) == len(vectors):
            return None
        # At an unlucky point or prime the rank drops, and one of the next two tests fails.
        if len(pivots) == len(vectors) - 1:
            kernel = _kernel([rows[i] for i in pivots]) if pivots else [ring.constant(1)]
            if not any(_dot(row, kernel) for row in rows):
                return make_primitive([p * den for p, (_, den) in zip(kernel, cleared, strict=True)])


def _pivot_columns(matrix: Sequence[Sequence[fmpq]], prime: int) -> list[int]:
    """The first columns that are independent modulo the prime, and so over Q."""
    # A denominator that the prime divides has no inverse, so its row is scaled to integers.
    rows = [row if all(x.q % prime for x in row) else _without_denominators(row) for row in matrix]
    residues = [[int(x.p % prime) * pow(int(x.q % prime), -1, prime) for x in row] for row in rows]
    echelon, rank = nmod_mat(residues, prime).rref()
    return [next(j for j, entry in enumerate(row) if int(entry)) for row in echelon.tolist()[:rank]]


def _without_denominators(row: Sequence[fmpq]) -> list[fmpq]:
    scale = reduce(fmpz.lcm, (x.q for x in row))
    return [x * scale for x in row]


def _dot(left: Sequence[Entry], right: Sequence[Entry]) -> Entry:
    return sum((a * b for a, b in zip(left, right, strict=True)), left[0] * 0)


def _kernel(rows: list[list[Poly]]) -> list[Poly]:
    ring = rows[0][0].context()
    names = {name for row in rows for poly in row for name in names_in(poly)}
    if len(names) != 1:
        return _eliminate(rows)
    (name,) = names
    return [from_univariate(poly, ring, name) for poly in _eliminate([_dense_row(row, name) for row in rows])]


def _dense_row(row: list[Poly], name: str) -> list[fmpz_poly]:
    polys = [to_univariate(poly, name) for poly in row]
    scale = fmpz(1)
    for poly in polys:
        scale = scale.lcm(poly.denom())
    return [(poly * scale).numer() for poly in polys]


def _without_content(row: list[Entry]) -> list[Entry]:
    common = row[0] * 0
    for entry in sorted(row, key=len):
        if common.is_zero() or not (entry % common).is_zero():
            common = common.gcd(entry)
        if common.is_one():
            return row
    return [entry // common for entry in row]


def _eliminate(rows: list[list[Entry]]) -> list[Entry]:
    """The kernel of an m by m+1 matrix of rank m.

    Rows are kept primitive: minors of shifted vectors share large factors, which Bareiss's rule
    would carry to the end.
    """
    width = len(rows[0])
    rows = [_without_content(row) for row in rows]
    zero = rows[0][0] * 0
    triangle: list[tuple[int, list[Entry]]] = []
    while rows:
        column = next(j for j in range(width) if any(row[j] for row in rows))
        pivot = min((row for row in rows if row[column]), key=lambda row: len(row[column]))
        triangle.append((column, pivot))
        rows = [_clear(row, pivot, column) for row in rows if row is not pivot]
    bound = {column for column, _ in triangle}
    kernel = [zero if j in bound else zero + 1 for j in range(width)]
    for column, row in reversed(triangle):
        rest = _dot(row, kernel)
        common = rest.gcd(row[column])
        scale = row[column] // common
        kernel = [entry * scale for entry in kernel]
        kernel[column] = -(rest // common)
    return kernel


def _clear(row: list[Entry], pivot: list[Entry], column: int) -> list[Entry]:
    if not row[column]:
        return row
    common = row[column].gcd(pivot[column])
    mine, theirs = pivot[column] // common, row[column] // common
    return _without_content([a * mine - b * theirs for a, b in zip(row, pivot, strict=True)])
