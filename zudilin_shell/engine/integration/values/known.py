"""What the tables of known integrals share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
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


class IntegralFamily:
    """The integrals of forms times one H along one path. `term` has H, and the logarithms that are asked for."""

    def __init__(self, term: Integrand, path: Path, poles: Iterable[Ratio]) -> None:
        self.term, self.path, self.poles = term, path, list(poles)
        self.ends, self.line, self.names = End.both(path), Line(path), PeriodNames()
        self.letter, self.multiples, self.offset = cache(self._letter), cache(self._multiples), cache(self._offset)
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

    def _letter(self, factor: Ratio) -> Logarithm | None:
        """The real logarithm of a polynomial, unless that vanishes inside the path or is not real."""
        if not self.line.is_real(factor) or self.line.zeros(factor.num):
            return None
        return Logarithm(factor * self.ends[0].leading(factor).coefficient.sign)

    @cached_property
    def own_letters(self) -> list[Logarithm]:
        return list(dict.fromkeys(x for each in self.term.logarithms for x in self.multiples(each)))

    @cached_property
    def letters(self) -> list[Logarithm]:
        """With those of the poles, which integration by parts can bring in."""
        of_poles = filter(None, map(self.letter, self.poles)) if self.own_letters else ()
        return list(dict.fromkeys([*self.own_letters, *of_poles]))

    def reach(self, argument: Ratio) -> int:
        """The highest power of its logarithm that can be of use."""
        top = len(self.term.logarithms)
        return top if top and set(self.multiples(Logarithm(argument))) <= set(self.letters) else 0

    def _multiples(self, function: Logarithm) -> dict[Logarithm, int]:
        """It is a constant plus these multiples of logarithms of factors, or else stands for itself."""
        multiples = {}
        for factor, power in ({} if function.is_arctangent else divisor(function.argument, X)).items():
            if (letter := self.letter(factor)) is None:
                return {function: 1}
            multiples[letter] = power
        return multiples or {function: 1}

    def _offset(self, function: Logarithm) -> Period:
        """That constant."""
        starts = (self._start(each) * -power for each, power in self.multiples(function).items())
        return self._start(function) + Period.total(starts)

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
