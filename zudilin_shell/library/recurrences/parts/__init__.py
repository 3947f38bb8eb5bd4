"""The sequence of a formula, part by part."""
