"""The syntax tree."""

from __future__ import annotations

from typing import Any, NamedTuple


class Node(NamedTuple):
    """`kind` names the evaluator's method, and `parts` are that method's arguments."""

    kind: str
    parts: tuple[Any, ...]


class Definition(NamedTuple):
    """A `proc` or an arrow. `assigned` are the names that are local unless an outer one has them.

    `given` are the names whose values come from outside: the parameters, or the bindings in a closure's notation.
    """

    parameters: tuple[tuple[str, str | None], ...]
    local: frozenset[str]
    global_: frozenset[str]
    assigned: frozenset[str]
    mentioned: frozenset[str]
    given: frozenset[str]
    remembers: bool
    uses_ditto: bool
    body: Node
    text: str


def name_of(node: Node) -> str | None:
    return node.parts[0] if node.kind == "name" else None


def items_of(node: Node | None) -> tuple[Node, ...]:
    """The members of a comma-separated sequence."""
    if node is None:
        return ()
    return node.parts if node.kind == "sequence" else (node,)
