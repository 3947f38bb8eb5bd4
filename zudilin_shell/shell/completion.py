"""Completion, and the signature of the call being typed."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples

from ..names import KEYWORDS
from ..notation.tokens import TOKEN
from .supervisor import Supervisor

if TYPE_CHECKING:
    from ..procedures.registry import Declaration

_RECENT = 2000
_HINTS = " Tab completes   ?name helps   Ctrl-R searches   Ctrl-D leaves"
_WORD = re.compile(r"(?:(\w+|%):-((?:\w+:-)*))?([^\W\d]\w*|)$")
_NAMES = {
    "Digits": "the number of decimal digits",
    "Order": "the order of a series",
    "Pi": "3.14159...",
    "gamma": "Euler's constant",
    "Catalan": "Catalan's constant",
    **dict.fromkeys(("true", "false", "FAIL", "NULL", "infinity"), "a constant"),
    **dict.fromkeys(sorted(word for word in KEYWORDS if len(word) > 3), "a keyword"),
}
_FIELDS = {
    "operator": "the recurrence, as a polynomial in N",
    "A": "the recurrence record of the numerators",
    "B": "the recurrence record of the denominators",
    "C": "the recurrence record of the operator applied to A",
    "miracle": "whether C is 0",
    "alpha": "the peak is near k = alpha*n",
    "convergence": "exponential, subexponential, slow, none or undecided",
    "rate": "the factor by which each step divides the error",
    "value": "the limit, to Digits digits",
    "closed_form": "the limit as a formula, or FAIL",
    "delta": "the quality of A/B as an approximation",
    "constant": "the c of the linear forms B*c - A",
    "denominators": "the law of the denominators",
    "growth": "B grows like growth^n",
    "decay": "the linear forms fall like decay^n",
    "factorial_powers": "the powers of n! in B and in the forms",
    "measure": "a bound on the measure, or FAIL",
    "proved_denominators": "the law that a theorem gives, or FAIL",
    "proved_delta": "delta by the proved law, or FAIL",
    "proved_measure": "the measure by the proved law, or FAIL",
    "limit": "the limit record",
    "form": "the formula for B*c - A",
    "expression": "the formula that Rec was given",
    "start": "the first n",
    "initial": "the first terms",
    "valid_from": "the operator holds from this n on",
    "variables": "the names of the index and the shift",
    "summand": "the term that was summed",
    "range": "the range of summation",
    "r": "the power of t",
    "fraction": "the continued fraction's a and b",
    "series": "the series that was summed",
    "factor": "the constant that A leaves out",
}


def declarations() -> Mapping[str, Declaration]:
    """Imported at the first key, so that the prompt appears sooner."""
    from ..procedures import DECLARATIONS

    return DECLARATIONS


class ShellCompleter(Completer):
    def __init__(self, supervisor: Supervisor) -> None:
        self._supervisor = supervisor

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line = document.current_line_before_cursor[-_RECENT:]
        tokens = list(TOKEN.finditer(line))
        match = _WORD.search(line[-200:])
        if match is None or (tokens and tokens[-1].lastgroup in ("comment", "unclosed")):
            return
        record, inner, word = match.groups()
        variables = self._supervisor.state.variables
        if record:
            fields = variables[record].fields.get(inner, ()) if record in variables else ()
            offers = {name: _FIELDS.get(name, "a field") for name in fields}
        elif len(word) >= 2 or complete_event.completion_requested:
            offers = {name: variable.summary for name, variable in variables.items()}
            offers |= {name: each.summary for name, each in declarations().items() if name not in offers} | _NAMES
        else:
            return
        fitting = [name for name in offers if name.lower().startswith(word.lower())]
        if word in offers and not complete_event.completion_requested:
            return
        for name in sorted(fitting, key=lambda name: not name.startswith(word)):
            yield Completion(name, -len(word), display_meta=offers[name])


def _open_calls(text: str) -> list[tuple[str, int]]:
    """For each bracket that is still open: the name before it, and the number of commas since."""
    calls: list[tuple[str, int]] = []
    previous = ""
    for token in TOKEN.finditer(text[-_RECENT:]):
        word = token.group()
        if word in ("(", "[", "{"):
            calls.append((previous.strip("`") if word == "(" else "", 0))
        elif word in (")", "]", "}") and calls:
            calls.pop()
        elif word == "," and calls:
            calls[-1] = (calls[-1][0], calls[-1][1] + 1)
        previous = previous if token.lastgroup == "space" else word
    return calls


def toolbar_text(text: str, supervisor: Supervisor) -> StyleAndTextTuples:
    for name, commas in reversed(_open_calls(text)):
        if name in supervisor.state.variables:
            return [("", f" {name} := {supervisor.state.variables[name].summary}")]
        if name and (declaration := declarations().get(name)):
            head, _, rest = declaration.usage.partition("(")
            parts: StyleAndTextTuples = [("", f" {head}(")]
            for i, argument in enumerate(re.split(r", (?![^\[]*\])", rest[:-1])):
                parts += [("", ", " if i else ""), ("bold underline" if i == commas else "", argument)]
            return [*parts, ("", f")  {declaration.summary}")]
    return [("", _HINTS if len(_HINTS) <= shutil.get_terminal_size().columns else _HINTS.replace("   ", "  "))]
