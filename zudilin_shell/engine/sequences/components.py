"""Sequences whose terms hold constants, taken apart into one sequence of fractions for each constant."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq

from ..algebra.rational_functions import Scalar
from ..constants.periods import Key, Period, Unnamed
from .closure import unrolled
from .operators import Operator
from .recurrences import RecurrentSequence, checked_indices, next_term, settle

_FIRST_TERMS, _LAST_TERMS = 16, 3

Components = dict[Key, RecurrentSequence]
"""The sum of constant * sequence."""


def components_of(
    operator: Operator, since: int, start: int, values: Callable[[Sequence[int]], list[Period]]
) -> Components:
    """The operator is known to annihilate the sequence for n >= since, and so it does each constant's share.

    So on a long way to a singularity it gives the terms itself. The last ones are computed, and check them.
    """
    indices, order = checked_indices(operator, since, start), operator.order
    way = range(max(since, start) + order + _FIRST_TERMS, indices.stop - _LAST_TERMS)
    direct = [n for n in indices if n not in way or n - order in operator.singularities]
    terms = {n: value.real_parts() for n, value in zip(direct, values(direct), strict=True)}

    def share(key: Key) -> RecurrentSequence:
        known: list[Scalar] = []
        for n in indices:
            known.append(terms[n].get(key, fmpq(0)) if n in terms else next_term(operator, n - order, known))
        return settle(operator, since, start, lambda n: known[n - start])

    return {key: share(key) for key in dict.fromkeys(key for term in terms.values() for key in term)}


def unnamed_components(operator: Operator, since: int, start: int) -> Components:
    """Of a sequence of which nothing else is known, so that each of its initial values is a constant."""
    indices = range(start, operator.regular_from(max(since, start)) + operator.order)

    def impulse(at: int) -> RecurrentSequence:
        term = unrolled(RecurrentSequence(operator, start, tuple(fmpq(n == at) for n in indices), since))
        return settle(operator, indices.stop - operator.order, start, term)

    return {(Unnamed(n),): impulse(n) for n in indices}
