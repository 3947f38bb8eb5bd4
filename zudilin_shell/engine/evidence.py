"""How a claim is known."""

from enum import Enum


class Evidence(Enum):
    PROVED = "proved"
    DERIVED = "derived and checked numerically"
    NUMERICAL = "checked numerically"
    CONJECTURED = "conjectured"
    GIVEN = "given"
    STATED = "as stated, unchecked"
    OPEN = ""


def weakest(*labels: Evidence) -> Evidence:
    """A claim is known no better than its weakest link."""
    return max(labels, key=list(Evidence).index)
