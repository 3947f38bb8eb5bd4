"""The delta of a sum of integrals. All that needs exact arithmetic is done once for each shape of the integrands."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

import numpy as np
from flint import fmpq_poly, fmpz_poly

from ...constants.rational_integrals import at_point
from ...evidence import NoProofError
from ..contours.landscapes import as_complex
from ..contours.plane import saddle_polynomial
from ..integrals.gauss_norms import PieceNorms
from ..integrals.pieces import IntegralPiece, boundary
from ..integrals.savings import IntegralSavings
from ..integrals.theorem import IntegralTheorem
from ..laws import units
from ..prefactors import Prefactor
from .floats import Integers, P, Steps, quality, roots

_SAMPLES = 8
_NEARLY = 0.01
"""Of the steepness: by how much the samples of a path may miss its highest point."""


class _Shape:
    """What a piece shares with all that have its factors, poles and symmetry. Its base must have the scale 1."""

    def __init__(self, piece: IntegralPiece) -> None:
        norms, powers = PieceNorms(piece), piece.integrand.powers
        self._circles = {
            p: [[np.array([x.valuations for x in each], float) for each in choice] for choice in norms.circles(p)]
            for p in norms.bad_primes()
        }
        self._factors = [[float(c) for c in reversed(x.factor.coeffs())] for x in powers if x.slope]
        self._points = [root for x in powers if x.is_pole and not x.slope for root in roots(x.factor)]
        ends = boundary(piece.symmetric_legs)
        self._points += [
            as_complex(end) for end in ends if all(at_point(fmpq_poly(x.factor), end) for x in powers if x.slope)
        ]
        self._legs = [(as_complex(a), as_complex(b), ray and as_complex(ray)) for _, a, b, ray in piece.legs]

    def powers(self, slopes: list[int]) -> dict[int, float]:
        return {
            p: min(max((float(-(each @ slopes).max()) for each in choice), default=0.0) for choice in choices)
            for p, choices in self._circles.items()
        }

    def _height(self, x: complex, slopes: list[int]) -> float:
        total = 0.0
        for coefficients, slope in zip(self._factors, slopes, strict=True):
            value = 0j
            for c in coefficients:
                value = value * x + c
            total += slope * math.log(abs(value) or 1e-300)
        return total

    def levels(self, moving: list[tuple[fmpz_poly, int]], steepness: int) -> tuple[float, float]:
        """The highest critical value, and by Lemma I5 the highest one that the paths reach."""
        slopes, saddles = [slope for _, slope in moving], roots(saddle_polynomial(moving))
        critical, reached = [self._height(x, slopes) for x in (*saddles, *self._points)], []
        if not sum(poly.degree() * slope for poly, slope in moving):
            critical.append(sum(slope * math.log(abs(x[0])) for x, slope in zip(self._factors, slopes, strict=True)))
            reached += critical[-1:] * any(ray for _, _, ray in self._legs)
        for start, end, ray in self._legs:
            way = ray or end - start
            shares = [share.real for x in saddles if way and not (share := (x - start) / way).imag]
            reached += [self._height(start + way * s, slopes) for s in (0, *shares) if s >= 0 and (ray or s <= 1)]
            reached.append(self._height(end, slopes))
            if way.imag:
                samples = (self._height(start + way * i / _SAMPLES, slopes) for i in range(_SAMPLES))
                reached.append(max(samples) + _NEARLY * steepness)
        if not critical:
            raise NoProofError("no contour was found")
        top = max(reached) + 1e-9 * steepness
        return max(critical), max((height for height in critical if height <= top), default=min(critical))


class IntegralRanker:
    """For integrands that differ only in the slopes of their exponents."""

    def __init__(self) -> None:
        self._known: dict[Hashable, list[_Shape] | str] = {}

    def _shapes(self, pieces: Sequence[IntegralPiece]) -> list[_Shape]:
        key = tuple(
            (x.symmetry, x.is_regular_at_infinity, *((str(y.factor), y.is_pole, not y.slope) for y in x.powers))
            for x in (piece.integrand for piece in pieces)
        )
        if key not in self._known:
            try:
                self._known[key] = list(map(_Shape, IntegralTheorem(pieces, Prefactor()).pieces))
            except NoProofError as reason:
                self._known[key] = str(reason)
        if isinstance(found := self._known[key], str):
            raise NoProofError(found)
        return found

    def delta(self, pieces: Sequence[IntegralPiece]) -> float:
        powers, levels = [], []
        for shape, piece in zip(self._shapes(pieces), pieces, strict=True):
            moving = [(factor, slope) for factor, slope, _ in piece.integrand.powers if slope]
            powers.append(shape.powers([slope for _, slope in moving]))
            levels.append(shape.levels(moving, piece.integrand.steepness))
        primes = {p for each in powers for p in each}
        rate = sum(max(each.get(p, 0.0) for each in powers) * math.log(p) for p in primes)
        growth, decay = map(max, zip(*levels, strict=True))
        return quality(rate + _rate([IntegralSavings(piece.integrand) for piece in pieces]), growth, decay)


def _rate(rules: list[IntegralSavings]) -> float:
    steps = Steps(slope for rule in rules for slope in rule.slopes)
    residues = units(math.lcm(*(rule.order for rule in rules))) if any(x.needs_class for x in rules) else [1]
    total = 0.0
    for residue in residues:
        needs = [_needs(rule, steps.n, residue) for rule in rules]
        first = [each * (rule.reach * steps.n > P) for rule, each in zip(rules, needs, strict=True)]
        total += steps.rate(np.max(first, axis=0), np.max(needs, axis=0))
    return total / len(residues)


def _needs(rule: IntegralSavings, n: Integers, residue: int) -> Integers:
    """The opposite of `IntegralSavings.saves`, on all stretches at once."""
    total = sum((weight * (slope * n % P) for slope, weight in rule.weights.items()), n * 0 + rule.fixed * P)
    quotient = rule.central * n // P - rule.central_lag
    j = ((rule.power + 1) * pow(residue, -1, rule.order) - quotient - 1) % rule.order + 1
    return np.asarray(total >= j * P, np.int64)
