"""Compare a sequence with the formula that it is said to be, by direct summation, expansion and quadrature."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp
from flint import fmpq

from ...engine.constants.decimals import log2_of
from ...errors import ZudilinError, explain
from ...notes import note, notes_to
from ...symbolic.calculus.substitution import activated
from ...symbolic.checks.direct_values import Budget, DirectValues, generic_values
from ...symbolic.expressions.atoms import Differentiated
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from ...symbolic.quadrature.integrals import UnsettledError
from ...symbolic.values.numerical_values import DIGITS, NumericalValues
from ...symbolic.values.periods import is_multiple, with_exact_values
from .. import inputs
from ..limits.records import Limit
from ..recurrences.records import Recurrence
from ..results import Result

_STEPS = 400_000
_STEPS_OF_A_DERIVATIVE = 25_000
_PAST_INITIAL = 25
_FAR = 37
_FEW_DIGITS = 25


@dataclass(frozen=True)
class _Claim:
    """term(n) is the formula, and the recurrence's operator turns it into right_side(n)."""

    subject: str
    source: str
    formula: sp.Expr
    recurrence: Recurrence
    term: Callable[[int], sp.Expr]
    right_side: Callable[[int], sp.Expr]


def expression_faults(record: Result, live: Recurrence, name: str) -> Iterator[str]:
    formula = inputs.exact_expression(record.entry("expression"), "the record's expression")
    yield from _faults(_Claim(name, "its expression", formula, live, lambda n: _term(live, n), lambda n: sp.S.Zero))


def form_faults(record: Result, live: Limit) -> Iterator[str]:
    if not record.has("constant", "form"):
        raise ZudilinError("the record has only one of the fields constant and form")
    constant, form = (inputs.exact_expression(record.entry(x), f"the record's {x}") for x in ("constant", "form"))
    if constant.free_symbols:
        raise ZudilinError(f"the record's constant must be a number, not {describe(constant)}")

    def term(n: int) -> sp.Expr:
        return _term(live.B, n) * constant - _term(live.A, n)

    yield from _faults(_Claim("B*constant - A", "the form", form, live.B, term, lambda n: -_term(live.C, n)))


def may_vanish(value: Quantity) -> bool:
    """Constants that are written differently may be related, as two integrals are. Unless balls refute it, it may."""
    expression = to_sympy(value)
    if expression.is_Rational or (expression.free_symbols and expression.is_rational_function()):
        return bool(expression == 0)
    budget = Budget(_STEPS)
    try:
        with notes_to(lambda _: None):
            number = DirectValues(budget).of(expression, generic_values(expression.free_symbols))
            return NumericalValues(budget).of(to_sympy(number)).contains(0)
    except UnsettledError as error:
        note(f"the initial values were not compared with the operator: {error}", once=True)
        return True


def _term(recurrence: Recurrence, n: int) -> sp.Expr:
    return to_sympy(recurrence.variables.value(recurrence.sequence.term(n)))


def _faults(claim: _Claim) -> Iterator[str]:
    comparison, start = _Comparison(claim), claim.recurrence.start
    past = comparison.first_computed + _PAST_INITIAL
    for n in (*range(start, past), past + _FAR):
        try:
            with notes_to(lambda _: None):
                fault = comparison.fault_at(n)
        except UnsettledError as error:
            if n == start:
                raise UnsettledError(f"{claim.subject} was not compared with {claim.source}: {error}") from None
            if n < past:
                note(f"{claim.subject} was compared with {claim.source} only for n = {start}..{n - 1}: {error}")
            break
        except (ZudilinError, ZeroDivisionError) as error:
            fault = f"{claim.subject} cannot be compared with {claim.source} at n = {n}: {explain(error)}"
        if fault:
            yield fault
            return
    if comparison.digits and min(comparison.digits) < _FEW_DIGITS:
        low, high = min(comparison.digits), max(comparison.digits)
        digits = f"{low} to {high}" if low < high else str(low)
        note(f"{claim.subject} was compared with {claim.source} numerically, to only {digits} digits")


class _Comparison:
    def __init__(self, claim: _Claim) -> None:
        sequence, budget = claim.recurrence.sequence, Budget(_STEPS)
        self.claim, self.n = claim, claim.recurrence.variables.n
        self.first_computed = sequence.start + len(sequence.initial)
        self.digits: list[int] = []
        """Of each numerical comparison."""
        self._direct, self._numerical = DirectValues(budget), NumericalValues(budget)
        names = sp.Tuple(claim.formula, *claim.recurrence.variables.parameters).free_symbols - {self.n}
        self._parameters = generic_values(names)

    def _at(self, formula: sp.Expr, n: int) -> sp.Expr:
        return to_sympy(self._direct.of(formula, {**self._parameters, self.n: fmpq(n)}))

    def fault_at(self, n: int) -> str | None:
        claim = self.claim
        value, term = self._at(claim.formula, n), self._at(claim.term(n), n)
        if claim.formula.has(Differentiated):  # Worked out, it is a plain series, whose limit would be slow to find.
            self._direct.budget.spend(_STEPS_OF_A_DERIVATIVE)
            plain = to_sympy(activated(from_sympy(value), DEFAULT_DIGITS))
            value = with_exact_values(plain, lambda part: isinstance(part, sp.Sum))
        if n >= self.first_computed and any(map(is_multiple, term.atoms(sp.Integral))):
            return self._operator_fault(n - claim.recurrence.sequence.operator.order)
        return None if self._agree(term, value) else f"{claim.subject} differs from {claim.source} at n = {n}"

    def _operator_fault(self, n: int) -> str | None:
        """The recurrence would magnify the errors of cubature, so it is applied to the formula's values instead."""
        claim = self.claim
        parts = [
            self._at(to_sympy(coefficient), n) * self._at(claim.formula, n + shift)
            for shift, coefficient in claim.recurrence.coefficients()
        ]
        largest = max(parts, key=lambda part: abs(self._numerical.of(part)).mid())
        parts.remove(largest)
        if self._agree(self._at(claim.right_side(n), n) - sp.Add(*parts), largest):
            return None
        return f"{claim.source} does not satisfy the recurrence of {claim.subject} at n = {n}"

    def _agree(self, term: sp.Expr, value: sp.Expr) -> bool:
        """Whatever the two share cancels exactly, so that an inexact integral hides no small difference."""
        difference = term - value
        if difference.is_Rational:
            return bool(difference == 0)
        size = self._numerical.of(value)
        ball = self._numerical.of(difference, size)
        if not size.contains(0) and not ball.is_exact():
            bits = log2_of(size.abs_lower()) - log2_of(ball.abs_upper())
            self.digits.append(max(0, min(DIGITS, int(bits * math.log10(2)))))
        return ball.contains(0)
