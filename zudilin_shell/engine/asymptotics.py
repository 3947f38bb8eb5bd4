"""How one sequence grows."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb

from ..errors import ZudilinError
from .growth import Band, growth_bands
from .guessing import smaller_recurrence
from .observation import extrapolate, guard_bits, sample, sample_points, settled_band
from .recurrence import Recurrence, numbers
from .splitting import Orbit


@dataclass(frozen=True)
class Asymptotics:
    """u(n) ~ constant * band.growth. There is no constant if u oscillates or may hold logarithms."""

    band: Band
    constant: arb | None


def asymptotics(sequence: Recurrence, bits: int) -> Asymptotics | None:
    """None if the terms do not settle on one of the growths that the recurrence allows."""
    if not any(sequence.terms(sequence.regular_from, sequence.regular_from + sequence.operator.order)):
        raise ZudilinError(f"the sequence is 0 from n = {sequence.regular_from} on")
    sequence = smaller_recurrence(sequence)
    operator, first = sequence.operator, max(sequence.regular_from, 0)
    orbit = Orbit(operator, first, [numbers(sequence.terms(first, first + operator.order - 1))])
    bands = growth_bands(operator, max(bits, 512))
    for points in sample_points(orbit):
        band = settled_band(bands, sample(orbit, 0, points), guard_bits(orbit)) if bands else None
        if band is not None:
            return Asymptotics(band, _constant(orbit, band, bands, points[0]))
    return None


def _constant(orbit: Orbit, band: Band, bands: list[Band], unit: int) -> arb | None:
    if band.oscillates or band.logs:
        return None

    def scaled(n: int) -> arb:
        state, denominator = orbit.state(n)
        return (arb(state[0, 0]) / denominator / band.growth.ball(n)).real

    return extrapolate(scaled, band.growth, bands, unit)
