"""Operators with their arithmetic, recurrences, guessing and binary splitting."""
