"""Formulas on SymPy: their values, series and quadrature, and their reading into the engine's terms."""

from typing import TYPE_CHECKING

from ..lazy import modules_on_demand

__all__ = ["operations", "values"]

if TYPE_CHECKING:
    from . import operations, values
else:
    __getattr__ = modules_on_demand(__name__, __all__)
