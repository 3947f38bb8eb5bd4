"""The shell's procedures. One declaration each feeds dispatch, help, completion and the reference."""

import importlib

from .registry import DECLARATIONS

# The menus list the procedures in this order.
for _module in ("sums", "recurrences", "analysis", "stories", "collections", "expressions", "functions", "help"):
    importlib.import_module(f".{_module}", __name__)

__all__ = ["DECLARATIONS"]
