"""The shell's procedures. One declaration each feeds dispatch, help, completion and the reference."""

# The menus list the procedures in this order.
from . import sums, recurrences, analysis, articles_and_surveys, collections, expressions, functions, help  # noqa: F401, I001
from .registry import DECLARATIONS

__all__ = ["DECLARATIONS"]
