"""The least operator that can be found for a sequence: guessed modulo primes, and then proved."""

from __future__ import annotations

import random
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, islice, repeat

from flint import fmpq, fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from ..algebra.approximants import relation_degrees
from ..algebra.interpolation import Point, projective_interpolation
from ..algebra.polynomials import from_univariate, names_in
from ..algebra.primes import combine_residues, primes, reconstruct_vector
from ..algebra.rational_functions import Ratio, Scalar, clear_denominators
from ..algebra.rings import variable
from .closure import unrolled
from .operators import Operator
from .orbits import without_merges
from .recurrences import RecurrentSequence, settle

_MOST_UNKNOWNS = 420
_SPARE_EQUATIONS = 8
_MOST_PRIMES = 200
_FARTHEST_MERGE = 300
_SMALL_PRIME = 2**30 - 35  # Products of its residues stay within one word.
_MOST_POINTS = 200
_DENOMINATORS = (101, 103, 107, 109, 113, 127, 131, 137)

Columns = list[list[int]]


def least_recurrence(sequence: RecurrentSequence, unknowns: int = _MOST_UNKNOWNS) -> RecurrentSequence:
    """The same sequence from the same start. It is the same object if no smaller operator is found.

    The search covers operators with up to that many coefficients.

    >>> from .examples import solution
    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> print(least_recurrence(solution((N - 1) * (N - n - 1), 1, 1)).operator)
    N + (-n - 1)
    """
    operator = sequence.operator
    if not operator.order:
        return sequence
    term, first = unrolled(sequence), without_merges(operator, sequence.regular_from)[1]
    if first > sequence.regular_from + _FARTHEST_MERGE:
        first = sequence.regular_from
    window = [term(first + i) for i in range(operator.order)]
    if not any(window):
        return settle(Operator.one(operator.ring), first, sequence.start, term)
    smaller = (_guess if operator.is_numeric else _guess_with_parameters)(operator, first, window, unknowns)
    if smaller is None:
        return sequence
    if smaller.order >= operator.order or any(smaller.remainder_of(operator)):
        return sequence
    # The guess applied to the sequence solves the quotient, so one window of zeros settles it.
    since = smaller.regular_from(first)
    for n in range(since, since + operator.order - smaller.order):
        if smaller.apply(n, [term(n + i) for i in range(smaller.order + 1)]):
            return sequence
    return settle(smaller, since, sequence.start, term)


def _basis(window: Sequence[Scalar]) -> list[list[int]]:
    """Integer windows that span those of each constant's share."""
    ring = next((value.ring for value in window if isinstance(value, Ratio)), None)
    shares: list[list[fmpq]] = [[value for value in window if isinstance(value, fmpq)]]
    if ring is not None:
        polys, _ = clear_denominators([Ratio.constant(0, ring) + value for value in window])
        shares = [[poly[powers] for poly in polys] for powers in {powers for p in polys for powers in p.monoms()}]
    echelon, rank = fmpq_mat(shares).rref()
    return [[int(x) for x in fmpq_mat([row]).numer_denom()[0].entries()] for row in echelon.tolist()[:rank]]


def _guess(operator: Operator, first: int, window: Sequence[Scalar], unknowns: int) -> Operator | None:
    windows = _basis(window)
    size = _least_size(operator, first, windows, unknowns)
    return None if size is None else _of_size(operator, first, windows, *size)


def _guess_with_parameters(operator: Operator, first: int, window: Sequence[Scalar], unknowns: int) -> Operator | None:
    """The size is found with numbers for the parameters, and the coefficients by interpolation."""
    cases = _special_cases(operator, window) if operator.order > 1 else iter(())
    if (case := next(cases, None)) is None or (size := _least_size(case[1], first, case[2], unknowns)) is None:
        return None
    order, degree = size

    def samples() -> Iterator[tuple[Point, list[fmpq]]]:
        for point, special, windows in cases:
            if (found := _of_size(special, first, windows, order, degree)) is None or found.order != order:
                return
            unit = found.dense[-1].leading_coefficient()
            yield point, [fmpq(poly[j], unit) for poly in found.dense for j in range(degree + 1)]

    if (flat := projective_interpolation(samples(), operator.ring)) is None:
        return None
    n, rows = variable(operator.ring, operator.index), (flat[i * (degree + 1) :] for i in range(order + 1))
    polys = [sum((row[j] * n**j for j in range(degree + 1)), n * 0) for row in rows]
    return operator.with_coefficients(polys).primitive()[0]


def _special_cases(operator: Operator, window: Sequence[Scalar]) -> Iterator[tuple[Point, Operator, list[list[int]]]]:
    """The operator and its windows, with fractions for the parameters in it. Those bring no singularities."""
    names = sorted({name for poly in operator.coefficients for name in names_in(poly)} - {operator.index})
    polys, _ = clear_denominators([Ratio.constant(0, operator.ring) + value for value in window])
    chance = random.Random(0)
    for _ in range(_MOST_POINTS if len(names) <= len(_DENOMINATORS) else 0):
        pairs = zip(names, _DENOMINATORS, strict=False)
        point = {name: chance.randrange(9) + fmpq(chance.randrange(1, q), q) for name, q in pairs}
        values: dict[str | int, fmpq] = dict(point.items())
        special = operator.with_coefficients([poly.subs(values) for poly in operator.coefficients])
        if special.order == operator.order and (windows := _basis([Ratio.of(poly.subs(values)) for poly in polys])):
            yield point, special.primitive()[0], windows


def _least_size(operator: Operator, first: int, windows: list[list[int]], unknowns: int) -> tuple[int, int] | None:
    """The order and degree of the least operator that fits modulo a prime, if its order is smaller."""

    def top_degree(order: int) -> int:
        return min(operator.degree + max(operator.degree + 8, operator.order), unknowns // (order + 1) - 1)

    residues = _Residues(operator, first, windows, _SMALL_PRIME)

    @cache
    def nullity(order: int) -> int:
        degree = top_degree(order)
        count = _equation_count(windows, order, degree)
        if degree < 0 or (columns := residues.columns(count)) is None:
            return 0
        rows = [[nmod_poly(terms[i : i + count], _SMALL_PRIME) for terms in columns] for i in range(order + 1)]
        return sum(degree + 1 - least for least in relation_degrees(rows, count, degree))

    # A left multiple of the least operator shows too, so a few orders are enough to rule one out.
    trial = operator.order - 1
    while trial >= len(windows) and not nullity(trial):
        trial //= 2
    if trial < len(windows):
        return None
    order = bisect_left(range(trial + 1), True, lo=len(windows), key=lambda each: nullity(each) > 0)
    degree = top_degree(order) - nullity(order) + 1
    return (order, degree) if degree >= 0 else None


def _of_size(operator: Operator, first: int, windows: list[list[int]], order: int, degree: int) -> Operator | None:
    known, modulus, unlucky = [0] * ((order + 1) * (degree + 1)), 1, 0
    for prime in islice(primes(), _MOST_PRIMES):
        if (matrix := _equations(operator, first, windows, order, degree, prime)) is None:
            continue
        basis, nullity = matrix.nullspace()
        unlucky += nullity > 1
        if not nullity or unlucky > 1:  # Several fit if the least operator has too high a degree to be found.
            break
        if nullity > 1:
            continue
        kernel = [int(basis[i, 0]) for i in range(basis.nrows())]
        unit = pow(next(filter(None, reversed(kernel))), -1, prime)
        known, modulus = combine_residues(known, modulus, [x * unit for x in kernel], prime), modulus * prime
        if (vector := reconstruct_vector(known, modulus)) is not None:
            dense = (fmpz_poly(vector[i : i + degree + 1]) for i in range(0, len(vector), degree + 1))
            polys = [from_univariate(poly, operator.ring, operator.index) for poly in dense]
            return operator.with_coefficients(polys).primitive()[0]
    return None


def _equation_count(windows: list[list[int]], order: int, degree: int) -> int:
    """For each solution. One with many zeros, such as an even function's coefficients, says less than others."""
    has_gaps = len(windows) > 1 and any(2 * window.count(0) >= len(window) > 2 * len(windows) for window in windows)
    return ((order + 1) * (degree + 1) + _SPARE_EQUATIONS) // (1 if has_gaps else len(windows)) + degree + 2


class _Residues:
    """The solutions with these windows, modulo a prime."""

    def __init__(self, operator: Operator, first: int, windows: list[list[int]], prime: int) -> None:
        self._order, self._first, self._prime = operator.order, first, prime
        self._polys = [(i, nmod_poly(poly, prime)) for i, poly in enumerate(operator.dense) if poly]
        self._columns = [[x % prime for x in each] for each in windows]

    def columns(self, count: int) -> Columns | None:
        """Each window, and at least that many terms more. None if the prime gives no terms."""
        for j in range(len(self._columns[0]) - self._order, count):
            *weights, (_, lead) = ((j + i, int(poly(self._first + j))) for i, poly in self._polys)
            if not lead:
                return None
            unit = -pow(lead, -1, self._prime)
            for terms in self._columns:
                terms.append(sum([terms[i] * weight for i, weight in weights]) * unit % self._prime)
        return self._columns


def _equations(
    operator: Operator, first: int, windows: list[list[int]], order: int, degree: int, prime: int
) -> nmod_mat | None:
    """For the operators of that size that fit all the solutions modulo the prime."""
    count, entries = _equation_count(windows, order, degree), []
    if (columns := _Residues(operator, first, windows, prime).columns(count)) is None:
        return None
    for i in range(count):
        powers = list(accumulate(repeat(first + i, degree), lambda power, n: power * n % prime, initial=1))
        entries += [term * power for terms in columns for term in terms[i : i + order + 1] for power in powers]
    return nmod_mat(fmpz_mat(count * len(windows), (order + 1) * (degree + 1), entries), prime)
