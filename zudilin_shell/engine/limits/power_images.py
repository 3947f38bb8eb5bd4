"""What an operator makes of powers of n times the seed of a branch, as series in x = n^(-1/ramification)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from flint import acb, acb_poly, acb_series, arb, arb_poly, ctx, fmpq, fmpz, fmpz_poly

from ..algebra.series import series_length
from ..constants.decimals import log2_of
from ..sequences.operators import Operator
from ..sequences.orbits import OutOfReachError
from .newton_polygons import Branch, shift_logarithm, spread, twisted

Images = list[list[acb_poly]]
"""[l][h]: the series that the operator makes of x^l n^power, differentiated h times in the power, over h!.

All of them have one constant factor, and each is divided by x^(l + depth).
"""


def power_images(operator: Operator, branch: Branch, power: acb, length: int, derivatives: int) -> Images:
    """N^i takes n^s to n^s (1 + i/n)^s. Going up from the last s, each step is a product by 1 + i/n."""
    q, depth = branch.ramification, branch.depth
    images: Images = [[] for _ in range(length)]
    with series_length(length + depth):
        coefficients = twisted(operator, branch.seed, q)
        scale = arb(2) ** (ctx.prec + 16 - math.ceil(max(log2_of(c[0].abs_upper()) for c in coefficients)))
        logarithm = shift_logarithm(1, 1)
        for last in range(length - q, length):
            binomials = (logarithm * (power - fmpq(last, q))).exp() * scale
            for h in range(derivatives):
                binomials = binomials * logarithm / h if h else binomials
                terms = [c * _at_multiple(binomials, shift, q) for shift, c in enumerate(coefficients)]
                sums = _stepped_sums([term.coeffs() for term in terms], q, length + depth)
                for index, total in zip(range(last, -1, -q), sums, strict=False):
                    images[index].append(
                        _as_balls(*(part.truncate(length + depth - index).right_shift(depth) for part in total))
                    )
    return images


def _at_multiple(series: acb_series, shift: int, q: int) -> acb_series:
    """A series in 1/n, at shift/n, as one in x."""
    return acb_series(spread([c * shift**j for j, c in enumerate(series.coeffs()[: -(-ctx.cap // q)])], q))


def _stepped_sums(terms: Sequence[list[acb]], q: int, length: int) -> Iterator[list[fmpz_poly]]:
    """The sum of terms[i] (1 + i x^q)^j for j = 0, 1, ...: its real part, its imaginary part, and a radius for each.

    Integers add several times as fast as balls. All radii are stepped together, with the largest i.
    """
    real, real_radii = _rounded([[c.real for c in term] for term in terms])
    imaginary, imaginary_radii = _rounded([[c.imag for c in term] for term in terms])
    steps = [fmpz_poly([1, *[0] * (q - 1), i]) for i in range(len(terms))]
    parts = [[pair for pair in zip(polys, steps, strict=True) if pair[0]] for polys in (real, imaginary)]
    parts += [[(radii, steps[-1])] for radii in (real_radii, imaginary_radii)]
    zero = fmpz_poly()
    while True:
        yield [sum([poly for poly, _ in part], zero) for part in parts]
        parts = [[(poly.mul_low(step, length), step) for poly, step in part] for part in parts]


def _rounded(rows: list[list[arb]]) -> tuple[list[fmpz_poly], fmpz_poly]:
    """Integers near the balls, and for each column an integer that bounds the sum of their distances."""
    polys = [arb_poly(row) for row in rows]
    if not all(ball.is_finite() for ball in sum(polys, arb_poly()).coeffs()):
        raise OutOfReachError
    centres = [fmpz_poly([_floor(ball.mid()) for ball in poly.coeffs()]) for poly in polys]
    either_sign = arb(0, 1)
    distances = sum(((x - arb_poly(y)) * either_sign for x, y in zip(polys, centres, strict=True)), arb_poly())
    return centres, fmpz_poly([-_floor(-ball.abs_upper()) for ball in distances.coeffs()])


def _floor(point: arb) -> fmpz:
    mantissa, exponent = point.man_exp()
    return mantissa << int(exponent) if exponent >= 0 else mantissa >> int(-exponent)


def _as_balls(real: fmpz_poly, imaginary: fmpz_poly, real_radii: fmpz_poly, imaginary_radii: fmpz_poly) -> acb_poly:
    balls = acb_poly(real) + acb_poly(real_radii) * acb(arb(0, 1))
    if imaginary or imaginary_radii:
        balls += (acb_poly(imaginary) + acb_poly(imaginary_radii) * acb(arb(0, 1))) * acb(0, 1)
    return balls
