"""Text to formulas and back: the notations of Maple, the OEIS, Mathematica and LaTeX, and documents."""

from typing import TYPE_CHECKING

from ..lazy import modules_on_demand

__all__ = ["latex", "pasted", "reader", "verbatim"]

if TYPE_CHECKING:
    from . import latex, pasted, reader, verbatim
else:
    __getattr__ = modules_on_demand(__name__, __all__)
