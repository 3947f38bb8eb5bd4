"""A sequence as a sum of hypergeometric terms times products of harmonic numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from ...algebra.nullspaces import find_dependency
from ...algebra.polynomials import degree, in_ring, make_primitive, past_roots
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly
from ..closure import unrolled
from ..operators import Operator
from ..recurrences import RecurrentSequence
from .harmonic_polynomials import (
    HarmonicNumber,
    HarmonicPolynomial,
    HarmonicProduct,
    collected,
    combination,
    next_term,
    shortened,
    value_at,
)
from .infinity import twisted
from .rational_solutions import rational_solutions
from .shift_classes import Powers, drift, leading, monic_factors, multiplied_out
from .solutions import Decomposition, Solution, collected_solutions

_LARGEST_WEIGHT = 6
_LARGEST_SLOPE = 6
_MOST_PRODUCTS = 100
_LARGEST_OPERATOR = 4000
"""The square of its order times its degree."""


@dataclass(frozen=True)
class HarmonicDecomposition:
    """The sequence is the sum of the terms, each times its product, for n >= since."""

    terms: tuple[tuple[Solution, HarmonicProduct], ...]
    since: int


def with_harmonic_numbers(sequence: RecurrentSequence, plain: Decomposition) -> HarmonicDecomposition | None:
    """For a sequence that is no sum of the hypergeometric solutions in `plain`. None if nothing is found.

    Adding a constant to a harmonic number takes solutions to solutions, so each term is similar to one of those.
    Every candidate solves the recurrence exactly, so one window past all poles proves their combination.

    >>> from ..examples import solution
    >>> from ..operators import index_and_shift
    >>> from .solutions import decomposed
    >>> n, N = index_and_shift()
    >>> sequence = solution(((n + 2) * N - n - 1) * (N - 1), 0, 1)
    >>> [key for _, key in with_harmonic_numbers(sequence, decomposed(sequence)).terms]
    [(HarmonicNumber(weight=1, slope=1, offset=0),)]
    """
    operator = sequence.operator.without_right_shift()
    if operator.order**2 * operator.degree > _LARGEST_OPERATOR // (1 if operator.is_numeric else 8):
        return None
    kinds: list[Solution] = []
    for each in plain.basis:
        if each.base.degree == 1 and all((each.base, each.growths) != (x.base, x.growths) for x in kinds):
            kinds.append(replace(each, rational=Powers(), polynomial=Ratio.constant(1, each.polynomial.ring)))
    others, slopes = [each for each in plain.basis if each.base.degree > 1], _slopes(operator)
    spaces: list[list[HarmonicPolynomial]] = [[] for _ in kinds]
    for weight in range(1, _LARGEST_WEIGHT + 1) if kinds and slopes else ():
        choices = [_products(basis, slopes, weight) for basis in spaces]
        if sum(map(len, choices)) > _MOST_PRODUCTS:
            break
        spaces = [_solutions(operator, kind, products) for kind, products in zip(kinds, choices, strict=True)]
        if (found := _fitted(sequence, plain.since, [*zip(kinds, spaces, strict=True)], others)) is not None:
            return found
    return None


def _slopes(operator: Operator) -> list[int]:
    """H(q*n) makes the operator singular at the fractions with denominator q, and needs H(d*n) for the divisors d."""
    factors = monic_factors(operator.coefficients[0] * operator.coefficients[-1])
    roots = (drift(factor).as_number() for factor in factors if degree(factor.num, N) == 1)
    denominators = {root.q for root in roots if root is not None and root.q <= _LARGEST_SLOPE}
    return [d for d in range(1, _LARGEST_SLOPE + 1) if any(q % d == 0 for q in denominators)]


def _products(lighter: Sequence[HarmonicPolynomial], slopes: Sequence[int], weight: int) -> list[HarmonicProduct]:
    """Those that a solution of that weight may hold, the longest first.

    Its derivative by a harmonic number is a solution too, and so a combination of the `lighter` ones.
    """
    known: set[HarmonicProduct] = {(), *(key for each in lighter for key in each)}
    longer = {
        tuple(sorted((*key, HarmonicNumber(w, slope))))
        for key in known
        for w in range(1, weight - sum(number.weight for number in key) + 1)
        for slope in slopes
    }
    kept = (key for key in longer if all(key[:i] + key[i + 1 :] in known for i in range(len(key))))
    return sorted([(), *kept], key=lambda key: (-len(key), key))


def _solutions(operator: Operator, kind: Solution, products: Sequence[HarmonicProduct]) -> list[HarmonicPolynomial]:
    """A basis of the y for which y times that term is a solution.

    A shift adds only shorter products to each, so the coefficients are found one by one, from the longest product.
    """
    ring = operator.ring
    quotient = kind.base.scale * multiplied_out(kind.growths, ring)
    polys = make_primitive([in_ring(poly, ring) for poly in twisted(operator, quotient, kind.base.modulus)])
    zero, basis, images = Ratio.constant(0, ring), list[HarmonicPolynomial](), list[HarmonicPolynomial]()
    for key in products:
        found = rational_solutions(polys, [image.get(key, zero) for image in images])
        news = [(collected([(key, r)]), weights) for r, *weights in found]
        basis = [combination([(zero + 1, new), *zip(weights, basis, strict=True)]) for new, weights in news]
        images = [
            combination([(zero + 1, _image(polys, x)), *zip(weights, images, strict=True)]) for x, weights in news
        ]
    if any(_image(polys, each) for each in basis):
        raise ArithmeticError("a solution in harmonic numbers fails its recurrence")
    return basis


def _image(polys: Sequence[Poly], polynomial: HarmonicPolynomial) -> HarmonicPolynomial:
    shifts = accumulate(polys[1:], lambda each, poly: next_term(each, poly.context()), initial=polynomial)
    return combination(zip(map(Ratio.of, polys), shifts, strict=True))


def _past_poles(polynomials: Sequence[HarmonicPolynomial], since: int) -> int:
    return max([since, *(past_roots(value.den, N) for each in polynomials for value in each.values())])


def _fitted(
    sequence: RecurrentSequence,
    since: int,
    spaces: Sequence[tuple[Solution, list[HarmonicPolynomial]]],
    others: Sequence[Solution],
) -> HarmonicDecomposition | None:
    ring, order, term = sequence.operator.ring, sequence.operator.without_right_shift().order, unrolled(sequence)
    since = _past_poles([each for _, basis in spaces for each in basis], since)
    windows = [
        [size * value_at(each, n, ring) for n, size in enumerate(kind.window(since, order), since)]
        for kind, basis in spaces
        for each in basis
    ]
    windows += [each.window(since, order) for each in others]
    target = [Ratio.constant(0, ring) + term(since + i) for i in range(order)]
    if (relation := find_dependency([*windows, target])) is None:
        return None
    weights, terms = iter([Ratio.of(-p, relation[-1]) for p in relation[:-1]]), []
    for kind, basis in spaces:
        total = shortened(combination((next(weights), each) for each in basis), ring, sequence.start)
        terms += [(_times(kind, value), key) for key, value in total.items()]
        since = max([_past_poles([total], since), *(-number.offset for key in total for number in key)])
    return HarmonicDecomposition((*terms, *((each, ()) for each in collected_solutions(others, [*weights]))), since)


def _times(kind: Solution, value: Ratio) -> Solution:
    poles = Powers({factor: -power for factor, power in monic_factors(value.den).items()})
    return replace(
        kind, rational=poles, polynomial=Ratio.of(value.num, leading(value.den)).in_ring(kind.polynomial.ring)
    )
