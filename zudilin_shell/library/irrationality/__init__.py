"""Irrationality: the law of a limit's denominators, its delta and its measure."""

from typing import TYPE_CHECKING

from ...lazy import modules_on_demand

__all__ = ["article", "figures", "law_notation", "records"]

if TYPE_CHECKING:
    from . import article, figures, law_notation, records
else:
    __getattr__ = modules_on_demand(__name__, __all__)
