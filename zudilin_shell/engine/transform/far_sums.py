"""The sum of the t-transform at one large n, by binary splitting over k. It needs no recurrence in n."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, pairwise
from math import prod
from typing import TypeVar

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..algebra.series import divide_dense_series
from ..summation.ranges import Span
from ..summation.summands import Summand, Term
from .definition import in_k, transformed_term
from .peak import bases_of

_BLOCK = 32
_BLOCK_DEGREE = 40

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
    weight, divisor = (in_k(poly, n) for poly in (term.rational.num, term.rational.den))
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
            q, s = map(fmpq_poly, _run(*ratio, weight.numer(), range(first, stop), size))
            # Over its constant term, a long product of linear factors has short coefficients.
            series = divide_dense_series(s / q[0], (q / q[0]).mul_low(below.right_shift(pole), size), size)
            series = series.mul_low(_factorials(term, n, first, size), size) * (x**first * y**n / weight.denom())
            total += series.left_shift(valuation) if valuation >= 0 else series.right_shift(-valuation)
    return total


def _run(up: fmpz_poly, down: fmpz_poly, weight: fmpz_poly, indices: range, size: int) -> tuple[fmpz_poly, fmpz_poly]:
    """The q and s of the terms weight(k + t) h(k), where h(k+1)/h(k) = up(k + t)/down(k + t)."""
    steps, one = _leaves((up, down, weight * down), indices[:-1], size), fmpz_poly([1])
    last = (one, one, weight(fmpz_poly([indices[-1], 1])).truncate(size))
    return _balanced([*steps, last], partial(_joined, size))[1:]


def _joined(size: int, left: Split, right: Split) -> Split:
    (p, q, s), (next_p, next_q, next_s) = left, right
    return p.mul_low(next_p, size), q.mul_low(next_q, size), s.mul_low(next_q, size) + p.mul_low(next_s, size)


def _leaves(step: Split, indices: range, size: int) -> list[Split]:
    """Blocks of steps are multiplied out once, as polynomials in k: it spares most of the interpreter's work."""
    block, length = step, 1
    while 2 * (width := max(map(len, block))) < _BLOCK_DEGREE and 8 * length < len(indices):
        p, q, s = (poly(fmpz_poly([length, 1])) for poly in block)
        block, length = _joined(2 * width, block, (p, q, s)), 2 * length
    whole = len(indices) - len(indices) % length
    return _expanded(block, indices[:whole:length], size) + _expanded(step, indices[whole:], size)


def _expanded(split: Split, places: range, size: int) -> list[Split]:
    p, q, s = (_taylor_series(poly, places, size) for poly in split)
    return list(zip(p, q, s, strict=True))


def _taylor_series(poly: fmpz_poly, places: Iterable[int], size: int) -> list[fmpz_poly]:
    derivatives = list(accumulate(range(1, size), lambda each, j: each.derivative() // j, initial=poly))
    return [fmpz_poly([each(k) for each in derivatives]) for k in map(fmpz, places)]


def _factorials(term: Term, n: int, k: int, size: int) -> fmpq_poly:
    """Their product at one k, without its power of t."""
    sides = {side: (fmpq(1), fmpq_poly([1])) for side in (True, False)}
    for argument, power in term.factorials:
        count, b = argument.count(n, k), argument.b
        constant, series = _rising(argument.origin.c, count, size if b else 1)
        constant *= b if count < 0 and argument.is_integral else 1
        series = series(fmpq_poly([0, b])).pow_trunc(abs(power), size)
        number, product = sides[side := (power > 0) == (count >= 0)]
        sides[side] = number * constant ** abs(power), product.mul_low(series, size)
    (above, top), (below, bottom) = sides[True], sides[False]
    return divide_dense_series(top, bottom, size) * (above / below)


@lru_cache(maxsize=8)
def _rising(origin: fmpq, count: int, size: int) -> tuple[fmpq, fmpq_poly]:
    """RF(origin + t, count), or for count < 0 its reciprocal, without a factor t. Its constant term, and the rest."""
    steps = range(count) if count >= 0 else range(count, -(origin == 1))
    linear = fmpz_poly([origin.p, origin.q])
    block = prod((linear + i * origin.q for i in range(_BLOCK)), start=fmpz_poly([1]))
    whole = len(steps) - len(steps) % _BLOCK
    factors = [fmpz_poly([1]), *_taylor_series(block, steps[:whole:_BLOCK], size)]
    factors += [linear + i * origin.q for i in steps[whole:]]
    product = _balanced(factors, lambda left, right: left.mul_low(right, size))
    return fmpq(product[0], origin.q ** len(steps)), fmpq_poly(product) / product[0]


def _balanced(nodes: Sequence[Node], join: Callable[[Node, Node], Node]) -> Node:
    while len(nodes) > 1:
        nodes = [*map(join, nodes[::2], nodes[1::2]), *nodes[len(nodes) - len(nodes) % 2 :]]
    return nodes[0]
