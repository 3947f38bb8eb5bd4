"""Packages whose modules load when they are first used, as in `library.limits.sources.apery_limit`.

Importing SymPy takes longer than the rest of start-up, so the upper layers reach whatever needs it in this way.
"""

import importlib
from collections.abc import Callable
from types import ModuleType


def modules_on_demand(package: str, names: list[str]) -> Callable[[str], ModuleType]:
    """The package's `__getattr__`."""

    def module(name: str) -> ModuleType:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return importlib.import_module(f".{name}", package)

    return module
