"""Nested sums straight from the definition: the source of their initial values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from ....errors import ZudilinError
from ....sizes import WorkBudget
from ...algebra.rational_functions import Ratio, Scalar, scalar_of, value_at
from ...algebra.rings import N, Ring, names_of
from ...evidence import NoProofError
from ..direct_sums import atom_fraction
from ..summands import Atom, Linear
from .affine import is_parameter
from .formulas import FactorialCall, InnerSum, NestedTerm

_MOST_TERMS = 2_000_000


class NestedPoleError(ZudilinError):
    pass


class PointValues:
    """The value at each n of a sum of terms. An infinite factor is a pole even where another is 0."""

    def __init__(self, terms: Sequence[NestedTerm], ring: Ring, spelling: str = N) -> None:
        self._terms, self._ring = terms, ring
        self._budget = WorkBudget(_MOST_TERMS, NoProofError, "the initial values take too many terms of the sums")
        self._origin = {name: 0 for name in names_of(ring) if not is_parameter(name)}
        self._spellings = {N: spelling}
        self._sums: dict[tuple[InnerSum, tuple[int | None, ...]], Scalar] = {}
        self._calls: dict[tuple[int, str, str], Scalar] = {}

    def __call__(self, n: int) -> Scalar:
        total = self._total(self._terms, {**self._origin, N: n})
        return scalar_of(total) if isinstance(total, Ratio) else total

    def _total(self, terms: Sequence[NestedTerm], point: Mapping[str, int]) -> Scalar:
        total: Scalar = fmpq(0)
        for term in terms:
            total = total + self._term(term, point)
        return total

    def _pole(self, cause: str, point: Mapping[str, int]) -> NestedPoleError:
        where = ", ".join(f"{spelling} = {point[name]}" for name, spelling in self._spellings.items())
        return NestedPoleError(
            f"there is a pole at {where}: it comes from {cause}", place=(self._spellings[N], point[N])
        )

    def _term(self, term: NestedTerm, point: Mapping[str, int]) -> Scalar:
        self._budget.spend(1)
        for name, form in term.floors:
            point = {**point, name: int(form.at(point).floor())}
        for form, text in term.poles:
            if not form.at(point):
                raise self._pole(text, point)
        value = value_at(term.rational.num, point) / value_at(term.rational.den, point)
        for base, exponent in term.powers:
            value = value * base ** int(exponent.at(point))
        for call in term.calls:
            value = value * self._call(call, point)
        for each in term.sums:
            assert isinstance(each, InnerSum)
            if value or each.may_be_infinite:
                value = value * self._sum(each, point)
        return value

    def _call(self, call: FactorialCall, point: Mapping[str, int]) -> Scalar:
        top, bottom = call.first.at(point), call.second.at(point)
        if (key := (id(call), str(top), str(bottom))) not in self._calls:
            if bottom.q != 1:
                raise NoProofError(f"the second argument of {call.text} is not always an integer")
            first = Linear(0, 0, top, call.first.fixed.slopes)
            parts = atom_fraction(Atom(call.kind, first, Linear(c=bottom), 1, call.text), 0, 0, self._ring)
            above, below = parts if call.power > 0 else parts[::-1]
            if not below:
                raise self._pole(call.text, point)
            self._calls[key] = (above / below) ** abs(call.power)
        return self._calls[key]

    def _sum(self, inner: InnerSum, point: Mapping[str, int]) -> Scalar:
        key = inner, tuple(map(point.get, inner.names))
        if key not in self._sums:
            ends = [high.at(point) for high in inner.highs]
            if inner.is_hypergeom and not (ends := [end for end in ends if end.q == 1 and end >= 0]):
                name, n = self._spellings[N], point[N]
                raise NoProofError(f"a hypergeom does not terminate for {name} = {n}", place=(name, n))
            total: Scalar = fmpq(0)
            self._spellings[inner.index] = inner.spelling
            for index in range(int(inner.low.at(point)), int(min(ends)) + 1):
                total = total + self._total(inner.body, {**point, inner.index: index})
            del self._spellings[inner.index]
            self._sums[key] = total
        return self._sums[key]
