"""Building formulas: the operators and the functions, by the language's rules."""
