"""value, for Python programs."""

from __future__ import annotations

from ..symbolic.expressions.conversion import from_sympy
from ..symbolic.numbers import DEFAULT_DIGITS, Quantity
from ..symbolic.values.evaluation import active
from . import inputs
from .inputs import Formula


def value(formula: Formula) -> Quantity:
    """value: the formula with its sums, products and integrals worked out, as far as they have exact values."""
    return active(from_sympy(inputs.exact_expression(formula, "the formula")), DEFAULT_DIGITS)
