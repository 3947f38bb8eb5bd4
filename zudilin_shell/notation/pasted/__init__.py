"""Formulas as they are pasted from the OEIS, from Mathematica or from LaTeX.

`layout` finds the formula in the text, a parser for its notation makes a `Tree` of it, and `meaning` builds the value.
"""

from .statements import formula, read

__all__ = ["formula", "read"]
