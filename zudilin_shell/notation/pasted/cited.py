"""A-numbers, and the formulas that the user gives for them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...symbolic.calculus.substitution import activated, substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from .remarks import Remarks
from .trees import Tree

Sequences: TypeAlias = "Mapping[str, Callable[..., Quantity] | Quantity]"
"""For each A-number a function, or a formula in one name."""
_COMPARED = {1: 8, 2: 4}
"""How many values of each argument."""


def require_values(tree: Tree, sequences: Sequences) -> None:
    if missing := sorted({part.text for part in tree.walk() if part.kind == "cited"} - {*sequences}):
        raise ZudilinError(
            f"the formula refers to {', '.join(missing)}: give each a formula first, as in {missing[0]} := n -> ..."
        )


def cited_value(name: str, arguments: Sequence[Quantity], sequences: Sequences, remarks: Remarks) -> Quantity:
    given = sequences[name]
    if len(arguments) > 3:
        raise ZudilinError(f"{len(arguments)} arguments do not fit {name}")
    if isinstance(given, sp.Basic) or not callable(given):
        formula = to_sympy(given)
        names = [*formula.free_symbols]
        if len(names) != len(arguments) or len(names) > 1:
            raise ZudilinError(f"the value of {name} must be a function, or a formula in one name for {name}(n)")
    else:
        names = [sp.Symbol(letter) for letter in "nkj"[: len(arguments)]]
        formula = _formula_of(name, given, names)
    head = f"{name}({', '.join(map(describe, names))})" if names else name
    remarks.add(f"{head} was taken to be {describe(formula)}")
    return substitute(formula, dict(zip(names, arguments, strict=True)), DEFAULT_DIGITS)


def _formula_of(name: str, function: Callable[..., Quantity], names: Sequence[sp.Symbol]) -> sp.Expr:
    """A program may treat small arguments apart, which a call with names does not show. So the two are compared."""
    try:
        formula = to_sympy(function(*names))
    except ZudilinError as error:
        raise ZudilinError(f"{name} gives no formula when it is called with names: {error}") from None
    for point in product(map(fmpq, range(_COMPARED.get(len(names), 2))), repeat=len(names)):
        try:
            own = activated(function(*point), DEFAULT_DIGITS)
            general = substitute(formula, dict(zip(names, point, strict=True)), DEFAULT_DIGITS)
            gap = to_sympy(own) - to_sympy(activated(general, DEFAULT_DIGITS))
        except (ZudilinError, ZeroDivisionError):
            continue
        if gap.is_Rational and gap != 0:
            at = ", ".join(map(str, point))
            raise ZudilinError(f"{name}({at}) is not the value of {describe(formula)} there: give {name} one formula")
    return formula
