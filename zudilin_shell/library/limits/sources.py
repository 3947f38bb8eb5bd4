"""The ways to a limit record."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from flint import fmpq

from ...engine.algebra.rings import N
from ...engine.evidence import Evidence
from ...engine.limits import companions as engine
from ...engine.limits.given_limits import given_limit
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.summation.sum_recurrences import SumProof
from ...engine.transform.transforms import prove_transform
from ...errors import ZudilinError
from ...notes import note
from ...steps import step
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from .. import inputs
from ..inputs import Formula, Name
from ..recurrences.given_operators import read_recurrence, theta_hint
from ..recurrences.parameters import free_shift, generic_values_note
from ..recurrences.records import Recurrence
from ..recurrences.summations import Summation, read_summation
from ..results import Result
from .basis import read_constants
from .linear_forms import Share, forms_limit, share_sequence, shares
from .parametric import ParametricLimit
from .records import Limit
from .stated import as_recurrence


def prove_for_limits(summation: Summation) -> SumProof:
    """The work that all r share: the telescoper and B's recurrence."""
    proof = summation.proof(0, transformed=True)
    summation.require_as_typed(proof.recurrence)
    return proof


@step("Deriving the recurrences of A and C")
def transform_limit(summation: Summation, proof: SumProof, r: int, basis: Iterable[Formula] = ()) -> Limit:
    transform, variables = prove_transform(proof, r), summation.variables
    if summation.dropped != 1:
        note(f"a constant factor was left out of A and B: the summand is {describe(summation.formula)}")
    if not transform.reduces_to_sum():
        note("a binomial's top is negative in part of the range, where ZT(F) at t = 0 is not F")
    summation.note_negative_binomials(0)
    ratio = replace(transform.limit, basis=read_constants(basis))
    shift = free_shift(variables.n, variables.k, *variables.parameters)
    if not variables.parameters:
        return Limit(ratio, variables, shift, Evidence.PROVED, summation)
    limit = ParametricLimit(ratio, variables, shift, Evidence.PROVED, summation)
    note(generic_values_note("the recurrences are proved", variables.parameters, limit.B.formulas) or "")
    if isinstance(limit.form, str):
        note(f"no closed form is proved with parameters, because {limit.form}: give them values")
    return limit


def apery_limit(
    summand: Formula | Recurrence,
    r: int | None = None,
    *,
    low: Formula = 0,
    high: Formula | None = None,
    basis: Iterable[Formula] = (),
    n: Name = "n",
    k: Name = "k",
) -> Limit:
    """AperyLimit: B is the sum over k = low..high, and A the coefficient of t^r in the sum of the t-transform.

    With parameters in the summand, the closed form holds under `condition`, and what needs a number is None.

    Given a Recurrence, and no r, B is that sequence, and A is the solution that starts 0, 1. If its terms are linear
    forms B(n)*c - A(n) in a constant c, it is their A and B.
    """
    if isinstance(summand, Result) and r is None:
        live = as_recurrence(summand)
        if len(found := shares(live)) > 1:
            return forms_limit(live, found, read_constants(basis))
        live = _without_factor(live, found)
        return _beside(live, replace(engine.companion(live.sequence), basis=read_constants(basis)))
    n, k = inputs.symbols(n=n, k=k)
    order, summation = inputs.power_of_t(r), read_summation(summand, n, k, low, high, drop_constant=True)
    if others := ", ".join(describe(x) for x in summation.variables.parameters if not x.is_Symbol):
        raise ZudilinError(f"the summand may hold only {n}, {k}, fractions and parameters, and it holds {others}")
    if summation.variables.parameters and k not in to_sympy(summation.formula).free_symbols:
        names = ", ".join(map(describe, summation.variables.parameters))
        raise ZudilinError(f"the summand holds {names}, but not the index {k} of the sum")
    return transform_limit(summation, prove_for_limits(summation), order, basis)


def _without_factor(live: Recurrence, found: list[Share]) -> Recurrence:
    """A sequence of fractions, or a constant times one."""
    if len(found) > 1:
        names = ", ".join(describe(share.constant) for share in found if share.constant != 1)
        raise ZudilinError(f"the sequence may hold only fractions, and it holds {names}")
    if not live.variables.parameters:
        return live
    constant, initial = found[0] if found else (1, [fmpq(0)] * len(live.sequence.initial))
    if constant != 1:
        note(f"the constant factor {describe(constant)} was left out of B")
    expression = None if live.expression is None else live.expression / constant
    variables = Variables(((N, live.variables.n),))
    return Recurrence(share_sequence(live, initial), variables, live.shift, live.status, None, expression)


def _beside(B: Recurrence, ratio: RatioLimit) -> Limit:
    return Limit(ratio, B.variables, B.shift, B.status, B.summation, expression=B.expression)


def companions(record: Recurrence) -> list[Limit]:
    """Companions: limits A/B with B the given sequence, which with 1 span the limits of all solutions over Q."""
    given = as_recurrence(record)
    live = _without_factor(given, shares(given))
    limits = [_beside(live, ratio) for ratio in engine.companions(live.sequence)]
    note("conjectured: integer relations chose these limits, and say that they span all the others")
    return limits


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
    """RecLimit: a and b are the first terms of A and B. With rhs, the operator applied to A is that sequence.

    The right side of an equation does the same, so B solves the equation without it.
    """
    n, shift = inputs.symbols(n=n, N=shift)
    coefficients, variables, _ = written = read_recurrence(operator, n, shift)
    if variables.parameters:
        raise ZudilinError(
            f"the operator may hold only {n}, {shift} and fractions, and it holds {describe(variables.parameters[0])}"
            + theta_hint(variables)
        )
    a_values, b_values = (
        inputs.fractions(inputs.listed(x, role), f"the values in {role}") for x, role in ((a, "IniA"), (b, "IniB"))
    )
    right_side = None if rhs is None else as_recurrence(rhs)
    if right_side is not None and right_side.variables.parameters:
        raise ZudilinError("the right side rhs cannot hold parameters")
    first, constants = inputs.integer(start, "start"), read_constants(basis)
    if (forcing := written.forcing(first)) is not None:
        if right_side is not None:
            raise ZudilinError("the equation has a right side already, so it cannot take the option rhs")
        note("A solves the equation as it stands, and B solves it without its right side")
    ratio = given_limit(
        coefficients, (a_values, b_values), first, right_side.sequence if right_side else forcing, constants
    )
    return Limit(ratio, variables, shift, Evidence.GIVEN)
