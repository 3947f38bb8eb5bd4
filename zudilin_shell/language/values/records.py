"""Records as the language sees them. What their fields mean is the business of the procedures."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Any

from ...engine.evidence import Evidence
from ...symbolic.numbers import DEFAULT_DIGITS


class Record(ABC):
    """Named fields, which may be computed when they are read, to the Digits of that moment.

    `kind` is what messages and JSON call it, and `layout` chooses its table.
    """

    kind = layout = "record"
    on_demand: tuple[str, ...] = ()
    """Further fields that can be read, and are not written out."""

    @property
    @abstractmethod
    def names(self) -> tuple[str, ...]: ...

    @abstractmethod
    def get(self, name: str, digits: int = DEFAULT_DIGITS) -> Any: ...

    @abstractmethod
    def evidence(self, name: str) -> Evidence: ...

    @abstractmethod
    def with_field(self, name: str, value: Any, digits: int) -> Record: ...

    @abstractmethod
    def contents(self) -> Iterable[Any]:
        """The values in it that can hold names. No field is computed for this."""

    @abstractmethod
    def mapped(self, change: Callable[[Any], Any]) -> Record:
        """With each of the contents changed, to the same thing in other names."""

    def text(self, name: str) -> str | None:
        """A field's notation, where that is cheaper to write than the field is to make."""
        return None

    def fields(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {name: self.get(name, digits) for name in self.names}

    def has(self, *names: str) -> bool:
        return set(names) <= set(self.names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and (self is other or self.fields() == other.fields())

    def __hash__(self) -> int:
        return hash(frozenset(self.names))
