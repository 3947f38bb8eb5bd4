"""D-finite functions: their differential equations, and the recurrences of their coefficients."""
