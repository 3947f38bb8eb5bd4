"""The normal form of a term without its sums, within a chamber."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from flint import fmpq

from ...algebra.polynomials import names_in
from ...algebra.rational_functions import Ratio, Scalar
from ...algebra.rings import Ring
from ...evidence import NoProofError
from ..factorial_quotients import direct_quotient, reflected_quotient, switch_of
from .affine import Affine
from .chambers import Chamber
from .formulas import FactorialCall, NestedTerm
from .monomials import Element, Monomials

Values = Mapping[str, Affine]


class LatePoleError(Exception):
    """There is a pole for infinitely many n. The argument is the text that it comes from."""


def call_factorials(
    call: FactorialCall, values: Values, chamber: Chamber
) -> tuple[list[tuple[Affine, int]], Affine] | None:
    """Finite factorials with their powers, and an exponent of -1. None where the call is 0."""
    first, second = (chamber.whole(form.under(values)) for form in (call.first, call.second))
    if not second.is_integral:
        raise NoProofError(f"the second argument of {call.text} is not always an integer")
    if call.kind == "binomial" and not chamber.decide(second):
        sign, quotient = Affine(), [(second, -1)]
    elif call.kind != "factorial" and first.is_integral and not chamber.decide(switch_of(call.kind, first)):
        sign, quotient = second, reflected_quotient(call.kind, first, second)
    else:
        sign, quotient = Affine(), direct_quotient(call.kind, first, second)
    factorials = [(x, side * call.power) for x, side in quotient]
    infinite = [power for x, power in factorials if x.is_integral and not chamber.decide(x)]
    if any(power > 0 for power in infinite):
        raise LatePoleError(call.text)
    return None if infinite else (factorials, sign * call.power)


def require_no_pole(term: NestedTerm, values: Values, chamber: Chamber) -> None:
    for form, text in term.poles:
        if not chamber.avoids_zero(form.under(values)):
            raise LatePoleError(text)


def hypergeometric_part(term: NestedTerm, values: Values, chamber: Chamber, monomials: Monomials) -> Element:
    """Where one factor is 0, the others are not looked at, so that they do not cut the range."""
    forms, ring = [], term.rational.ring
    with chamber.apart() as all_conditions:
        for call in term.calls:
            with chamber.apart() as conditions:
                forms.append(call_factorials(call, values, chamber))
            if forms[-1] is None:
                break
            chamber.adopt(conditions)
    chamber.adopt(conditions if None in forms else all_conditions)
    if None in forms:
        return {}
    require_no_pole(term, values, chamber)
    product = _Product(ring, chamber)
    for base, exponent in term.powers:
        product.power(base, exponent.under(values))
    for factorials, sign in filter(None, forms):
        product.power(fmpq(-1), sign)
        for argument, power in factorials:
            product.factorial(argument, power)
    rational = term.rational
    held = names_in(rational.num) | names_in(rational.den)
    if moved := {name: x.polynomial(ring) for name, x in values.items() if name in held and x != Affine.name(name)}:
        rational = rational.substituted(moved)
    rational = rational * (product.rational() * product.constant)
    return {monomials.of(product.bases, product.factorials, ()): rational} if rational else {}


class _Product:
    def __init__(self, ring: Ring, chamber: Chamber) -> None:
        self._ring, self._chamber = ring, chamber
        self.constant: Scalar = fmpq(1)
        self._lines: dict[Affine, Counter[int]] = {}
        """The powers of the factors line + j, by j."""
        self.bases: list[tuple[str, Scalar]] = []
        self.factorials: list[tuple[Affine, int]] = []

    def power(self, base: Scalar, exponent: Affine) -> None:
        self.constant = self.constant * base ** int(exponent.c)
        self.bases += [(index, base ** int(slope)) for index, slope in exponent.slopes]

    def factorial(self, argument: Affine, power: int) -> None:
        """With the argument y + c, it is RF(z, y) RF(z + y, ceil(c)) for the z of `Linear.origin`."""
        count, y = int(argument.c.ceil()), argument.moving
        z = argument.fixed + 1 - count
        self._include(z + y, range(min(0, count), max(0, count)), power if count > 0 else -power)
        if y.slopes:
            if argument.is_integral:
                self._chamber.decide(y)
            size = y.content
            self.power(size, y * power)
            for start in _multiplication_starts(z, int(size)):
                self._rising(start, y * (1 / size), power)

    def _include(self, line: Affine, offsets: range, power: int) -> None:
        if offsets:
            self._lines.setdefault(line, Counter()).update(dict.fromkeys(offsets, power))

    def rational(self) -> Ratio:
        """Most factors cancel before any is multiplied out."""
        lines = ((line.polynomial(self._ring), powers) for line, powers in self._lines.items())
        return Ratio.product([(poly + j, power) for poly, powers in lines for j, power in powers.items()], self._ring)

    def _rising(self, z: Affine, y: Affine, power: int) -> None:
        if not z.is_integral and y.slopes[0][1] < 0:  # RF(z, -y) = (-1)^y/RF(1 - z, y)
            self.power(fmpq(-1), y * power)
            z, y, power = -z + 1, -y, -power
        if not z.c:
            self._include(z, range(1), power)
            self._include(z + y, range(1), -power)
            z += 1
        self.factorials.append((z + y - 1, power))


def _multiplication_starts(z: Affine, size: int) -> Iterator[Affine]:
    """Gauss's formula: RF(z, size*y) is size^(size*y) times the product of these RF(start, y)."""
    return ((z + j) * fmpq(1, size) for j in range(size))
