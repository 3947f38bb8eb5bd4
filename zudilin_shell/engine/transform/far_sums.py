"""The sum of the t-transform at one large n, by binary splitting over k. It needs no recurrence in n."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import prod
from typing import TypeVar

from flint import fmpq, fmpq_poly, fmpz_poly

from ..algebra.polynomials import specialise, to_univariate
from ..algebra.rings import K, N
from ..algebra.series import divide_dense_series
from ..summation.ranges import Span
from ..summation.summands import Linear, Summand, Term
from .definition import transformed_term
from .peak import bases_of

_BLOCK = 8

Node = TypeVar("Node")
Split = tuple[fmpz_poly, fmpz_poly, fmpz_poly]
"""(p, q, s): the term after a run is p/q times its first, and its sum is s/q times that."""


def far_transform(summand: Summand, span: Span, n: int, r: int) -> list[fmpq]:
    """Its coefficients of t^0, ..., t^r, for a summand without parameters.

    >>> from ..summation.examples import ZERO_TO_N, binomial_power
    >>> far_transform(binomial_power(3), ZERO_TO_N, 3, 2)
    [56, 0, 832/3]
    """
    total, indices = fmpq_poly(), span.at(n)
    for term, vanishes in (transformed_term(product, n) for product in summand) if indices else ():
        if not vanishes:
            total += _sum_of(term, n, indices, r + 1)
    return [total[j] for j in range(r + 1)]


def _sum_of(term: Term, n: int, indices: range, length: int) -> fmpq_poly:
    """The range is cut wherever a factor vanishes at t = 0, so that within each run all quotients are power series."""
    x, y = bases_of(term)
    weight, divisor = (to_univariate(specialise(poly, {N: n}), K) for poly in (term.rational.num, term.rational.den))
    up, down = fmpq_poly([x]), fmpq_poly([1])
    for argument, power in term.factorials:
        after = fmpq_poly([argument.a * n + argument.c + 1, argument.b])
        step = prod((after + i for i in range(min(0, argument.b), max(0, argument.b))), start=fmpq_poly([1]))
        up, down = (up * step ** abs(power), down) if power * argument.b > 0 else (up, down * step ** abs(power))
    up, down = up * divisor, down * divisor(fmpq_poly([1, 1]))
    ratio = up.numer() * down.denom(), down.numer() * up.denom()
    zeros = (int(root) + 1 for poly in ratio for root, _ in poly.roots())
    cuts = sorted({indices.start, indices.stop, *(k for k in zeros if k in indices)})
    total = fmpq_poly()
    for first, stop in pairwise(cuts):
        below = divisor(fmpq_poly([first, 1]))
        pole = next(i for i, c in enumerate(below.coeffs()) if c)
        valuation = -pole - sum(e for each, e in term.factorials if each.is_integral and each.count(n, first) < 0)
        if (size := length - valuation) > 0:
            top, bottom = _factorials(term, n, first, size)
            q, s = map(fmpq_poly, _run(*ratio, weight.numer(), range(first, stop), size))
            series = divide_dense_series(top.mul_low(s, size), bottom.mul_low(q * below.right_shift(pole), size), size)
            series *= x**first * y**n / weight.denom()
            total += series.left_shift(valuation) if valuation >= 0 else series.right_shift(-valuation)
    return total


def _run(up: fmpz_poly, down: fmpz_poly, weight: fmpz_poly, indices: range, size: int) -> tuple[fmpz_poly, fmpz_poly]:
    """The q and s of the terms weight(k + t) h(k), where h(k+1)/h(k) = up(k + t)/down(k + t)."""

    def joined(left: Split, right: Split) -> Split:
        (p, q, s), (next_p, next_q, next_s) = left, right
        return p.mul_low(next_p, size), q.mul_low(next_q, size), s.mul_low(next_q, size) + p.mul_low(next_s, size)

    one, scaled = fmpz_poly([1]), weight * down
    points = [fmpz_poly([k, 1]) for k in indices]
    leaves = [(up(k).truncate(size), down(k).truncate(size), scaled(k).truncate(size)) for k in points[:-1]]
    return _balanced([*leaves, (one, one, weight(points[-1]).truncate(size))], joined)[1:]


def _factorials(term: Term, n: int, k: int, size: int) -> tuple[fmpq_poly, fmpq_poly]:
    """Their product at one k as a quotient, without its power of t."""
    top = bottom = fmpq_poly([1])
    for argument, power in term.factorials:
        count = argument.count(n, k)
        series = _rising(argument, count, size).pow_trunc(abs(power), size)
        if (power > 0) == (count >= 0):
            top = top.mul_low(series, size)
        else:
            bottom = bottom.mul_low(series, size)
    return top, bottom


def _rising(argument: Linear, count: int, size: int) -> fmpq_poly:
    """RF(origin + b t, count), or for count < 0 its reciprocal, in which a factor b t counts as b."""
    origin, b, has_zero = argument.origin.c, argument.b, count < 0 and argument.is_integral
    steps = range(count) if count >= 0 else range(count, -has_zero)
    block = prod((fmpq_poly([i, 1]) for i in range(_BLOCK)), start=fmpq_poly([1]))
    whole = len(steps) - len(steps) % _BLOCK
    factors = [block(fmpq_poly([origin + i, b])).truncate(size) for i in steps[:whole:_BLOCK]]
    factors += [fmpq_poly([origin + i, b]) for i in steps[whole:]]
    return _balanced([fmpq_poly([b if has_zero else 1]), *factors], lambda left, right: left.mul_low(right, size))


def _balanced(nodes: Sequence[Node], join: Callable[[Node, Node], Node]) -> Node:
    while len(nodes) > 1:
        nodes = [*map(join, nodes[::2], nodes[1::2]), *nodes[len(nodes) - len(nodes) % 2 :]]
    return nodes[0]
