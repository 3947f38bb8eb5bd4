"""Substitution, and the sums, integrals, coefficients and limits that it works out."""
