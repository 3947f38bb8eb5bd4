"""The plainest number with the same irrationality measure as a constant."""

from __future__ import annotations

from functools import reduce

import sympy as sp
from flint import fmpq, fmpq_mat

from ...symbolic.balls import numerics
from ...symbolic.expressions.conversion import rational
from ..limits.linear_forms import tidy_logarithms


def plainest(constant: sp.Expr) -> sp.Expr:
    """(a*x + b)/(c*x + d) has the measure of x, for fractions a, b, c and d.

    >>> plainest(5 - 6 / sp.zeta(3)), plainest(sp.pi**2 / 6), plainest(sp.log(2) / 2 - sp.log(3) / 2)
    (zeta(3), pi**2, log(3/2))
    """
    if constant.is_Rational:
        return constant
    sides = [sp.expand(side, log=False).as_coefficients_dict() for side in constant.as_numer_denom()]
    basis = sorted({*sides[0], *sides[1]}, key=lambda x: (x == 1, -sp.count_ops(x), sp.default_sort_key(x)))
    echelon, rank = fmpq_mat([[fmpq(side[x].p, side[x].q) if x in side else 0 for x in basis] for side in sides]).rref()
    if rank < 2:
        return constant
    above, below = (
        sp.Add(*(rational(weight / reduce(fmpq.gcd, row)) * x for weight, x in zip(row, basis, strict=True)))
        for row in echelon.tolist()
    )
    number = above / below
    return tidy_logarithms(-number if numerics.sign_of_difference(number, fmpq(0)) == -1 else number)
