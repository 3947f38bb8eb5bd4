"""Arguments that a procedure evaluates itself, perhaps many times."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..errors import ZudilinError
from . import names
from .late import expressions
from .syntax import Node, name_of
from .values import Frame, Value, free_names, owner

if TYPE_CHECKING:
    from .evaluator import Evaluator


@dataclass(frozen=True)
class Unevaluated:
    """An argument of a lazy procedure such as `seq`."""

    evaluator: Evaluator
    node: Node
    frame: Frame | None

    def value(self) -> Value:
        return self.evaluator.evaluate(self.node, self.frame)

    def binding(self) -> tuple[str, Value] | None:
        """For `i = source` or `i in source`: the name and the value of the source."""
        kind, parts = self.node
        if kind == "membership" or (kind == "compare" and parts[0] == "="):
            target = parts[-2].parts[0] if parts[-2].kind == "quoted" else parts[-2]
            if name := name_of(target):
                return name, self.evaluator.evaluate(parts[-1], self.frame)
        return None

    def each(self, name: str, values: Iterable[Value | None]) -> list[Value]:
        """The argument's value with the name set to each value in turn. The name is then restored."""
        session = self.evaluator.session
        if name in names.CONSTANTS or name == "Digits":
            raise ZudilinError(f"{name} cannot be an index: choose another name")
        home = owner(name, self.frame)
        scope = session.variables if home is None else home.variables
        earlier, results = scope.get(name), []

        def bind(value: Value | None) -> None:
            scope[name] = value
            if value is None and home is None:
                del scope[name]

        try:
            for value in values:
                bind(value)
                result = self.value()
                if value is not None and name in free_names(result):
                    result = expressions.with_values_inside(result, {name: value}, session.digits)
                results.append(result)
        finally:
            bind(earlier)
        return results
