"""gfun's ways between functions, differential equations and recurrences."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq

from .. import library, symbolic
from ..errors import ZudilinError
from ..language.runtime.evaluator import Evaluator
from ..language.values import List, Relation, Set, Value
from ..language.values.notation import describe
from ..symbolic.numbers import Quantity, is_integer, is_symbolic
from .power_series import several
from .records import given
from .registry import procedure


def _name(call: Value, role: str) -> str:
    return library.recurrences.differential_equations.unknown_of(given(call), role)[0]


def _conditions(parts: Sequence[Value], name: str, *, of_sequence: bool) -> tuple[list[Any], dict[int, Any]]:
    """The other equations, and the initial values by their index, or by the order of their derivative."""
    others, initial = [], dict[int, Any]()
    for part in parts:
        left = part.left if isinstance(part, Relation) and part.operator == "=" else None
        unknown = symbolic.operations.unknown_parts(left) if is_symbolic(left) else None
        if not (isinstance(part, Relation) and is_symbolic(left) and unknown and not left.free_symbols):
            others.append(given(part))
            continue
        point = symbolic.operations.from_sympy(left.args[0])
        if unknown[0] != name or not is_integer(point) or (unknown[1] if of_sequence else point) != 0:
            example = f"{name}(0) = 1" if of_sequence else f"{name}(0) = 1 or D({name})(0) = 1"
            raise ZudilinError(f"an initial value has the form {example}, and not {describe(part)}")
        if initial.setdefault(int(point.p) + unknown[1], given(part.right)) != given(part.right):
            raise ZudilinError(f"{describe(left)} is given two values")
    return others, initial


def _problem(equations: Value, name: str, *, of_sequence: bool) -> tuple[Any, dict[int, Any]]:
    others, initial = _conditions(several(equations), name, of_sequence=of_sequence)
    if len(others) != 1:
        raise ZudilinError(f"there must be one equation beside the initial values, and there are {len(others)}")
    return others[0], initial


def _with_initial(found: tuple[Quantity, list[Quantity]], place: Callable[[int], Quantity]) -> Value:
    equation, values = found
    conditions = [Relation("=", place(j), value) for j, value in enumerate(values) if value != place(j)]
    return Set.of([equation, *conditions]) if conditions else equation


def _of_function(found: tuple[Quantity, list[Quantity]], y: Value) -> Value:
    formulas, name = symbolic.operations, _name(y, "the function")
    return _with_initial(found, lambda j: formulas.unknown_call(name, j, formulas.to_sympy(fmpq(0))))


@procedure(
    "holexprtodiffeq(e, y(x))", "general", "holexprtodiffeq(arcsin(x)^2, y(x));", "diffeqtorec algeqtodiffeq Rec"
)
def holexprtodiffeq(shell: Evaluator, function: Value, y: Value) -> Value:
    """A linear differential equation for a D-finite function, with its initial values at 0, as in gfun.

    The equation is proved, and is written as what is 0. Its order need not be the least. D(y)(0) is y'(0), and
    (D@@2)(y)(0) is y''(0). For the recurrence of the coefficients, Rec(coeftayl(e, x = 0, n), n) is shorter.
    """
    return _of_function(
        library.recurrences.differential_equations.differential_equation(given(function), y=given(y)), y
    )


@procedure(
    "algeqtodiffeq(p, y(x), [{y(0) = a, ...}])",
    "general",
    "algeqtodiffeq(y = 1 + x*y^3, y(x));",
    "holexprtodiffeq diffeqtorec RootOf",
)
def algeqtodiffeq(shell: Evaluator, equation: Value, y: Value, conditions: Value | None = None) -> Value:
    """A linear differential equation for the roots y of a polynomial in x and y, as in gfun.

    The equation is proved. Initial values choose one root. If only one is finite at x = 0, that is the one.
    """
    others, initial = _conditions(several(conditions or List(())), _name(y, "the unknown"), of_sequence=False)
    if others:
        raise ZudilinError("the third argument may hold only initial values, such as y(0) = 1")
    equations = library.recurrences.differential_equations
    return _of_function(equations.algebraic_differential_equation(given(equation), initial, y=given(y)), y)


@procedure(
    "diffeqtorec({equation, y(0) = a, ...}, y(x), u(n))",
    "general",
    "diffeqtorec({(1-4*x)*diff(y(x), x) = 2*y(x), y(0) = 1}, y(x), u(n));",
    "rectodiffeq holexprtodiffeq rectoproc ThetaRec",
)
def diffeqtorec(shell: Evaluator, equations: Value, y: Value, u: Value) -> Value:
    """The recurrence of the power series that solve a linear differential equation, as in gfun.

    It is proved for all n >= 0, and rectoproc and rsolve take it. A first term that is left free is not listed.
    """
    equation, initial = _problem(equations, _name(y, "the function"), of_sequence=False)
    found = library.recurrences.differential_equations.coefficient_recurrence(equation, initial, y=given(y), u=given(u))
    return _with_initial(found, lambda j: symbolic.operations.unknown_function(_name(u, "the sequence"), [fmpq(j)]))


@procedure(
    "rectodiffeq({equation, u(0) = a, ...}, u(n), y(x))",
    "general",
    "rectodiffeq({(n+2)*u(n+1) = (4*n+2)*u(n), u(0) = 1}, u(n), y(x));",
    "diffeqtorec Recurrence",
)
def rectodiffeq(shell: Evaluator, equations: Value, u: Value, y: Value) -> Value:
    """A linear differential equation for the sum of u(n)*x^n, as in gfun.

    The equation is proved. The sum starts at the first initial value. One that is missing stands for itself.
    """
    equation, initial = _problem(equations, _name(u, "the sequence"), of_sequence=True)
    convert = library.recurrences.differential_equations.generating_function_equation
    return _of_function(convert(equation, initial, u=given(u), y=given(y)), y)
