"""Exact and numerical values of formulas that hold integrals and infinite sums."""

from typing import TYPE_CHECKING

from ...lazy import modules_on_demand

__all__ = ["evaluation", "infinite_sums"]

if TYPE_CHECKING:
    from . import evaluation, infinite_sums
else:
    __getattr__ = modules_on_demand(__name__, __all__)
