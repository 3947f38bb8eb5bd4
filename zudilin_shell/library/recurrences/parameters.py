"""What the names in a formula mean for its result."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import sympy as sp

from ...errors import ZudilinError
from ...notes import note
from ...symbolic.expressions.atoms import Binomial, Hypergeom, Rising
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from .. import inputs
from ..inputs import Formula


class GenericValues(str):
    """The note on the values of the parameters for which a result holds."""


def without_shift(formula: Formula, shift: sp.Symbol, role: str = "the summand") -> sp.Expr:
    expression = inputs.exact_expression(formula, role)
    if shift in expression.free_symbols:
        raise ZudilinError(f"{role} holds {shift}, so choose another name for the shift")
    return expression


def _jumps(call: sp.Expr, names: set[sp.Symbol]) -> list[sp.Expr]:
    """Where one of these is a negative integer, the call need not be the limit of its values at nearby parameters."""
    if isinstance(call, Hypergeom):
        return [b - 1 for b in call.lower if b.free_symbols & names]
    if call.args[-1].free_symbols & names:
        return [call.args[0] - int(isinstance(call, (Rising, sp.gamma)))]
    return []


def generic_values_note(claim: str, parameters: Iterable[sp.Expr], formulas: Iterable[sp.Expr]) -> GenericValues | None:
    if not (names := {name for each in parameters for name in each.free_symbols}):
        return None
    calls = sp.Tuple(*formulas).atoms(Binomial, Rising, sp.factorial, sp.gamma, Hypergeom)
    jumps = sorted({describe(form) for call in calls for form in _jumps(call, names) if form.free_symbols})
    text = f"{claim} for generic values of {', '.join(sorted(map(describe, names)))}: wherever no denominator vanishes"
    if jumps:
        subject = f"none of {', '.join(jumps)} is" if jumps[1:] else f"{jumps[0]} is not"
        text += f", and {subject} a negative integer"
    return GenericValues(text)


def note_parameters(variables: Variables, formula: sp.Expr) -> None:
    if text := generic_values_note("the result is proved", variables.parameters, [formula]):
        note(text)


def free_shift(*taken: sp.Expr) -> sp.Symbol:
    return next(
        symbol for symbol in chain(sp.symbols("N S E"), sp.numbered_symbols("N", start=1)) if symbol not in taken
    )
