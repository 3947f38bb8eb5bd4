"""Constants in ball arithmetic."""
