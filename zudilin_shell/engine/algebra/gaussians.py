"""Numbers re + im*sqrt(d), whose parts are fractions or rational functions. Most are Gaussian, with d = -1."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import acb, arb, fmpq

from .rational_functions import Scalar


@dataclass(frozen=True)
class Quadratic:
    """`square` is d, a squarefree integer, and is -1 whenever `im` is 0. Two operands must lie in one field.

    >>> z = Quadratic(fmpq(1), fmpq(2))
    >>> print(z**2, z / z.conjugate, z - 1, Quadratic(fmpq(1), fmpq(1), 2) ** -2, sep=", ")
    -3+4*I, -3/5+4/5*I, 2*I, 3-2*sqrt(2)
    """

    re: Scalar
    im: Scalar = field(default_factory=fmpq)
    square: int = -1

    def __post_init__(self) -> None:
        if self.square != -1 and not self.im:
            object.__setattr__(self, "square", -1)

    def _shared_square(self, other: Quadratic) -> int:
        if self.square != other.square and self.im and other.im:
            raise ArithmeticError(f"{self} and {other} lie in different fields")
        return self.square if self.im else other.square

    def __bool__(self) -> bool:
        return bool(self.re or self.im)

    def __neg__(self) -> Quadratic:
        return Quadratic(-self.re, -self.im, self.square)

    def __add__(self, other: Quadratic | Scalar | int) -> Quadratic:
        if isinstance(other, Quadratic):
            return Quadratic(self.re + other.re, self.im + other.im, self._shared_square(other))
        return Quadratic(self.re + other, self.im, self.square)

    def __sub__(self, other: Quadratic | Scalar | int) -> Quadratic:
        return self + -other

    def __mul__(self, other: Quadratic | Scalar | int) -> Quadratic:
        if isinstance(other, Quadratic):
            square = self._shared_square(other)
            re = self.re * other.re + self.im * other.im * square
            return Quadratic(re, self.re * other.im + self.im * other.re, square)
        return Quadratic(self.re * other, self.im * other, self.square)

    def __truediv__(self, other: Quadratic | Scalar | int) -> Quadratic:
        if isinstance(other, Quadratic):
            return self * other.conjugate / other.norm if other.im else self / other.re
        return Quadratic(self.re / other, self.im / other, self.square)

    def __pow__(self, power: int) -> Quadratic:
        if power < 0:
            return (self.conjugate / self.norm) ** -power
        if power == 0:
            return Quadratic(fmpq(1))
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def __str__(self) -> str:
        root = "*".join(["I"] * (self.square < 0) + [f"sqrt({abs(self.square)})"] * (self.square != -1))
        surd = {"0": "", "1": root, "-1": f"-{root}"}.get(str(self.im), f"{self.im}*{root}")
        if not surd or not self.re:
            return surd or str(self.re)
        return f"{self.re}{'' if surd[0] == '-' else '+'}{surd}"

    @property
    def conjugate(self) -> Quadratic:
        return Quadratic(self.re, -self.im, self.square)

    @property
    def norm(self) -> Scalar:
        return self.re * self.re + self.im * self.im * -self.square

    @property
    def parts(self) -> tuple[fmpq, fmpq]:
        """Of a number that holds no variable."""
        assert isinstance(self.re, fmpq) and isinstance(self.im, fmpq)
        return self.re, self.im

    @property
    def is_real(self) -> bool:
        return self.square > 0 or not self.im

    @property
    def sign(self) -> int:
        """That of its real part."""
        a, b = self.parts
        larger = b if b * b * self.square > a * a else a
        return int(larger > 0) - int(larger < 0)

    def ball(self) -> acb:
        a, b = map(arb, self.parts)
        if self.square != -1:
            b *= arb(abs(self.square)).sqrt()
        return acb(a, b) if self.square < 0 else acb(a + b)


Gaussian = Quadratic
"""The name for one whose `square` is -1."""
