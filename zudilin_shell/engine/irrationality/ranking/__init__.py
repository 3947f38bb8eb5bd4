"""Delta in floating point, to rank many directions. It follows the theorems, and proves nothing."""
