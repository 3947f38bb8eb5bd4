"""The declaration of a procedure."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from ..language.values import BUILTINS, Builtin, Value

Menu = Literal["main", "supporting", "general", "story"]
Function = TypeVar("Function", bound=Callable[..., Value])


@dataclass(frozen=True)
class Declaration:
    name: str
    usage: str
    menu: Menu
    summary: str
    meaning: tuple[str, ...]
    example: str
    related: tuple[str, ...]
    group: str


GROUPS = {
    "Sums, integrals and series": "calculus power_series",
    "Expressions and polynomials": "expressions polynomials divisibility conversions pasted_formulas",
    "Mathematical functions": "functions",
    "Integers and combinatorics": "integers",
    "Lists, tables and arrays": "collections lists arrays matrices",
    "Maple's packages": "packages generating_functions",
    "Programs, output and help": "programming printing help",
    "Others": "",
}
"""The parts of the general menu, each with the modules that declare its procedures."""
DECLARATIONS: dict[str, Declaration] = {}
_SUBSTITUTIONS = ("subs", "eval")


def procedure(
    usage: str,
    menu: Menu,
    example: str,
    related: str = "",
    *,
    lazy: bool = False,
    held: str | None = None,
    takes_formula: bool = False,
    text: str | None = None,
) -> Callable[[Function], Function]:
    """Declare a procedure, whose first parameter is the evaluator.

    The docstring (or `text`) is its help: a summary, then paragraphs. Keyword-only parameters
    are its options. With `takes_formula`, a first argument that has no value may be a formula with `add` in it.
    """

    def declare(function: Function) -> Function:
        name = usage.partition("(")[0].strip("`")
        summary, *meaning = (" ".join(part.split()) for part in (text or function.__doc__ or "").split("\n\n"))
        parameters = list(inspect.signature(function).parameters.values())[1:]
        kinds = {parameter.kind for parameter in parameters}
        positional = [p for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD or p.kind is p.POSITIONAL_ONLY]
        least = sum(parameter.default is parameter.empty for parameter in positional)
        most = None if inspect.Parameter.VAR_POSITIONAL in kinds else len(positional)
        options = frozenset(parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY)
        any_option = inspect.Parameter.VAR_KEYWORD in kinds
        manner = lazy, held, takes_formula, menu != "general" or name in _SUBSTITUTIONS
        BUILTINS[name] = Builtin(name, function, usage, (least, most), None if any_option else options, *manner)
        module = function.__module__.rpartition(".")[2]
        group = next((title for title, modules in GROUPS.items() if module in modules.split()), "Others")
        DECLARATIONS[name] = Declaration(
            name, usage, menu, summary, tuple(meaning), example, tuple(related.split()), group
        )
        return function

    return declare
