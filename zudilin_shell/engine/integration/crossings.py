"""Where a path meets the zeros of a polynomial, and how large a rational function is along it."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly

from ..algebra.algebraic_numbers import Algebraic
from ..algebra.gaussians import Quadratic
from ..algebra.polynomials import coefficients, to_univariate
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly
from ..algebra.root_rings import reduced, root_parts, square_of
from .integrands import X
from .paths import Path

_BITS = 128


class _Along(NamedTuple):
    """a + b sqrt(square), for polynomials in a real t."""

    a: fmpq_poly
    b: fmpq_poly
    square: int

    def times(self, other: _Along) -> _Along:
        return _Along(
            self.a * other.a + self.b * other.b * self.square, self.a * other.b + self.b * other.a, self.square
        )

    def minus(self, other: _Along) -> _Along:
        return _Along(self.a - other.a, self.b - other.b, self.square)

    @property
    def derivative(self) -> _Along:
        return _Along(self.a.derivative(), self.b.derivative(), self.square)

    @property
    def norm(self) -> fmpq_poly:
        return self.a * self.a - self.b * self.b * self.square

    @property
    def candidates(self) -> fmpq_poly:
        """Its real zeros are among those of this."""
        return self.norm if self.square > 0 and self.b else self.a.gcd(self.b)

    def sign_at(self, t: Algebraic) -> int:
        """That of its real part."""
        first, second = t.sign_of(self.a), t.sign_of(self.b) if self.square > 0 else 0
        return first * t.sign_of(self.norm) if first * second < 0 else first or second

    def vanishes_at(self, t: Algebraic) -> bool:
        return not self.sign_at(t) if self.square > 0 else not (self.a % t.polynomial or self.b % t.polynomial)

    def order_at(self, t: Algebraic) -> int:
        rest, order = self, 0
        while rest.vanishes_at(t):
            rest, order = rest.derivative, order + 1
        return order

    def ball_at(self, t: arb) -> acb:
        return acb(self.square).sqrt() * arb_poly(self.b)(t) + arb_poly(self.a)(t)


class Line:
    """The path as origin + direction*t, for t between two real numbers or infinities."""

    def __init__(self, path: Path) -> None:
        zero, one, self._square = Quadratic(fmpq(0)), Quadratic(fmpq(1)), path.square
        self._limits: list[Quadratic | None]
        if path.low is not None and path.high is not None and not path.is_real:
            self._origin, self._direction, self._limits = path.low, path.high - path.low, [zero, one]
        else:
            self._origin, self._direction = zero, one
            self._limits = [path.low, path.high][:: path.direction.sign]

    def _along(self, poly: Poly) -> _Along:
        """A polynomial in x and the root alone."""
        square = square_of(poly.context()) or self._square or -1
        a, b = (to_univariate(part, X) for part in root_parts(poly))
        if not self._origin.im and not self._direction.im:
            return _Along(a, b, square)
        x, y = (fmpq_poly(list(pair)) for pair in zip(self._origin.parts, self._direction.parts, strict=True))
        re, im = fmpq_poly(), fmpq_poly()
        for i in range(max(a.degree(), b.degree()), -1, -1):
            re, im = re * x + im * y * square + a[i], re * y + im * x + b[i]
        return _Along(re, im, square)

    def _inner_roots(self, poly: fmpq_poly) -> list[Algebraic]:
        def is_within(root: Algebraic, limit: Quadratic | None, side: int) -> bool:
            if limit is None:
                return True
            re, im = limit.parts
            return _Along(fmpq_poly([-re, 1]), fmpq_poly([-im]), limit.square).sign_at(root) == side

        roots, (low, high) = Algebraic.roots_of(poly.numer()) if poly.degree() > 0 else [], self._limits
        return [root for root in roots if is_within(root, low, 1) and is_within(root, high, -1)]

    def zeros(self, poly: Poly) -> list[Algebraic]:
        """The t of those that lie strictly between the ends."""
        along = self._along(poly)
        return [root for root in self._inner_roots(along.candidates) if along.vanishes_at(root)]

    def order(self, value: Ratio, t: Algebraic) -> int:
        """That of a function that is not 0, for all but special n."""
        value = reduced(value)
        above, below = (
            min(self._along(part).order_at(t) for part in coefficients(poly, N) if part)
            for poly in (value.num, value.den)
        )
        return above - below

    def pole_of(self, value: Ratio) -> str | None:
        """One that lies strictly between the ends, in words."""
        value = reduced(value)
        return next((self._place(t) for t in self.zeros(value.den) if self.order(value, t) < 0), None)

    def _place(self, t: Algebraic) -> str:
        if (exact := t.as_rational()) is not None:
            return str(self._direction * exact + self._origin)
        point = self._direction.ball() * t.ball(_BITS) + self._origin.ball()
        return f"{float(point.real):.6g}" + ("" if point.imag.is_zero() else f"{float(point.imag):+.6g}*I")

    def _phase(self, value: Ratio) -> _Along:
        """In an imaginary field: a positive multiple of the function, without the zeros that are not its own."""
        above, below = self._along(value.num), self._along(value.den)
        phase = above.times(below._replace(b=-below.b))
        # A zero of the denominator is the conjugate of a pole. The numerator has it too, so it leaves a square.
        for t in {str(t.polynomial): t for t in self.zeros(value.den)}.values():
            spare = fmpq_poly(t.polynomial) ** (2 * below.order_at(t))
            phase = phase._replace(a=phase.a // spare, b=phase.b // spare)
        return phase

    def negative_place(self, value: Ratio) -> str | None:
        """Where a function that is not real throughout, and has no zero or pole, meets the negative numbers."""
        phase = self._phase(value)
        return next((self._place(t) for t in self._inner_roots(phase.b) if phase.sign_at(t) < 0), None)

    def is_real(self, value: Ratio) -> bool:
        above, below = self._along(value.num), self._along(value.den)
        return above.square > 0 or above.b * below.a == above.a * below.b

    def inner_peaks(self, value: Ratio) -> list[arb]:
        """The squared modulus of a function without poles, at inner points that include all stationary ones."""
        above, below = self._along(value.num), self._along(value.den)
        if above.square < 0:
            norms = above.norm, below.norm
            top, bottom = (norm // norms[0].gcd(norms[1]) for norm in norms)
            above, below = (_Along(poly, fmpq_poly(), 1) for poly in (top, bottom))
            power = 1
        else:
            power = 2
        slope = above.derivative.times(below).minus(above.times(below.derivative)).candidates
        bits = _BITS + 4 * (slope.numer().height_bits() + slope.degree())
        with ctx.workprec(bits):
            points = [root.ball(bits) for root in self._inner_roots(slope)]
            return [abs(above.ball_at(t) / below.ball_at(t)) ** power for t in points]
