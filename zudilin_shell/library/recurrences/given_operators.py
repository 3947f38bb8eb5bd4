"""Read operators, recurrences written as equations, and terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from ...engine.algebra import polynomials
from ...engine.algebra.polynomials import coefficient, degree, in_ring, names_in
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, Poly, variable
from ...engine.sequences.recurrences import RecurrentSequence
from ...errors import ZudilinError
from ...notation.reader import Equation
from ...notes import note
from ...symbolic.expressions.expansion_size import expand_within_limits, require_small_expansion
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables, generators
from ...symbolic.numbers import Quantity
from ...symbolic.reading.terms import ReadTerm, read_term
from ..inputs import exact_expression, quantity

MAX_ORDER = 1000
_SHIFT = "shift"
_THETAS = {"theta", "θ", "th"}


class WrittenRecurrence(NamedTuple):
    """The coefficients as written, lowest shift first. The operator applied to the sequence is `right_side`."""

    coefficients: list[Ratio]
    variables: Variables
    right_side: ReadTerm | None

    def forcing(self, start: int) -> RecurrentSequence | None:
        return None if self.right_side is None else self.right_side.sequence(start)


def read_recurrence(value: object, n: sp.Symbol, shift: sp.Symbol, others: Sequence[sp.Expr] = ()) -> WrittenRecurrence:
    """An operator, or an equation that may have a right side. The variables also cover `others`."""
    if {str(n).lower(), str(shift).lower()} & _THETAS:
        note(f"{shift} is read as the shift in {n}. For a differential operator in theta = z*d/dz, use ThetaRec")
    if isinstance(value := quantity(value), Equation):
        expression = exact_expression(value.left, "the recurrence") - exact_expression(value.right, "the recurrence")
    else:
        expression = exact_expression(value, "the operator")
    n_shift, rest = 0, sp.Integer(0)
    if expression.atoms(AppliedUndef):
        expression, n_shift, rest = _from_equation(expression, n, shift)
    if rest == 0:
        return WrittenRecurrence(*_coefficients(expression, n, shift, n_shift, others), None)
    term = -rest.xreplace({n: n + n_shift})
    others = [*others, *read_term(term, n, "the right side").variables.parameters]
    coefficients, variables = _coefficients(expression, n, shift, n_shift, others)
    return WrittenRecurrence(coefficients, variables, read_term(term, n, "the right side", variables.parameters))


def read_operator(
    value: object, n: sp.Symbol, shift: sp.Symbol, others: Sequence[sp.Expr] = ()
) -> tuple[list[Ratio], Variables]:
    coefficients, variables, right_side = read_recurrence(value, n, shift, others)
    if right_side is not None:
        raise ZudilinError("the recurrence is not homogeneous: Recurrence and RecLimit take a right side")
    return coefficients, variables


def theta_hint(variables: Variables) -> str:
    """For an error about parameters, if one of them looks like a differential operator's."""
    is_theta = any(str(parameter).lower() in _THETAS for parameter in variables.parameters)
    return ". For a differential operator in theta = z*d/dz, use ThetaRec" if is_theta else ""


def _coefficients(
    expression: sp.Expr, n: sp.Symbol, shift: sp.Symbol, n_shift: int, others: Sequence[sp.Expr]
) -> tuple[list[Ratio], Variables]:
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


def _from_equation(expression: sp.Expr, n: sp.Symbol, shift: sp.Symbol) -> tuple[sp.Expr, int, sp.Expr]:
    """The operator of an equation in u(n+i), the shift of n that makes u(n) its lowest term, and the rest."""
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
    rest = linear.xreplace(dict.fromkeys(unknowns, sp.Integer(0)))
    require_small_expansion(rest)
    rest = rest if sp.cancel(rest) != 0 else sp.Integer(0)
    lowest = min(offsets)
    return sp.Add(*(c * shift ** (i - lowest) for c, i in zip(coefficients, offsets, strict=True))), -int(lowest), rest


def read_terms(values: Sequence[Quantity], role: str, *variables: sp.Expr) -> list[sp.Expr]:
    terms = [exact_expression(value, role) for value in values]
    for term in terms:
        if term.has(*variables):
            raise ZudilinError(f"{role} cannot depend on {' or '.join(map(str, variables))}, as {describe(term)} does")
    return terms


def read_theta_operator(value: object, theta: sp.Symbol, z: sp.Symbol) -> tuple[list[Poly], Variables]:
    """The polynomial in theta beside each power of z, as one in n, and variables with theta's symbol for n."""
    expression = exact_expression(value, "the operator")
    variables = Variables.covering({_SHIFT: z, N: theta}, [expression])
    stray = [each for each in variables.parameters if not each.is_Symbol]
    if stray or names_in((operator := variables.ratio(expression)).den) & {_SHIFT, N}:
        raise ZudilinError(
            f"the operator must be a polynomial in {theta} and {z}, and {describe(expression)} is not one"
        )
    if degree(operator.num, N) < 1:
        raise ZudilinError(f"the operator does not hold {theta}")
    if degree(operator.num, _SHIFT) > MAX_ORDER:
        raise ZudilinError(f"the degree in {z} is limited to {MAX_ORDER}")
    variables = variables.without(_SHIFT)
    return [in_ring(poly, variables.ring) for poly in polynomials.coefficients(operator.num, _SHIFT)], variables
