"""Continued fractions a(0) + b(1)/(a(1) + b(2)/(a(2) + ...)), whose formulas may take turns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from flint import fmpq

from ...errors import ZudilinError
from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import integer_roots
from ..algebra.rational_functions import Ratio, Scalar, value_at
from ..algebra.rings import N
from ..sequences.operators import Operator
from ..sequences.recurrences import settle
from .ratio_limits import RatioLimit


def fraction_limit(a: Sequence[Ratio], b: Sequence[Ratio]) -> RatioLimit:
    """A(n)/B(n) is the fraction cut after a(n). Index n takes formula number n modulo the length of its list.

    >>> from ..sequences.operators import index_and_shift
    >>> one = Ratio.of(index_and_shift()[0] ** 0)
    >>> limit = fraction_limit([one, one * 2], [one])  # 1 + 1/(2 + 1/(1 + 1/(2 + ...)))
    >>> [limit.ratio(n) for n in range(4)], str(limit.B.operator)
    ([1, 3/2, 4/3, 11/8], 'N^4 + (-4)*N^2 + 1')
    """
    for name, formulas, least in (("a", a, 0), ("b", b, 1)):
        for residue, formula in enumerate(formulas):
            for n in integer_roots(formula.den, N):
                if n >= least and n % len(formulas) == residue:
                    raise ZudilinError(f"{name}(n) has a pole at n = {n}")

    def at(formulas: Sequence[Ratio], n: int) -> Scalar:
        formula = formulas[n % len(formulas)]
        return value_at(formula.num, {N: n}) / value_at(formula.den, {N: n})

    def term(known: list[Scalar], n: int) -> Scalar:
        """`known` begins at n = -1."""
        while (last := len(known) - 1) <= n:
            known.append(at(a, last) * known[-1] + at(b, last) * known[-2])
        return known[n + 1]

    operator = _operator(a, b)
    starts: list[list[Scalar]] = [[fmpq(1), at(a, 0)], [fmpq(0), fmpq(1)]]
    A, B = (settle(operator, 0, 0, partial(term, known), keep_operator=True) for known in starts)
    return RatioLimit(A, B, settle(Operator.one(operator.ring), 0, 0, lambda n: fmpq(0)))


def _operator(a: Sequence[Ratio], b: Sequence[Ratio]) -> Operator:
    """In each class of n, u(n+i) is a combination of u(n) and u(n+1). One dependency serves all the classes."""
    period, one = math.lcm(len(a), len(b)), Ratio.constant(1, a[0].ring)
    vectors = [[one, one * 0] * period, [one * 0, one] * period]
    while True:
        i, (older, newer) = len(vectors), vectors[-2:]
        steps = [[formulas[(rho + i) % len(formulas)].shifted(N, i) for formulas in (a, b)] for rho in range(period)]
        vectors.append([steps[j // 2][0] * newer[j] + steps[j // 2][1] * older[j] for j in range(2 * period)])
        if (relation := find_dependency(vectors)) is not None:
            return Operator(tuple(relation))
