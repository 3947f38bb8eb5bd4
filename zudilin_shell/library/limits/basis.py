"""Read the constants that users add to the search for a closed form."""

from __future__ import annotations

from ...engine.constants.named_constants import UserConstant
from ...symbolic.balls import numerics
from .. import inputs


def read_constants(basis: object) -> tuple[UserConstant, ...]:
    given = inputs.listed(basis, "the list of constants")
    constants = [numerics.real_constant(inputs.exact_expression(value, "a constant"), "a constant") for value in given]
    return tuple(UserConstant(constant, numerics.enclosure(constant)) for constant in constants if constant != 0)
