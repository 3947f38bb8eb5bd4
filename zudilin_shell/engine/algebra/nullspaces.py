"""Linear dependencies over the rational functions of any ring."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import TypeVar

from flint import fmpq, fmpz, fmpz_poly, nmod_mat

from .dense_polynomials import common_factor_apart, over_integers, without_common_factor
from .polynomials import from_univariate, make_primitive, names_in
from .primes import primes
from .rational_functions import Ratio, clear_denominators
from .rings import Poly

Entry = TypeVar("Entry", Poly, fmpz_poly)
_LONG_CONTENT = 20


def find_dependency(vectors: Sequence[Sequence[Ratio]]) -> list[Poly] | None:
    """Coprime polynomials p with sum p[i] * vectors[i] = 0, or None if there are none.

    All but the last of the vectors are known to be independent.

    >>> from .rings import ring_of
    >>> (n,) = map(Ratio.of, ring_of("n").gens())
    >>> find_dependency([[n, n**2], [1 / (n + 1), n / (n + 1)]])
    [-1, n^2 + n]
    """
    ring = vectors[0][0].ring
    chance, moduli = random.Random(len(vectors[0])), primes()
    while True:
        point, prime = [fmpq(chance.randrange(2**20, 2**21)) for _ in range(ring.nvars())], next(moduli)
        below = [[x.den(*point) for x in vector] for vector in vectors]
        if not all(map(all, below)):
            continue
        values = [[x.num(*point) / y for x, y in zip(*pair, strict=True)] for pair in zip(vectors, below, strict=True)]
        if len(_pivot_columns(values, prime)) == len(vectors):
            return None
        numerators, denominators = zip(*map(clear_denominators, vectors), strict=True)
        order = sorted(range(len(vectors[0])), key=lambda i: sum(len(vector[i]) for vector in numerators))
        pivots = _pivot_columns([[vector[i] for i in order] for vector in values], prime)
        # At an unlucky point or prime the rank drops, and one of the next two tests fails.
        if len(pivots) == len(vectors) - 1:
            rows = [[vector[i] for vector in numerators] for i in order]
            if (relation := _relation(rows, pivots, list(denominators))) is not None:
                return relation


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


def _relation(rows: list[list[Poly]], pivots: list[int], weights: list[Poly]) -> list[Poly] | None:
    """The kernel of the pivot rows times the weights, made primitive, provided that all rows vanish on it."""
    ring = weights[0].context()
    names = {name for row in (*rows, weights) for poly in row for name in names_in(poly)}
    if len(names) != 1:
        sparse = _weighted_kernel(rows, pivots, weights)
        return sparse and make_primitive(sparse)
    (name,) = names
    dense = _weighted_kernel([over_integers(row, name) for row in rows], pivots, over_integers(weights, name))
    if dense is None:
        return None
    sign = -1 if dense[-1].leading_coefficient() < 0 else 1
    return [from_univariate(poly * sign, ring, name) for poly in _without_content(dense)]


def _weighted_kernel(rows: list[list[Entry]], pivots: list[int], weights: list[Entry]) -> list[Entry] | None:
    kernel = _eliminate([rows[i] for i in pivots]) if pivots else [weights[0] ** 0]
    if any(_dot(row, kernel) for i, row in enumerate(rows) if i not in pivots):
        return None
    return [p * weight for p, weight in zip(kernel, weights, strict=True)]


def _without_content(row: list[Entry]) -> list[Entry]:
    if isinstance(row[0], fmpz_poly):
        return without_common_factor(row)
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
        last = triangle[-1][1][triangle[-1][0]] if triangle else zero + 1
        triangle.append((column, pivot))
        rows = list(_cleared((row for row in rows if row is not pivot), pivot, column, last))
    bound = {column for column, _ in triangle}
    kernel = [zero if j in bound else zero + 1 for j in range(width)]
    for column, row in reversed(triangle):
        rest = _dot(row, kernel)
        common = rest.gcd(row[column])
        scale = row[column] // common
        kernel = [entry * scale for entry in kernel]
        kernel[column] = -(rest // common)
    return kernel


def _cleared(rows: Iterable[list[Entry]], pivot: list[Entry], column: int, likely: Entry) -> Iterator[list[Entry]]:
    """By Sylvester's identity, a new row's content is much like the last pivot, and even more like its neighbour's."""
    for row in rows:
        if not row[column]:
            yield row
            continue
        common = row[column].gcd(pivot[column])
        mine, theirs = pivot[column] // common, row[column] // common
        new = [a * 0 if j == column else a * mine - b * theirs for j, (a, b) in enumerate(zip(row, pivot, strict=True))]
        if isinstance(likely, fmpz_poly) and len(likely) > _LONG_CONTENT:
            new, likely = common_factor_apart(new, likely)
            yield new
        else:
            yield _without_content(new)
