"""The ways to a limit record."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import sympy as sp

from ..engine.evidence import Evidence
from ..engine.limits.given_limits import given_limit
from ..engine.summation.sum_recurrences import SumProof, prove_sum
from ..engine.transform.transforms import prove_transform
from ..errors import ZudilinError
from ..notes import note
from . import inputs
from .formulas.printing import describe
from .inputs import Formula, Name
from .limit_records import Limit
from .reading.constants import read_constants
from .reading.operators import read_operator
from .reading.summands import Summation, read_numeric_summation
from .sequences import Recurrence
from .stated import as_recurrence


def free_shift(*taken: Any) -> Any:
    return next(symbol for symbol in sp.symbols("N S E") if symbol not in taken)


def prove_for_limits(summation: Summation) -> SumProof:
    """The work that all r share: the telescoper and B's recurrence."""
    return prove_sum(summation.summand, summation.span, summation.variables.ring, transformed=True)


def transform_limit(summation: Summation, proof: SumProof, r: int, basis: Iterable[Formula] = ()) -> Limit:
    transform, variables = prove_transform(proof, r), summation.variables
    if summation.dropped != 1:
        note(f"a constant factor was left out of A and B: the summand is {describe(summation.formula)}")
    if not transform.reduces_to_sum():
        note("a binomial's top is negative in part of the range, where ZT(F) at t = 0 is not F")
    summation.note_negative_binomials(0)
    ratio = replace(transform.limit, basis=read_constants(basis))
    return Limit(ratio, variables, free_shift(variables.n, variables.k), Evidence.PROVED, summation)


def apery_limit(
    summand: Formula,
    r: int,
    *,
    low: Formula = 0,
    high: Formula | None = None,
    basis: Iterable[Formula] = (),
    n: Name = "n",
    k: Name = "k",
) -> Limit:
    """AperyLimit: B is the sum over k = low..high, and A the coefficient of t^r in the sum of the t-transform."""
    n, k = inputs.symbols(n=n, k=k)
    order, summation = inputs.power_of_t(r), read_numeric_summation(summand, n, k, low, high)
    return transform_limit(summation, prove_for_limits(summation), order, basis)


def recurrence_limit(
    operator: Formula,
    a: Iterable[Formula],
    b: Iterable[Formula],
    *,
    start: int = 0,
    rhs: Recurrence | None = None,
    basis: Iterable[Formula] = (),
    n: Name = "n",
    shift: Name = "N",
) -> Limit:
    """RecLimit: a and b are the first terms of A and B. With rhs, the operator applied to A is that sequence."""
    n, shift = inputs.symbols(n=n, N=shift)
    coefficients, variables = read_operator(operator, n, shift)
    if variables.parameters:
        raise ZudilinError(
            f"the operator may hold only {n}, {shift} and fractions, and it holds {describe(variables.parameters[0])}"
        )
    a_values, b_values = (
        inputs.fractions(inputs.listed(x, role), f"the values in {role}") for x, role in ((a, "IniA"), (b, "IniB"))
    )
    right_side = None if rhs is None else as_recurrence(rhs)
    if right_side is not None and right_side.variables.parameters:
        raise ZudilinError("the right side rhs cannot hold parameters")
    first, constants = inputs.integer(start, "start"), read_constants(basis)
    ratio = given_limit(
        coefficients, (a_values, b_values), first, right_side.sequence if right_side else None, constants
    )
    return Limit(ratio, variables, shift, Evidence.GIVEN)
