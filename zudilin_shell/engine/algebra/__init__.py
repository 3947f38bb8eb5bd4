"""Rings with named variables, rational functions, series, nullspaces and algebraic numbers."""

from . import pickling  # noqa: F401  (whatever holds a polynomial can then be pickled)
