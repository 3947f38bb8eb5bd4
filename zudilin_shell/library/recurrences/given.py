"""Sequences that are given by an operator, or by their terms."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from ...engine.algebra.rational_functions import Ratio, Scalar
from ...engine.algebra.rings import N
from ...engine.evidence import Evidence
from ...engine.sequences import guessing
from ...engine.sequences.differential_operators import series_solution
from ...engine.sequences.initial_value_problems import GivenSequence, apply_as_written, given_recurrence
from ...engine.sequences.term_sizes import collect_terms, may_end
from ...errors import ZudilinError
from ...notes import note
from ...sizes import require_items
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import Quantity
from .. import inputs
from ..inputs import Formula, Name
from .given_operators import read_operator, read_recurrence, read_terms, read_theta_operator
from .records import Recurrence


def _read(
    operator: Formula, values: Iterable[Formula], role: str, n: sp.Symbol, shift: sp.Symbol
) -> tuple[list[Ratio], list[Scalar], Variables]:
    """The operator's coefficients and the values, over common variables."""
    terms = read_terms(inputs.listed(values, role), role, n, shift)
    coefficients, variables = read_operator(operator, n, shift, terms)
    return coefficients, [variables.scalar(term) for term in terms], variables


def recurrence(
    operator: Formula, initial: Iterable[Formula], *, start: int = 0, n: Name = "n", shift: Name = "N"
) -> Recurrence:
    """Recurrence: the sequence with that operator, or equation in u(n), and those terms from n = start on."""
    n, shift = inputs.symbols(n=n, N=shift)
    terms = read_terms(inputs.listed(initial, "Ini"), "Ini", n, shift)
    written, first = read_recurrence(operator, n, shift, terms), inputs.integer(start, "start")
    values = [written.variables.scalar(term) for term in terms]
    sequence = given_recurrence(written.coefficients, values, first, written.forcing(first))
    return Recurrence(sequence, written.variables, shift, Evidence.GIVEN)


def theta_recurrence(operator: Formula, *, theta: Name = "theta", z: Name = "z") -> Recurrence:
    """ThetaRec: the coefficients of the solution 1 + O(z). theta is z d/dz, and powers of z stand to its left."""
    polys, variables = read_theta_operator(operator, *inputs.symbols(theta=theta, z=z))
    n, shift = sp.symbols("n N")
    if {n.name, shift.name} & {parameter.name for parameter in variables.parameters}:
        raise ZudilinError("the record is in n and N, so give the parameters other names")
    return Recurrence(series_solution(polys), Variables(((N, n),), variables.parameters), shift, Evidence.PROVED)


def sequence_terms(
    operator: Formula, initial: Iterable[Formula], count: int, *, start: int = 1, n: Name = "n", shift: Name = "N"
) -> list[Quantity]:
    """SeqFromRec: that many terms from n = start on."""
    coefficients, values, variables = _read(operator, initial, "Ini", *inputs.symbols(n=n, N=shift))
    first, length = inputs.integer(start, "start"), inputs.integer(count, "K", 0)
    require_items(length)
    sequence = GivenSequence(coefficients, values, first)
    ending = may_end((coefficient.num for coefficient in coefficients), first, first + length)
    terms = collect_terms(map(sequence, range(first, first + length)), 0, length, ending=ending)
    return [variables.value(term) for term in terms]


def apply_operator(
    operator: Formula, terms: Iterable[Formula], *, start: int = 1, n: Name = "n", shift: Name = "N"
) -> list[Quantity]:
    """ApplyOpe: the operator applied to terms that begin at n = start."""
    coefficients, values, variables = _read(operator, terms, "L", *inputs.symbols(n=n, N=shift))
    return [variables.value(term) for term in apply_as_written(coefficients, values, inputs.integer(start, "start"))]


def guess_recurrence(
    terms: Iterable[Formula], complexity: int, *, start: int = 1, n: Name = "n", shift: Name = "N"
) -> Quantity | None:
    """Findrec: a conjectured operator with order + degree <= complexity, for terms that begin at n = start."""
    n, shift = inputs.symbols(n=n, N=shift)
    values = inputs.fractions(inputs.listed(terms, "L"), "the terms")
    first, bound = inputs.integer(start, "start"), inputs.integer(complexity, "MaxC", 1, 10_000)
    if (guess := guessing.find_recurrence(values, first, bound)) is not None:
        note(f"conjectured: a guess, confirmed on {guess.confirmations} terms that were not used to find it")
        return Variables.covering({guess.operator.index: n}).operator(guess.operator, shift)
    if missing := guessing.missing_terms(values, first, bound):
        note(f"no recurrence found; a full search up to order + degree = {bound} needs {missing} more terms")
    else:
        note(
            f"no recurrence with order + degree <= {bound} was found; more terms would not help, but a larger MaxC may"
        )
    return None
