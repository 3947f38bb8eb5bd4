"""From an expression's syntax tree back to text. The tree keeps the brackets as they were typed, so none are added."""

from __future__ import annotations

from collections.abc import Iterable

from ...names import name_text
from ..syntax.tree import Node
from ..values.kinds import kind_text
from ..values.notation import to_text

_BETWEEN = {
    "sequence": ", ", "raised": "^", "modulo": " mod ", "range": " .. ", "membership": " in ", "repeat": " $ ",
    "conjunction": " and ", "disjunction": " or ", "composed": " @ ", "iterated": " @@ ", "joined": " || ",
    "dot": " . ",
}  # fmt: skip
_AROUND = {
    "group": ("(", ")"), "list": ("[", "]"), "set": ("{", "}"), "quoted": ("'", "'"), "factorial": ("", "!"),
    "not_": ("not ", ""), "expand_range": ("$ ", ""),
}  # fmt: skip


def unparse(node: Node | None) -> str:
    """Results files identify a survey by this text, so it must stay the same in every release."""
    match node:
        case None:
            return ""
        case Node("name", (name,)):
            return name_text(name)
        case Node("constant", (value,)):
            return to_text(value)
        case Node("ditto", (age,)):
            return "%" * int(age)
        case Node("procedure", (definition,)):
            return str(definition.text)
        case Node("sum", terms):
            return _chain(terms, "+-")
        case Node("product", factors):
            return _chain(factors, "*/")
        case Node("compare" | "set_operation", (operator, left, right)):
            return f"{unparse(left)} {operator} {unparse(right)}"
        case Node("call", (head, arguments)):
            callee = f"({unparse(head)})" if head.kind == "procedure" else unparse(head)
            return f"{callee}({', '.join(map(unparse, arguments))})"
        case Node("angle_columns" | "angle_rows", parts):
            return f"<{(' | ' if node.kind == 'angle_columns' else '; ').join(map(unparse, parts))}>"
        case Node("typed", (value, kind)):
            return f"{unparse(value)}::{kind_text(kind)}"
        case Node("elementwise", (head, arguments)):
            return f"{unparse(head)}~({unparse(arguments)})"
        case Node("index", (head, index)):
            return f"{unparse(head)}[{unparse(index)}]"
        case Node("field", (head, name)):
            return f"{unparse(head)}:-{name_text(name)}"
    if node.kind in _BETWEEN:
        return _BETWEEN[node.kind].join(map(unparse, node.parts))
    before, after = _AROUND[node.kind]
    return before + unparse(node.parts[0]) + after


def _chain(parts: Iterable[tuple[bool, Node]], operators: str) -> str:
    return "".join(operators[inverse] + unparse(part) for inverse, part in parts).removeprefix(operators[0])
