"""Everything that needs SymPy. `bridge` is the one place where SymPy meets FLINT's polynomials."""
