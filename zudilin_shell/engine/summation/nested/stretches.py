"""Cut a range into strips of a few terms, and long parts that each lie in one chamber."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from flint import fmpq

from ...evidence import NoProofError
from .affine import Affine
from .chambers import Chamber, ClassesNeededError
from .formulas import InnerSum, NestedTerm
from .hypergeometric_parts import Values, call_factorials, require_no_pole

MAX_PERIOD = 24
_WIDEST_STRIP = 400

Part = TypeVar("Part")


def with_floors(term: NestedTerm, values: Values, chamber: Chamber) -> Values:
    for name, form in term.floors:
        values = {**values, name: chamber.floor(form.under(values))}
    return values


@dataclass(frozen=True)
class Stretch:
    """The sum's terms at index = stride*i + offset, for i = low..high."""

    source: InnerSum
    values: Values
    low: Affine
    high: Affine
    stride: int = 1
    offset: int = 0

    @staticmethod
    def of(inner: InnerSum, values: Values, chamber: Chamber) -> Stretch:
        highs = [chamber.whole(high.under(values)) for high in inner.highs]
        if inner.is_hypergeom and not (highs := [high for high in highs if high.is_integral and chamber.decide(high)]):
            raise NoProofError("a hypergeom does not terminate")
        high = next(high for high in highs if all(chamber.holds(other - high) for other in highs))
        chamber.adopt(other - high for other in highs)
        return Stretch(inner, values, chamber.whole(inner.low.under(values)), high)

    @property
    def body(self) -> Sequence[NestedTerm]:
        return self.source.body

    def values_at(self, i: Affine) -> Values:
        return {**self.values, self.source.index: i * self.stride + self.offset}

    def parts(
        self,
        chamber: Chamber,
        line: Callable[[Sequence[NestedTerm], Values, Chamber], Part],
        bulk: Callable[[Stretch, Chamber, Chamber], tuple[Affine, Affine, Part]],
    ) -> Iterator[Part]:
        """`line` takes one term. `bulk` takes the part that lies in an inner chamber, and says which that is."""
        width = self.high - self.low
        if not width.slopes:
            if width.c > _WIDEST_STRIP:
                for end in (self.low, self.high):  # It was cut there, perhaps for a pole.
                    line(self.body, self.values_at(end), chamber)
                raise NoProofError(f"a part of a range has a fixed length of more than {_WIDEST_STRIP} terms")
            yield from (line(self.body, self.values_at(self.low + i), chamber) for i in range(int(width.c) + 1))
            return
        if not chamber.holds(width):
            chamber.decide(width)
            return
        inner = chamber.within(self.low, self.high)
        try:
            first, last, part = bulk(self, chamber, inner)
        except ClassesNeededError as need:
            if need.index != inner.index:
                raise
            rest = self._classes(need.modulus, chamber)
        else:
            yield part
            rest = [replace(self, high=first - 1), replace(self, low=last + 1)]
        for stretch in rest:
            yield from stretch.parts(chamber, line, bulk)

    def _classes(self, modulus: int, chamber: Chamber) -> list[Stretch]:
        if self.stride * modulus > MAX_PERIOD:
            raise NoProofError(f"an index would have to be split into more than {MAX_PERIOD} residue classes")
        return [
            replace(
                self,
                low=-chamber.floor((-self.low + residue) * fmpq(1, modulus)),
                high=chamber.floor((self.high - residue) * fmpq(1, modulus)),
                stride=self.stride * modulus,
                offset=self.offset + self.stride * residue,
            )
            for residue in range(modulus)
        ]


def refuse_late_poles(terms: Sequence[NestedTerm], values: Values, chamber: Chamber) -> None:
    """Go through all the ranges, also where another factor is 0, and work nothing out."""
    for term in terms:
        if term.may_be_infinite:
            inner = with_floors(term, values, chamber)
            require_no_pole(term, inner, chamber)
            for call in term.calls:
                if call.may_be_infinite:
                    call_factorials(call, inner, chamber)
            for each in term.sums:
                if isinstance(each, InnerSum) and each.may_be_infinite:
                    list(Stretch.of(each, inner, chamber).parts(chamber, refuse_late_poles, _without_poles))


def _without_poles(stretch: Stretch, chamber: Chamber, inner: Chamber) -> tuple[Affine, Affine, None]:
    refuse_late_poles(stretch.body, stretch.values_at(Affine.name(inner.index)), inner)
    return *chamber.part_of(inner, stretch.low, stretch.high), None
