"""How many relations with polynomial weights there are among lists of residues, without a matrix of them all."""

from __future__ import annotations

from flint import nmod_poly


def relation_degrees(rows: list[list[nmod_poly]], count: int, most: int) -> list[int]:
    """The degrees, up to `most`, in a least basis of the p with sum p[i](x) rows[i][j][x] = 0 for all j and x < count.

    The rows' polynomials are just lists of values. The method is Beckermann and Labahn's (1997).

    >>> values = [nmod_poly([2**x * (x + 1) ** power for x in range(9)], 101) for power in (0, 2)]
    >>> [relation_degrees([[each] for each in values], 9, most) for most in (9, 6)]
    [[2, 7], [2]]
    """
    rows, degrees, width = list(rows), [0] * len(rows), len(rows[0])
    for _ in range(count):
        for j in range(width):
            if live := [(degrees[i], i, value) for i, row in enumerate(rows) if (value := row[j][0])]:
                _, pivot, unit = min(live, key=lambda each: each[:2])
                for _, i, value in live:
                    if i != pivot:
                        weight = value / unit
                        rows[i] = [x - y * weight for x, y in zip(rows[i], rows[pivot], strict=True)]
                # This multiplies each value by its distance from the present point.
                rows[pivot] = [each.derivative().left_shift(1) for each in rows[pivot]]
                degrees[pivot] += 1
                if degrees[pivot] > most:  # It could only be the pivot for rows that are as high.
                    del rows[pivot], degrees[pivot]
        rows = [[each.right_shift(1) for each in row] for row in rows]
    return degrees
