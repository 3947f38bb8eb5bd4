"""Apéry limits of binomial sums. The names in `__all__` are the whole public Python interface."""

from typing import TYPE_CHECKING, Any

from .errors import ZudilinError

if TYPE_CHECKING:
    from .api import Limit, Recurrence, apery_limit, recurrence_limit, sum_recurrence, zeilberger

__version__ = "0.1.0"
__all__ = ["Limit", "Recurrence", "ZudilinError", "apery_limit", "recurrence_limit", "sum_recurrence", "zeilberger"]


def __getattr__(name: str) -> Any:
    # The command imports this package too, and must not wait for SymPy.
    if name in __all__:
        from . import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
