"""What a formula is made of, how an error names it, and its way to FLINT and back."""
