"""Matrix fields: the matrix of a direction, the walk along it, and the rows that give a constant."""
