"""How one sequence grows."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from flint import arb

from ..errors import ZudilinError
from .growth import Band, growth_bands
from .guessing import smaller_recurrence
from .observation import guard_bits, leading_term, sample, sample_points, settled_band
from .recurrence import Recurrence, numbers
from .splitting import Orbit, OutOfReachError


@dataclass(frozen=True)
class Asymptotics:
    """u(n) ~ constant * band.growth * ln(n)^logs. There is no constant if u oscillates or settles too slowly."""

    band: Band
    constant: arb | None
    logs: int


def asymptotics(sequence: Recurrence, bits: int) -> Asymptotics | None:
    """None if the terms do not settle on one of the growths that the recurrence allows."""
    if not any(sequence.terms(sequence.regular_from, sequence.regular_from + sequence.operator.order)):
        raise ZudilinError(f"the sequence is 0 from n = {sequence.regular_from} on")
    sequence = smaller_recurrence(sequence)
    operator, first = sequence.operator, max(sequence.regular_from, 0)
    orbit = Orbit(operator, first, [numbers(sequence.terms(first, first + operator.order - 1))])
    bands = growth_bands(operator, bits)
    with suppress(OutOfReachError):
        for points in sample_points(orbit) if bands else ():
            if band := settled_band(bands, sample(orbit, 0, points), guard_bits(orbit)):
                return Asymptotics(band, *leading_term(orbit, band, bands, points[0]))
    return None
