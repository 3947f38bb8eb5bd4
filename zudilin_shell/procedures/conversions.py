"""The kinds of values, and conversions between them."""

from __future__ import annotations

from flint import fmpq

from .. import symbolic
from ..engine.algebra import integer_functions
from ..errors import ZudilinError
from ..language.runtime import arithmetic, containers, names
from ..language.runtime.evaluator import Evaluator
from ..language.values import BUILTINS, Array, List, Set, Table, Value, free_names, sort_key, truth
from ..language.values.kinds import has_type
from ..language.values.notation import describe
from ..symbolic.numbers import is_symbolic, number_from
from . import arguments
from .arrays import built
from .integers import whole
from .registry import procedure

_ARRAYS = ("array", "Array", "Vector", "Matrix")
_FORMS = ("polynom", "list", "listlist", "set", "+", "*", "base", "binary", "string", "float", *_ARRAYS)
_SIMPLIFYING = ("StandardFunctions", "elementary", "radical")


@procedure("type(e, kind)", "general", "type(6, even);")
def type_of(shell: Evaluator, value: Value, kind: Value) -> Value:
    """Whether e is of a kind, such as integer, posint, even, prime, rational, numeric, name, list or string.

    A set of kinds stands for any of them. e::kind is the same test.
    """
    words = [names.spelled(each) or describe(each) for each in (kind.items if isinstance(kind, Set) else [kind])]
    if is_symbolic(value) and {*words} - {"list", "set", "string", "anything"}:
        shell.require_no_names(value, f"the test type({describe(value)}, {describe(kind)})")
    return truth(has_type(value, ("or", *words)))


def _items(value: Value, digits: int) -> tuple[Value, ...]:
    if isinstance(value, Array):
        if len(value.bounds) > 1:
            raise ZudilinError("an array of several dimensions converts to listlist")
        return value.values()
    if isinstance(value, Table):
        return tuple(value.entries[index] for index in sorted(value.entries, key=sort_key))
    if isinstance(value, str):
        return tuple(value)
    if is_symbolic(value) and value.getO() is not None:
        raise ZudilinError("for the coefficients of a series, use seriestolist")
    return containers.operands(value, digits)


@procedure("convert(e, form)", "general", "convert(series(exp(t), t, 3), polynom);", "series")
def convert(shell: Evaluator, value: Value, form: Value, base: Value | None = None) -> Value:
    """A value in another form.

    polynom drops the error term of a series. list, set, `+` and `*` join the items or operands anew, and listlist
    gives the rows of an array. convert(n, base, b) lists the digits, the lowest first. The other forms are binary,
    string, float, array, Array, Vector and Matrix. StandardFunctions, elementary and radical
    only simplify, and GAMMA, factorial and binomial leave a constant as it is.
    """
    target, digits = names.spelled(form), shell.session.digits
    if (target == "base") != (base is not None):
        raise ZudilinError("a third argument goes with the form base, as in convert(n, base, 10)")
    match target:
        case "polynom":
            return symbolic.operations.without_order(arguments.expression(value))
        case "list" | "set":
            return (List if target == "list" else Set).of(_items(value, digits))
        case "listlist" if isinstance(value, Array):
            return value.nested()
        case "+":
            return arithmetic.add(_items(value, digits), digits)
        case "*":
            return arithmetic.multiply(_items(value, digits), [], digits)
        case "base":
            return List.of(map(fmpq, integer_functions.digits(whole(value, "n"), whole(base, "the base", 2))))
        case "binary":
            return number_from(f"{int(whole(value, 'n', 0)):b}")
        case "string":
            return names.joined([value])
        case "GAMMA" | "factorial" | "binomial" if not free_names(value):
            return value
        case str() if target in _SIMPLIFYING:
            return shell.call(BUILTINS["simplify"], [value])
        case "float":
            return shell.call(BUILTINS["evalf"], [value])
        case str() if target in _ARRAYS and isinstance(value, (List, Array)):
            return built(shell, target, value)
    raise ZudilinError(
        f"cannot convert {describe(value)} to {target or describe(form)}: the forms are {', '.join(_FORMS)}"
    )
