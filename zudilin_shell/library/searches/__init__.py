"""Searches of a family for its best direction."""

from . import directions
from .runner import best_measure

__all__ = ["best_measure", "directions"]
