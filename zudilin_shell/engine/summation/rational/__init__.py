"""Series whose terms are rational in the index, their derivatives, and Barnes integrals."""
