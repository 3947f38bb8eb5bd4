"""Expanding, factoring, simplifying and solving."""
