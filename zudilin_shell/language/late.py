"""The modules that need SymPy, imported on first use: help and plain arithmetic do not wait for it."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any


class LateModule:
    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, attribute: str) -> Any:
        value = getattr(importlib.import_module(self.__name), attribute)
        setattr(self, attribute, value)
        return value


if TYPE_CHECKING:
    from .symbolic import (
        algebra,
        bridge,
        expressions,
        local_symbols,
        numerics,
        printing,
        reading,
        records,
        transform,
        verbatim,
    )

__all__ = [
    "algebra",
    "bridge",
    "expressions",
    "local_symbols",
    "numerics",
    "printing",
    "reading",
    "records",
    "transform",
    "verbatim",
]

if not TYPE_CHECKING:
    globals().update({name: LateModule(f"{__package__}.symbolic.{name}") for name in __all__})
