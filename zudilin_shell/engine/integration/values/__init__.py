"""Exact values of single integrals, by reduction to integrals that are known."""
