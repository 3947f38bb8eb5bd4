"""The variables that an expression can read: by itself, through their values, and in the procedures among those."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from ...names import is_local_name, name_text, spelling
from ...symbolic.numbers import is_symbolic
from ..syntax.definitions import walk
from ..syntax.tree import Definition, Node
from ..values import Frame, List, Procedure, Range, Record, Relation, Sequence, Set, Table, Value, free_names, owner
from ..values.notation import Notation
from . import names
from .session import Session

Variable = tuple[Frame | None, str]
"""A name, and the call that it is local to."""


def variables_in(node: Node, frame: Frame | None) -> Iterator[Variable]:
    for part in walk(node, into_procedures=False):
        if part.kind == "name":
            yield owner(part.parts[0], frame), part.parts[0]
        elif part.kind == "procedure":
            yield from _outer_variables(part.parts[0], frame)


def _outer_variables(definition: Definition, outer: Frame | None) -> Iterator[Variable]:
    """Those that a call of the procedure would not own."""
    implicit = (name for name in definition.assigned if name not in names.SETTINGS and owner(name, outer) is None)
    own = ("args", "nargs", "procname", *definition.local, *(name for name, _ in definition.parameters), *implicit)
    whole = Node("body", (definition.defaults, definition.body))
    call = Frame(dict.fromkeys(own), definition.global_, outer)
    return (variable for variable in variables_in(whole, call) if variable[0] is not call)


def _inside(value: Value) -> Iterable[Value]:
    match value:
        case List() | Set() | Sequence():
            return value.items
        case Range() | Relation():
            return vars(value).values()
        case Table() | Procedure():
            return (*value.entries, *value.entries.values())
        case Record():
            return value.contents()
    return ()


class Dependencies:
    """`values` are those of the variables that have one. `unknowns` are the spellings of the others."""

    def __init__(self, session: Session, bound: Collection[Variable]) -> None:
        """The `bound` variables will get other values, so theirs do not count."""
        self._session, self._bound = session, bound
        self.values: dict[Variable, Value] = {}
        self.unknowns: set[str] = set()
        self._seen: dict[int, Value] = {}

    def add(self, variables: Iterable[Variable], values: Iterable[Value]) -> None:
        stack = [*values, *self._new_values(variables)]
        while stack:
            value = stack.pop()
            if is_symbolic(value):
                found = free_names(value)
                self.unknowns.update(map(spelling, filter(is_local_name, found)))
                stack += self._new_values((None, name) for name in found if not is_local_name(name))
            elif id(value) not in self._seen:
                self._seen[id(value)] = value
                stack += _inside(value)
                if isinstance(value, Procedure):
                    stack += self._new_values(_outer_variables(value.definition, value.frame))

    def _new_values(self, variables: Iterable[Variable]) -> Iterator[Value]:
        for home, name in variables:
            if (home, name) not in self.values and name != "Digits":
                value = None if (home, name) in self._bound else names.stored(name, home, self._session)
                if value is None:
                    self.unknowns.add(name)
                else:
                    self.values[home, name] = value
                    yield value


class FullNotation(Notation):
    """Tells procedures apart by their entries too, and by the local names that they use. It does not read back."""

    def __init__(self, values: dict[Variable, Value], digits: int) -> None:
        super().__init__(digits)
        self._values = values

    def _procedure(self, procedure: Procedure) -> str:
        if procedure in self._open:
            return f"procedure {self._open.index(procedure) + 1}"
        self._open.append(procedure)
        used = {name: home for home, name in _outer_variables(procedure.definition, procedure.frame) if home}
        facts = [
            f"{name_text(name)} = {self(self._values[used[name], name])}"
            for name in sorted(used)
            if (used[name], name) in self._values
        ]
        facts += sorted(f"({self(index)}) = {self(entry)}" for index, entry in procedure.entries.items())
        self._open.pop()
        return procedure.definition.text + (f" with [{', '.join(facts)}]" if facts else "")
