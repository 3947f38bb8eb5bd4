"""Read operators, recurrences written as equations, and terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ...engine.algebra.polynomials import coefficient, degree
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, variable
from ...errors import ZudilinError
from ..formulas.expansion_size import expand_within_limits, require_small_expansion
from ..formulas.printing import describe
from ..formulas.reader import Equation
from ..formulas.variables import Variables, generators
from ..inputs import exact_expression, quantity
from ..numbers import Quantity

MAX_ORDER = 1000
_SHIFT = "shift"


def read_operator(value: Quantity, n: Any, shift: Any, others: Sequence[Any] = ()) -> tuple[list[Ratio], Variables]:
    """The coefficients as written, lowest shift first, and variables that also cover `others`."""
    if isinstance(value := quantity(value), Equation):
        expression = exact_expression(value.left, "the recurrence") - exact_expression(value.right, "the recurrence")
    else:
        expression = exact_expression(value, "the operator")
    if expression.atoms(AppliedUndef):
        expression, n_shift = _from_equation(expression, n, shift)
    else:
        n_shift = 0
    for generator in generators(expression):
        if not generator.is_Symbol:
            raise ZudilinError(
                f"the coefficients must be rational functions of {n}, and {describe(generator)} is not one"
            )
    variables = Variables.covering({_SHIFT: shift, N: n}, [expression, *others])
    operator = variables.ratio(expression)
    if not operator:
        raise ZudilinError("the operator is 0")
    lowest = degree(operator.den, _SHIFT)
    below = coefficient(operator.den, _SHIFT, lowest)
    if below * variable(variables.ring, _SHIFT) ** lowest != operator.den:
        raise ZudilinError(f"the operator must be a polynomial in {shift}")
    if degree(operator.num, _SHIFT) > MAX_ORDER:
        raise ZudilinError(f"the order of an operator is limited to {MAX_ORDER}")
    powers = range(degree(operator.num, _SHIFT) + 1)
    variables = variables.without(_SHIFT)
    ratios = (Ratio.of(coefficient(operator.num, _SHIFT, i), below).in_ring(variables.ring) for i in powers)
    return [ratio.shifted(N, lowest + n_shift) for ratio in ratios], variables


def _from_equation(expression: Any, n: Any, shift: Any) -> tuple[Any, int]:
    """The operator of an equation in u(n+i), and the shift of n that makes u(n) its lowest term."""
    calls = sorted(expression.atoms(AppliedUndef), key=sp.default_sort_key)
    offsets = [expand_within_limits(call.args[0] - n) if len(call.args) == 1 else call for call in calls]
    if len({call.func for call in calls}) > 1 or not all(offset.is_Integer for offset in offsets):
        found = ", ".join(map(describe, calls[:6]))
        raise ZudilinError(f"a recurrence holds one sequence, at {n} plus integers, and this one has {found}")
    if expression.has(shift):
        raise ZudilinError(f"give a recurrence either in {shift} or in {calls[0].func}({n}), not in both")
    unknowns = [sp.Dummy() for _ in calls]
    linear = expression.xreplace(dict(zip(calls, unknowns, strict=True)))
    coefficients = [linear.diff(unknown) for unknown in unknowns]
    if any(coefficient.has(*unknowns) for coefficient in coefficients):
        raise ZudilinError("the recurrence is not linear")
    right_side = linear.xreplace(dict.fromkeys(unknowns, sp.Integer(0)))
    require_small_expansion(right_side)
    if sp.cancel(right_side) != 0:
        raise ZudilinError("the recurrence is not homogeneous; RecLimit takes a right side through its option rhs")
    lowest = min(offsets)
    return sp.Add(*(c * shift ** (i - lowest) for c, i in zip(coefficients, offsets, strict=True))), -int(lowest)


def read_terms(values: Sequence[Quantity], role: str, *variables: Any) -> list[Any]:
    terms = [exact_expression(value, role) for value in values]
    for term in terms:
        if term.has(*variables):
            raise ZudilinError(f"{role} cannot depend on {' or '.join(map(str, variables))}, as {describe(term)} does")
    return terms
