"""Decimals, named constants and their identification."""
