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
