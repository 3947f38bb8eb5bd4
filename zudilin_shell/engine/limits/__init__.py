"""The cone, formal solutions, verdicts and continued fractions."""
