"""The shell's procedures. One declaration each feeds dispatch, help, completion and the reference."""

# The menus list the procedures in this order.
from . import sums, sequences, recurrences, matrices, irrationality, analysis, articles, surveys  # noqa: F401, I001
from . import collections, lists, arrays, calculus, power_series, expressions, polynomials, divisibility  # noqa: F401
from . import conversions, pasted_formulas, functions, integers, packages, generating_functions  # noqa: F401
from . import programming, printing, help  # noqa: F401
from .registry import DECLARATIONS

__all__ = ["DECLARATIONS"]
