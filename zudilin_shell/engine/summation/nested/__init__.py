"""Sums within sums. docs/recurrences.md describes the method."""
