"""Zeilberger's algorithm, by reduction, with certificates that are verified exactly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

from ...errors import ZudilinError
from ..algebra.nullspaces import find_dependency
from ..algebra.polynomials import cancel, coefficient, degree, factors_of, in_ring, past_roots
from ..algebra.rational_functions import Ratio, clear_denominators
from ..algebra.rings import K, N, Poly, Ring, without
from ..sequences.operators import Operator
from .reduction import Reducer, is_integer_linear
from .summands import Summand, Term, merge_similar, transform_form

_MOST_MULTIPLIED_OUT = 40_000  # Past this size, multiplying a certificate out costs more than all the rest.


class Antidifference(NamedTuple):
    """weight(n) times a term at n + lag, with `rational` in the place of its rational factor."""

    weight: Poly
    lag: int
    rational: Ratio


@dataclass(frozen=True)
class Telescoper:
    """sum_i p_i(n) F(n+i,k) = G(n,k+1) - G(n,k) for each term F.

    `parts` has the g_i with N^i F = r_i + the difference of g_i + N g_(i-1) + ... + N^i g_0, where sum_i p_i r_i = 0.
    Either each of those steps has been checked, or G `is_whole`, and is checked as one identity.
    """

    operator: Operator
    parts: dict[Term, list[Ratio]]
    is_whole: bool = True
    k: str = K

    @cached_property
    def certificates(self) -> dict[Term, Ratio]:
        """G is the term with its certificate in the place of its rational factor."""
        found = {term: self._multiplied_out(term) for term in self.parts}
        if not all(certifies(self.operator, term, certificate, self.k) for term, certificate in found.items()):
            raise ArithmeticError("the certificate does not satisfy the telescoping identity")
        return found

    def _multiplied_out(self, term: Term) -> Ratio:
        """By Horner's rule in N."""
        n, parts, layers = self.operator.index, self.parts[term], []
        relation = [in_ring(poly, term.ring) for poly in self.operator.coefficients]
        for lag in range(len(relation)):
            layers.append(sum((g * p for g, p in zip(parts, relation[lag:], strict=True)), parts[0] * 0))
            parts = [g.shifted(n, 1) for g in parts[:-1]]
        return Ratio.of(*_horner(layers, [term.quotient(n).shifted(n, lag) for lag in range(len(layers))]))

    def antidifferences(self, term: Term) -> list[Antidifference]:
        """They add up to G."""
        polys, parts = self.operator.coefficients, self.parts[term]
        if self.is_whole:
            found = [Antidifference(polys[-1] ** 0, 0, self.certificates[term])]
        else:
            found = [Antidifference(p, lag, g) for i, g in enumerate(parts) for lag, p in enumerate(polys[i:]) if p]
        return [each for each in found if each.rational]

    def regular_from(self, least: int) -> int:
        """An n from which no term and no antidifference has a pole for all k."""
        for term in self.parts:
            for rational in (term.rational, *(each.rational for each in self.antidifferences(term) if not each.lag)):
                least = past_roots(rational.den, N, least)
        return least


class _Shifts:
    """The remainders of F, NF, N^2 F, ... Each comes from the one before, so none is large in k."""

    def __init__(self, term: Term, k: str, n: str, leaves_far_poles: bool) -> None:
        self._k, self._n, self._quotient = k, n, term.quotient(k)
        self._reducer = Reducer(self._quotient, k, has_short_shell=leaves_far_poles)
        shell = self._reducer.shell
        if leaves_far_poles:
            self._reducer.leave_far_poles((term.rational * shell).den)
        self._step = term.quotient(n) * shell / shell.shifted(n, 1)
        self._values: list[Ratio] = []
        self._remainders: list[Ratio] = []
        self.parts: list[Ratio] = []
        self._reduce(term.rational * shell)
        factors = factors_of(self._remainders[0].den)
        if not all(degree(factor, k) == 0 or is_integer_linear(factor, k, n) for factor, _ in factors):
            raise ZudilinError(
                "no telescoper exists: the summand is not a proper hypergeometric term, because a factor "
                "of its denominator is not a polynomial in one combination a*n + b*k with integers a and b"
            )

    def advance(self) -> None:
        self._reduce(self._remainders[-1].shifted(self._n, 1) * self._step)

    def _reduce(self, value: Ratio) -> None:
        remainder, part = self._reducer.reduce(value)
        self._values.append(value)
        self._remainders.append(remainder)
        self.parts.append(part / self._reducer.shell)

    def check_steps(self) -> None:
        for value, remainder, part in zip(self._values, self._remainders, self.parts, strict=True):
            rest = (value - remainder) / self._reducer.shell
            if not _is_difference((rest.num, rest.den), part, self._quotient, self._k):
                raise ArithmeticError("a step of the reduction does not satisfy its identity")

    def coordinates(self) -> list[list[Ratio]]:
        numerators, _ = clear_denominators(self._remainders)
        size = max(0, *(degree(numerator, self._k) for numerator in numerators)) + 1
        return [[Ratio.of(coefficient(numerator, self._k, j)) for j in range(size)] for numerator in numerators]


Unreduced = tuple[Poly, Poly]
"""A numerator and a denominator. Cancelling them at every step would cost more than all the rest."""


def _plus(left: Unreduced, right: Unreduced) -> Unreduced:
    mine, theirs = cancel(left[1], right[1])
    return left[0] * theirs + right[0] * mine, left[1] * theirs


def _times(left: Unreduced, right: Ratio) -> Unreduced:
    below, above = cancel(left[1], right.num)
    return left[0] * above, below * right.den


def _horner(terms: Sequence[Ratio], steps: Sequence[Ratio]) -> Unreduced:
    """terms[0] + steps[0] * (terms[1] + steps[1] * (...))."""
    total = terms[-1].num, terms[-1].den
    for term, step in zip(terms[-2::-1], steps[len(terms) - 2 :: -1], strict=False):
        total = _plus(_times(total, step), (term.num, term.den))
    return total


def telescope(
    terms: Sequence[Term], ring: Ring, k: str = K, n: str = N, *, is_whole: bool = False, leaves_far_poles: bool = False
) -> Telescoper:
    """The operator in n of least order that telescopes all the terms in k. Its ring is theirs without k.

    For a pole as in 1/(k + 300), the least has a degree near 600. `leaves_far_poles` gives a higher order instead.

    >>> from .examples import RING, binomial_term
    >>> telescoper = telescope([binomial_term(1)], RING)
    >>> print(telescoper.operator, *telescoper.certificates.values(), sep=";  ")
    N + (-2);  (k)/(k - n - 1)
    >>> print(telescope([binomial_term(3)], RING).operator)
    (n^2 + 4*n + 4)*N^2 + (-7*n^2 - 21*n - 16)*N + (-8*n^2 - 16*n - 8)
    """
    shifts = {term: _Shifts(term, k, n, leaves_far_poles) for term in terms}
    if not shifts:
        return Telescoper(Operator.one(without(ring, k), n), {})
    for order in count():
        blocks = [each.coordinates() for each in shifts.values()]
        relation = find_dependency([[x for block in blocks for x in block[i]] for i in range(order + 1)])
        if relation is not None:
            break
        for each in shifts.values():
            each.advance()
    assert relation is not None
    operator = Operator(tuple(in_ring(poly, without(ring, k)) for poly in relation), n)
    size = operator.degree * sum(len(g.num) for each in shifts.values() for g in each.parts)
    is_whole = is_whole or size <= _MOST_MULTIPLIED_OUT
    for each in () if is_whole else shifts.values():
        each.check_steps()
    return Telescoper(operator, {term: each.parts for term, each in shifts.items()}, is_whole, k)


def certifies(operator: Operator, term: Term, certificate: Ratio, k: str = K) -> bool:
    """Check the telescoping identity as an identity of rational functions."""
    n = operator.index
    terms = [term.rational.shifted(n, i) * in_ring(poly, term.ring) for i, poly in enumerate(operator.coefficients)]
    step = term.quotient(n)
    applied = _horner(terms, [step.shifted(n, i) for i in range(len(terms))])
    return _is_difference(applied, certificate, term.quotient(k), k)


def _is_difference(value: Unreduced, part: Ratio, quotient: Ratio, k: str) -> bool:
    """Whether value * T is the difference of part * T, for a T with that quotient."""
    moved = part.shifted(k, 1)
    difference = _plus(_times((-moved.num, moved.den), quotient), (part.num, part.den))
    return _plus(value, difference)[0].is_zero()


def zeilberger(summand: Summand, ring: Ring) -> tuple[Operator, Ratio]:
    """The least telescoper of F and the rational function G/F."""
    terms = merge_similar(p.with_forms(transform_form(atom, None) for atom in p.atoms) for p in summand)
    if len(terms) > 1:
        raise ZudilinError(
            "the summand is not hypergeometric: it adds terms that are not rational multiples of one "
            "another. SumRec accepts such sums"
        )
    if not terms:
        return Operator.one(without(ring, K)), Ratio.constant(0, ring)
    telescoper = telescope(terms, ring, is_whole=True)
    return telescoper.operator, telescoper.certificates[terms[0]] / terms[0].rational
