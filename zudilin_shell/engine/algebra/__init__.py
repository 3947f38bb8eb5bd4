"""Rings with named variables, rational functions, series, nullspaces and algebraic numbers."""
