"""Limit records, the ways to one, and what else is asked of a summand or a sequence as n grows."""

from typing import TYPE_CHECKING

from ...lazy import modules_on_demand

__all__ = [
    "approximations",
    "fractions_and_series",
    "growth",
    "identification",
    "matrix_limits",
    "parametric",
    "peaks",
    "records",
    "sources",
    "stated",
    "trajectories",
    "transforms",
]

if TYPE_CHECKING:
    from . import (
        approximations,
        fractions_and_series,
        growth,
        identification,
        matrix_limits,
        parametric,
        peaks,
        records,
        sources,
        stated,
        trajectories,
        transforms,
    )
else:
    __getattr__ = modules_on_demand(__name__, __all__)
