"""Sums, products and interlacings of sequences that have recurrences. All start at one n, and share one ring."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import accumulate
from operator import mul

from flint import fmpq, nmod_mat, nmod_poly

from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import in_ring
from ..algebra.primes import primes
from ..algebra.rational_functions import Ratio, Scalar, scalar_of
from ..algebra.rings import Ring
from ..evidence import NoProofError
from .operator_division import least_common_left_multiple
from .operators import Operator
from .recurrences import RecurrentSequence, next_term, settle

_MOST_PRODUCT_WORK = 2 * 10**11
_POINT = 10**12 + 39


def unrolled(sequence: RecurrentSequence) -> Callable[[int], Scalar]:
    """Its terms, each computed once."""
    values, operator = list(sequence.initial), sequence.operator

    def term(n: int) -> Scalar:
        while (last := sequence.start + len(values)) <= n:
            values.append(next_term(operator, last - operator.order, values))
        return values[n - sequence.start]

    return term


def _simple(value: Scalar) -> Scalar:
    return scalar_of(value) if isinstance(value, Ratio) else value


def first_relation(vectors: Iterable[list[Ratio]], like: Operator) -> Operator:
    """The operator of least order, for a sequence whose shifts have these coordinates."""
    taken = []
    for vector in vectors:
        taken.append([Ratio.constant(0, like.ring), *vector])
        if (relation := find_dependency(taken)) is not None:
            break
    assert relation is not None
    return like.with_coefficients(relation)


def constant_sequence(value: Scalar, ring: Ring, start: int) -> RecurrentSequence:
    one = ring.constant(1)
    return settle(Operator((-one, one)), start, start, lambda n: value)


def in_other_ring(sequence: RecurrentSequence, ring: Ring) -> RecurrentSequence:
    operator = Operator(tuple(in_ring(poly, ring) for poly in sequence.operator.coefficients))
    initial = tuple(value if isinstance(value, fmpq) else value.in_ring(ring) for value in sequence.initial)
    return replace(sequence, operator=operator, initial=initial)


def common_operator(sequences: Iterable[RecurrentSequence]) -> Operator:
    """It annihilates each of them from its `regular_from` on."""
    distinct: list[Operator] = []
    for sequence in sequences:
        distinct += [sequence.operator] * (sequence.operator not in distinct)
    return reduce(least_common_left_multiple, distinct)


def combination(terms: Sequence[tuple[Scalar, RecurrentSequence]], *, keep_operator: bool = False) -> RecurrentSequence:
    """The sum of weight * sequence, for weights that are free of n.

    >>> from .examples import solution
    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> print(combination([(fmpq(1), solution(N - 2, 1)), (fmpq(-1), solution(N - 1, 1))]).operator)
    N^2 + (-3)*N + (2)
    """
    sequences = [sequence for _, sequence in terms]
    values = [(weight, unrolled(sequence)) for weight, sequence in terms]

    def term(n: int) -> Scalar:
        total: Scalar = fmpq(0)
        for weight, value in values:
            total = total + weight * value(n)
        return _simple(total)

    operator, since = common_operator(sequences), max(sequence.regular_from for sequence in sequences)
    return settle(operator, since, sequences[0].start, term, keep_operator=keep_operator)


def product(left: RecurrentSequence, right: RecurrentSequence) -> RecurrentSequence:
    """
    >>> from .examples import solution
    >>> from .operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> fibonacci = solution(N**2 - N - 1, 0, 1)
    >>> print(product(fibonacci, fibonacci).operator)
    N^3 + (-2)*N^2 + (-2)*N + 1
    """
    operator = Operator.one(left.operator.ring)
    shorter, longer = sorted((left.operator, right.operator), key=lambda each: each.order)
    if shorter.order == 1 and shorter.coefficients[0]:
        operator = _twisted(longer, Ratio.of(-shorter.coefficients[0], shorter.coefficients[1]))
    elif shorter.order:
        _require_small_product(left.operator, right.operator)
        pairs = zip(left.operator.remainders(), right.operator.remainders(), strict=True)
        operator = first_relation(([x * y for x in mine for y in theirs] for mine, theirs in pairs), operator)
    first, second, since = unrolled(left), unrolled(right), max(left.regular_from, right.regular_from)
    return settle(operator, since, left.start, lambda n: _simple(first(n) * second(n)))


def _twisted(operator: Operator, quotient: Ratio) -> Operator:
    """For its solutions times a term with that quotient."""
    steps = (quotient.shifted(operator.index, i) for i in reversed(range(operator.order)))
    weights = [*accumulate(steps, mul, initial=quotient**0)][::-1]
    return Operator.normalised(list(map(mul, weights, operator.coefficients)), operator.index)[0]


def _require_small_product(left: Operator, right: Operator) -> None:
    """The operator's degree grows with its order times theirs. Past the limit, it would take many minutes."""
    most = _MOST_PRODUCT_WORK // max(1, left.degree + right.degree) ** 2
    if (size := left.order * right.order) ** 4 > most and left.is_numeric and right.is_numeric:
        prime = next(primes())
        pairs = zip(*(_remainders_at_point(each, size, prime) for each in (left, right)), strict=True)
        order = nmod_mat([[x * y for x in mine for y in theirs] for mine, theirs in pairs], prime).rank()
        if order**4 > most:
            raise NoProofError(f"the recurrence of a product would have the order {order}, and too high a degree")


def _remainders_at_point(operator: Operator, count: int, prime: int) -> list[list[int]]:
    order, polys = operator.order, [nmod_poly(poly, prime) for poly in operator.dense]
    vectors = [[int(i == j) for j in range(order)] for i in range(order)]
    for n in range(_POINT, _POINT + count - order):
        *weights, lead = (int(poly(n)) for poly in polys)
        unit = -pow(lead, prime - 2, prime)
        vectors.append(
            [sum(map(mul, weights, column)) * unit % prime for column in zip(*vectors[-order:], strict=True)]
        )
    return vectors


def image_operator(operator: Operator, sequence: RecurrentSequence) -> Operator:
    """What annihilates the operator applied to the sequence, from its `regular_from` on."""

    def shifts() -> Iterator[list[Ratio]]:
        vector = sequence.operator.remainder_of(operator)
        while True:
            yield vector
            vector = sequence.operator.next_remainder(vector)

    return first_relation(shifts(), operator) if sequence.operator.order else sequence.operator


def applied(operator: Operator, sequence: RecurrentSequence) -> RecurrentSequence:
    term = unrolled(sequence)

    def value(n: int) -> Scalar:
        return operator.apply(n, [term(n + i) for i in range(operator.order + 1)])

    return settle(image_operator(operator, sequence), sequence.regular_from, sequence.start, value)
