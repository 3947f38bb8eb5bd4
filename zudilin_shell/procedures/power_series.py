"""Series, derivatives, limits and equations."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from flint import fmpq

from .. import symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic, names
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.unevaluated import Unevaluated
from ..language.syntax.tree import name_of
from ..language.values import DEFAULT_ORDER, Array, List, Relation, Set, Value, free_names, map_inside, sequence
from ..language.values.notation import describe
from ..names import full_name
from ..notes import note
from ..symbolic.numbers import is_integer
from . import arguments
from .registry import procedure

_MAX_ORDER = 1000


def _usual_order(shell: Evaluator) -> int:
    """Order may hold anything, because a script may use it as an ordinary variable."""
    order = names.fully_evaluated(shell.session.variables.get("Order", fmpq(DEFAULT_ORDER)), shell.session, ())
    if is_integer(order) and 0 <= order <= _MAX_ORDER:
        return int(order.p)
    note(f"Order is not an integer from 0 to {_MAX_ORDER:,}, so series takes the order {DEFAULT_ORDER}")
    return DEFAULT_ORDER


def _order(shell: Evaluator, order: Value | None) -> int:
    return _usual_order(shell) if order is None else arguments.integer(order, "the order", 0, _MAX_ORDER)


def _place(given: Value, role: str) -> tuple[Any, Value]:
    """From `x = a`, or from `x`, which stands for x = 0."""
    if isinstance(given, Relation) and given.operator == "=":
        return arguments.name(given.left, role), arguments.expression(given.right, "the point")
    return arguments.name(given, role), fmpq(0)


def several(value: Value) -> tuple[Value, ...]:
    return value.items if isinstance(value, (List, Set)) else (value,)


@procedure("series(e, t, [order])", "general", "series((Pi*t/sin(Pi*t))^3, t, 5);", "coeff convert taylor")
def series(shell: Evaluator, value: Value, variable: Value, order: Value | None = None) -> Value:
    """The series at t = 0, up to O(t^order). Without an order it takes Order, which is 6 at first.

    With t = a for t, it is the series at a. Poles and fractional powers are allowed, and roots are those for t > a.
    Cancellation costs no terms. An infinite sum of ever higher powers is expanded formally.
    If e holds a series, the result goes only as far as that determines it.
    """
    x, point = _place(variable, "t")
    return symbolic.operations.series(arguments.expression(value), x, _order(shell, order), shell.session.digits, point)


@procedure("taylor(e, x = a, [order])", "general", "taylor(exp(sin(x)), x = 0, 7);", "series mtaylor coeftayl")
def taylor(shell: Evaluator, value: Value, variable: Value, order: Value | None = None) -> Value:
    """Like series, but a pole or a fractional power is an error."""
    return symbolic.operations.require_power_series(series(shell, value, variable, order), *_place(variable, "x"))


@procedure("mtaylor(e, [x, ...], [order])", "general", "mtaylor(1/(1-x-y), [x, y], 3);", "taylor")
def mtaylor(shell: Evaluator, value: Value, variables: Value, order: Value | None = None) -> Value:
    """The Taylor polynomial in several names, with the terms of total degree below the order."""
    centres = dict(_place(each, "x") for each in several(variables))
    function = arguments.expression(value)
    return symbolic.operations.total_degree_series(function, centres, _order(shell, order), shell.session.digits)


@procedure("O(e)", "general", "1 + t + O(t^2);", "series")
def order_term(shell: Evaluator, value: Value) -> Value:
    """The error term of a series."""
    return symbolic.operations.order_term(arguments.expression(value))


@procedure("order(s)", "general", "order(series(exp(x), x, 4));", "series")
def order_of(shell: Evaluator, value: Value) -> Value:
    """The exponent in the O term of a series, or infinity if it has none."""
    return symbolic.operations.series_order(arguments.expression(value))


@procedure("diff(e, x, ...)", "general", "diff(x*sin(x), x), diff(1/(1-x), x$3);", "series int")
def diff(shell: Evaluator, value: Value, *variables: Value) -> Value:
    """The derivative with respect to each name in turn.

    x$n gives the n-th derivative, also for n = 0. Sums are differentiated term by term, and integrals under the sign.
    Within a sum over x, the derivative of RF(x, n) or binomial(x, n) waits until n has a value.
    """
    symbols, digits = _variables(value, variables), shell.session.digits
    if any(full_name(x) in shell.free_indices for x in symbols):
        return map_inside(value, lambda x: symbolic.operations.waiting_derivative(x, symbols, digits, is_inert=False))
    return map_inside(value, lambda part: symbolic.operations.differentiated(part, symbols, digits))


@procedure("Diff(e, x, ...)", "general", "Sum(Diff((RF(k-n,n)/RF(k,n+1))^2, k), k = 1..infinity);", "diff value Sum")
def inert_diff(shell: Evaluator, value: Value, *variables: Value) -> Value:
    """An inert derivative, which stays as it is written until value takes it or x gets a value."""
    symbols, digits = _variables(value, variables), shell.session.digits
    return map_inside(value, lambda x: symbolic.operations.waiting_derivative(x, symbols, digits, is_inert=True))


def _variables(value: Value, variables: tuple[Value, ...]) -> list[Value]:
    symbols = [arguments.name(each, "x") for given in variables for each in several(given)]
    if not isinstance(value, (List, Set, Relation, Array)):
        arguments.expression(value)
    return symbols


@procedure("limit(e, x = a, [side])", "general", "limit(GAMMA(2*x)/GAMMA(x), x = -1);", "series")
def limit(shell: Evaluator, value: Value, place: Value, side: Value | None = None) -> Value:
    """The limit of a function that has a series in powers at a, which may be infinity.

    The side is left or right. Without one, the two limits must agree. For limits of sequences, see RecLimit.
    """
    sides = (1, -1) if side is None else {"right": (1,), "left": (-1,)}.get(describe(side))
    if sides is None or not isinstance(place, Relation):
        raise ZudilinError("the call is limit(e, x = a), perhaps with left or right as a third argument")
    x, point = _place(place, "x")
    return symbolic.operations.limit(arguments.expression(value), x, point, sides, shell.session.digits)


def _sides(equation: Value) -> tuple[Value, Value]:
    if isinstance(equation, Relation) and equation.operator == "=":
        return arguments.expression(equation.left, "a side"), arguments.expression(equation.right, "a side")
    return arguments.expression(equation, "an equation"), fmpq(0)


def difference_of_sides(equation: Value, digits: int) -> Value:
    left, right = _sides(equation)
    return arithmetic.add([left, arithmetic.negate(right, digits)], digits)


def _written_order(shell: Evaluator, equation: Unevaluated) -> int | None:
    """The order of a call of series on one side. The series of a polynomial has no O term to tell it by."""
    for side in equation.node.parts[1:] if equation.node.kind == "compare" else ():
        if side.kind == "call" and name_of(side.parts[0]) in ("series", "taylor"):
            given = side.parts[1]
            return _order(shell, replace(equation, node=given[2]).value() if len(given) == 3 else None)
    return None


@procedure("solve(equations, [names])", "general", "solve(x^2 = x + 1, x);", "RootOf series", lazy=True)
def solve(shell: Evaluator, first: Unevaluated, second: Unevaluated | None = None) -> Value:
    """The solutions of a polynomial equation or a linear system, for generic values of the other names.

    One equation gives a sequence of roots: radicals up to degree 2, and then RootOf. A set or a list of linear
    equations gives a set of equations, or a list in a list if the names are in a list. No solution gives NULL.

    solve(series(f, y) = x, y) reverts a series: it gives y as a series in x, of the same order.
    """
    given, digits, formulas = first.value(), shell.session.digits, symbolic.operations
    differences = [difference_of_sides(each, digits) for each in several(given)]
    wanted = second.value() if second else None
    if wanted is None:
        unknowns: list[Value] = [formulas.named(name) for name in sorted(set().union(*map(free_names, differences)))]
        if not unknowns or (len(unknowns) > 1 and not isinstance(given, (List, Set))):
            raise ZudilinError("say which name to solve for, as in solve(e, x)")
    else:
        unknowns = list(dict.fromkeys(arguments.name(each, "x") for each in several(wanted)))
    if len(differences) != 1 or len(unknowns) != 1:
        solution = formulas.linear_solution(differences, unknowns, digits)
        solutions = [] if solution is None else [solution]
    elif (order := _written_order(shell, first)) is not None or formulas.has_series(differences[0]):
        solutions = [[formulas.reversion(*_sides(several(given)[0]), unknowns[0], order or 0, digits)]]
    else:
        solutions = [[root] for root in formulas.roots(differences[0], unknowns[0], digits)]
    if not isinstance(given, (List, Set)) and not isinstance(wanted, (List, Set)):
        return sequence(root for (root,) in solutions)
    equations = [[Relation("=", *pair) for pair in zip(unknowns, each, strict=True)] for each in solutions]
    return List.of(map(List.of, equations)) if isinstance(wanted, List) else sequence(map(Set.of, equations))
