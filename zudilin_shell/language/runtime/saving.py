"""`save`: variables as a script that gives them the same values, whatever else is assigned when it is read."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ... import notation
from ...errors import ZudilinError
from ...files import write_atomically
from ...names import NAME, local_name, name_text
from ...sizes import MAX_FILE_BYTES
from ...symbolic.numbers import is_numeric, is_symbolic
from ..syntax.scripts import header
from ..values import (
    Builtin,
    Frame,
    List,
    Procedure,
    Range,
    Record,
    Relation,
    Sequence,
    Set,
    Table,
    Value,
    enclosing,
    owner,
)
from ..values.notation import Notation

_DEEPEST = 50
_TEMPORARY = "saved part "
_ASSIGNED = re.compile(rf"^({NAME}|`(?:[^`\n]|``)+`) :=", re.MULTILINE)


def save(variables: Mapping[str, Value], path: str, digits: int, *, named: bool) -> None:
    """Without `named` variables the statement may be a slip for `read`, so it loses none of the file's."""
    text = header("save") + "".join(f"{line}:\n" for line in _Script(variables, digits).statements())
    if len(text.encode(errors="replace")) > MAX_FILE_BYTES:
        raise ZudilinError(f"{path} could not be read back: files are limited to {MAX_FILE_BYTES // 2**20} MB")

    def objection(earlier: str) -> str | None:
        if not earlier.startswith(header("save")):
            return "was not a file of saved variables"
        dropped = set() if named else set(_ASSIGNED.findall(earlier)) - set(map(name_text, variables))
        is_lost = any(not name.startswith(f"`{_TEMPORARY}") for name in dropped)
        return "held other variables (`read` loads a file)" if is_lost else None

    write_atomically(path, text, objection)


def _captured(procedure: Procedure) -> Iterator[tuple[Frame, str]]:
    """The names of enclosing calls that a procedure uses."""
    definition = procedure.definition
    own = {name for name, _ in definition.parameters} | definition.local | definition.global_
    for name in sorted((definition.mentioned | definition.assigned) - own - {"args", "nargs", "procname"}):
        if home := owner(name, procedure.frame):
            yield home, name


def _procedures(variables: Mapping[str, Value], digits: int) -> Counter[Procedure]:
    """Every procedure that the variables lead to, and how often it is met."""
    met: Counter[Procedure] = Counter()
    stack = list(variables.values())[::-1]
    while stack:
        match value := stack.pop():
            case List() | Set() | Sequence():
                stack += (item for item in value.items if not is_numeric(item))
            case Range() | Relation():
                stack += vars(value).values()
            case Table():
                stack += (*value.entries, *value.entries.values())
            case Record():
                stack += value.fields(digits).values()
            case Procedure():
                met[value] += 1
                if met[value] == 1:
                    stack += (*value.entries, *value.entries.values())
                    stack += (home.variables[name] for home, name in _captured(value))
    return met


@dataclass
class _Call:
    """What closures need of a call: the closures made in it, its names that they use, and the calls within it."""

    procedures: list[Procedure] = field(default_factory=list)
    names: dict[str, None] = field(default_factory=dict)
    inner: list[Frame] = field(default_factory=list)


class _Script(Notation):
    """Procedures are made first and filled in last, since they can be shared and can refer to each other."""

    def __init__(self, variables: Mapping[str, Value], digits: int) -> None:
        super().__init__(digits)
        self._variables = variables
        numbered = (f"{_TEMPORARY}{number}" for number in itertools.count(1))
        self._unused = (name_text(name) for name in numbered if name not in variables)
        self._temporaries: list[str] = []
        self._handles: dict[Procedure, str] = {}
        self._calls: dict[Frame, _Call] = {}
        self._setters: list[tuple[str, Frame, str]] = []
        self._depth = 0
        self._parts: list[tuple[str, Value]] = []

    def statements(self) -> Iterator[str]:
        for name, value in self._variables.items():
            if isinstance(value, Procedure):
                self._handles.setdefault(value, name_text(name))
        yield from self._make_procedures()
        for name, value in self._variables.items():
            if not isinstance(value, Procedure) or self._handles[value] != name_text(name):
                yield f"{name_text(name)} := {self._whole(value)}"
        for setter, home, name in self._setters:
            value, symbol = home.variables[name], f"'{name_text(local_name(name, home.serial))}'"
            yield f"{setter}({symbol if value is None else self._whole(value)})"
        for procedure, handle in self._handles.items():
            for index, entry in procedure.entries.items():
                yield f"{handle}({self._whole(index)}) := {self._whole(entry)}"
        yield from (f"{name} := '{name}'" for name in self._temporaries)

    def _temporary(self) -> str:
        self._temporaries.append(next(self._unused))
        return self._temporaries[-1]

    def _make_procedures(self) -> Iterator[str]:
        for procedure, count in _procedures(self._variables, self._digits).items():
            captured = list(_captured(procedure))
            if procedure not in self._handles and (captured or procedure.entries or count > 1):
                self._handles[procedure] = self._temporary()
            if captured:
                self._call(next(enclosing(procedure.frame))).procedures.append(procedure)
                for home, name in captured:
                    self._calls[home].names[name] = None
            elif procedure in self._handles:
                yield f"{self._handles[procedure]} := {procedure.definition.text}"
        for frame in self._calls:
            if frame.outer is None:
                targets, text = self._closures(frame)
                yield f"{', '.join(targets)} := {text}"

    def _call(self, frame: Frame) -> _Call:
        if frame not in self._calls:
            self._calls[frame] = _Call()
            if frame.outer is not None:
                self._call(frame.outer).inner.append(frame)
        return self._calls[frame]

    def _closures(self, frame: Frame) -> tuple[list[str], str]:
        """A call that returns the frame's closures and a procedure to set each name, and the variables for these."""
        call = self._calls[frame]
        targets = [self._handles[procedure] for procedure in call.procedures]
        results = [f"({procedure.definition.text})" for procedure in call.procedures]
        for name in call.names:
            if frame.variables[name] is not None or frame.serial:
                targets.append(self._temporary())
                results.append(f"proc() {name_text(name)} := args; NULL end proc")
                self._setters.append((targets[-1], frame, name))
        for more_targets, text in map(self._closures, call.inner):
            targets += more_targets
            results.append(text)
        parameters = [name for name in call.names if name in frame.parameters and frame.variables[name] is not None]
        declared = {"local": [name for name in call.names if name not in parameters], "global": sorted(frame.global_)}
        head = "".join(f"{word} {', '.join(map(name_text, names))}; " for word, names in declared.items() if names)
        procedure = f"proc({', '.join(map(name_text, parameters))}) {head}{', '.join(results)} end proc"
        return targets, f"({procedure})({', '.join('0' * len(parameters))})"

    def _whole(self, value: Value) -> str:
        """The parts that lie too deep for the parser are built first, in local names."""
        self._parts = []
        text = self(value)
        steps = [f"{name} := {self(part)}; " for name, part in self._parts]  # The list grows meanwhile.
        if not steps:
            return text
        local = ", ".join(name for name, _ in self._parts)
        return f"(proc() local {local}; {''.join(reversed(steps))}{text} end proc)()"

    def _part_name(self, value: Value) -> str:
        self._parts.append((next(self._unused), value))
        return self._parts[-1][0]

    def __call__(self, value: Value) -> str:
        if self._depth >= _DEEPEST and not (is_numeric(value) or is_symbolic(value)):
            return self._part_name(value)
        self._depth += 1
        text = super().__call__(value)
        self._depth -= 1
        return text

    def _constructor(self, name: str) -> str:
        return f"'{name}'"

    def _formula(self, value: Value) -> str:
        if isinstance(value, Builtin):
            return f"'{name_text(value.name)}'"
        return notation.verbatim.quoted_text(value, self._part_name)

    def _procedure(self, procedure: Procedure) -> str:
        return self._handles.get(procedure) or procedure.definition.text
