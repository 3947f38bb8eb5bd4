"""Procedures as values, and the frames of their calls."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..syntax.tree import Definition


@dataclass(eq=False)
class Frame:
    """The parameters and local names of one call. An unassigned one holds None.

    `serial` is empty until a local name is used as a symbol. `history` is kept only if the procedure uses %.
    `missing` says, for each parameter that got no argument, what is wrong with using it.
    """

    variables: dict[str, Any | None]
    global_: frozenset[str]
    outer: Frame | None
    parameters: frozenset[str] = frozenset()
    serial: str = ""
    running: bool = False
    history: list[Any] | None = None
    missing: dict[str, str] | None = None


def enclosing(frame: Frame | None) -> Iterator[Frame]:
    """A call, and those in whose text its procedure stands."""
    while frame is not None:
        yield frame
        frame = frame.outer


def owner(name: str, frame: Frame | None) -> Frame | None:
    """The call to which a name is local, or None for a global name."""
    while frame is not None and name not in frame.variables:
        frame = None if name in frame.global_ else frame.outer
    return frame


@dataclass(eq=False)
class Procedure:
    """`entries` are values set by f(0) := 1; `remembered` is the cache of `option remember`."""

    definition: Definition
    frame: Frame | None
    entries: dict[Any, Any] = field(default_factory=dict)
    remembered: dict[Any, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Builtin:
    """A procedure of the shell. `lazy` ones get their arguments unevaluated."""

    name: str
    function: Callable[..., Any]
    usage: str
    arity: tuple[int, int | None]
    options: frozenset[str] | None
    lazy: bool
    held: str | None = None
    """An option in which an infinite sum is not replaced by its value."""
    takes_formula: bool = False
    takes_sums_as_typed: bool = False
    """Whether a finite sum in its arguments waits, though it may have a closed form."""

    def __reduce__(self) -> tuple[Callable[[str], Builtin], tuple[str]]:
        return _builtin_named, (self.name,)


BUILTINS: dict[str, Builtin] = {}
"""Filled by the declarations in `procedures`."""


def _builtin_named(name: str) -> Builtin:
    return BUILTINS[name]
