"""From SymPy's expressions to the engine's summands, ranges and operators."""
