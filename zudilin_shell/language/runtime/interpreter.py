"""Statements: assignment, control flow, `read` and `save`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError, explain
from ...files import read_text, require_unrecorded
from ...names import local_name, string_text
from ...notes import note, notes_to
from ...sizes import MAX_NESTED_READS
from ...symbolic.numbers import is_symbolic
from ..syntax.parser import parse
from ..syntax.scanner import Statement
from ..syntax.scripts import script_statements
from ..syntax.tree import Node, items_of, name_of
from ..values import (
    BUILTINS,
    NULL,
    Array,
    Frame,
    List,
    Procedure,
    Sequence,
    Table,
    Truth,
    Value,
    free_names,
    is_null,
    items,
    owner,
    sequence,
)
from ..values.notation import describe, to_text
from . import arithmetic, choose_hint, containers, names
from .evaluator import Return
from .local_names import Place
from .operators import OperatorEvaluator
from .saving import save
from .session import HISTORY, Session
from .templates import written

_PACKAGE_FILE = "Zudilin.txt"
_BLOCKS = ("conditional", "loop")


class Quit(Exception):
    pass


class _Break(Exception):
    pass


class _Next(Exception):
    pass


class Interpreter(OperatorEvaluator):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._reading = 0

    def run(self, statement: Statement) -> tuple[Value, str | None]:
        """The value of a statement, and the name that it assigned, if any. A loop has no value."""
        node, clock_reads = parse(statement), self.session.clock_reads
        if not self._reading:
            self.local_names.escapes.clear()
        self.has_called_choose = False
        try:
            value = self.evaluate(node, None)
        except (Return, _Break, _Next):
            raise ZudilinError("`return` belongs in a procedure, and `break` and `next` in a loop") from None
        except _FileError:
            raise
        except ZudilinError as error:
            if choose_hint.is_due(error, node, self.session, was_called=self.has_called_choose):
                raise ZudilinError(f"{error}. {choose_hint.HINT}") from None
            raise
        finally:
            self.session.end_line()
        if node.kind == "loop" or is_null(value):
            return NULL, None
        self.session.remember(value, timed=self.session.clock_reads > clock_reads)
        targets: tuple[Node, ...] = node.parts[0] if node.kind == "assignment" else ()
        return value, name_of(targets[0]) if len(targets) == 1 else None

    def _help(self, frame: Frame | None, topic: str) -> Value:
        return self.call(BUILTINS["ezra"], [topic] if topic else [])

    def _body(self, frame: Frame | None, *statements: Node) -> Value:
        value = NULL
        for statement in statements:
            value = self.evaluate(statement, frame)
            if frame is not None and frame.history is not None and statement.kind not in _BLOCKS and not is_null(value):
                frame.history = [value, *frame.history[: HISTORY - 1]]
        return value

    def _declaration(self, frame: Frame | None, keyword: str, declared: tuple[str, ...], steps: Any) -> Value:
        if frame is None:
            raise ZudilinError("a declaration such as `local` belongs in a procedure")
        return self._body(frame, *steps)

    def _assignment(self, frame: Frame | None, targets: tuple[Node, ...], source: Node) -> Value:
        if targets[0].kind == "call":
            self._refuse_definition(frame, *targets[0].parts)
        clock_reads = self.session.clock_reads
        value = self.evaluate(source, frame)
        parts = items(value) if len(targets) > 1 else (value,)
        if len(parts) != len(targets):
            raise ZudilinError(f"{len(targets)} names cannot take {len(parts)} values")
        if isinstance(value, Array) and value.kind != "array" and source.kind == "name":
            note(f"the assignment copies the {value.kind} {name_of(source)}, which Maple would share", once=True)
        for target, part in zip(targets, parts, strict=True):
            name, _ = place = self._assign(frame, target, part)
            if frame is not None and name not in frame.variables:
                self.local_names.note_assignment(frame, place, part)
            if owner(name, frame) is None and (target.kind == "name" or self.session.clock_reads > clock_reads):
                self.session.mark(name, timed=self.session.clock_reads > clock_reads)
        return value

    def _refuse_definition(self, frame: Frame | None, head: Node, nodes: tuple[Node, ...]) -> None:
        """f(n) := ..., before its right side is worked out with names for the numbers, which can take long."""
        name, *parameters = (name_of(node) if node.kind == "name" else None for node in (head, *nodes))
        is_unassigned = (each and names.stored(each, frame, self.session) is None for each in (name, *parameters))
        if name and all(is_unassigned) and any(map(_is_name, self._values(nodes, frame))):
            raise _no_procedure(name, describe(sequence(self._values(nodes, frame))))

    def _assign(self, frame: Frame | None, target: Node, value: Value) -> Place:
        """Returns what changed."""
        if name := name_of(target):
            self._assign_name(frame, name, value)
            return name, None
        if target.kind == "joined":
            if len(texts := self._joined_parts(frame, *target.parts)[1]) != 1:
                raise ZudilinError("to the left of :=, `||` must give one name: for a range, use a loop")
            return self._assign(None, Node("name", (texts[0],)), value)
        if target.kind == "field":
            head, field = target.parts
            record = containers.require_field(self.evaluate(head, frame), field)
            return self._assign(frame, head, record.with_field(field, value, self.session.digits))
        if target.kind == "index" and not name_of(target.parts[0]):
            head, index = target.parts
            changed = containers.with_item(self.evaluate(head, frame), self._sequence(frame, index), value)
            return self._assign(frame, head, changed)
        if target.kind in ("index", "call") and (name := name_of(target.parts[0])):
            return name, self._assign_entry(frame, name, target, value)
        raise ZudilinError("only a name, an entry such as L[1] or f(0), or a field can stand to the left of :=")

    def _assign_name(self, frame: Frame | None, name: str, value: Value) -> None:
        home = owner(name, frame)
        is_global, own = home is None, name if home is None else local_name(name, home.serial)
        if own in free_names(value):
            if is_symbolic(value) and symbolic.operations.symbol_name(value) == own:
                return names.store(name, None, frame, self.session)
            if is_global:
                raise ZudilinError(f"recursive assignment: {name} has no value yet, and occurs in {describe(value)}")
        if is_global and name in BUILTINS:
            if value is BUILTINS[name]:
                return names.store(name, None, frame, self.session)
            if name not in self.session.variables:
                note(f"{name} now hides the procedure of that name; {name} := '{name}' undoes it")
        return names.store(name, value, frame, self.session)

    def _assign_entry(self, frame: Frame | None, name: str, target: Node, value: Value) -> Value:
        """Returns the index."""
        if target.kind == "call":
            holder = names.stored(name, frame, self.session)
            index = sequence(self._values(target.parts[1], frame))
            is_formula = any(map(_is_name, items(index)))
            if holder is None and not free_names(index) and name not in BUILTINS:
                holder = written(f"proc() error {string_text(f'{name} has no value at')}, [args] end proc")
                names.store(name, holder, frame, self.session)
            if isinstance(holder, Procedure) and is_formula:
                note(
                    f"{name}({describe(index)}) := ... sets one value only; to define a function, type "
                    f"{name} := ({describe(index)}) -> ...",
                    once=True,
                )
            if not isinstance(holder, Procedure):
                raise _no_procedure(name, "n")
            holder.entries[index] = value
            holder.remembered.clear()
            self.session.note_change(holder, index)
            return index
        index = self._sequence(frame, target.parts[1])
        holder = names.stored(name, frame, self.session)
        changed, home = containers.with_item(Table() if holder is None else holder, index, value), owner(name, frame)
        if isinstance(holder, Array) and home is not None and name in home.parameters:
            note(
                f"the caller's {holder.kind} does not change with {name}[...], as in Maple it would: return it",
                once=True,
            )
        if isinstance(changed, List) and home is None and not isinstance(index, Sequence):
            self.session.store_item(name, changed, index)
        else:
            names.store(name, changed, frame, self.session)
        return index

    def _holds(self, frame: Frame | None, condition: Node) -> bool:
        return self.decide(self.evaluate(condition, frame)) is Truth.TRUE

    def _conditional(
        self, frame: Frame | None, branches: tuple[tuple[Node, Node], ...], otherwise: Node | None
    ) -> Value:
        for condition, body in branches:
            if self._holds(frame, condition):
                return self.evaluate(body, frame)
        return NULL if otherwise is None else self.evaluate(otherwise, frame)

    def _loop(
        self, frame: Frame | None, variable: str | None, clauses: tuple[tuple[str, Node], ...], body: Node
    ) -> Value:
        given, result = dict(clauses), NULL
        condition = given.pop("while", None)
        bounds = {keyword: self.evaluate(node, frame) for keyword, node in given.items()}
        value = None
        for value in self._loop_values(bounds):
            if variable is not None:
                names.store(variable, value, frame, self.session)
            if condition is not None and not self._holds(frame, condition):
                return result
            self.sums_wait += 1
            try:
                result = self.evaluate(body, frame)
            except _Break:
                return result
            except _Next:
                continue
            finally:
                self.sums_wait -= 1
        if variable is not None and "in" not in bounds:  # As in Maple, the counter ends one step too far.
            step = bounds.get("by", fmpq(1))
            after = bounds.get("from", fmpq(1)) if value is None else arithmetic.add([value, step], self.session.digits)
            names.store(variable, after, frame, self.session)
        return result

    def _loop_values(self, bounds: dict[str, Value]) -> Iterator[Value]:
        if "in" in bounds:
            return containers.members(bounds["in"], fmpq(1), self.session.digits)
        last = bounds.get("to")
        if is_symbolic(last) and to_text(last) == "infinity":
            last = None
        return containers.progression(bounds.get("from", fmpq(1)), last, bounds.get("by", fmpq(1)), self.session.digits)

    def _return_(self, frame: Frame | None, value: Node | None) -> Value:
        raise Return(self._sequence(frame, value))

    def _break_(self, frame: Frame | None) -> Value:
        raise _Break

    def _next_(self, frame: Frame | None) -> Value:
        raise _Next

    def _quit(self, frame: Frame | None) -> Value:
        raise Quit

    def _error(self, frame: Frame | None, message: Node) -> Value:
        raise ZudilinError(" ".join(x if isinstance(x, str) else describe(x) for x in self._values([message], frame)))

    def _restart(self, frame: Frame | None) -> Value:
        self.session.restart()
        return NULL

    def _file_name(self, frame: Frame | None, node: Node) -> str:
        name = name_of(node)
        value = name if name and names.stored(name, frame, self.session) is None else self.evaluate(node, frame)
        if not isinstance(value, str):
            raise ZudilinError(f'a file name is a string such as "work.txt", not {describe(value)}')
        return value

    def _read(self, frame: Frame | None, source: Node) -> Value:
        path = self._file_name(frame, source)
        if os.path.basename(path) == _PACKAGE_FILE and not _is_own_script(path):
            note("the package's procedures are built in: ezra(); lists them")
            return NULL
        if self._reading >= MAX_NESTED_READS:
            raise ZudilinError(f"{path} is read within {MAX_NESTED_READS} other reads, which is the limit")
        statements = script_statements(read_text(path))
        self._reading += 1
        try:
            for statement in statements:
                self._run_from_file(statement, path)
        finally:
            self._reading -= 1
        return NULL

    def _run_from_file(self, statement: Statement, path: str) -> None:
        try:
            with notes_to(
                self.session.host.note
            ):  # What is said once a statement is said again for each one of the file.
                value, _ = self.run(statement)
        except _FileError:
            raise
        except (ZudilinError, ZeroDivisionError) as error:
            cause, *rest = explain(error).split("\n")
            raise _FileError("\n".join([f"{cause} (line {statement.line} of {path})", *rest])) from None
        if statement.shown and not is_null(value):
            self.session.host.show(value)

    def _save(self, frame: Frame | None, arguments: Node) -> Value:
        *wanted, destination = items_of(arguments)
        path, variables = self._file_name(frame, destination), {}
        require_unrecorded(path, self.session.transcript)
        for name in map(name_of, wanted) if wanted else list(self.session.variables):
            if name is None:
                raise ZudilinError('save takes names and then a file, as in save R, x, "work.txt"')
            value = names.stored(name, frame, self.session)
            if value is None:
                raise ZudilinError(f"{name} has no value to save")
            variables[name] = value
        save(variables, path, self.session.digits, named=bool(wanted))
        return NULL


def _no_procedure(name: str, parameters: str) -> ZudilinError:
    example = f"({parameters}) -> ..." if "," in parameters else "n -> n^2"
    return ZudilinError(f"{name} is not a procedure yet; define it with an arrow, as in {name} := {example}")


def _is_name(value: Value) -> bool:
    return is_symbolic(value) and symbolic.operations.symbol_name(value) is not None


class _FileError(ZudilinError):
    """An error that already names its file and line."""


def _is_own_script(path: str) -> bool:
    """A file by the package's name is read, unless it is the Maple package, which defines ezra."""
    return os.path.exists(path) and "ezra:=" not in read_text(path).replace(" ", "")
