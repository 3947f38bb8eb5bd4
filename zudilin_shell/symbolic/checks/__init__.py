"""Values of a formula straight from the definitions, to check what was derived from it."""
