"""Normal forms: combinations of monomials, with rational functions for coefficients."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from ...algebra.rational_functions import Ratio, Scalar
from .affine import Affine
from .formulas import FactorialCall, InnerSum, NestedTerm, zero_forms
from .sequence_terms import SequenceTerm

Factor = InnerSum | SequenceTerm


@dataclass(frozen=True, eq=False)
class Monomial:
    """The product of base^index over `bases`, of argument!^power over `factorials`, and of sums.

    An argument has coprime multiples of the indices, and a constant in (-1, 0]. Equal monomials are one object.
    """

    bases: tuple[tuple[str, Scalar], ...]
    factorials: tuple[tuple[Affine, int], ...]
    sums: tuple[Factor, ...]

    @cached_property
    def _parts(self) -> tuple[tuple[tuple[Scalar, Affine], ...], tuple[FactorialCall, ...]]:
        powers = tuple((base, Affine.name(index)) for index, base in self.bases)
        return powers, tuple(
            FactorialCall("factorial", argument, Affine(), power) for argument, power in self.factorials
        )

    def term(self, rational: Ratio, *, is_regular: bool = True) -> NestedTerm:
        """Unless it `is_regular` wherever it will be used, it comes with its poles."""
        poles = () if is_regular else tuple((form, "a denominator") for form in zero_forms(rational.den))
        return NestedTerm(rational, *self._parts, self.sums, poles=poles)


Element = dict[Monomial, Ratio]


def accumulate(total: Element, part: Mapping[Monomial, Ratio], factor: Ratio | int = 1) -> Element:
    for monomial, coefficient in part.items():
        value = coefficient if isinstance(factor, int) and factor == 1 else coefficient * factor
        if value := total.pop(monomial) + value if monomial in total else value:
            total[monomial] = value
    return total


class Monomials:
    """The source of all monomials of one proof."""

    def __init__(self) -> None:
        self._known: dict[object, Monomial] = {}
        self._products: dict[tuple[Monomial, Monomial], Monomial] = {}
        self._serials: dict[Factor, int] = {}
        self.one = self.of((), (), ())

    def of(
        self, bases: Iterable[tuple[str, Scalar]], factorials: Iterable[tuple[Affine, int]], sums: Iterable[Factor]
    ) -> Monomial:
        totals: dict[str, Scalar] = {}
        for index, base in bases:
            totals[index] = base * totals.get(index, fmpq(1))
        powers: Counter[Affine] = Counter()
        for argument, power in factorials:
            powers[argument] += power
        numbers = (
            (index, (base.as_number() if isinstance(base, Ratio) else None) or base) for index, base in totals.items()
        )
        key = (
            tuple(sorted((item for item in numbers if item[1] != 1), key=lambda item: item[0])),
            tuple(sorted((item for item in powers.items() if item[1]), key=lambda item: (item[0].slopes, item[0].c))),
            tuple(sorted(sums, key=lambda each: self._serials.setdefault(each, len(self._serials)))),
        )
        return self._known.setdefault(key, Monomial(*key))

    def product(self, left: Monomial, right: Monomial) -> Monomial:
        if (left, right) not in self._products:
            parts = left.bases + right.bases, left.factorials + right.factorials, left.sums + right.sums
            self._products[left, right] = self.of(*parts)
        return self._products[left, right]

    def multiply(self, left: Element, right: Element) -> Element:
        total: Element = {}
        for mine, weight in left.items():
            accumulate(total, {self.product(mine, theirs): value for theirs, value in right.items()}, weight)
        return total

    def split(self, monomial: Monomial, index: str) -> tuple[Monomial, Monomial]:
        """The factors that are free of the index, and the others."""

        def part(is_inner: bool) -> Monomial:
            return self.of(
                (item for item in monomial.bases if (item[0] == index) == is_inner),
                (item for item in monomial.factorials if (index in item[0].names) == is_inner),
                (each for each in monomial.sums if (index in each.names) == is_inner),
            )

        return part(False), part(True)
