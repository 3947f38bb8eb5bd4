"""Recurrences guessed from terms, by linear algebra modulo primes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, nmod_mat

from ..algebra.polynomials import from_univariate
from ..algebra.primes import combine_residues, primes, reconstruct
from ..algebra.rings import N, ring_of
from .operators import Operator

HELD_OUT = 5
_LEAST_CONFIRMATIONS = 2
Equation = tuple[int, list[fmpz]]


@dataclass(frozen=True)
class Guess:
    """The operator fits every term, so it keeps a common factor if it would fail at that factor's roots."""

    operator: Operator
    confirmations: int


def _equations(values: Sequence[fmpq], start: int, order: int) -> list[Equation]:
    """The windows, scaled to integers. One of zeros alone says nothing, and is left out."""
    windows = ((start + i, values[i : i + order + 1]) for i in range(len(values) - order))
    return [(n, fmpq_mat([list(window)]).numer_denom()[0].entries()) for n, window in windows if any(window)]


def _matrix(equations: Sequence[Equation], degree: int, prime: int) -> nmod_mat:
    rows = []
    for n, window in equations:
        powers = list(accumulate([n] * degree, lambda power, n: power * n % prime, initial=1))
        rows.append([residue * power % prime for residue in (int(x % prime) for x in window) for power in powers])
    return nmod_mat(fmpz_mat(rows), prime)


def _kernel_modulo(equations: Sequence[Equation], degree: int, prime: int) -> list[list[int]]:
    basis, nullity = _matrix(equations, degree, prime).nullspace()
    return [[int(basis[i, j]) for i in range(basis.nrows())] for j in range(nullity)]


def _summands(polys: Sequence[fmpq_poly], equation: Equation) -> list[fmpq]:
    return [poly(equation[0]) * term for poly, term in zip(polys, equation[1], strict=True)]


def _solutions(equations: Sequence[Equation], degree: int) -> list[list[fmpq_poly]]:
    """Independent solutions, by Chinese remainders: all of them, or two if there are more.

    An unlucky prime has a kernel of another shape, so each shape is lifted apart until one holds exactly.
    """
    lifts: dict[tuple[int, ...], tuple[int, list[list[int]]]] = {}
    moduli = primes()
    while kernel := _kernel_modulo(equations, degree, prime := next(moduli)):
        shape = tuple(max(i for i, x in enumerate(vector) if x) for vector in kernel)
        modulus, lifted = lifts.get(shape, (1, [[0] * len(vector) for vector in kernel[:2]]))
        for known, vector, last in zip(lifted, kernel, shape, strict=False):
            unit = pow(vector[last], -1, prime)
            known[:] = combine_residues(known, modulus, [y * unit for y in vector], prime)
        lifts[shape] = modulus * prime, lifted
        solutions = [_polynomials(known, modulus * prime, degree) for known in lifted]
        if not any(sum(_summands(polys, equation)) for polys in solutions for equation in equations):
            return solutions
    return []


def _polynomials(residues: Sequence[int], modulus: int, degree: int) -> list[fmpq_poly]:
    vector = [reconstruct(x, modulus) for x in residues]
    return [fmpq_poly(vector[i : i + degree + 1]) for i in range(0, len(vector), degree + 1)]


def _least_solution(equations: Sequence[Equation], degrees: range) -> list[fmpq_poly] | None:
    """The solution of least degree, if there is exactly one up to scale."""
    for prime in primes():
        # A prime can only show too many solutions, so no degree below the one it finds has any.
        if not degrees or not _kernel_modulo(equations, degrees[-1], prime):
            break
        least = bisect_left(degrees, True, key=lambda degree: bool(_kernel_modulo(equations, degree, prime)))
        if solutions := _solutions(equations, degrees[least]):
            return solutions[0] if len(solutions) == 1 else None
        degrees = degrees[least + 1 :]
    return None


def may_fit(values: Sequence[fmpq], start: int, order: int, degree: int) -> bool:
    """False if one prime shows that no operator of that size fits. That is far faster than finding one that fails."""
    equations = _equations(values, start, order)
    return not equations or degree < 0 or _matrix(equations, degree, next(primes())).rank() < (order + 1) * (degree + 1)


def guess_of_order(values: Sequence[fmpq], start: int, order: int, max_degree: int) -> Guess | None:
    equations = _equations(values, start, order)
    training, held_out = equations[:-HELD_OUT], equations[-HELD_OUT:]
    polys = _least_solution(training, range(min(max_degree + 1, (len(training) + 1) // (order + 1))))
    if polys is None or not polys[-1]:
        return None
    checks = [_summands(polys, equation) for equation in held_out]
    confirmations = sum(map(any, checks))
    if any(map(sum, checks)) or confirmations < _LEAST_CONFIRMATIONS:
        return None
    scale = reduce(fmpq.gcd, (c for poly in polys for c in poly.coeffs())) * (
        1 if polys[-1].leading_coefficient() > 0 else -1
    )
    return Guess(Operator(tuple(from_univariate(poly / scale, ring_of(N), N) for poly in polys)), confirmations)


def find_recurrence(values: Sequence[fmpq], start: int, complexity: int) -> Guess | None:
    """A recurrence of least order, and then degree, with order + degree <= complexity.

    >>> catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796]
    >>> print(find_recurrence([fmpq(x) for x in catalan], 0, 2).operator)
    (n + 2)*N + (-4*n - 2)
    """
    if len(values) >= HELD_OUT and not any(values):
        return Guess(Operator.one(ring_of(N)), len(values))
    orders = range(1, min(complexity, len(values)) + 1)
    return next(filter(None, (guess_of_order(values, start, order, complexity - order) for order in orders)), None)


def missing_terms(values: Sequence[fmpq], start: int, complexity: int) -> int:
    """How many more terms a full search up to that complexity takes."""
    middle = range(max(1, complexity // 2 - 1), min(complexity, complexity // 2 + 2) + 1)
    shortfalls = (
        (order + 1) * (complexity - order + 1) - 1 + HELD_OUT
        - len(_equations(values, start, order)) + max(0, order - len(values))
        for order in middle
    )  # fmt: skip
    return max(0, max(shortfalls, default=0))
