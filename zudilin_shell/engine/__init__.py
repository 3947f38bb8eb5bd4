"""The mathematics: no printing, no SymPy, and no precision that outlives a call."""
