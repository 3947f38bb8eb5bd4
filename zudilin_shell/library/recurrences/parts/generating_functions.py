"""The coefficients of D-finite functions, and of their products with a power of an algebraic one.

The coefficient of x^(an+b) in f H^n is the residue of g z^(-n) dz/z, for z = x^a/H and g = f x^(-b-1) z dx/dz. A
derivative has no residue. So a differential equation for g in z gives a recurrence, as it would for a series in z.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

import sympy as sp
from flint import fmpq

from ....engine.algebra.laurent_series import Laurent
from ....engine.algebra.rational_functions import Scalar, scalar_of
from ....engine.evidence import NoProofError
from ....engine.functions.equations import LinearEquation
from ....engine.sequences.closure import unrolled
from ....engine.sequences.operators import Operator
from ....engine.sequences.recurrences import RecurrentSequence, checked_indices, settle
from ....sizes import MAX_DEGREE
from ....steps import step
from ....symbolic.balls.radicals import radical_normal
from ....symbolic.calculus.coefficients import require_two_sided
from ....symbolic.calculus.formal_sums import formal_expansion
from ....symbolic.checks.direct_values import Budget, DirectValues
from ....symbolic.expressions.conversion import rational, to_fraction
from ....symbolic.expressions.expansion_size import expand_within_limits
from ....symbolic.expressions.printing import describe
from ....symbolic.expressions.variables import generators
from ....symbolic.reading.functions import FunctionReader, Sequences, with_reader
from ....symbolic.reading.separation import separated
from ....symbolic.series.expansions import ExpandedSeries
from .combinations import Combination
from .settings import Setting

_STEPS = 2_000_000

Builder = Callable[[Setting, sp.Expr], Combination]


def sequences_by(build: Builder, parameters: tuple[sp.Symbol, ...]) -> Sequences:
    return lambda formula, index: build(Setting(index, 0, parameters), formula).parts


@step("Deriving the differential equation")
def of_function(setting: Setting, body: sp.Expr, x: sp.Symbol, power: tuple[int, int], build: Builder) -> Combination:
    """The coefficient of x^(an+b), for the power (a, b)."""
    found = []
    for outer, function, base in separated(body, setting.n, x):
        own = _Coefficients(setting, function, base, x, *power).sequence(build)
        found.append(own if outer == 1 else own * build(setting, outer))
    return Combination.total(found)


class _Coefficients:
    def __init__(self, setting: Setting, function: sp.Expr, base: sp.Expr, x: sp.Symbol, a: int, b: int) -> None:
        self._setting, self._function, self._base, self._x, self._a, self._b = setting, function, base, x, a, b
        self._expansion = cache(self._expanded)
        self._direct = DirectValues(Budget(_STEPS))

    def sequence(self, build: Builder) -> Combination:
        setting, x = self._setting, self._x
        for part in (self._function, self._base):
            self._expansion(part, 1)
            require_two_sided(part, x)
        equation = with_reader(x, setting.parameters, sequences_by(build, setting.parameters), self._equation)
        if equation is None:
            (first,) = self._terms(range(1))
            return build(setting, first * self._coefficient(self._base, self._a, self._a) ** setting.n)
        operator, since = equation.recurrence(setting.start)
        terms = self._terms(checked_indices(operator, since, setting.start))
        return Combination.of(_shares(setting, operator, since, terms))

    def _equation(self, plain: FunctionReader) -> LinearEquation | None:
        """None if z is constant."""
        x = self._x
        if (reader := plain.in_terms_of(x**self._a / self._base)) is None:
            return None
        ring = reader.ring
        weight = ring.product(ring.power(reader(x), -self._b - 1), ring.x * ring.derivative(reader(x)))
        g = ring.product(reader(self._function), weight)
        if (equation := ring.equation(g, with_right_side=True)).order:
            return equation
        # A rational function with a high power in it does better with one of order 1.
        return min(equation, ring.equation(g), key=self._size)

    def _size(self, equation: LinearEquation) -> tuple[int, int]:
        operator, since = equation.recurrence(self._setting.start)
        return operator.regular_from(since) + 2 * operator.order, operator.order

    def _terms(self, indices: range) -> list[sp.Expr]:
        powers = [self._a * n + self._b for n in indices]
        if self._base == 1:
            return [self._coefficient(self._function, power, max(powers)) for power in powers]
        pairs = list(zip(indices, powers, strict=True))
        if indices.start >= 0 and (terms := self._fractions(pairs)) is not None:
            return terms
        return [self._coefficient(self._function * self._base**n, power, power) for n, power in pairs]

    def _fractions(self, pairs: list[tuple[int, int]]) -> list[sp.Expr] | None:
        """The same from one series of each factor, if those hold only fractions."""
        parts = self._function, self._base
        lows = [min(1, found.series.low // found.domain.root) for found in (self._expansion(part, 1) for part in parts)]
        length = max(1, *(power - lows[0] - lows[1] * n + 1 for n, power in pairs))
        series = []
        for part, low in zip(parts, lows, strict=True):
            terms = [self._coefficient(part, j, low + length - 1) for j in range(low, low + length)]
            if not all(term.is_Rational for term in terms):
                return None
            series.append(Laurent.of(low, map(to_fraction, terms), low + length, length))
        product, found = series[0] * series[1] ** pairs[0][0], []
        for _, power in pairs:
            found.append(rational(product[power]))
            product *= series[1]
        return found

    def _coefficient(self, function: sp.Expr, power: int, last: int) -> sp.Expr:
        return self._expansion(function, last + 1).coefficient(power)

    def _expanded(self, function: sp.Expr, order: int) -> ExpandedSeries:
        if order > MAX_DEGREE:
            raise NoProofError(f"the first terms need a series past {describe(self._x**MAX_DEGREE)}")
        if (found := formal_expansion(function, self._x, order, self._direct.of)) is None:
            raise NoProofError(f"no series of {describe(function)} in powers of {describe(self._x)} was found")
        if not found.has_whole_powers:
            raise NoProofError(f"{describe(function)} has no series in whole powers of {describe(self._x)}")
        return found


def _shares(
    setting: Setting, operator: Operator, since: int, terms: list[sp.Expr]
) -> Iterator[tuple[sp.Expr, RecurrentSequence]]:
    """The terms, split by their constants."""
    start, shares = setting.start, dict[sp.Expr, list[Scalar]]()
    for i, term in enumerate(terms):
        for constant, weight in _by_constant(term, setting).items():
            shares.setdefault(constant, [fmpq(0)] * len(terms))[i] = weight
    needed = operator.regular_from(since) + operator.order - start
    for constant, values in shares.items():
        # Constants may have unknown relations, so only a lone share is bound to fit past the initial values.
        given = RecurrentSequence(operator, start, tuple(values[: needed if len(shares) > 1 else None]), since)
        yield constant, settle(operator, since, start, unrolled(given))


def _by_constant(term: sp.Expr, setting: Setting) -> dict[sp.Expr, Scalar]:
    def is_plain(part: sp.Expr) -> bool:
        return set(generators(part)) <= set(setting.parameters)

    totals: dict[sp.Expr, sp.Expr] = {}
    above, below = (term, sp.S.One) if is_plain(term) else radical_normal(term).as_numer_denom()
    for part in [above] if is_plain(above) else sp.Add.make_args(expand_within_limits(above)):
        factors = sp.Mul.make_args(part / below)
        constant = sp.Mul(*(factor for factor in factors if not is_plain(factor)))
        totals[constant] = totals.get(constant, sp.S.Zero) + sp.Mul(*filter(is_plain, factors))
    return {constant: scalar_of(setting.variables.ratio(total)) for constant, total in totals.items() if total != 0}
