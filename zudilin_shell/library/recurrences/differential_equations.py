"""Between functions, their differential equations and the recurrences of their coefficients, as in gfun.

Each function gives what is 0 in an equation, and the initial values that single out the solution.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import sympy as sp

from ...engine.algebra.polynomials import degree
from ...engine.algebra.rational_functions import clear_denominators
from ...engine.algebra.rings import N, variable
from ...engine.functions.equations import LinearEquation, X, generating_equation
from ...engine.functions.extensions import adjoined
from ...engine.sequences.closure import unrolled
from ...errors import ZudilinError
from ...notation.reader import Equation
from ...notes import note
from ...symbolic.algebra.equations import linear_solution
from ...symbolic.calculus.formal_sums import formal_expansion
from ...symbolic.checks.direct_values import Budget, DirectValues
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.inert import as_inert
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.unknowns import unknown_call, unknown_parts
from ...symbolic.expressions.variables import Variables, generators
from ...symbolic.functions.implicit import series_root
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from ...symbolic.reading.functions import FunctionReader, with_reader
from ...symbolic.series.equations import linear_equation
from ...symbolic.series.values import tidy_coefficient
from .. import inputs
from ..inputs import Formula
from .given import recurrence
from .given_operators import read_recurrence
from .parameters import free_shift
from .parts.building import sequence_of
from .parts.generating_functions import sequences_by

_MOST_INITIAL_VALUES = 200
_STEPS = 2_000_000

Initial = Iterable[Formula] | Mapping[int, Formula]
"""Values from the index 0 on, or by their indices."""
Defined = tuple[Quantity, list[Quantity]]


def unknown_of(value: object, role: str) -> tuple[str, sp.Symbol]:
    call = inputs.exact_expression(value, role)
    parts = unknown_parts(call)
    if parts is None or parts[1] or not isinstance(x := call.args[0], sp.Symbol):
        raise ZudilinError(f"{role} must be a call such as y(x), with names that have no values, not {describe(call)}")
    return parts[0], x


def _difference(equation: object) -> sp.Expr:
    if isinstance(given := inputs.quantity(equation), Equation):
        return _difference(given.left) - _difference(given.right)
    return inputs.exact_expression(given, "the equation")


def _by_index(initial: Initial, variable: sp.Symbol) -> dict[int, sp.Expr]:
    pairs = initial.items() if isinstance(initial, Mapping) else enumerate(inputs.listed(initial, "the initial values"))
    found = {
        inputs.integer(i, "the index of an initial value", 0, _MOST_INITIAL_VALUES): inputs.exact_expression(
            value, "an initial value"
        )
        for i, value in pairs
    }
    if stray := [value for value in found.values() if variable in value.free_symbols]:
        raise ZudilinError(f"an initial value cannot depend on {describe(variable)}, as {describe(stray[0])} does")
    return found


def _names(expression: sp.Expr, *others: sp.Expr) -> tuple[sp.Symbol, ...]:
    return tuple(sorted(expression.free_symbols - {*others}, key=sp.default_sort_key))


def _written(equation: LinearEquation, variables: Variables, name: str) -> Quantity:
    x = variables.symbols[X]
    terms = (variables.factored(poly, unknown_call(name, i, x)) for i, poly in enumerate(equation.coefficients))
    return from_sympy(sp.Add(*terms, -variables.expanded(equation.right)))


def _initial_count(equation: LinearEquation) -> int:
    """So many first coefficients fix a power series that solves it."""
    operator = equation.on_coefficients()
    count = max([0, *(root + operator.order + 1 for root in operator.singularities)])
    if count > _MOST_INITIAL_VALUES:
        raise ZudilinError(f"the solution needs {count:,} initial values, and the limit is {_MOST_INITIAL_VALUES}")
    return count


def _of_function(function: sp.Expr, name: str, x: sp.Symbol, *, with_right_side: bool) -> Defined:
    names = _names(function, x)
    parameters = (*names, *sorted(function.atoms(sp.NumberSymbol), key=str))

    def derived(reader: FunctionReader) -> LinearEquation:
        return reader.ring.equation(reader(function), with_right_side=with_right_side)

    equation = with_reader(x, parameters, sequences_by(sequence_of, names), derived)
    written, count = _written(equation, Variables(((X, x),), parameters), name), _initial_count(equation)
    found = formal_expansion(function, x, max(count, 1), DirectValues(Budget(_STEPS)).of)
    if found is None or not found.has_whole_powers or found.domain.trimmed(found.series).valuation < 0:
        note(f"there are no initial values, since no power series at {describe(x)} = 0 was found")
        return written, []
    return written, [
        from_sympy(tidy_coefficient(found, j * found.domain.root) * math.factorial(j)) for j in range(count)
    ]


def differential_equation(function: Formula, *, y: Formula = "y(x)") -> Defined:
    """holexprtodiffeq: a homogeneous linear equation for the function, and its first derivatives at 0."""
    name, x = unknown_of(y, "the unknown")
    return _of_function(as_inert(inputs.exact_expression(function, "the function")), name, x, with_right_side=False)


def algebraic_differential_equation(equation: Formula, initial: Initial = (), *, y: Formula = "y(x)") -> Defined:
    """algeqtodiffeq: a linear equation for every root of a polynomial, or for the one with those derivatives at 0."""
    name, x = unknown_of(y, "the unknown")
    unknown, difference = sp.Dummy(name), _difference(equation)
    meant = [unknown_call(name, 0, x), *(each for each in difference.free_symbols if each.name == name)]
    difference = difference.xreplace(dict.fromkeys(meant, unknown))
    if stray := [part for part in generators(difference) if not part.is_Symbol]:
        raise ZudilinError(f"the equation must be a polynomial over Q, and it holds {describe(stray[0])}")
    parameters = _names(difference, x, unknown)
    poly = Variables((("y", unknown), (X, x)), parameters).ratio(difference).num
    if degree(poly, "y") < 1:
        raise ZudilinError(f"the equation does not hold {name}")
    first = {j: value / math.factorial(j) for j, value in _by_index(initial, x).items()}
    if first or degree(poly.subs({X: 0}), "y") == 1:
        return _of_function(series_root(difference, unknown, x, first), name, x, with_right_side=True)

    def derived(reader: FunctionReader) -> LinearEquation:
        ring = reader.ring
        images = [variable(ring.ring, each) for each in (ring.next_name, *poly.context().names()[1:])]
        return ring.equation(adjoined(ring, poly.compose(*images, ctx=ring.ring), list), with_right_side=True)

    found = with_reader(x, parameters, sequences_by(sequence_of, parameters), derived)
    return _written(found, Variables(((X, x),), parameters), name), []


def coefficient_recurrence(
    equation: Formula, initial: Initial = (), *, y: Formula = "y(x)", u: Formula = "u(n)"
) -> Defined:
    """diffeqtorec: a recurrence for n >= 0, and the first terms. One that is left free stands for itself.

    `initial` has derivatives at 0.
    """
    (name, x), (sequence, n) = unknown_of(y, "the function"), unknown_of(u, "the sequence")
    weights, right = linear_equation(_difference(equation), unknown_call(name, 0, x))
    variables = Variables.covering({X: x}, [*weights, right])
    if stray := [part for part in variables.parameters if x in part.free_symbols or n in part.free_symbols]:
        raise ZudilinError(f"the equation must be rational in {x} and free of {n}, and it holds {describe(stray[0])}")
    *polys, right_side = clear_denominators([variables.ratio(part) for part in (*weights, right)])[0]
    if not any(polys):
        raise ZudilinError(f"the equation does not hold {name}({x})")
    found, given = LinearEquation(tuple(polys), right_side), _by_index(initial, x)
    operator, (primitive, since) = found.on_coefficients(), found.recurrence(0)
    on_terms = Variables(((N, n),), variables.parameters)
    count = max(primitive.regular_from(since) + primitive.order, max(given, default=-1) + 1)
    if count > _MOST_INITIAL_VALUES:
        raise ZudilinError(f"the recurrence needs {count:,} initial values, and the limit is {_MOST_INITIAL_VALUES}")
    terms, forcing = [sp.Dummy() for _ in range(count)], variables.expanded(right_side)
    conditions = [terms[j] * math.factorial(j) - value for j, value in given.items()]
    for m in range(found.lowest_shift, count - operator.order):
        row = (to_sympy(on_terms.value(c)) * terms[m + i] for i, c in enumerate(operator.at(m)) if m + i >= 0)
        conditions.append(sp.Add(*row) - forcing.coeff(x, m - found.lowest_shift))
    values = linear_solution(conditions, terms[::-1], DEFAULT_DIGITS)
    if values is None:
        raise ZudilinError(f"no power series{' with those initial values' * bool(given)} solves the equation")
    free = {term: unknown_call(sequence, 0, sp.Integer(j)) for j, term in enumerate(terms)}
    first = [to_sympy(value) for value in reversed(values)]

    def fails(m: int) -> bool:
        return bool(
            sp.expand(sp.Add(*(to_sympy(on_terms.value(c)) * first[m + i] for i, c in enumerate(primitive.at(m)))))
        )

    exceptions = [n - m for m in range(since) if fails(m)]
    parts = (
        on_terms.factored(poly, *exceptions, unknown_call(sequence, 0, n + i))
        for i, poly in enumerate(primitive.coefficients)
    )
    return from_sympy(sp.Add(*parts)), [from_sympy(value.xreplace(free)) for value in first]


def generating_function_equation(
    equation: Formula, initial: Initial = (), *, u: Formula = "u(n)", y: Formula = "y(x)"
) -> Defined:
    """rectodiffeq: a linear equation for the sum of u(n) x^n, and its first derivatives at 0.

    The recurrence holds wherever its terms exist. Those start at the first initial value, and any that is missing
    stands for itself.
    """
    (sequence, n), (name, x) = unknown_of(u, "the sequence"), unknown_of(y, "the function")
    difference, given = _difference(equation), _by_index(initial, n)
    if not difference.has(sp.Function(sequence)) or sp.Tuple(difference, *given.values()).has(x):
        raise ZudilinError(f"the recurrence must hold {sequence}({n}), and not {x}")
    shift, start = free_shift(n, *difference.free_symbols), min(given, default=0)
    order = len(read_recurrence(difference, n, shift).coefficients) - 1
    stop = max(start + order, max(given, default=-1) + 1)
    values = [given.get(j, unknown_call(sequence, 0, sp.Integer(j))) for j in range(start, stop)]
    record = recurrence(difference, values, start=start, n=n, shift=shift)
    zeros, term = [record.variables.scalar(sp.S.Zero)] * start, unrolled(record.sequence)
    found = generating_equation(record.sequence.operator, [*zeros, *record.sequence.initial])
    derivatives = (term(j) * math.factorial(j) if j >= start else zeros[0] for j in range(_initial_count(found)))
    variables = Variables(((X, x),), record.variables.parameters)
    return _written(found, variables, name), [record.variables.value(value) for value in derivatives]
