"""Sums, products, integrals and coefficients, inert or worked out."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from .. import library, symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic, containers
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.substitution import settled
from ..language.runtime.unevaluated import Unevaluated
from ..language.values import BUILTINS, List, Range, Relation, Set, Value, free_names, items, map_inside
from ..language.values.notation import describe
from ..names import full_name
from ..notes import note
from ..symbolic.numbers import is_integer, is_symbolic
from . import arguments
from .registry import procedure

_BODIES = {"sum": "the summand", "product": "the factor", "int": "the integrand"}


def _over(shell: Evaluator, head: str, body: Unevaluated, ranges: Sequence[Unevaluated]) -> Value:
    """The ranges run from the innermost out, and each may hold the variables of those after it."""
    if not ranges:
        return body.value()
    *inner, last = ranges

    def inside() -> Value:
        return _over(shell, head, body, inner)

    if (binding := last.binding()) is None:
        given, result = last.value(), inside()
        for each in (given.items if isinstance(given, List) else items(given)) or [given]:
            result = _form(shell, head, result, *_evaluated_range(head, each))
        return result
    name, source = binding
    low, high = ends = _ends(head, source)
    digits = shell.session.digits
    if head in ("sum", "product") and is_integer(low) and isinstance(high, fmpq) and high >= low - 1:
        parts = body.each(name, containers.members(source, fmpq(1), digits), is_sum=True, compute=inside)
        return arithmetic.add(parts, digits) if head == "sum" else arithmetic.multiply(parts, [], digits)
    free = body.function_of if head.lower() == "int" else body.summand
    return _form(shell, head, *free(name, inside), ends)


def _ends(head: str, source: Value) -> list[Value]:
    if not isinstance(source, Range):
        variable = "x" if head.lower() == "int" else "i"
        raise ZudilinError(f"the second argument of {head} must have the form {variable} = a..b")
    return [arguments.expression(end, "a limit") for end in (source.low, source.high)]


def _evaluated_range(head: str, given: Value) -> tuple[str, list[Value]]:
    """A range that a variable held, or the variable of an indefinite integral."""
    if isinstance(given, Relation) and given.operator == "=":
        return full_name(arguments.name(given.left, "the variable")), _ends(head, given.right)
    if head.lower() == "int" and not isinstance(given, (Range, Relation, List)):
        return full_name(arguments.name(given, "x")), []
    return "", _ends(head, None)


def _form(shell: Evaluator, head: str, body: Value, variable: str, ends: list[Value]) -> Value:
    body, digits = arguments.expression(body, _BODIES[head.lower()]), shell.session.digits
    if shell.reading_formula and head in ("sum", "product") and any(map(free_names, ends)):
        head = head.capitalize()
    form = symbolic.operations.form_over(head, body, [variable], ends, digits)
    return form if shell.keeps_sums else settled(form, digits)


def _with_closed_sums(shell: Evaluator, result: Value) -> Value:
    if shell.closes_sums and is_symbolic(result) and free_names(result) and symbolic.operations.has_forms(result):
        return library.identities.with_closed_sums(result)
    return result


def _declare(usage: str, example: str, related: str, text: str) -> None:
    head = usage.partition("(")[0]

    @procedure(usage, "general", example, related, lazy=True, text=text)
    def over(shell: Evaluator, body: Unevaluated, *ranges: Unevaluated) -> Value:
        if ranges:
            result = _over(shell, head, body, [each for given in ranges for each in given.listed()])
            return _with_closed_sums(shell, result) if head == "sum" else result
        if len(parts := items(body.value())) < 2:  # As in Sum(op(S)), one argument may hold them all.
            raise ZudilinError(f"(in {head}) {len(parts)} arguments do not fit. The call is {usage}")
        return shell.call(BUILTINS[head], list(parts))


_declare(
    "sum(e, i = a..b)",
    "sum(k^2, k = 1..n), sum(binomial(n,k)^2, k = 0..n);",
    "add Sum SumRec ClosedForm",
    "Like add, but the limits may be symbolic or infinite.\n\nA polynomial is summed in closed form. So is a short "
    "term with binomials, powers or harmonic numbers, if the limits hold one name n, and a form is proved for all "
    "integers n >= 0 and all values of the other names. That is not tried within procedures, loops, seq, subs, eval or "
    "the main procedures: apply value to their results. Any other sum waits until its limits are numbers.\n\nAn "
    "infinite sum gets its exact value where partial fractions give one. Otherwise it stays as it is, and evalf "
    "takes it.",
)
_declare(
    "product(e, i = a..b)",
    "product(1 - 1/k^2, k = 2..10);",
    "mul Product",
    "Like mul, but the limits may be symbolic.\n\nIt waits until its limits are numbers.",
)
_declare(
    "int(f, x = a..b)",
    "int(x^2*(1-x)^2, x = 0..1), int(1/(1+x^2), x);",
    "Int evalf",
    "An integral along the straight line from a to b.\n\nA polynomial is integrated at once. Any other integral waits "
    "until no name is left in it, and then gets its exact value where partial fractions give one. Otherwise it stays "
    "as it is, and evalf takes it. The ends may be complex or infinite.\n\nint(f, x) is an antiderivative of a "
    "polynomial, a series, or a rational function whose denominator has factors of degree 1 and 2.",
)
_declare(
    "Sum(e, i = a..b)",
    "Sum(binomial(n,k)^3, k = 0..n);",
    "value sum",
    "An inert sum, which stays as it is written until value or evalf takes it.",
)
_declare(
    "Product(e, i = a..b)",
    "Product(2*i - 1, i = 1..n);",
    "value product",
    "An inert product, which stays as it is written until value takes it.",
)
_declare(
    "Int(f, x = a..b, ...)",
    "Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1);",
    "value int",
    "An inert integral, which stays as it is written until value or evalf takes it.\n\nSeveral ranges, or a list of "
    "them, make a multiple integral. The first is the innermost.",
)


@procedure("value(e)", "general", "value(subs(n = 4, Sum(binomial(n,k)^3, k = 0..n)));", "Sum Int Product")
def value(shell: Evaluator, expression: Value) -> Value:
    """Turn Sum, Product and Int into sum, product and int, from the innermost out."""
    active = map_inside(expression, lambda part: symbolic.values.evaluation.active(part, shell.session.digits))
    return map_inside(active, lambda part: _with_closed_sums(shell, part)) if shell.closes_sums else active


def _in_variables(body: Unevaluated, given: Sequence[Unevaluated]) -> tuple[Value, list[str]]:
    """The body with those variables free, and their full names. One argument may hold several names."""
    if not given:
        return body.value(), []
    *earlier, last = given
    name, held = last.name(), last.value()
    variables: list[str] = []

    def inside() -> Value:
        result, variables[:] = _in_variables(body, earlier)
        return result

    listed = held.items if isinstance(held, (List, Set)) else items(held)
    if name is None or (listed != (held,) and all(map(is_symbolic, listed))):
        return inside(), [*variables, *(full_name(arguments.name(each, "x")) for each in listed)]
    result, variable = body.function_of(name, inside)
    return result, [*variables, variable]


@procedure("CT(P, x, ...)", "general", "CT((x + y + 1/(x*y))^6, x, y);", "coeftayl coeff", lazy=True)
def constant_term(shell: Evaluator, body: Unevaluated, *given: Unevaluated) -> Value:
    """The constant term of a Laurent polynomial in those variables.

    It waits while an exponent is symbolic. With one argument, CT is an unknown function like any other short name.
    """
    if not given:
        return symbolic.operations.unknown_function("CT", [arguments.expression(x) for x in items(body.value())])
    laurent, variables = _in_variables(body, [each for argument in given for each in argument.listed()])
    if not variables:
        raise ZudilinError("CT needs at least one variable")
    if free_names(laurent) and not free_names(laurent) & {*variables}:
        note(f"{describe(laurent)} holds none of the variables of CT, so it is its own constant term", once=True)
    return symbolic.operations.form_over("CT", arguments.expression(laurent, "P"), variables, [], shell.session.digits)


def _in_several_names(shell: Evaluator, function: Value, point: Relation, powers: Value) -> Value:
    lists = list(map(arguments.listed, (point.left, point.right, powers), ("the names", "the centre", "the powers")))
    if len({len(each) for each in lists}) > 1:
        raise ZudilinError("coeftayl needs as many centres and powers as names")
    for name, *numbers in zip(*lists, strict=True):
        function, centre, order = map(arguments.expression, (function, *numbers), ("F", "the centre", "m"))
        variable = full_name(arguments.name(name, "x"))
        function = symbolic.operations.coefficient_at(function, variable, centre, order, shell.session.digits)
    return function


@procedure("coeftayl(F, x = a, m)", "general", "coeftayl(1/sqrt(1-6*x+x^2), x = 0, 5);", "series CT", lazy=True)
def taylor_coefficient(shell: Evaluator, body: Unevaluated, point: Unevaluated, power: Unevaluated) -> Value:
    """The coefficient of (x-a)^m in the series of F at x = a.

    It waits while m is symbolic. For several names, write coeftayl(F, [x, y] = [a, b], [m, j]).
    """
    if binding := point.binding():
        (function, variable), centre = body.function_of(binding[0]), binding[1]
    elif isinstance(given := point.value(), Relation) and given.operator == "=":
        if isinstance(given.left, List):
            return _in_several_names(shell, body.value(), given, power.value())
        function, variable, centre = body.value(), full_name(arguments.name(given.left, "x")), given.right
    else:
        raise ZudilinError(f"the second argument of coeftayl must have the form x = a, not {describe(given)}")
    function, centre, order = map(arguments.expression, (function, centre, power.value()), ("F", "the centre", "m"))
    return symbolic.operations.coefficient_at(function, variable, centre, order, shell.session.digits)
