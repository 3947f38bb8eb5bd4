"""Arguments that a procedure evaluates itself, perhaps many times."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Protocol

from ... import symbolic
from ...errors import ZudilinError
from ...names import local_name, spelling
from ...sizes import require_items
from ...symbolic.numbers import is_symbolic
from ..syntax.tree import Node, name_of
from ..values import Frame, Sequence, Value, enclosing, free_names, owner
from . import names
from .local_names import LocalNames
from .namesakes import note_namesakes
from .session import Session
from .substitution import with_values_inside


class Evaluating(Protocol):
    """What an argument needs of the evaluator that made it."""

    session: Session
    local_names: LocalNames
    reading_formula: bool
    free_indices: list[str]
    sums_wait: int

    def evaluate(self, node: Node, frame: Frame | None) -> Value: ...


@dataclass(frozen=True)
class Unevaluated:
    """An argument of a lazy procedure such as `seq`."""

    evaluator: Evaluating
    node: Node
    frame: Frame | None
    latest: dict[int, Value] = field(default_factory=dict, compare=False)
    """The last value of the argument, or of each item that `listed` gave, by the id of its node."""

    def value(self) -> Value:
        value = self.latest[id(self.node)] = self.evaluator.evaluate(self.node, self.frame)
        return value

    def formula(self) -> Value:
        """Its value, with inert forms for `add`, `mul`, `sum` and `product` wherever their limits are symbolic.

        A step that would treat a name unlike the numbers that it stands for, such as `if k = 0`, is an error.
        """
        earlier, self.evaluator.reading_formula = self.evaluator.reading_formula, True
        try:
            return self.value()
        finally:
            self.evaluator.reading_formula = earlier

    def listed(self) -> list[Unevaluated]:
        """The items, if it is written as a list, and otherwise itself."""
        if self.node.kind != "list" or (inner := self.node.parts[0]) is None:
            return [self]
        nodes = inner.parts if inner.kind == "sequence" else (inner,)
        return [Unevaluated(self.evaluator, node, self.frame, self.latest) for node in nodes if node is not None]

    def name(self) -> str | None:
        """The name that it is written as, with or without quotes."""
        return name_of(self.node.parts[0] if self.node.kind == "quoted" else self.node)

    def binding(self) -> tuple[str, Value] | None:
        """For `i = source` or `i in source`: the name and the value of the source."""
        kind, parts = self.node
        if kind == "membership" or (kind == "compare" and parts[0] == "="):
            target = parts[-2].parts[0] if parts[-2].kind == "quoted" else parts[-2]
            if name := name_of(target):
                return name, self.evaluator.evaluate(parts[-1], self.frame)
        return None

    def each(
        self,
        name: str,
        values: Iterable[Value | None],
        *,
        is_sum: bool = False,
        compute: Callable[[], Value] | None = None,
    ) -> list[Value]:
        """The argument's value, or what `compute` makes of it, with the name set to each value for a while."""
        session = self.evaluator.session
        if name in names.CONSTANTS or name == "Digits":
            raise ZudilinError(f"{name} cannot be an index: choose another name")
        home = owner(name, self.frame)
        scope = session.variables if home is None else home.variables
        earlier, results, count = scope.get(name), [], 0
        passed = self._passed_index(name, is_sum)

        def bind(value: Value | None) -> None:
            scope[name] = value
            if value is None and home is None:
                del scope[name]

        self.evaluator.sums_wait += 1
        try:
            for value in values:
                bind(value)
                result = (compute or self.value)()
                if (free := free_names(result)) and value is not None:
                    indices = [index for index in (passed, self._own_index(name, free, is_sum)) if index in free]
                    if indices:
                        replacements = dict.fromkeys(filter(None, indices), value)
                        result = with_values_inside(result, replacements, session.digits)
                if free:
                    self._note_namesake(passed or name, value, result)
                count += len(result.items) if isinstance(result, Sequence) else 1
                require_items(count)
                results.append(result)
        finally:
            self.evaluator.sums_wait -= 1
            bind(earlier)
        return results

    def _note_namesake(self, index: str, value: Value | None, result: Value) -> None:
        """If a name that looks like the index is left in a result, and is neither its value nor an outer index."""
        own = {index} if value is None else free_names(value)
        if spelling(index) in map(spelling, free_names(result).difference(own, self.evaluator.free_indices)):
            note_namesakes([spelling(index)])

    def summand(self, name: str, compute: Callable[[], Value] | None = None) -> tuple[Value, str]:
        """The argument's value with the index left as a name, and that name."""
        home, index, symbol = owner(name, self.frame), name, None
        if home is not None:
            index = self._passed_index(name, True) or self.evaluator.local_names.name_in(home, name)
            symbol = symbolic.operations.named(index)
        self.evaluator.free_indices.append(index)
        try:
            return self.each(name, [symbol], is_sum=True, compute=compute)[0], index
        finally:
            self.evaluator.free_indices.pop()

    def function_of(self, name: str, compute: Callable[[], Value] | None = None) -> tuple[Value, str]:
        """Like `summand`, but a variable that is not in the value stands for the name that it holds, if any."""
        held = names.stored(name, self.frame, self.evaluator.session)
        value, variable = self.summand(name, compute)
        other = symbolic.operations.symbol_name(held) if is_symbolic(held) else None
        return value, other if other in free_names(value) and variable not in free_names(value) else variable

    def _own_index(self, name: str, free: frozenset[str], is_sum: bool) -> str | None:
        """The name that stands for the index in values that were made earlier."""
        home = owner(name, self.frame)
        if home is not None:
            return local_name(name, home.serial)
        # As in Maple, only sum takes a name in a procedure's arguments for an index that is not declared.
        arguments = (frame.variables["args"] for frame in enclosing(self.frame))
        return name if is_sum or name not in free or all(name not in free_names(x) for x in arguments) else None

    def _passed_index(self, name: str, is_sum: bool) -> str | None:
        """The name that the caller gave for the index, as in (F, k) -> sum(F, k = 0..9)."""
        home = owner(name, self.frame)
        if home is None or (home.running and name not in home.parameters) or not is_symbolic(home.variables[name]):
            return None
        passed = symbolic.operations.symbol_name(home.variables[name])
        return passed if passed and (is_sum or spelling(passed) == name) else None
