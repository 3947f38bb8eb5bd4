"""Linear forms in the indices of nested sums."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce

from flint import fmpq

from ...algebra.polynomials import constant_of
from ...algebra.rings import Poly, Ring
from ..slopes import Slopes, added, linear_polynomial, scaled, slopes_of


def index_name(depth: int) -> str:
    """That of the outermost sum is k1."""
    return f"k{depth}"


def is_parameter(name: str) -> bool:
    return name[0] == "p"


@dataclass(frozen=True)
class Affine:
    """c plus rational multiples of any names.

    >>> n, k = Affine.name("n"), Affine.name("k1")
    >>> print((n * 2 - k + 1).under({"k1": n - 3}))
    1*n + 4
    """

    slopes: Slopes = ()
    c: fmpq = field(default_factory=fmpq)

    @staticmethod
    def name(name: str) -> Affine:
        return Affine(((name, fmpq(1)),))

    @staticmethod
    def constant(value: int | fmpq) -> Affine:
        return Affine((), fmpq(value))

    @staticmethod
    def of(poly: Poly) -> Affine:
        """For a polynomial of degree at most 1."""
        return Affine(slopes_of(poly), constant_of(poly))

    def __hash__(self) -> int:
        # Hashing FLINT's fractions is many times slower.
        return hash((int(self.c.p), *[(name, int(slope.p)) for name, slope in self.slopes]))

    def __add__(self, other: Affine | int | fmpq) -> Affine:
        if not isinstance(other, Affine):
            return Affine(self.slopes, self.c + other)
        return Affine(added(self.slopes, other.slopes), self.c + other.c)

    def __mul__(self, factor: int | fmpq) -> Affine:
        return Affine(scaled(self.slopes, factor), self.c * factor)

    def __neg__(self) -> Affine:
        return self * -1

    def __sub__(self, other: Affine | int | fmpq) -> Affine:
        return self + -other

    def __str__(self) -> str:
        return " + ".join([*(f"{slope}*{name}" for name, slope in self.slopes), str(self.c)])

    def slope(self, name: str) -> fmpq:
        return next((slope for each, slope in self.slopes if each == name), fmpq(0))

    @property
    def names(self) -> set[str]:
        return {name for name, _ in self.slopes}

    @property
    def moving(self) -> Affine:
        """The multiples of the indices alone."""
        return Affine(tuple(item for item in self.slopes if not is_parameter(item[0])))

    @property
    def fixed(self) -> Affine:
        return Affine(tuple(item for item in self.slopes if is_parameter(item[0])), self.c)

    @property
    def is_integral(self) -> bool:
        """For one whose multiples of the indices are integers."""
        return self.c.q == 1 and not any(is_parameter(name) for name, _ in self.slopes)

    @property
    def content(self) -> fmpq:
        return reduce(fmpq.gcd, (slope for _, slope in self.slopes), fmpq(0))

    def under(self, values: Mapping[str, Affine]) -> Affine:
        """All at once. A name without a value stands for itself."""
        total = Affine(tuple(item for item in self.slopes if item[0] not in values), self.c)
        for name, slope in self.slopes:
            if name in values:
                total += values[name] * slope
        return total

    def at(self, point: Mapping[str, int]) -> fmpq:
        """Without the multiples of any parameters."""
        total = self.c
        for name, slope in self.slopes:
            total += slope * point.get(name, 0)
        return total

    def polynomial(self, ring: Ring) -> Poly:
        return linear_polynomial(self.slopes, self.c, ring)
