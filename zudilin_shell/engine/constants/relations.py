"""Integer relations among balls, by LLL."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from flint import arb, fmpz, fmpz_mat


@cache
def _identity(size: int) -> list[list[fmpz]]:
    return [[fmpz(int(i == j)) for j in range(size)] for i in range(size)]


def relations(numbers: Sequence[arb], leading: int, unit: arb) -> Iterator[list[fmpz]]:
    """Short vectors, found from the numbers rounded to multiples of `unit`, that hold for the whole balls.

    One of their first `leading` entries is not 0. The others are relations among the constants alone.
    """
    size, entries = len(numbers), []
    for row, number in zip(_identity(size), numbers, strict=True):
        scaled = (number / unit).mid()
        mantissa, exponent = scaled.man_exp() if scaled.is_finite() else (fmpz(0), None)
        # No relation that could be accepted bridges a larger gap in size.
        if exponent is None or exponent > 4096:
            return
        entries += row
        entries.append(mantissa << int(exponent) if exponent >= 0 else mantissa >> min(-int(exponent), 2**30))
    reduced = fmpz_mat(size, size + 1, entries).lll()
    for i in range(size):
        relation = [reduced[i, j] for j in range(size)]
        if any(relation[:leading]):
            if not sum((x * entry for x, entry in zip(numbers, relation, strict=True)), arb(0)).contains(0):
                return
            yield relation
