"""A quoted expression keeps every digit of its decimals, whatever Digits is."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ... import notation, symbolic
from ...engine.constants.decimals import DecimalFloat
from ...errors import ZudilinError
from ...symbolic.numbers import is_symbolic
from ..syntax.tree import Node, name_of
from ..values import BUILTINS, Value

_KINDS = {
    "constant", "name", "sum", "product", "raised", "factorial", "group", "range", "compare", "call",
    "list", "sequence",
}  # fmt: skip


def as_written(node: Node, text: str, evaluate: Callable[[Node], Value]) -> Value | None:
    """The expression with decimals that is printed as this text, if there is one."""
    formulas = symbolic.operations
    calls = {*formulas.CALLS, *formulas.FORMS, "O", "RootOf", "hypergeom"}
    decimals: dict[Any, Any] = {}

    def with_symbols(part: Any) -> Any:
        """Arithmetic would round a decimal, so a symbol stands in for it."""
        if isinstance(part, DecimalFloat):
            decimals[symbol := formulas.named(f"decimal\0{len(decimals)}")] = formulas.to_sympy(part)
            return symbol
        if not isinstance(part, Node):
            return tuple(map(with_symbols, part)) if type(part) is tuple else part
        head = name_of(part.parts[0]) if part.kind == "call" else "sum"
        if part.kind not in _KINDS or head is None or (head in BUILTINS and head not in calls):
            raise ZudilinError("this is not a formula")
        return Node(part.kind, with_symbols(part.parts))

    try:
        formula = with_symbols(node)
        value = evaluate(formula) if decimals else None
        if value is None or not is_symbolic(value):
            return None
        expression = value.xreplace(decimals)
        return formulas.from_sympy(expression) if notation.verbatim.full_text(expression) == text else None
    except ZudilinError:
        return None
