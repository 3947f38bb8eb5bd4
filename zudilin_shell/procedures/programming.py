"""What Maple programs call besides mathematics."""

from __future__ import annotations

from flint import fmpq

from .. import symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic, joining, names
from ..language.runtime.evaluator import Evaluator, Return
from ..language.runtime.templates import written
from ..language.runtime.unevaluated import Unevaluated
from ..language.syntax.tree import Node
from ..language.values import NULL, List, Procedure, Relation, Value, sequence, truth
from ..language.values.kinds import has_type
from ..language.values.notation import describe
from ..symbolic.numbers import is_algebraic
from . import arguments
from .registry import procedure


@procedure("RETURN(x, ...)", "general", "f := proc(n) if n < 0 then RETURN(0) fi; n! end: f(-1), f(5);")
def leave(shell: Evaluator, *values: Value) -> Value:
    """The older form of return."""
    raise Return(sequence(values))


@procedure("ERROR(x, ...)", "general", 'f := n -> if n < 0 then ERROR("negative") else n! fi: f(5);')
def fail(shell: Evaluator, *values: Value) -> Value:
    """The older form of error."""
    raise ZudilinError(" ".join(names.spelled(x) or describe(x) for x in values) or "the program has stopped")


@procedure("unapply(e, x, ...)", "general", "f := unapply(expand((x+1)^2), x): f(3);", "subs")
def unapply(shell: Evaluator, value: Value, first: Value, *rest: Value) -> Value:
    """The procedure that gives e for values of those names."""
    variables = [arguments.name(each, "x") for each in (first.items if isinstance(first, List) else (first, *rest))]
    parameters = [f"x{i + 1}" for i in range(len(variables))]
    equations = ", ".join(f"v[{i + 1}] = {each}" for i, each in enumerate(parameters))
    return written(f"({', '.join(parameters)}) -> 'subs'([{equations}], e)", e=value, v=List(tuple(variables)))


@procedure("is(condition)", "general", "is(22/7 > Pi), is(6, even);", "evalb type")
def holds(shell: Evaluator, *values: Value) -> Value:
    """Whether a condition on numbers holds. Unlike evalb, it compares the values of the sides of =.

    With arguments that are no condition, is stays an unknown function like any other short name.
    """
    if len(values) == 2 and isinstance(values[0], fmpq) and names.spelled(values[1]) in ("integer", "even", "odd"):
        return truth(has_type(values[0], names.joined(values[1:])))
    if len(values) != 1 or is_algebraic(values[0]):
        return symbolic.operations.unknown_function("is", [arguments.expression(x) for x in values])
    (condition,) = values
    if isinstance(condition, Relation) and is_algebraic(condition.left) and is_algebraic(condition.right):
        condition = Relation(
            condition.operator, fmpq(arithmetic.sign_of_difference(condition.left, condition.right)), fmpq(0)
        )
    return shell.decide(condition)


@procedure("cat(a, ...)", "general", 'cat("a(", 3, ") = ", 3!);', "sprintf")
def cat(shell: Evaluator, *values: Value) -> Value:
    """The texts joined, as by a || b: a string if the first is one, and otherwise a name. A range gives a sequence."""
    texts = joining.texts((value,) for value in values)
    are_strings = not values or joining.starts_string(values[0])
    return sequence(text if are_strings else shell.evaluate(Node("name", (text,)), None) for text in texts)


@procedure("forget(f)", "general", "f := proc(n) option remember; n^2 end: forget(f); f(2);")
def forget(shell: Evaluator, function: Value) -> Value:
    """Drop the values that option remember has kept."""
    if not isinstance(function, Procedure):
        raise ZudilinError(f"expected a procedure of your own, not {describe(function)}")
    function.remembered.clear()
    return NULL


@procedure("interface(setting = x, ...)", "general", "interface(rtablesize = 20): Vector(12);", lazy=True)
def interface(shell: Evaluator, *settings: Unevaluated) -> Value:
    """Nothing: Maple's settings for its display have no meaning here."""
    return NULL
