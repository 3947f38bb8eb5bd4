"""What Maple programs ask of formulas. It loads at start-up, so it reaches SymPy only by `symbolic.operations`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ... import symbolic
from ...errors import ZudilinError
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity, is_integer, is_symbolic


def is_rational_polynomial(expression: Any) -> bool:
    if expression.is_Pow:
        return bool(expression.exp.is_Integer and expression.exp >= 0 and is_rational_polynomial(expression.base))
    if expression.is_Add or expression.is_Mul:
        return all(map(is_rational_polynomial, expression.args))
    return bool(expression.is_Rational or expression.is_Symbol)


def call_parts(expression: Any) -> tuple[str, tuple[Quantity, ...]] | None:
    """The name and the arguments, if it is written as a call with just its operands."""
    formulas = symbolic.operations
    if not expression.is_Function or formulas.is_form(expression):
        return None
    parts, text = formulas.operands(expression), formulas.expression_text(expression)
    if text.endswith("!"):
        return "factorial", parts
    name, _, inside = text.partition("(")
    listed = ",".join(map(_text, parts)).replace(", ", ",") + ")"
    return (name.strip("`"), parts) if inside.replace(", ", ",") == listed else None


def _text(value: Quantity) -> str:
    return symbolic.operations.expression_text(value) if is_symbolic(value) else str(value)


def _expanded(expression: Any) -> Quantity:
    value = symbolic.operations.from_sympy(expression)
    return symbolic.operations.rewrite("expand", value, DEFAULT_DIGITS) if is_symbolic(value) else value


class SolvedRecurrence(NamedTuple):
    """u(n) = above/below, where `above` holds earlier terms. `equation` is the recurrence, as what is 0."""

    above: Quantity
    below: Quantity
    order: int
    initial: dict[int, Quantity]
    equation: Quantity


def solved_recurrence(equations: Sequence[Quantity], term: Any, new_name: str) -> SolvedRecurrence:
    """From what is 0 in one recurrence for `term`, u(n), and in its initial values. In `above`, u has the new name."""
    formulas = symbolic.operations
    (n,), given = term.args, [formulas.to_sympy(each) for each in equations]
    recurrences = [each for each in given if any(call.has(n) for call in each.atoms(term.func))]
    if len(recurrences) != 1:
        raise ZudilinError(f"there must be one recurrence for {_text(term)}, and there are {len(recurrences)}")
    (equation,) = recurrences
    offsets = {call: _expanded(call.args[0] - n) for call in equation.atoms(term.func)}
    if not all(is_integer(offset) and len(call.args) == 1 for call, offset in offsets.items()):
        raise ZudilinError(f"the recurrence must hold the sequence only at {_text(n)} plus integers")
    steps = {call: int(str(offset)) for call, offset in offsets.items()}
    top = max(steps.values())
    shifted = {call: formulas.unknown_function(new_name, [n + step - top]) for call, step in steps.items()}
    above, below = _solved_for(equation.xreplace({**shifted, n: n - top}), formulas.unknown_function(new_name, [n]))
    initial = _initial_values([each for each in given if each is not equation], term)
    return SolvedRecurrence(above, below, top - min(steps.values()), initial, formulas.from_sympy(equation))


def _solved_for(equation: Any, term: Any) -> tuple[Quantity, Quantity]:
    formulas = symbolic.operations
    unknown = formulas.named("the last term")
    linear = equation.xreplace({term: unknown})
    slope = linear.diff(unknown)
    if slope.has(unknown) or slope == 0 or linear.is_polynomial(unknown) is not True:
        raise ZudilinError("each equation must be linear in the last term that it holds")
    return formulas.from_sympy(-linear.subs(unknown, 0)), formulas.from_sympy(slope)


def _initial_values(equations: Sequence[Any], term: Any) -> dict[int, Quantity]:
    values: dict[int, Quantity] = {}
    for equation in equations:
        calls = list(equation.atoms(term.func))
        if len(calls) != 1 or not calls[0].args[0].is_Integer:
            raise ZudilinError(f"an initial value must have the form {term.func}(0) = 1")
        above, below = _solved_for(equation, calls[0])
        value = symbolic.operations.multiply([above], [below], DEFAULT_DIGITS)
        if values.setdefault(int(calls[0].args[0]), value) != value:
            raise ZudilinError(f"{_text(calls[0])} is given two values")
    return values
