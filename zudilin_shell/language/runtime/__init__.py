"""Evaluation: names, operators, calls, statements and the state of a shell."""
