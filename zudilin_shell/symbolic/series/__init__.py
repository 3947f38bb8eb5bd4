"""Power series of formulas."""
