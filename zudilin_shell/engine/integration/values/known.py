"""What the tables of known integrals share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ...algebra.gaussians import Quadratic
from ...algebra.polynomials import degree
from ...algebra.rational_functions import Ratio
from ...algebra.rings import variable
from ...algebra.root_rings import as_quadratic, divisor, in_root_ring, reduced
from ...constants.period_names import PeriodNames
from ...constants.periods import Period
from ..crossings import Line
from ..ends import End
from ..integrands import Integrand, Logarithm, Logarithms, X, in_order
from ..paths import Path
from ..telescoping import LogForm, added_up


class Known(NamedTuple):
    """The integral of the form times H, or its finite part if it diverges at an end."""

    form: LogForm
    value: Period


class SplitLogarithm(NamedTuple):
    """A constant plus whole multiples of logarithms of irreducible polynomials."""

    constant: Period
    multiples: dict[Logarithm, int]


class Family:
    """The integrals of forms times one H along one path. `term` has H, and the logarithms that are asked for."""

    def __init__(self, term: Integrand, path: Path, poles: Iterable[Ratio]) -> None:
        self.term, self.path, self.poles = term, path, list(poles)
        self.ends, self.line, self.names = End.both(path), Line(path), PeriodNames()
        self.x, self.slope = Ratio.of(variable(term.ring, X)), term.log_derivative()

    def constant(self, number: Quadratic) -> Ratio:
        return in_root_ring(number, self.term.ring)

    def root_of(self, factor: Ratio) -> Quadratic | None:
        """That of a monic linear polynomial."""
        return as_quadratic(self.x - factor) if degree(factor.num, X) == 1 else None

    @cached_property
    def branches(self) -> dict[Ratio, fmpq]:
        """The power of each factor in the fractional powers of H."""
        return weighted_divisor(self.term.radicals)

    def difference(self, form: LogForm) -> Period:
        """The finite part of the form times H at the upper end, less that at the lower."""
        terms = [replace(self.term, rational=g, logarithms=logs) for logs, g in form.items()]
        values = ((end.sign, value) for end in self.ends for term in terms for value in end.finite_part(term))
        return Period.total(self.names.of(value.weight * sign, *value.key) for sign, value in values)

    def letter(self, factor: Ratio) -> Logarithm | None:
        """The real logarithm of a polynomial, unless that vanishes inside the path or is not real."""
        if not self.line.is_real(factor) or self.line.zeros(factor.num):
            return None
        return Logarithm(factor * self.ends[0].leading(factor).coefficient.sign)

    def split(self, function: Logarithm) -> SplitLogarithm:
        whole = SplitLogarithm(Period(), {function: 1})
        multiples = {}
        for factor, power in {} if function.is_arctangent else divisor(function.argument, X).items():
            if (letter := self.letter(factor)) is None:
                return whole
            multiples[letter] = power
        if not multiples:
            return whole
        starts = (self._start(each) * -power for each, power in multiples.items())
        return SplitLogarithm(self._start(function) + Period.total(starts), multiples)

    def _start(self, function: Logarithm) -> Period:
        key, weight = self.ends[0].logarithm(function)
        return self.names.of(Quadratic(weight), *key)


def weighted_divisor(powers: Iterable[tuple[Ratio, fmpq]]) -> dict[Ratio, fmpq]:
    total: dict[Ratio, fmpq] = {}
    for base, weight in powers:
        for factor, power in divisor(base, X).items():
            total[factor] = total.get(factor, fmpq(0)) + weight * power
    return total


def whole_product(powers: Mapping[Ratio, fmpq], one: Ratio) -> Ratio | None:
    """The product of the powers, if all of them are whole."""
    if any(power.q != 1 for power in powers.values()):
        return None
    return reduced(math.prod((factor ** int(power) for factor, power in powers.items()), start=one))


def multiplied_out(rational: Ratio, sums: Sequence[Mapping[Logarithm, int]]) -> LogForm:
    """The rational function times a product of sums of logarithms."""
    form: dict[Logarithms, Ratio] = {(): reduced(rational)}
    for multiples in sums:
        form = added_up((in_order((*logs, x)), g * m) for logs, g in form.items() for x, m in multiples.items())
    return form
