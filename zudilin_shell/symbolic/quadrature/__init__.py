"""Numerical values of integrals: single ones in balls, and multiple ones in floats."""
