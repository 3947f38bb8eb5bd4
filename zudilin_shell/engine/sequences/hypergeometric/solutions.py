"""The search for all hypergeometric solutions, and a sequence as a sum of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from flint import fmpq

from ...algebra.nullspaces import find_dependency
from ...algebra.polynomials import in_ring, past_roots, specialise
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, variable
from ...evidence import NoProofError
from ..closure import unrolled
from ..operators import Operator
from ..recurrences import RecurrentSequence
from .infinity import ROOT, Base, Behaviour, behaviours, twisted
from .polynomial_solutions import polynomial_solutions
from .shift_classes import MAX_SHIFT, Powers, at, constant_part, drift, multiplied_out, normal_form, product_at
from .valuations import Singularity, singularities

_MOST_CHOICES = 50_000
_MOST_CANDIDATES = 3000
_LARGEST_DEGREE = 1100


@dataclass(frozen=True)
class Solution:
    """G(n) * rational(n) * the trace of polynomial(n) * base^n, where G(0) = 1 and G(n+1)/G(n) is `growths`."""

    base: Base
    growths: Powers
    rational: Powers
    polynomial: Ratio

    def plain_part(self, n: int) -> Ratio:
        """G(n) * rational(n), for n >= 0."""
        ring = self.base.scale.ring
        value, step = product_at(self.rational, n, ring), multiplied_out(self.growths, ring)
        return prod((at(step, j) for j in range(n)), start=value)

    def window(self, first: int, count: int) -> list[Ratio]:
        base, root = self.base, variable(self.polynomial.ring, ROOT)
        below, power = in_ring(self.polynomial.den, base.scale.ring), root * 0 + 1
        for _ in range(first):
            power = power * root % base.modulus
        return [
            Ratio.of(base.trace(specialise(self.polynomial.num, {N: n}) * power * root ** (n - first)), below)
            * base.scale**n
            * self.plain_part(n)
            for n in range(first, first + count)
        ]


@dataclass(frozen=True)
class Decomposition:
    """The sequence is the sum of the terms for n >= since. Without terms, it is no such sum for large n.

    That leaves open only terms that tell apart the roots of one of the `unsplit` polynomials.
    """

    terms: tuple[Solution, ...] | None
    since: int
    unsplit: tuple[Ratio, ...] = ()
    basis: tuple[Solution, ...] = ()
    """Without terms, a basis of the hypergeometric solutions."""


def decomposed(sequence: RecurrentSequence) -> Decomposition:
    """Both sides satisfy one recurrence that is regular from `since` on, so one window proves them equal.

    >>> from ..examples import solution
    >>> from ..operators import index_and_shift
    >>> n, N = index_and_shift()
    >>> for term in decomposed(solution((N - 1) * (N - 2) ** 2, 1, 3, 9)).terms:
    ...     print(term.base.scale, term.polynomial)
    1 1
    2 n
    """
    operator, term = sequence.operator.without_right_shift(), unrolled(sequence)
    ends = operator.coefficients[0] * operator.coefficients[-1]
    since = past_roots(ends, N, max(0, sequence.regular_from)) + sequence.operator.order
    if since > sequence.start + MAX_SHIFT:
        raise NoProofError(f"the operator has a singularity more than {MAX_SHIFT} steps from the start")
    target = [Ratio.constant(0, operator.ring) + term(since + i) for i in range(operator.order)]
    if not any(target):
        return Decomposition((), since)
    kinds, classes = behaviours(operator), singularities(operator)
    basis: list[Solution] = []
    windows: list[list[Ratio]] = []
    for family in _families(operator, kinds, classes):
        basis += family
        windows += [each.window(since, operator.order) for each in family]
        if (relation := find_dependency([*windows, target])) is not None:
            return Decomposition(collected_solutions(basis, [Ratio.of(-p, relation[-1]) for p in relation[:-1]]), since)
    unsplit = (each.factor for each in classes if each.degree > 1 and len(each.growths) > 1)
    return Decomposition(None, since, tuple(unsplit), tuple(basis))


def collected_solutions(basis: Sequence[Solution], weights: Sequence[Ratio]) -> tuple[Solution, ...]:
    terms: list[Solution] = []
    for solution, weight in zip(basis, weights, strict=True):
        polynomial = solution.polynomial * weight.in_ring(solution.polynomial.ring)
        if terms and (terms[-1].base, terms[-1].growths) == (solution.base, solution.growths):
            polynomial += terms.pop().polynomial
        terms.append(replace(solution, polynomial=polynomial))
    return tuple(term for term in terms if term.polynomial)


def _families(
    operator: Operator, kinds: Sequence[Behaviour], classes: Sequence[Singularity]
) -> Iterator[list[Solution]]:
    """A basis for each set of solutions that are rational multiples of one another."""
    denominators = [int(constant_part(drift(each.factor)).q) for each in classes]

    def rank(candidate: tuple[Base, tuple[int, ...], int]) -> tuple[int, int, int]:
        """Factorials come first: they have one growth for all the classes of one denominator."""
        return len(set(zip(denominators, candidate[1], strict=True))), candidate[0].degree, candidate[2]

    candidates = sorted(_candidates(kinds, classes), key=rank)
    for base, growths, top in candidates[:_MOST_CANDIDATES]:
        if top > _LARGEST_DEGREE:
            continue
        quotient = Powers()
        for singularity, growth in zip(classes, growths, strict=True):
            quotient.update(singularity.quotient(growth))
        polys = twisted(operator, base.scale * multiplied_out(quotient, operator.ring), base.modulus)
        if found := polynomial_solutions(polys, base.modulus, top):
            yield [Solution(base, *normal_form(quotient), Ratio.of(poly)) for poly in found]
    if len(candidates) > _MOST_CANDIDATES:
        raise NoProofError(f"there are more than {_MOST_CANDIDATES} kinds of term to try")
    if any(top > _LARGEST_DEGREE for _, _, top in candidates):
        raise NoProofError(f"a term could have a polynomial factor of degree above {_LARGEST_DEGREE}")


def _candidates(
    kinds: Sequence[Behaviour], classes: Sequence[Singularity]
) -> Iterator[tuple[Base, tuple[int, ...], int]]:
    """A base, a growth in each class, and the degree that is left for a polynomial factor.

    The growths must add up to the slope, and their exponents to one at infinity. Two halves meet in a table.
    """
    sizes = [len(each.growths) for each in classes]
    middle = min(range(len(sizes) + 1), key=lambda i: prod(sizes[:i]) + prod(sizes[i:]))
    table = defaultdict(list)
    for growths, slope, exponent in _choices(classes[middle:]):
        table[slope, exponent - exponent.floor()].append((growths, exponent))
    count = 0
    for growths, slope, exponent in _choices(classes[:middle]):
        for kind, room in ((each, top - exponent) for each in kinds for top in each.exponents):
            for others, used in table.get((kind.slope - slope, room - room.floor()), ()):
                if (count := count + 1) > 4 * _MOST_CHOICES:
                    raise NoProofError("the operator's singularities can be combined in too many ways")
                if used <= room:
                    yield kind.base, growths + others, int(room - used)


def _choices(classes: Sequence[Singularity]) -> Iterator[tuple[tuple[int, ...], int, fmpq]]:
    if prod(len(each.growths) for each in classes) > _MOST_CHOICES:
        raise NoProofError("the operator's singularities can be combined in too many ways")
    for choice in product(*([(g, g * each.degree, each.exponent(g)) for g in each.growths] for each in classes)):
        yield tuple(x[0] for x in choice), sum(x[1] for x in choice), sum((x[2] for x in choice), fmpq(0))
