"""The guard before a label of proved: a sequence's first terms must be those of the formula as it was typed.

The formula gets numbers for its names and is worked out from the definitions, so none of Rec's rewritings enters.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

import sympy as sp
from flint import ctx, fmpq

from ...engine.sequences.closure import unrolled
from ...engine.sequences.recurrences import RecurrentSequence
from ...errors import ZudilinError
from ...notes import notes_to
from ...steps import step
from ..balls.numerics import ball_of, is_constant
from ..expressions.conversion import from_sympy, to_sympy
from ..expressions.inert import has_forms
from ..expressions.printing import describe
from ..expressions.variables import Variables
from ..quadrature.integrals import UnsettledError
from .direct_values import Budget, DirectValues, generic_values

_STEPS = 12_000
_PAST_INITIAL = 5
_ENCLOSED_TERMS = 3
"""Of those that need quadrature or the sum of a series."""
_BITS = 64

Encloser = Callable[[sp.Expr], sp.Expr | None]
"""Gives numbers with proved balls for the integrals and series in a constant, if it can."""


class MisreadError(ZudilinError):
    def __str__(self) -> str:
        return f"the formula was misread, so there is no result; please report it ({self.args[0]})"


class TypedFormula:
    """Its parameters get one generic value each. What is past the budget, or has no value, is not compared."""

    def __init__(self, formula: sp.Expr, enclosed: Encloser | None = None) -> None:
        self._formula, self._enclosed = formula, enclosed
        self._direct, self._enclosures_left = DirectValues(Budget(_STEPS)), _ENCLOSED_TERMS

    def require(self, claims: Iterable[tuple[Mapping[sp.Symbol, fmpq], sp.Expr]]) -> None:
        """Each claim is a point that begins with the index, and what the formula was found to be there."""
        with suppress(UnsettledError), notes_to(lambda _: None):
            for point, claim in claims:
                values = {**generic_values(self._formula.free_symbols | claim.free_symbols), **point}
                try:
                    typed, found = (to_sympy(self._direct.of(each, values)) for each in (self._formula, claim))
                    differ = self._differ(typed - found)
                except (UnsettledError, MisreadError):
                    raise
                except (ZudilinError, ZeroDivisionError):
                    continue
                if differ:
                    where = ", ".join(f"{describe(name)} = {value}" for name, value in point.items())
                    texts = [describe(from_sympy(each)) for each in (typed, found)]
                    index, n = next(iter(point.items()))
                    message = f"at {where} it is {texts[0]}, and was taken to be {texts[1]}"
                    raise MisreadError(message, place=(describe(index), int(n)))

    def _differ(self, difference: sp.Expr) -> bool:
        if difference.is_Rational:
            return bool(difference != 0)
        numbers: sp.Expr | None = difference
        if has_forms(difference):
            if self._enclosed is None or not self._enclosures_left:
                raise UnsettledError("more would take too long")
            numbers, self._enclosures_left = self._enclosed(difference), self._enclosures_left - 1
        if numbers is None or not is_constant(numbers):
            return False
        with ctx.workprec(_BITS):
            ball = ball_of(numbers, {})
        return ball.is_finite() and not ball.contains(0)


@step("Comparing the first terms with the formula")
def require_as_typed(
    formula: sp.Expr, variables: Variables, sequence: RecurrentSequence, enclosed: Encloser | None = None
) -> None:
    """
    >>> from ...engine.algebra.rings import N
    >>> from ...engine.sequences.closure import constant_sequence
    >>> n = sp.Symbol("n")
    >>> variables = Variables(((N, n),))
    >>> require_as_typed((-1) ** n, variables, constant_sequence(fmpq(1), variables.ring, 0))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    zudilin_shell.symbolic.checks.typed_terms.MisreadError: ... (at n = 1 it is -1, and was taken to be 1)
    """
    term = unrolled(sequence)
    indices = range(sequence.start, sequence.start + len(sequence.initial) + _PAST_INITIAL)
    claims = (({variables.n: fmpq(i)}, to_sympy(variables.value(term(i)))) for i in indices)
    TypedFormula(formula, enclosed).require(claims)
