"""Substitution within any value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ... import symbolic
from ...errors import ZudilinError
from ...symbolic.numbers import is_algebraic, is_symbolic
from ..values import Relation, Value, free_names, map_inside
from ..values.notation import describe


def settled(value: Value, digits: int) -> Value:
    """With exact values for the integrals and infinite sums in which no name is left."""
    waits = is_symbolic(value) and symbolic.operations.has_forms(value)
    return symbolic.values.evaluation.settled(value, digits) if waits else value


def with_values_inside(value: Value, values: Mapping[str, Value], digits: int) -> Value:
    """With values for those names. A name that stands alone may take any value."""

    def change(part: Value) -> Value:
        concerned = {name: values[name] for name in sorted(free_names(part)) if name in values}
        if not concerned:
            return part
        formulas = symbolic.operations
        if (alone := formulas.symbol_name(part)) is not None:
            return concerned[alone]
        for name, each in concerned.items():
            if not is_algebraic(each):
                raise ZudilinError(f"{name} holds {describe(each)}, so it cannot stand in {describe(part)}")
        replacements = {formulas.named(name): each for name, each in concerned.items()}
        return settled(formulas.substitute(part, replacements, digits), digits)

    return map_inside(value, change)


def substituted(value: Value, steps: Sequence[Sequence[Relation]], digits: int) -> Value:
    """One step after another, and the equations of each step at once."""
    for equation in (equation for step in steps for equation in step):
        if not is_symbolic(equation.left):
            raise ZudilinError(f"cannot substitute for {describe(equation.left)}: has the name been assigned a value?")
        if not is_algebraic(equation.right):
            raise ZudilinError(f"cannot substitute {describe(equation.right)} into an expression")
    replacements = [{equation.left: equation.right for equation in step} for step in steps]

    def change(part: Value) -> Value:
        result = part
        for step in replacements:
            result = symbolic.operations.substitute(result, step, digits) if is_symbolic(result) else result
        if len(steps) > 1 and is_symbolic(part):
            symbolic.operations.note_binomials(part, replacements, digits)
        return settled(result, digits)

    return map_inside(value, change)
