"""A relation among many vectors of polynomials, with weights that are free of one variable."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import reduce

from flint import fmpq, fmpz

from ..evidence import NoProofError
from .modular_kernels import Column, columns_needed, kernel_candidates, search_budget
from .nullspaces import find_dependency
from .polynomials import coefficient, degree, from_univariate, in_ring, names_in, specialise, substitute
from .rational_functions import Ratio
from .rings import Poly, ring_of, variable

_MOST_EXACT_COLUMNS = 36

Vectors = Sequence[Sequence[Poly]]


def last_relation(vectors: Vectors, name: str) -> list[Poly] | None:
    """Weights, of which the last is not 0, for a combination that vanishes. None if there seem to be none.

    >>> from .rings import ring_of
    >>> k, n = ring_of("k", "n").gens()
    >>> last_relation([[k], [k**2], [k * n + k**2 * (n + 1)]], "k")
    [-n, -n - 1, 1]
    """
    ring, budget = vectors[0][0].context(), search_budget()
    others = sorted({each for vector in vectors for poly in vector for each in names_in(poly)} - {name})
    line = _common_line(vectors, others)
    chance = random.Random(len(vectors))
    point = {each: 0 if line else chance.randrange(2**20, 2**21) for each in others[1:]}
    special = [[specialise(poly, point) for poly in vector] for vector in vectors] if point else vectors
    width = 1 + max(degree(poly, name) for vector in vectors for poly in vector)
    scales, columns = zip(*(_column(vector, name, others[:1], width) for vector in special), strict=True)
    height = width * len(vectors[0])
    if (needed := columns_needed(columns, height, budget)) is None:
        return None
    chosen, zero = [vectors[j] for j in needed], ring.constant(0)
    if others[1:] and not line:
        weights = _exact_relation(chosen, name, width)
    else:
        parameter = others[0] if others else name
        for candidate in kernel_candidates([columns[j] for j in needed], height, budget):
            weights = [
                from_univariate(poly, ring, parameter) * scales[j] for poly, j in zip(candidate, needed, strict=True)
            ]
            weights = [substitute(poly, {parameter: line}) for poly in weights] if line else weights
            if not any(
                sum((w * poly for w, poly in zip(weights, row, strict=True)), zero) for row in zip(*chosen, strict=True)
            ):
                break
    found = dict(zip(needed, weights or (), strict=False))
    return [found.get(j, zero) for j in range(len(vectors))] if weights and weights[-1] else None


def _common_line(vectors: Vectors, names: Sequence[str]) -> Poly | None:
    """A linear form, with the weight 1 for the first name, through which alone all depend on two or more names."""
    if len(names) < 2:
        return None
    polys = [poly for vector in vectors for poly in vector]
    sample = next(poly for poly in polys if degree(poly, names[0]) > 0)
    slopes = [Ratio.of(sample.derivative(name), sample.derivative(names[0])).as_number() for name in names]
    for name, slope in zip(names, slopes, strict=True):
        if slope is None or any(poly.derivative(name) != poly.derivative(names[0]) * slope for poly in polys):
            return None
    ring = sample.context()
    return sum((variable(ring, name) * (x or 0) for name, x in zip(names, slopes, strict=True)), ring.constant(0))


def _column(vector: Sequence[Poly], name: str, parameter: Sequence[str], width: int) -> tuple[fmpq, Column]:
    """A number that scales the vector to integers, and the result."""
    ring = ring_of(name, *parameter)
    scale = reduce(fmpz.lcm, (c.q for poly in vector for c in poly.coeffs()), fmpz(1))
    return fmpq(scale), [
        (i * width + int(powers[0]), int(powers[1]) if parameter else 0, int(c.p))
        for i, poly in enumerate(vector)
        for powers, c in in_ring(poly * scale, ring).terms()
    ]


def _exact_relation(vectors: Vectors, name: str, width: int) -> list[Poly] | None:
    if len(vectors) > _MOST_EXACT_COLUMNS:
        raise NoProofError("the linear system for a certificate with several parameters is too large")
    return find_dependency(
        [[Ratio.of(coefficient(p, name, j)) for p in vector for j in range(width)] for vector in vectors]
    )
