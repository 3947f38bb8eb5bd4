"""Text that must be one formula and can do nothing else: no assignment, loop, file or procedure."""

from __future__ import annotations

from ..errors import ZudilinError
from .notation import describe
from .parser import parse, walk
from .scanner import statements
from .symbolic.atoms import FUNCTIONS
from .syntax import Node, name_of
from .values import BUILTINS

_KINDS = {"constant", "name", "sum", "product", "raised", "factorial", "group", "range", "compare", "call"}
_CALLS = {*FUNCTIONS, "sqrt", "log", "pochhammer", "RootOf"}


def parse_formula(text: str) -> Node:
    """Its names stand for themselves, whatever is assigned to them."""
    nodes = [parse(statement) for statement in statements(text)]
    inner = list(walk(nodes[0], into_procedures=True)) if len(nodes) == 1 else []
    called = {name_of(node.parts[0]) for node in inner if node.kind == "call"}
    if not inner or not {node.kind for node in inner} <= _KINDS or None in called or (called & set(BUILTINS)) - _CALLS:
        raise ZudilinError(f"{describe(text)} is not a formula")
    return Node("quoted", (nodes[0],))
