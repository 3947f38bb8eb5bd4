"""Decide whether, and how, A(n)/B(n) converges: by proof where possible, else from the formal solutions."""

from __future__ import annotations

from functools import cache

from flint import fmpq

from ...errors import ZudilinError
from ..evidence import Evidence
from ..sequences.driven_orbits import DrivenSequence
from ..sequences.least_operators import least_recurrence
from ..sequences.operator_division import divide_right
from ..sequences.operators import Operator
from ..sequences.orbits import Orbit, without_merges
from ..sequences.recurrences import RecurrentSequence, numbers
from .cone_verdict import cone_verdict, usable_cone
from .formal_verdict import SmallInSomeClass, formal_verdict
from .residue_classes import all_grow_less, along_class, begins_with_gaps, combined, stride_operator, vanishing_class
from .verdicts import ConstantRatio, Verdict, undecided


def decide_convergence(A: RecurrentSequence, B: RecurrentSequence, guard: int) -> Verdict:
    """A component of a sequence counts as absent only if 2^-guard of it would have shown.

    >>> from ..sequences.examples import delannoy, solution
    >>> verdict = decide_convergence(solution(delannoy(), 0, 1), solution(delannoy(), 1, 3), 128)
    >>> verdict.kind, verdict.evidence.value, verdict.enclose(64).str(10, radius=False)  # ln(2)/2
    ('exponential', 'proved', '0.3465735903')
    """
    if B.operator.order == 0:
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n >= {B.valid_from}")
    zeros_of_b = cache(lambda: vanishing_class(B))
    if begins_with_gaps(B) and (zeros := zeros_of_b()) and zeros.evidence is Evidence.PROVED:
        return zeros  # It spares all work on A.
    orbit = A.joint if isinstance(A, DrivenSequence) else joint_orbit(A, B)
    pairs = list(zip(orbit.exact_window(0), orbit.exact_window(1), strict=True))
    if not any(b for _, b in pairs):
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n >= {orbit.first}")
    cone = usable_cone(orbit)
    proof = cone and cone_verdict(orbit, cone, B.operator, guard)
    if proof is None and (zeros := zeros_of_b()):
        return zeros
    ratio = next(a / b for a, b in pairs if b)
    if all(a == ratio * b for a, b in pairs):
        return _constant(ratio, orbit, proof is not None)
    if cone and proof is None and (smaller := least_recurrence(B)) is not B:
        proof = cone_verdict(orbit, cone, smaller.operator, guard)
    outcome = proof or formal_verdict(orbit, guard)
    return outcome if isinstance(outcome, Verdict) else _by_class(A, B, orbit, outcome, guard)


def joint_orbit(A: RecurrentSequence, B: RecurrentSequence) -> Orbit:
    """A and B as solutions of one operator."""
    return orbit_under(_joint_operator(A, B), A, B)


def orbit_under(operator: Operator, A: RecurrentSequence, B: RecurrentSequence) -> Orbit:
    """For an operator that is known to be a left multiple of both of theirs."""
    operator, first = without_merges(operator, max(A.regular_from, B.regular_from))
    return Orbit(operator, first, [numbers(each.terms(first, first + operator.order - 1)) for each in (A, B)])


def _constant(ratio: fmpq, orbit: Orbit, in_cone: bool) -> Verdict:
    """A is a multiple of B, so all that matters is whether B keeps vanishing."""
    is_hypergeometric = orbit.operator.order == 1
    if orbit.merges and is_hypergeometric:
        return Verdict("none", Evidence.PROVED, f"B(n) = 0 for all n > {orbit.merges[0]}")
    if orbit.merges and not in_cone:
        return undecided(f"B may vanish after n = {orbit.merges[0]}, which is too far to follow it")
    evidence = Evidence.PROVED if in_cone or is_hypergeometric else Evidence.NUMERICAL
    return ConstantRatio("exponential", evidence, f"A/B is constant from n = {orbit.first} on", ratio, orbit.first)


def _by_class(A: RecurrentSequence, B: RecurrentSequence, orbit: Orbit, small: SmallInSomeClass, guard: int) -> Verdict:
    period = small.period
    stride = stride_operator(orbit.operator, period)
    if stride is None:
        if (residue := _outgrown_class(B, small, orbit.first)) is not None:
            return Verdict("none", Evidence.NUMERICAL, f"for n that are {residue} modulo {period}, A outgrows B")
        return undecided(f"B is much smaller in a class modulo {period}, whose recurrence is too large to find")
    classes = ([along_class(each, stride, period, rho, orbit.first) for each in (A, B)] for rho in range(period))
    return combined([decide_convergence(a, b, guard) for a, b in classes], guard)


def _outgrown_class(B: RecurrentSequence, small: SmallInSomeClass, first: int) -> int | None:
    """A class in which A - cB outgrows B. Only B's own, shorter recurrence is taken apart."""
    stride = stride_operator(B.operator, small.period)
    if stride is None:
        return None
    for residue in range(small.period):
        if (growth := small.error_growth(residue)) is not None:
            operator = least_recurrence(along_class(B, stride, small.period, residue, first)).operator
            if all_grow_less(operator, growth):
                return residue
    return None


def _joint_operator(A: RecurrentSequence, B: RecurrentSequence) -> Operator:
    operator = A.operator if A.operator.order else B.operator
    if operator != B.operator and divide_right(operator, B.operator).remainder:
        raise ZudilinError("A's operator is not a multiple of B's, so the two do not form a limit record")
    return operator
