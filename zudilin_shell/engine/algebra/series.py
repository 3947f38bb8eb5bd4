"""Power series: FLINT's for numbers and balls, and our own where the coefficients hold variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from itertools import islice
from operator import add, mul
from typing import TypeVar

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from .polynomials import coefficient, degree
from .rational_functions import Ratio
from .rings import Poly

Coefficient = TypeVar("Coefficient", Poly, Ratio, fmpq)


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """Without this, FLINT silently cuts every series at 10 terms."""
    earlier, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = earlier


def divide_dense_series(above: fmpq_poly, below: fmpq_poly, length: int) -> fmpq_poly:
    """The first terms of above/below, where below has a constant term."""
    with series_length(length):
        quotient = fmpq_series(above, prec=length) / fmpq_series(below, prec=length)
    return fmpq_poly(quotient.coeffs())


def divide_series(above: Poly, below: Poly, name: str, length: int) -> list[Ratio]:
    """The first coefficients of above/below as a series in one variable, which does not divide `below`.

    >>> from .rings import ring_of
    >>> t, n = ring_of("t", "n").gens()
    >>> print(*divide_series(n, n + t, "t", 3), sep=", ")
    1, (-1)/(n), (1)/(n^2)
    """
    divisor = [coefficient(below, name, i) for i in range(min(length, degree(below, name) + 1))]
    quotient: list[Ratio] = []
    for i in range(length):
        rest = Ratio.of(coefficient(above, name, i))
        for earlier, weight in zip(reversed(quotient), divisor[1:], strict=False):
            rest -= earlier * weight
        quotient.append(rest / divisor[0])
    return quotient


def exponential_terms(
    derivative: Sequence[Coefficient],
    one: Coefficient,
    dot: Callable[[Sequence[Coefficient], Sequence[Coefficient]], Coefficient],
) -> Iterator[Coefficient]:
    """The coefficients of exp(f) with f(0) = 0, from those of f', by (exp f)' = f' exp f.

    `dot` adds up the products of two sequences, as far as the shorter one goes.
    """
    series = [one]
    while True:
        yield series[-1]
        series.append(dot(derivative, series[::-1]) / len(series))


def exponential_series(derivative: Sequence[Coefficient], one: Coefficient) -> list[Coefficient]:
    """As many of the `exponential_terms` as these coefficients of f' fix, which is one more.

    >>> from .rings import ring_of
    >>> ring = ring_of("a", "b")
    >>> exponential_series(ring.gens(), ring.constant(1))  # exp(a t + b t^2/2)
    [1, a, 1/2*a^2 + 1/2*b]
    """
    terms = exponential_terms(derivative, one, lambda left, right: reduce(add, map(mul, left, right)))
    return list(islice(terms, len(derivative) + 1))
