"""Minimal."""

from __future__ import annotations

from ...engine.sequences.equality import with_sound_start
from ...engine.sequences.least_operators import least_recurrence
from ...notes import note
from ..limits.stated import as_recurrence
from ..recurrences.records import Recurrence


def minimal_recurrence(record: Recurrence) -> Recurrence:
    """Minimal: the same sequence, with the least operator found."""
    live = as_recurrence(record)
    least = least_recurrence(with_sound_start(live.sequence))
    if least.operator.order == live.sequence.operator.order:
        if least.operator.order > 1:
            note("no operator of lower order was found")
        return live
    sources = live.summation, live.expression, live.forms, live.origin
    return Recurrence(least, live.variables, live.shift, live.status, *sources)
