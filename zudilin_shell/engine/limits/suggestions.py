"""What a recurrence suggests about the constants in its limits and its growth."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import permutations

from flint import ctx, fmpq, fmpz_poly

from ..constants.quadratic_fields import cheap_factors, split_square
from ..constants.suggested_constants import Suggestions
from ..sequences.operators import Operator
from ..sequences.orbits import OutOfReachError
from .growth import Growth, compare, largest, real
from .newton_polygons import branches

_LARGEST_ORDER = 16
_LARGEST_DEGREE = 6
_LARGEST_DENOMINATOR = 60
_LARGEST_PRIME = 10**6
_LARGEST_HEIGHT_BITS = 400
_PRECISION = 512


class Suggester:
    """Nothing is computed until it is asked for. A suggestion needs no proof, since a poor one only wastes time."""

    def __init__(self, operator: Operator) -> None:
        self.operator = operator

    @cached_property
    def _growths(self) -> list[Growth]:
        with suppress(OutOfReachError), ctx.workprec(_PRECISION):
            if 0 < (operator := self.operator.without_right_shift()).order <= _LARGEST_ORDER:
                return [growth for branch in branches(operator) for growth in branch.growths]
        return []

    @property
    def has_dominant_solution(self) -> bool:
        """Whether one solution is exponentially larger than all others, so that digits of a limit come cheaply."""
        top = largest(self._growths)
        others = (growth for growth in self._growths if growth is not top[0])
        return bool(top) and all(compare(top[0], growth).speed == "exponential" for growth in others)

    @cached_property
    def suggestions(self) -> Suggestions:
        polys = {str(growth.characteristic): growth.characteristic for growth in self._growths}.values()
        factors = [f for poly in polys for f, _ in poly.factor()[1] if f.height_bits() <= _LARGEST_HEIGHT_BITS]
        roots = [fmpq(-f[0], f[1]) for f in factors if f.degree() == 1]
        ratios = list(dict.fromkeys(a / b for a, b in permutations(roots, 2) if abs(a) < abs(b) or abs(b) == 1))[:4]
        discriminants = [int(f[1] ** 2 - 4 * f[0] * f[2]) for f in factors if f.degree() == 2]
        radicands = [split_square(fmpq(d))[1] for d in discriminants if d > 0]
        exponents = list(dict.fromkeys(f - f.floor() for f in self._exponents() if f.q > 1))[:8]
        ends = [int(end) for f in factors for end in (f[0], f.leading_coefficient())]
        gaps = [int((1 - ratio).p) for ratio in ratios]
        return Suggestions(
            primes=tuple(_primes([*ends, *discriminants, *(int(f.q) for f in exponents), *gaps]))[:10],
            radicands=tuple(d for d in dict.fromkeys(radicands) if d < _LARGEST_PRIME)[:3],
            degrees=tuple(sorted({f.degree() for f in factors if 1 < f.degree() <= _LARGEST_DEGREE}))[:2],
            ratios=tuple(ratio for ratio in ratios if ratio != 1),
            exponents=tuple(exponents),
        )

    def _exponents(self) -> Iterator[fmpq]:
        """The a in the factors n + a of the outer coefficients, which make Gamma(n + a), and the powers of n."""
        polys: list[fmpz_poly] = [poly for poly in self.operator.dense if poly]
        for factor in (f for poly in (polys[0], polys[-1]) for f, _ in poly.factor()[1] if f.degree() == 1):
            if (shift := fmpq(factor[0], factor[1])).q <= _LARGEST_DENOMINATOR:
                yield shift
        for power in (growth.power for growth in self._growths if abs(growth.power) < 2**30):
            near = Fraction(float(power.real)).limit_denominator(_LARGEST_DENOMINATOR)
            if abs(power - real(near)) < 1e-6:
                yield fmpq(near.numerator, near.denominator)


def _primes(numbers: Iterable[int]) -> list[int]:
    return list(dict.fromkeys(p for n in numbers if n for p, _ in cheap_factors(n) if p < _LARGEST_PRIME))
