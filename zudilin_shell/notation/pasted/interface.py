"""Formula for Python programs."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

import sympy as sp

from ...errors import ZudilinError
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.functions.standard import from_standard, to_standard
from ...symbolic.numbers import Quantity
from ..reader import Equation
from .statements import read
from .terms import term


def formula(
    text: str, n: sp.Symbol | str | None = None, *, sequences: Mapping[str, object] | None = None
) -> sp.Expr | sp.Equality:
    """Formula: the expression or the equation that a text in the notation of the OEIS, Mathematica or LaTeX means.

    With `n`, it is the term that the line defines. `sequences` gives each A-number a function or a formula in one name.
    """
    if not isinstance(text, str):
        raise ZudilinError(f"the formula must be a string, not {describe(text)}")
    if not isinstance(sequences, (Mapping, type(None))):
        raise ZudilinError(f"sequences must map A-numbers to formulas, not {describe(sequences)}")
    values = {name: _sequence(name, value) for name, value in (sequences or {}).items()}
    if n is not None:
        if not (isinstance(n, sp.Symbol) or (isinstance(n, str) and re.fullmatch(r"[A-Za-z]\w*", n))):
            raise ZudilinError(f"n must be a name, not {describe(n)}")
        return to_sympy(term(text, sp.Symbol(str(n)), values))
    found = read(text, values)
    if isinstance(found, Equation):
        return sp.Eq(to_standard(to_sympy(found.left)), to_standard(to_sympy(found.right)), evaluate=False)
    return found


def _expression(name: str, value: object) -> sp.Expr:
    if not isinstance(value, (int, sp.Expr)):
        raise ZudilinError(f"the value of {name} must be a SymPy expression, not {describe(value)}")
    return sp.Integer(value) if isinstance(value, int) else from_standard(value)


def _sequence(name: str, value: object) -> Callable[..., Quantity] | Quantity:
    if not callable(value) or (isinstance(value, sp.Basic) and not isinstance(value, sp.Lambda)):
        return _expression(name, getattr(value, "expression", value))

    def function(*arguments: Quantity) -> Quantity:
        try:
            return _expression(name, value(*map(to_sympy, arguments)))
        except (TypeError, ValueError) as error:
            raise ZudilinError(str(error)) from None

    return function
