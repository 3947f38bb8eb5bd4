"""An expression with the variables that it needs, to be evaluated in another process for values of its parameters."""

from __future__ import annotations

import io
import pickle
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ...errors import ZudilinError
from ...names import spelling
from ...notes import note
from ..syntax.definitions import walk
from ..syntax.tree import Node
from ..values import Frame, Procedure, Value, enclosing, free_names, owner
from . import names
from .dependencies import Dependencies, FullNotation, Variable, variables_in
from .interpreter import Interpreter, Quit
from .session import Session
from .substitution import with_values_inside
from .unevaluated import Unevaluated
from .unparsing import unparse

_SERIAL = re.compile(r"@[0-9a-f]{16}")


class _Unattended:
    """Nobody watches the other process, so only its notes are kept."""

    def note(self, text: str) -> None:
        note(text)

    def show(self, value: Value, style: str | None = None) -> None:
        pass

    def progress(self, text: str, done: int, total: int, found: str = "") -> None:
        pass


class _Packer(pickle.Pickler):
    """Leaves out the local values that are not needed, and what procedures remember: it may depend on a parameter."""

    def __init__(self, stream: io.BytesIO, needed: Mapping[Variable, Value]) -> None:
        super().__init__(stream)
        self._needed = needed

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Procedure):
            state = vars(replace(value, remembered={}))
        elif isinstance(value, Frame):
            variables = {name: self._needed.get((value, name)) for name in value.variables}
            state = vars(replace(value, variables={**variables, "args": value.variables.get("args")}, history=None))
        else:
            return NotImplemented
        return object.__new__, (type(value),), state


class Portable:
    """Only `evaluate` works on a copy that has been pickled."""

    def __init__(self, argument: Unevaluated, parameters: Iterable[str]) -> None:
        evaluator, self._node, self._frame = argument.evaluator, argument.node, argument.frame
        session, bound = evaluator.session, [(owner(name, self._frame), name) for name in parameters]
        ages = [node.parts[0] for node in walk(self._node, into_procedures=False) if node.kind == "ditto"]
        self._history = {age: evaluator.evaluate(Node("ditto", (age,)), self._frame) for age in sorted(ages)}
        needs = Dependencies(session, bound)
        needs.add([*variables_in(self._node, self._frame), (None, "Order")], self._history.values())
        for _, name in bound:
            _require_parameter(name, needs)
        self._values, self._digits, stream = needs.values, session.digits, io.BytesIO()
        shared = {name: value for (home, name), value in needs.values.items() if home is None}
        state = self._node, self._frame, shared, self._history, session.function_names, session.digits
        _Packer(stream, needs.values).dump(state)
        self._packed = stream.getvalue()

    def __getstate__(self) -> dict[str, bytes]:
        return {"_packed": self._packed}

    def identity(self) -> dict[str, Any]:
        """The expression and the definitions that it uses, as text that is the same in every run."""
        notation, direct = FullNotation(self._values, self._digits), set(variables_in(self._node, self._frame))
        values = {"%" * age: value for age, value in self._history.items()}
        for (home, name), value in self._values.items():
            if home is None or (home, name) in direct:  # The other local ones are written with their procedures.
                values[name if home is None else f"local {name}"] = value
        serials: dict[str, int] = {}

        def text(value: Value) -> str:
            return _SERIAL.sub(lambda found: f"@{serials.setdefault(found[0], len(serials) + 1)}", notation(value))

        return {"call": unparse(self._node), "definitions": {name: text(values[name]) for name in sorted(values)}}

    def evaluate(self, parameters: Mapping[str, Value]) -> Value:
        """In a session of its own, so that no evaluation sees what another has assigned."""
        node, frame, shared, history, function_names, digits = pickle.loads(self._packed)
        session = Session(_Unattended())
        session.variables, session.function_names, session.digits = shared, function_names, digits
        session.history = [history.get(age + 1) for age in range(max(history, default=0))]
        for each in enclosing(frame):
            each.history = session.history
            _put_into_locals(each, parameters, digits)
        for name, value in parameters.items():
            names.store(name, value, frame, session)
            shared.setdefault(name, value)  # A local parameter stands for the global unknown too, as in a summand.
        try:
            return Interpreter(session).evaluate(node, frame)
        except Quit:
            raise ZudilinError("the call ran `quit`") from None


def _require_parameter(name: str, needs: Dependencies) -> None:
    if name in (*names.CONSTANTS, *names.SETTINGS):
        raise ZudilinError(f"{name} cannot be a parameter: choose another name")
    if name not in needs.unknowns:
        raise ZudilinError(f"{name} is neither an option nor a name in the call, or in a definition that it uses")


def _put_into_locals(frame: Frame, parameters: Mapping[str, Value], digits: int) -> None:
    """A global's value takes up the parameters when it is read, but a local's does not."""
    for name, value in frame.variables.items():
        found = {free: parameters[spelling(free)] for free in free_names(value) if spelling(free) in parameters}
        if found:
            frame.variables[name] = with_values_inside(value, found, digits)
