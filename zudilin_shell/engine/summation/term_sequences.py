"""The recurrence of a sum of hypergeometric terms in n alone."""

from __future__ import annotations

from ...errors import ZudilinError
from ..algebra.rings import Ring
from ..sequences.recurrences import RecurrentSequence
from .pieces import PoleError
from .ranges import Edge, Span
from .sum_recurrences import prove_sum
from .summands import Summand

ONE_TERM = Span(Edge.line(0, 0), Edge.line(0, 0))


class TermPoleError(ZudilinError):
    pass


def term_sequence(summand: Summand, ring: Ring, start: int, role: str, index: str) -> RecurrentSequence:
    """It is the sum over k = 0..0. `role` and `index` are what an error calls the term and n."""
    try:
        return prove_sum(summand, ONE_TERM, ring, start).recurrence
    except PoleError as pole:
        message = f"{role} has a pole at {index} = {pole.n}: it comes from {pole.cause}"
        raise TermPoleError(message, place=(index, pole.n)) from None
