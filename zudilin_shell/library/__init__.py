"""The typed functions and their records, for the shell's procedures and for Python alike."""

from typing import TYPE_CHECKING

from ..lazy import modules_on_demand

__all__ = [
    "articles",
    "checks",
    "identities",
    "inputs",
    "interface",
    "irrationality",
    "limits",
    "recurrences",
    "results",
    "searches",
    "surveys",
]

if TYPE_CHECKING:
    from . import (
        articles,
        checks,
        identities,
        inputs,
        interface,
        irrationality,
        limits,
        recurrences,
        results,
        searches,
        surveys,
    )
else:
    __getattr__ = modules_on_demand(__name__, __all__)
