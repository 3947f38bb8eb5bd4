"""Recurrence records, and the ways to one: from an operator, a sum or any formula."""

from typing import TYPE_CHECKING

from ...lazy import modules_on_demand

__all__ = ["differential_equations", "formulas", "given", "parameters", "records", "sums"]

if TYPE_CHECKING:
    from . import differential_equations, formulas, given, parameters, records, sums
else:
    __getattr__ = modules_on_demand(__name__, __all__)
