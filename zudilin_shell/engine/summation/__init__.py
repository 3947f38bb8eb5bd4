"""Terms, ranges, reduction, telescoping and boundary terms."""
