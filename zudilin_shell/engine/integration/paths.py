"""Paths of integration."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from ..algebra.gaussians import Quadratic
from ..algebra.root_rings import square_of
from .integrands import Integrand


@dataclass(frozen=True)
class Path:
    """The segment from `low` to `high`. None is -infinity for `low` and infinity for `high`; the path is then real."""

    low: Quadratic | None
    high: Quadratic | None

    @staticmethod
    def real(low: int | fmpq | None, high: int | fmpq | None) -> Path:
        return Path(*(None if end is None else Quadratic(fmpq(end)) for end in (low, high)))

    @property
    def direction(self) -> Quadratic:
        """It is 1 or -1 on a real path."""
        if self.low is None or self.high is None:
            return Quadratic(fmpq(1))
        step = self.high - self.low
        return Quadratic(fmpq(step.sign)) if step.is_real else step

    @property
    def finite_ends(self) -> list[Quadratic]:
        return [end for end in (self.low, self.high) if end is not None]

    @property
    def is_real(self) -> bool:
        return all(end.is_real for end in self.finite_ends)

    @property
    def square(self) -> int | None:
        """That of the root in its ends."""
        return next((end.square for end in self.finite_ends if end.im), None)


@dataclass(frozen=True)
class PathIntegral:
    """The integral of the sum of the terms. They have one variable, and the same radicals, exponent and logarithms.

    The ends and the coefficients lie in one field of degree at most 2.
    """

    terms: tuple[Integrand, ...]
    path: Path

    @property
    def is_rational(self) -> bool:
        """Whether it is that of a rational function over Q, between Gaussian ends."""
        first = self.terms[0]
        return first.is_rational and square_of(first.ring) is None and self.path.square in (None, -1)
