"""Read the constants that users add to the search for a closed form."""

from __future__ import annotations

from typing import Any

from ...engine.constants.named_constants import UserConstant
from ...errors import ZudilinError
from .. import inputs
from ..formulas import numerics
from ..formulas.conversion import from_sympy
from ..formulas.printing import describe
from ..numbers import is_symbolic


def real_constant(expression: Any, role: str) -> Any:
    if not numerics.is_constant(expression) or is_symbolic(numerics.evalf(from_sympy(expression), 20)):
        raise ZudilinError(f"{role} must be a real number, not {describe(from_sympy(expression))}")
    return expression


def read_constants(basis: object) -> tuple[UserConstant, ...]:
    given = inputs.listed(basis, "the list of constants")
    constants = [real_constant(inputs.exact_expression(value, "a constant"), "a constant") for value in given]
    return tuple(UserConstant(constant, numerics.enclosure(constant)) for constant in constants if constant != 0)
