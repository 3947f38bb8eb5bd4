"""The fields that a limit with parameters has besides its recurrences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product

import sympy as sp
from flint import fmpq

from ...engine.evidence import NoProofError
from ...errors import ZudilinError
from ...notes import note, notes_to
from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.expansion_size import expand_within_limits
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity, is_algebraic
from .. import inputs
from ..limits.parametric import NUMERIC_FIELDS, conditional_form
from ..limits.records import Limit
from ..limits.sources import apery_limit
from ..limits.stated import summation_of
from ..results import Result, describe_entry

_SAMPLES = [fmpq(p, q) ** power * sign for p, q in ((3, 2), (7, 1), (101, 1)) for power in (1, -1) for sign in (1, -1)]
_MOST_POINTS = 2000


def parametric_faults(record: Result) -> Iterator[str]:
    for name in filter(record.has, NUMERIC_FIELDS):
        if record.entry(name) is not None:
            yield f"{name} is {describe_entry(record.entry(name))}, but it needs numbers for the parameters"
    if not record.has("closed_form") or (stated := record.entry("closed_form")) is None:
        return
    if not record.has("r", "condition") or (summation := summation_of(record)) is None:
        yield "a closed form with parameters needs the fields condition, summand, range and r"
        return
    try:
        form = conditional_form(summation, inputs.power_of_t(record.entry("r")))
    except NoProofError as reason:
        yield f"no closed form is proved, because {reason}"
        return
    if not is_algebraic(stated) or expand_within_limits(to_sympy(stated) - to_sympy(form.formula)) != 0:
        yield f"the closed form is {describe_entry(stated)}, and should be {describe_entry(form.formula)}"
    given = record.entry("condition")
    if not isinstance(given, tuple) or not all(x in given or x.reversed in given for x in form.inequalities):
        yield f"the condition is {describe_entry(given)}, and should be {describe_entry(form.inequalities)}"


def at_numbers(record: Result) -> tuple[Limit, Quantity] | None:
    """For a record without faults: the limit for some numbers that meet the condition, and the closed form there."""
    if not record.has("closed_form") or record.entry("closed_form") is None or not (summation := summation_of(record)):
        return None
    variables, r, ends = summation.variables, inputs.power_of_t(record.entry("r")), summation.limits
    form = conditional_form(summation, r)
    for numbers in islice(product(_SAMPLES, repeat=len(variables.parameters)), _MOST_POINTS):
        point = dict(zip(variables.parameters, numbers, strict=True))
        if _hold(form.inequalities, point):
            summand, value = (substitute(to_sympy(x), point, DEFAULT_DIGITS) for x in (summation.formula, form.formula))
            with notes_to(lambda _: None):
                limit = apery_limit(summand, r, low=ends.low, high=ends.high, n=variables.n, k=variables.k)
            if limit.ratio.converges:
                return limit, value
            break
    note("the closed form was derived again, but not compared with the limit for any numbers")
    return None


def _hold(inequalities: Sequence[sp.Expr], point: dict[sp.Expr, fmpq]) -> bool:
    try:
        return all(x.func(to_sympy(substitute(x.lhs, point, DEFAULT_DIGITS)), x.rhs) for x in inequalities)
    except (ZudilinError, ZeroDivisionError):
        return False
