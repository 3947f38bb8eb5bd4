"""Survey, over a summand or over any call that gives a limit, and the search that runs as it does."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .. import library
from ..errors import ZudilinError
from ..files import require_unrecorded
from ..language.runtime import names
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.portable import Portable
from ..language.runtime.unevaluated import Unevaluated
from ..language.runtime.unparsing import unparse
from ..language.syntax.definitions import walk
from ..language.syntax.tree import Node, name_of
from ..language.values import BUILTINS, Builtin, Frame, Procedure, Relation, Sequence, Table, Value
from ..names import shortened
from . import arguments
from .articles import as_printed
from .records import given, given_values, shown
from .registry import procedure

_OF_A_SUMMAND = "Survey(F, n, k, r, s = 3..6, a = [1,2], ...)"


@procedure(
    _OF_A_SUMMAND,
    "story",
    "Survey(binomial(n,k)^s*a^k, n, k, 1..2, s = 3..4, a = [1,2]);",
    "AperyLimit select sort",
    lazy=True,
)
def survey(shell: Evaluator, *written: Unevaluated) -> Value:
    """Many limits from one line: a row for each choice of the parameters and r.

    r and each parameter take a number, a range or a list. The result is a list of records, which
    select and sort take. Each has the parameters, r, order, miracle, convergence, value,
    closed_form, rate, delta, how those are known, and a status. A case that fails, times out or
    kills its worker gets a row that says so.

    Survey(PCF(a*n+b, n^2, n), a = 1..3, b = [1,2]) evaluates its first argument for each choice.
    That may be any call, also of your own procedure, that gives a limit record, or a recurrence
    record for AperyLimit. Around a call of Irrationality, the rows have the limiting delta and the
    measure. Other rows have delta at one n, which is in their field delta_at.

    The options are time_limit = 300, in seconds for each case; workers = 2, where the default is
    all cores; output = "x.jsonl", which stores each row as it finishes, so that the same call
    resumes; and scheduler = "tcp://host:port", which runs the survey on a Dask cluster.
    """
    nodes, frame = [argument.node for argument in written], written[0].frame if written else None
    if nodes and all(map(_is_option, nodes[1:])) and not _is_sequence(shell, nodes[0], frame):
        form = _form(_over_call, 1)
        nodes[0] = Node("constant", (written[0],))
    else:
        form = _form(_over_summand, 4)
    return shell.evaluate(Node("call", (Node("constant", (form,)), tuple(nodes))), frame)


def _form(function: Callable[..., Value], count: int) -> Builtin:
    """Once the form is known, the arguments and options are evaluated as those of any procedure."""
    return Builtin("Survey", function, f"{_OF_A_SUMMAND}, or Survey(call, a = 1..3, ...)", (count, count), None, False)


def _is_option(node: Node) -> bool:
    return node.kind == "compare" and node.parts[0] == "=" and name_of(node.parts[1]) is not None


def _is_sequence(shell: Evaluator, node: Node | None, frame: Frame | None, depth: int = 3) -> bool:
    """Whether the argument stands for several, as op([F, n, k, r]) does. It is not evaluated to find out."""
    match node:
        case Node("sequence" | "repeat", _):
            return True
        case Node("group", (inner,)):
            return _is_sequence(shell, inner, frame, depth)
        case Node("name", (name,)):
            return isinstance(names.stored(name, frame, shell.session), Sequence)
        case Node("ditto", _):
            return isinstance(shell.evaluate(node, frame), Sequence)
        case Node("index", (Node("name", (name,)), index)):
            holder = names.stored(name, frame, shell.session)
            if isinstance(holder, Table):
                return any(isinstance(entry, Sequence) for entry in holder.entries.values())
            return index is None or (isinstance(holder, Sequence) and index.kind == "range")
        case Node("call", (Node("name", (name,)), inner)):
            callee = names.stored(name, frame, shell.session)
            if isinstance(callee, Procedure):
                return depth > 0 and any(_is_sequence(shell, x, callee.frame, depth - 1) for x in _results(callee))
            return name == "seq" or (name == "op" and (len(inner) < 2 or inner[0].kind == "range"))
    return False


def _results(callee: Procedure) -> Iterator[Node | None]:
    """The expressions whose value a procedure can return. For a name of its own, those that it assigns to it."""
    definition = callee.definition
    inner = list(walk(definition.body, into_procedures=False))
    stack = [definition.body, *(node.parts[0] for node in inner if node.kind == "return_")]
    while stack:
        match node := stack.pop():
            case Node("body", statements):
                stack += statements[-1:]
            case Node("conditional", (branches, otherwise)):
                stack += (*(body for _, body in branches), otherwise)
            case Node("name", (name,)) if name in definition.given | definition.local | definition.assigned:
                yield from (x.parts[1] for x in inner if x.kind == "assignment" and x.parts[0] == (node,))
            case Node(kind, _) if kind != "ditto":
                yield node


def _settings(shell: Evaluator, options: dict[str, Value]) -> dict[str, Any]:
    """Takes them out of the options, which leaves the parameters."""
    texts: dict[str, str] = {
        name: arguments.text(options.pop(name), name) for name in ("output", "scheduler") if name in options
    }
    if "output" in texts:
        require_unrecorded(texts["output"], shell.session.transcript)
    return {
        **texts,
        **arguments.options(**{name: options.pop(name, None) for name in ("time_limit", "workers")}),
        "digits": shell.session.digits,
        "progress": lambda done, total: shell.session.host.progress("Survey", done, total),
    }


def _grid(parameters: Mapping[str, Value]) -> dict[str, Any]:
    return {name: given_values(values) for name, values in parameters.items()}


def _over_summand(shell: Evaluator, summand: Value, n: Value, k: Value, r: Value, /, **options: Value) -> Value:
    settings = _settings(shell, options)
    summand, n, k = as_printed(summand, n, k)
    orders = given_values(r.right if isinstance(r, Relation) else r)
    return shown(
        library.surveys.survey(given(summand), orders, _grid(options), **arguments.summation(n, k), **settings)
    )


@dataclass(frozen=True)
class _ShellCall:
    """Unpickling this in a worker imports the procedures, which declares them."""

    expression: Portable

    def __call__(self, values: Mapping[str, Value]) -> object:
        return given(self.expression.evaluate(values))

    def identity(self) -> dict[str, Any]:
        return self.expression.identity()


def _over_call(shell: Evaluator, argument: Unevaluated, /, **options: Value) -> Value:
    settings = _settings(shell, options)
    call = _ShellCall(Portable(_as_call(shell, argument, options), options))
    return shown(library.surveys.survey_call(call, _grid(options), **settings))


def _as_call(shell: Evaluator, argument: Unevaluated, parameters: Iterable[str]) -> Unevaluated:
    """A bare procedure is called with the parameters. A slip is reported here, once, and not in every row."""
    node = argument.node
    while node.kind == "group" and node.parts[0] is not None:
        node = node.parts[0]
    if node.kind in ("name", "procedure") and isinstance(callee := argument.value(), Procedure):
        own = [name for name, _ in callee.definition.parameters]
        order = own if sorted(own) == sorted(parameters) else parameters
        return replace(argument, node=Node("call", (node, tuple(Node("name", (name,)) for name in order))))
    if node.kind not in ("call", "index", "field"):
        raise ZudilinError(
            f"{shortened(unparse(node))} is not a call that gives a limit, such as PCF(a*n+1, n^2, n). "
            f"For a summand, the call is {_OF_A_SUMMAND}"
        )
    for part in walk(node, into_procedures=False):
        name = name_of(part.parts[0]) if part.kind == "call" else None
        if name and name not in BUILTINS and names.stored(name, argument.frame, shell.session) is None:
            names.require_function_name(name, shell.session)
    return argument


@procedure(
    "BestMeasure(e, n, a = 1..20, ...)",
    "main",
    "BestMeasure(Int(x^(a*n)*(1-x)^(b*n)/(1+x)^(7*n+1), x = 0..1), n, a = 4..9, b = 4..9);",
    "Irrationality Survey",
)
def best_measure(shell: Evaluator, formula: Value, n: Value, /, **options: Value) -> Value:
    """The directions of a family with the least irrationality measures.

    e is a formula that a theorem of Irrationality takes, with integer parameters. Each of those takes
    a range, a list or a number. The result is a list of up to ten records, best first, with the
    parameters, number, delta, measure, expression and variable. All are proved, and delta is a lower
    bound. Where it is not positive, measure is FAIL. For the article on the best direction, call
    Irrationality(L[1]:-expression, n, output = "x.tex").

    Directions are ranked in floating point, so that none is better is never proved. If there are at
    most tries = 20000, all are tried but multiples. Otherwise it climbs from random starts, and the
    same seed = 0 gives the same result. One that diverges or meets no theorem is skipped and counted.

    The options workers, scheduler, output and time_limit are those of Survey, for batches of
    directions. With output, the same call resumes, and one with more tries goes on from there.
    """
    settings = _settings(shell, options) | arguments.options(**{x: options.pop(x, None) for x in ("tries", "seed")})
    settings["progress"] = partial(shell.session.host.progress, "BestMeasure")
    formula, n = as_printed(formula, n)
    return shown(library.searches.best_measure(given(formula), _grid(options), n=arguments.name(n, "n"), **settings))
