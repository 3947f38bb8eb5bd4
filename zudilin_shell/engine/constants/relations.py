"""Integer relations among balls, by LLL."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from flint import arb, fmpz, fmpz_mat

_LOOSE = 0.5


@cache
def _identity(size: int) -> list[list[fmpz]]:
    return [[fmpz(int(i == j)) for j in range(size)] for i in range(size)]


def _reduced(column: Sequence[fmpz]) -> fmpz_mat:
    """Each row is a short vector of weights, followed by the weighted sum of the column."""
    entries: list[fmpz] = []
    for row, last in zip(_identity(len(column)), column, strict=True):
        entries += row
        entries.append(last)
    # A loose reduction does most of the way with far fewer swaps.
    return fmpz_mat(len(column), len(column) + 1, entries).lll(False, _LOOSE).lll()


def _residual(numbers: Sequence[arb], weights: Sequence[fmpz]) -> arb:
    return sum((x * weight for x, weight in zip(numbers, weights, strict=True)), arb(0))


def relations(numbers: Sequence[arb], leading: int, unit: arb) -> Iterator[list[fmpz]]:
    """Short vectors, found from the numbers rounded to multiples of `unit`, that hold for the whole balls.

    One of their first `leading` entries is not 0. The others are relations among the constants alone.
    """
    size, column = len(numbers), []
    for number in numbers:
        scaled = (number / unit).mid()
        mantissa, exponent = scaled.man_exp() if scaled.is_finite() else (fmpz(0), None)
        # No relation that could be accepted bridges a larger gap in size.
        if exponent is None or exponent > 4096:
            return
        column.append(mantissa << int(exponent) if exponent >= 0 else mantissa >> min(-int(exponent), 2**30))
    reduced = _reduced(column)
    for i in range(size):
        relation = [reduced[i, j] for j in range(size)]
        if any(relation[:leading]):
            if not _residual(numbers, relation).contains(0):
                return
            yield relation


def confirmed_relations(numbers: Sequence[arb], bits: int) -> list[list[fmpz]]:
    """All that LLL finds on two thirds of the bits, and that hold on all of them.

    `relations` leaves it to its caller to rule out chance. Here, a vector that is merely short passes by a chance of
    about 2^(-bits/3).
    """
    scale = arb(2) ** (2 * bits // 3)
    column = [(x.mid() * scale).mid().floor().unique_fmpz() or fmpz(0) for x in numbers]
    rows = (row[:-1] for row in _reduced(column).tolist() if max(x.bit_length() for x in row) < bits // 2)
    sums = ((row, _residual(numbers, row)) for row in rows)
    return [row for row, total in sums if total.contains(0) and total.rad() * scale < arb(2) ** -(bits // 8)]
