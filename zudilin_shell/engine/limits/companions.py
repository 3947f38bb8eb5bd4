"""Solutions A that go with a given sequence B: the usual one, and enough of them to span all limits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from ...errors import ZudilinError
from ...notes import note
from ..algebra.rational_functions import Scalar
from ..constants.rational_spans import Member, spanning_members
from ..evidence import Evidence
from ..sequences.operators import Operator
from ..sequences.recurrences import RecurrentSequence, next_term, numbers, settle
from .cone_verdict import InCone
from .ratio_limits import RatioLimit
from .sources import Candidate, Source

_LEAST_BITS = 1000
_BITS_PER_SOLUTION = 120
_BITS_WITHOUT_CONE = 400


def companion(B: RecurrentSequence) -> RatioLimit:
    """A is 0 up to B's start and 1 after it, and then follows the recurrence, also where that reaches below the start.

    >>> from ..sequences.examples import delannoy, solution
    >>> limit = companion(solution(delannoy(), 1, 3))
    >>> limit.A.terms(0, 3), str(limit.value(6))  # The limit is ln(2)/2.
    ([0, 1, 9/2, 131/6], '0.346574')
    """
    operator = _require_order(B)
    if late := [n + operator.order for n in operator.singularities if n + operator.order > B.start + 1]:
        raise ZudilinError(
            f"this does not fix A, since the recurrence does not give its term at n = {late[0]}: give RecLimit the "
            "initial values, or let Companions find them"
        )
    return _limit_with(B, _impulse(operator, B.start, B.start + 1), B.start + max(0, 2 - operator.order))


def _require_order(B: RecurrentSequence) -> Operator:
    if not B.operator.order:
        raise ZudilinError(f"the sequence is 0 from n = {B.valid_from} on, so it has no companion: see RecLimit")
    return B.operator


def _impulse(operator: Operator, start: int, at: int) -> list[Scalar]:
    """From `start` on, some terms of the solution that is 0 before n = at, and 1 there."""
    terms: list[Scalar] = [*[fmpq(0)] * (at - start + operator.order), fmpq(1)]
    for n in range(at + 1, at + operator.order):
        terms.append(next_term(operator, n - operator.order, terms))
    return terms[operator.order :]


def _limit_with(B: RecurrentSequence, first_terms: Sequence[Scalar], since: int) -> RatioLimit:
    """A has those terms from B's start on, and B's operator annihilates it from `since` on."""
    operator, start, terms = B.operator, B.start, list(first_terms)

    def a_term(n: int) -> Scalar:
        while (last := start + len(terms)) <= n:
            terms.append(next_term(operator, last - operator.order, terms))
        return terms[n - start]

    def c_term(n: int) -> Scalar:
        return operator.apply(n, [a_term(n + i) for i in range(operator.order + 1)])

    A = settle(operator, since, start, a_term, keep_operator=True)
    return RatioLimit(A, B, settle(Operator.one(operator.ring), since, start, c_term))


@dataclass(frozen=True)
class _Relation(Source):
    member: Member

    def formulas(self) -> Iterator[Candidate]:
        if self.member.form is not None:
            yield Candidate(self.member.form, Evidence.CONJECTURED)


def companions(B: RecurrentSequence) -> list[RatioLimit]:
    """Limits that, with 1, span those of all solutions over Q, as far as integer relations show. Named ones first."""
    first, order = B.regular_from, _require_order(B).order
    basis = [_limit_with(B, terms, first) for terms in _basis(B)]
    verdict = basis[-1].verdict
    if isinstance(verdict, InCone):
        windows = [numbers(each.A.terms(verdict.orbit.first, verdict.orbit.first + order - 1)) for each in basis]
        balls = verdict.limits_of(windows, _LEAST_BITS + _BITS_PER_SOLUTION * order)
    else:
        if len(basis := [limit for limit in basis if limit.converges]) < order:
            note(
                f"only {len(basis)} of {order} independent solutions were found to have a limit, "
                "and combinations of the others were not tried"
            )
        balls = [limit.verdict.enclose(_BITS_WITHOUT_CONE) for limit in basis]
    columns = [each.terms(B.start, first + order - 1) for each in (B, *(limit.A for limit in basis))]
    limits = []
    for member in spanning_members(balls):
        rows = (zip(member.weights, numbers(row), strict=True) for row in zip(*columns, strict=True))
        terms = [sum((weight * term for weight, term in row), fmpq(0)) for row in rows]
        limits.append(replace(_limit_with(B, terms, first), source=_Relation(member)))
    return limits


def _basis(B: RecurrentSequence) -> Iterator[list[Scalar]]:
    """Impulses, where the recurrence gives them: their limits have the shortest relations."""
    operator, first = B.operator, B.regular_from
    for at in range(first, first + operator.order):
        if operator.regular_from(at + 1 - operator.order) == at + 1 - operator.order:
            yield _impulse(operator, B.start, at)
        else:
            yield [fmpq(n == at) for n in range(B.start, first + operator.order)]
