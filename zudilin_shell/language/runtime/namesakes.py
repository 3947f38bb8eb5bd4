"""The note for a variable that meets another name of its spelling. One of them is local, and they print alike."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

from flint import fmpq

from ...names import spelling
from ...notes import note
from ...symbolic.numbers import is_symbolic
from ..values import List, Relation, Set, Value, free_names

_MOST_VARIABLES = 100


def note_namesakes(spellings: Iterable[str]) -> None:
    if listed := ", ".join(sorted(spellings)):
        note(
            f"a procedure's local names differ from those outside it that look the same: {listed}. "
            "If they are meant to be the same, pass them as arguments, as in proc(F, n, k)",
            once=True,
        )


def among_arguments(arguments: Sequence[Value], indices: Collection[str]) -> set[str]:
    """The spellings of the variables with a namesake in another argument, other than the bound `indices`."""
    if len(arguments) < 2 or {*map(type, arguments)} == {fmpq}:  # The usual case, in a program's inner loop.
        return set()
    variables = [(place, name) for place, argument in enumerate(arguments) for name in _variables(argument)]
    if not variables:
        return set()
    places: dict[str, dict[str, set[int]]] = {}
    for place, argument in enumerate(arguments):
        for name in free_names(argument).difference(indices):
            places.setdefault(spelling(name), {}).setdefault(name, set()).add(place)
    return {
        spelling(variable)
        for place, variable in variables
        for name, where in places.get(spelling(variable), {}).items()
        if name != variable and where != {place}
    }


def _variables(argument: Value) -> Iterator[str]:
    """The names in x, x^2, u(n) or x = a, or in a list or a set of those."""
    for item in argument.items[:_MOST_VARIABLES] if isinstance(argument, (List, Set)) else (argument,):
        if isinstance(item, Relation):
            yield from free_names(item.left)
        elif is_symbolic(item) and not (item.is_Add or item.is_Mul) and all(part.is_Atom for part in item.args):
            yield from free_names(item)
        else:
            return
