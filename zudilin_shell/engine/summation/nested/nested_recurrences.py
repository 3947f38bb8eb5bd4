"""Proved recurrences for nested sums."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from ....sizes import WorkBudget
from ...algebra.nullspaces import find_dependency
from ...algebra.polynomials import degree
from ...algebra.rational_functions import Ratio, Scalar
from ...algebra.rings import N, Ring, names_of, ring_of
from ...evidence import NoProofError
from ...sequences.interlacing import class_start, interlaced
from ...sequences.least_operators import least_recurrence
from ...sequences.operators import Operator
from ...sequences.recurrences import RecurrentSequence, settle
from .affine import Affine, is_parameter
from .chambers import Chamber, ClassesNeededError
from .formulas import NestedTerm
from .hypergeometric_parts import LatePoleError
from .monomials import Element
from .normal_forms import Normaliser, normal_form_budget
from .point_values import NestedPoleError, PointValues
from .stretches import MAX_PERIOD, refuse_late_poles

_FIRST_TRIED = 4
_SCANNED_FOR_POLES = 120
_MOST_RELATION_WORK = 600_000


def nested_sequence(terms: Sequence[NestedTerm], ring: Ring, start: int, spelling: str = N) -> RecurrentSequence:
    """The sum of the terms. Their ring has n, an index for each level, their floors and any parameters.

    >>> from .examples import RING, binomial_harmonic
    >>> sequence = nested_sequence([binomial_harmonic()], RING, 0)
    >>> print(sequence.operator.order, sequence.terms(0, 3))
    3 [0, 1, 7/2, 28/3]
    """
    small, values = ring_of(N, *filter(is_parameter, names_of(ring))), PointValues(terms, ring, spelling)

    @cache
    def value(n: int) -> Scalar:
        found = values(n)
        return found.in_ring(small) if isinstance(found, Ratio) else found

    for n in range(start, start + _FIRST_TRIED):
        value(n)
    try:
        return _of_class(terms, small, value, start, 1, 0, normal_form_budget())
    except LatePoleError as pole:
        for n in range(start, start + _SCANNED_FOR_POLES):
            value(n)
        raise NestedPoleError(f"there is a pole for infinitely many large {spelling}: it comes from {pole}") from None


def _of_class(
    terms: Sequence[NestedTerm],
    ring: Ring,
    value: Callable[[int], Scalar],
    start: int,
    period: int,
    residue: int,
    budget: WorkBudget,
) -> RecurrentSequence:
    """The terms at n = period*m + residue, as a sequence in m."""
    chamber, values, first = Chamber(), {N: Affine.name(N) * period + residue}, class_start(start, period, residue)
    normaliser = Normaliser(terms[0].rational.ring, budget)
    try:
        refuse_late_poles(terms, values, chamber)
        operator, since = _annihilator(normaliser.of(terms, values, chamber), normaliser, chamber, ring)
    except ClassesNeededError as need:
        if (finer := period * need.modulus) > MAX_PERIOD:
            raise NoProofError(f"n would have to be split into more than {MAX_PERIOD} residue classes") from None
        classes = (_of_class(terms, ring, value, start, finer, each, budget) for each in range(residue, finer, period))
        return interlaced(map(least_recurrence, classes), need.modulus, first)
    return settle(operator, since, first, lambda m: value(period * m + residue))


def _annihilator(element: Element, normaliser: Normaliser, chamber: Chamber, ring: Ring) -> tuple[Operator, int]:
    """The first linear dependency among the shifts of a normal form in n alone, and an n from which it holds."""
    shifts, zero = [element], Ratio.constant(0, ring)
    while True:
        monomials = list(dict.fromkeys(monomial for each in shifts for monomial in each))
        vectors = [[zero, *(each[x].in_ring(ring) if x in each else zero for x in monomials)] for each in shifts]
        size = max(degree(x.num, N) for x in vectors[-1])
        if len(shifts) ** 3 * size > _MOST_RELATION_WORK:
            raise NoProofError(f"the recurrence of the sum would have an order of {len(shifts) - 1} or more")
        if (relation := find_dependency(vectors)) is not None:
            return Operator(tuple(relation)), chamber.since
        shifts.append(normaliser.shifted(shifts[-1], N, 1, chamber))
