"""Expressions as text in quotes that reads back exactly, whatever is assigned."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from ..symbolic.expressions.conversion import from_float
from ..symbolic.expressions.inert import is_form
from ..symbolic.expressions.local_symbols import LocalSymbol, renamed, with_arguments
from ..symbolic.expressions.printing import expression_text

_DEEPEST = 200


def full_text(expression: sp.Expr) -> str:
    """With the full names of local symbols."""
    full_names = {symbol: sp.Symbol(symbol.full_name) for symbol in expression.atoms(LocalSymbol)}
    return expression_text(renamed(expression, full_names) if full_names else expression)


def quoted_text(expression: sp.Expr, part_name: Callable[[sp.Expr], str]) -> str:
    """Text that gives the expression whatever is assigned. `part_name` gives a variable for a part too deep."""
    parts: dict[sp.Expr, sp.Expr] = {}

    def cut(part: sp.Expr, depth: int) -> sp.Expr:
        if not part.args or is_form(part) or not (part.is_Add or part.is_Mul or part.is_Pow or part.is_Function):
            return part
        if depth < _DEEPEST or not part.is_Function and not part.is_Add:
            return with_arguments(part, [cut(argument, depth + 1) for argument in part.args])
        return parts.setdefault(part, sp.Symbol(f"deep part {len(parts)}"))

    text = full_text(cut(expression, 0))
    if parts:
        equations = ", ".join(f"'{full_text(symbol)}' = {part_name(part)}" for part, symbol in parts.items())
        digits = max((from_float(x).digits for x in expression.atoms(sp.Float)), default=0)
        whole = f"'subs'([{equations}], '{text}')"
        return f"(proc() Digits := {digits}; {whole} end proc)()" if digits else whole
    is_factored = expression.is_Mul and len(expression.args) == 2 and expression.args[0].is_Rational
    return f"'factor({text})'" if is_factored and expression.args[1].is_Add else f"'{text}'"
