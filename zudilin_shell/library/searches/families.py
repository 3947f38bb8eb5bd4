"""A formula with integer parameters, and the delta of each of its members."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from random import Random

import sympy as sp
from flint import fmpq

from ...engine.evidence import NoProofError
from ...errors import ZudilinError
from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.inert import as_inert
from ...symbolic.numbers import DEFAULT_DIGITS
from ...symbolic.values.periods import is_multiple
from .. import inputs
from ..inputs import Formula, Name
from ..irrationality.forms import proved_forms, read_forms
from .boxes import Box, Direction
from .charts import Forms, SlopeChart

_SAMPLES, _ATTEMPTS = 200, 8
_LARGEST = 10**6
REFUSALS = (NoProofError, ZudilinError, OverflowError)


@dataclass(frozen=True)
class Family:
    formula: sp.Expr
    n: sp.Symbol
    parameters: tuple[sp.Symbol, ...]
    box: Box

    def member(self, direction: Direction) -> sp.Expr:
        values = {name: fmpq(value) for name, value in zip(self.parameters, direction, strict=True)}
        return to_sympy(substitute(self.formula, values, DEFAULT_DIGITS))

    def _terms(self, part: sp.Basic) -> Iterator[sp.Expr]:
        """Of the largest polynomials in the formula that hold a parameter or n."""
        if isinstance(part, sp.Expr) and _is_polynomial(part):
            yield from sp.Add.make_args(sp.expand(part)) if part.has(self.n, *self.parameters) else ()
        else:
            yield from (term for each in part.args for term in self._terms(each))

    @cached_property
    def slopes(self) -> list[int]:
        """The places of the parameters that occur only as multiples of n. A chart follows those."""
        terms = list(self._terms(self.formula))
        return [
            i
            for i, name in enumerate(self.parameters)
            if all((term / name / self.n).is_Rational for term in terms if term.has(name))
        ]

    @cached_property
    def is_homogeneous(self) -> bool:
        """Whether a multiple of a direction gives a subsequence of its forms."""
        moving = [term for term in self._terms(self.formula) if term.has(self.n)]
        return len(self.slopes) == len(self.parameters) and all(x.has(*self.parameters) for x in moving)

    def delta(self, direction: Direction) -> float:
        """In floating point. Raises one of REFUSALS."""
        chart = _chart(self, tuple(0 if i in self.slopes else x for i, x in enumerate(direction)))
        if chart is None:
            return float(proved_forms(self.member(direction), self.n).theorem.estimate.delta(53))
        return chart.delta([direction[i] for i in self.slopes])

    def describe(self, direction: Direction) -> str:
        return ", ".join(f"{name} = {x}" for name, x in zip(self.parameters, direction, strict=True))

    def objection(self) -> str:
        """Why no theorem takes the direction in the middle of the box."""
        middle = tuple(axis[len(axis) // 2] for axis in self.box.axes)
        place = self.describe(middle)
        try:
            self.delta(middle)
        except REFUSALS as reason:
            return f"at {place}, {reason}"
        return f"but one takes {place}"


def read_family(formula: Formula, n: Name, parameters: object, taken: Collection[str]) -> Family:
    """`taken` are the names that no parameter may have."""
    expression, (index,) = as_inert(inputs.exact_expression(formula, "the formula")), inputs.symbols(n=n)
    if not isinstance(parameters, Mapping) or not parameters:
        raise ZudilinError("a search needs parameters with their values, as in a = 1..20")
    free = {symbol.name: symbol for symbol in expression.free_symbols - {index}}
    if stray := sorted(set(parameters) - set(free), key=str):
        raise ZudilinError(
            f"{stray[0]} is neither an option nor a parameter of the formula. If it was assigned a value, "
            f"clear it with {stray[0]} := '{stray[0]}'"
        )
    if clash := sorted(set(free) & set(taken)):
        raise ZudilinError(f"{clash[0]} is a field of the results: give the parameter another name")
    if missing := sorted(set(free) - set(parameters)):
        raise ZudilinError(f"the parameter {missing[0]} needs values, as in {missing[0]} = 1..20")
    box = Box(tuple(_axis(name, values) for name, values in parameters.items()))
    return Family(expression, index, tuple(free[name] for name in parameters), box)


def _axis(name: str, given: object) -> Sequence[int]:
    def integer(value: object) -> int:
        return inputs.integer(value, f"a value of {name}", -_LARGEST, _LARGEST)

    if isinstance(given, range) and given.step == 1:
        given = inputs.Interval(fmpq(given.start), fmpq(given.stop - 1))
    if isinstance(given, inputs.Interval):
        values: Sequence[int] = range(integer(given.low), integer(given.high) + 1)
    else:
        is_list = isinstance(given, Iterable) and not isinstance(given, str)
        values = tuple(sorted(set(map(integer, inputs.listed(given, name) if is_list else [given]))))
    if not values:
        raise ZudilinError(f"{name} has no values")
    return values


def _is_polynomial(part: sp.Basic) -> bool:
    if part.is_Pow:
        return bool(part.args[1].is_Integer and 0 < int(part.args[1]) < 10) and _is_polynomial(part.args[0])
    return bool(
        part.is_Symbol or part.is_Rational or (part.is_Add or part.is_Mul) and all(map(_is_polynomial, part.args))
    )


@lru_cache(4096)
def _chart(family: Family, fixed: Direction) -> SlopeChart | None:
    """For these values of the parameters that are no slopes. It is the same in every process."""
    chance, attempts = Random(0), 0

    def read(slopes: Sequence[int]) -> Forms:
        values = dict(zip(family.slopes, slopes, strict=True))
        return read_forms(family.member(tuple(values.get(i, x) for i, x in enumerate(fixed))), family.n)[1]

    has_multiple = any(map(is_multiple, family.formula.atoms(sp.Integral)))
    samples = (tuple(family.box.random(chance)[i] for i in family.slopes) for _ in range(_SAMPLES))
    for near in dict.fromkeys(samples):
        with suppress(*REFUSALS):
            read(near).theorem()
            attempts += 1
            return SlopeChart(read, near, chance, starts_on_zeros=has_multiple)
        if attempts == _ATTEMPTS:
            break
    return None
