"""The changes to a session, as messages for the shell, and the session again from what the shell has kept."""

from __future__ import annotations

from flint import fmpq

from ..language.runtime import containers
from ..language.runtime.session import Session
from ..language.values import List, Procedure, Record, Sequence, Set, Table, Value
from ..language.values.notation import describe
from ..symbolic.numbers import is_symbolic
from .messages import Changes, State, Variable
from .objects import ObjectReader, ObjectWriter

_SPARE_BYTES = 2**20
_INNER_RECORDS = {"limit": ("A", "B", "C"), "irrationality": ("limit",)}


class Journal:
    """The shell cannot tell which objects are still in use, so they are sent afresh whenever their size has tripled."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._writer = ObjectWriter()
        self._most_bytes = _SPARE_BYTES
        self._names_with_objects: set[str] = set()
        self._sent_results = 0
        self._sent_marks: dict[str, set[str]] = {}

    def changes(self) -> Changes:
        """Those since the last call."""
        session = self._session
        changed, fresh = session.changes, session.history[: session.result_count - self._sent_results]
        afresh = self._writer.size > self._most_bytes
        if afresh:
            self._writer = ObjectWriter()
            changed, fresh = {**changed, **dict.fromkeys(self._names_with_objects)}, session.history
        for holder, keys in list(session.inner_changes.items()):
            self._writer.update(holder, keys)
        variables = {name: self._change(name, indices) for name, indices in changed.items()}
        results = [self._writer.dumps(value) for value in fresh]
        objects = self._writer.flush()
        if afresh:
            self._most_bytes = 3 * self._writer.size + _SPARE_BYTES
        session.changes, self._sent_results = {}, session.result_count
        session.inner_changes.clear()
        return Changes(variables, results, len(session.history) - len(fresh), self._new_marks(), objects, afresh)

    def _change(self, name: str, indices: set[Value] | None) -> Variable | list[bytes] | None:
        value, references = self._session.variables.get(name), self._writer.references
        change: Variable | list[bytes] | None
        if value is None or indices is None:
            self._names_with_objects.discard(name)
            change = None
            if value is not None:
                change = Variable(self._writer.dumps(value), [], _summary(value), _field_names(value))
        else:
            change = [self._writer.dumps((index, containers.item(value, index))) for index in indices]
        if self._writer.references > references:
            self._names_with_objects.add(name)
        return change

    def _new_marks(self) -> dict[str, set[str]] | None:
        marks = {"timed_names": self._session.timed_names, "function_names": self._session.function_names}
        if marks == self._sent_marks:
            return None
        self._sent_marks = {name: set(names) for name, names in marks.items()}
        return self._sent_marks

    def restore(self, state: State) -> None:
        session, reader = self._session, ObjectReader(state.objects)
        for name, variable in state.variables.items():
            references = reader.references
            value = reader.loads(variable.value)
            if variable.items:
                items = list(value.items)
                for index, item in map(reader.loads, variable.items):
                    items[containers.position(index, len(items))] = item
                value = List(tuple(items))
            session.store(name, value)
            if reader.references > references:
                self._names_with_objects.add(name)
        session.changes, session.history = {}, [reader.loads(value) for value in state.history]
        reader.finish()
        for name, names in state.marks.items():
            setattr(session, name, names)
        if state.objects:  # Their numbers were the last worker's.
            self._most_bytes = -1


def _summary(value: Value) -> str:
    """A few words for the completion menu, which must cost nothing however large the value is."""
    if isinstance(value, (List, Set, Sequence)):
        return f"a {type(value).__name__.lower()} of {len(value.items)}"
    if isinstance(value, Procedure):
        return value.definition.text[:60]
    if isinstance(value, fmpq):
        return str(value) if value.height_bits() < 100 else "a long number"
    if isinstance(value, Record):
        return describe(value)
    return "an expression" if is_symbolic(value) else "a table" if isinstance(value, Table) else "a value"


def _field_names(value: Value) -> dict[str, tuple[str, ...]]:
    """The fields of a record under "", and those of the records in it under paths such as "limit:-B:-"."""
    if not isinstance(value, Record):
        return {}
    inner = {name: _field_names(value.get(name)) for name in _INNER_RECORDS.get(value.kind, ()) if value.has(name)}
    return {"": (*value.names, *value.on_demand)} | {
        f"{name}:-{path}": each for name in inner for path, each in inner[name].items()
    }
