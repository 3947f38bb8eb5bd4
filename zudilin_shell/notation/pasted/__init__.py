"""Formulas as they are pasted from the OEIS, from Mathematica or from LaTeX.

`layout` finds the formula in the text, a parser for its notation makes a `Tree` of it, and `meaning` builds the value.
`statements` gives what a line says, and `terms` the term of the sequence that it defines.
"""

from .interface import formula
from .statements import read
from .terms import term

__all__ = ["formula", "read", "term"]
