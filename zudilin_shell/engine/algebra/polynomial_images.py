"""Polynomials modulo the image of a linear map, such as a difference or a derivative."""

from __future__ import annotations

from collections.abc import Callable

from .polynomials import coefficient, degree
from .rational_functions import Ratio
from .rings import Poly, variable
from .root_rings import reduced


class PolynomialImage:
    """The map raises each degree by at least `rise`, except perhaps the degree `special`.

    Polynomials here may have denominators that are free of the variable.

    >>> from .rings import ring_of
    >>> (x,) = ring_of("x").gens()
    >>> image = PolynomialImage(lambda q: q.derivative("x") - q * x, x, "x", 1, None)
    >>> print(*image.reduce(Ratio.of(x**2)), sep=", ")
    1, -x
    """

    def __init__(self, mapped: Callable[[Ratio], Ratio], like: Poly, name: str, rise: int, special: Ratio | None):
        self._mapped, self._name, self._rise = mapped, name, rise
        self._variable = Ratio.of(variable(like.context(), name))
        number = None if special is None else special.as_number()
        self._least_power = int(number) if number is not None and number.q == 1 else -1
        self._echelon: dict[int, tuple[Ratio, Ratio]] = {}
        self._powers_used = 0

    def reduce(self, value: Ratio) -> tuple[Ratio, Ratio]:
        """(r, q) with value = r + the image of q. r is linear in value, and 0 iff value is an image."""
        self._extend(max(degree(value.num, self._name) - self._rise, self._least_power))
        return self._eliminate(reduced(value))

    def _extend(self, last: int) -> None:
        while self._powers_used <= last:
            power = self._variable**self._powers_used
            image, used = reduced(self._mapped(power)), power * 0
            if degree(image.num, self._name) in self._echelon:
                image, used = self._eliminate(image)
            if image:
                self._echelon[degree(image.num, self._name)] = (image, power - used)
            self._powers_used += 1

    def _eliminate(self, value: Ratio) -> tuple[Ratio, Ratio]:
        total = value * 0
        for power in range(degree(value.num, self._name), -1, -1):
            if power in self._echelon and (lead := coefficient(value.num, self._name, power)):
                image, source = self._echelon[power]
                weight = reduced(Ratio.of(lead * image.den, value.den * coefficient(image.num, self._name, power)))
                value, total = reduced(value - weight * image), reduced(total + weight * source)
        return value, total
