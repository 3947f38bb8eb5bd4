"""Verify: each field of a record again, by other means."""

from typing import TYPE_CHECKING

from ...lazy import modules_on_demand

__all__ = ["fields"]

if TYPE_CHECKING:
    from . import fields
else:
    __getattr__ = modules_on_demand(__name__, __all__)
