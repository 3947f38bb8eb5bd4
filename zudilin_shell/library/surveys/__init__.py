"""Surveys: the plan of cases, their isolated computation, the results file, and the scheduling."""

from .runner import survey

__all__ = ["survey"]
