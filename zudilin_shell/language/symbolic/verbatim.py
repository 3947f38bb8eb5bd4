"""Expressions in quotes that read back exactly, with every digit of their decimals whatever Digits is."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp

from ...engine.constants.decimals import DecimalFloat
from ...errors import ZudilinError
from ..syntax import Node, name_of
from ..values import BUILTINS, Value, is_symbolic
from .atoms import FUNCTIONS
from .bridge import from_sympy, to_sympy
from .local_symbols import LocalSymbol, renamed, with_arguments
from .printing import expression_text

_KINDS = {"constant", "name", "sum", "product", "raised", "factorial", "group", "range", "compare", "call"}
_CALLS = {*FUNCTIONS, "sqrt", "sum", "O", "RootOf"}
_DEEPEST = 200


def _text(expression: Any) -> str:
    full_names = {symbol: sp.Symbol(symbol.full_name) for symbol in expression.atoms(LocalSymbol)}
    return expression_text(renamed(expression, full_names) if full_names else expression)


def as_written(node: Node, text: str, evaluate: Callable[[Node], Value]) -> Value | None:
    """The expression with decimals that is printed as this text, if there is one."""
    decimals: dict[Any, Any] = {}

    def with_symbols(part: Any) -> Any:
        """Arithmetic would round a decimal, so a symbol stands in for it."""
        if isinstance(part, DecimalFloat):
            decimals[symbol := sp.Symbol(f"decimal\0{len(decimals)}")] = to_sympy(part)
            return symbol
        if not isinstance(part, Node):
            return tuple(map(with_symbols, part)) if type(part) is tuple else part
        head = name_of(part.parts[0]) if part.kind == "call" else "sum"
        if part.kind not in _KINDS or head is None or (head in BUILTINS and head not in _CALLS):
            raise ZudilinError("this is not a formula")
        return Node(part.kind, with_symbols(part.parts))

    try:
        formula = with_symbols(node)
        value = evaluate(formula) if decimals else None
        if value is None or not is_symbolic(value):
            return None
        expression = value.xreplace(decimals)
        return from_sympy(expression) if _text(expression) == text else None
    except ZudilinError:
        return None


def quoted_text(expression: Any, part_name: Callable[[Any], str]) -> str:
    """Text that gives the expression whatever is assigned. `part_name` gives a variable for a part too deep."""
    parts: dict[Any, Any] = {}

    def cut(part: Any, depth: int) -> Any:
        if not part.args or not (part.is_Add or part.is_Mul or part.is_Pow or part.is_Function):
            return part
        if depth < _DEEPEST or not part.is_Function and not part.is_Add:
            return with_arguments(part, [cut(argument, depth + 1) for argument in part.args])
        return parts.setdefault(part, sp.Symbol(f"deep part {len(parts)}"))

    text = _text(cut(expression, 0))
    if parts:
        equations = ", ".join(f"'{_text(symbol)}' = {part_name(part)}" for part, symbol in parts.items())
        digits = max((from_sympy(x).digits for x in expression.atoms(sp.Float)), default=0)
        whole = f"'subs'([{equations}], '{text}')"
        return f"(proc() Digits := {digits}; {whole} end proc)()" if digits else whole
    is_factored = expression.is_Mul and len(expression.args) == 2 and expression.args[0].is_Rational
    return f"'factor({text})'" if is_factored and expression.args[1].is_Add else f"'{text}'"
