"""Whether the difference of two sides, at one n, is 0. Constants that are written differently may be related."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...notes import notes_to
from ...symbolic.checks.direct_values import Budget, DirectValues
from ...symbolic.expressions.atoms import with_gammas
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.expansion_size import expand_within_limits
from ...symbolic.expressions.inert import shielded
from ...symbolic.expressions.variables import Variables
from ...symbolic.values.infinite_sums import proved_numbers
from ...symbolic.values.numerical_values import NumericalValues
from .constants import with_plain_values

_STEPS = 400_000
_MARGIN = 2**20
"""How far an estimate must be from 0, in radii, to be worth a word."""


class ZeroTest:
    """True if a value is proved to be 0, False if it is shown not to be, and otherwise None."""

    def __init__(self) -> None:
        self._budget = Budget(_STEPS)
        self._numerical = NumericalValues(self._budget)
        self.estimated_apart: set[sp.Expr] = set()
        """The values that only an estimate, such as cubature, tells from 0."""

    def __call__(self, value: sp.Expr) -> bool | None:
        if value.is_Rational:
            return bool(value == 0)
        with suppress(ZudilinError, ZeroDivisionError), notes_to(lambda _: None):
            variables = Variables.covering({}, [value])
            if all(each.is_Symbol for each in variables.parameters):
                return not variables.ratio(value)
            if self._is_apart_from_zero(value):
                return False
            if shielded(_numerator, value) == 0:
                return True
        return None

    def _is_apart_from_zero(self, value: sp.Expr) -> bool:
        """A name may be meant for an integer or for any number, so both kinds must show it."""
        names = sorted(value.free_symbols, key=str)
        wholes = {name: fmpq(5 + 2 * i + i * i) for i, name in enumerate(names)}
        fractions = {name: 1 / (whole + fmpq(2, 7)) for name, whole in wholes.items()}
        return all(self._is_apart_at(value, point) for point in ([wholes, fractions] if names else [{}]))

    def _is_apart_at(self, value: sp.Expr, point: dict[sp.Symbol, fmpq]) -> bool:
        with suppress(ZudilinError, ZeroDivisionError):
            constant = to_sympy(DirectValues(self._budget).of(value, point)) if point else value
            ball = self._numerical.of(constant)
            if ball.abs_lower() > _MARGIN * ball.rad():
                if proved_numbers(constant) is not None:
                    return True
                self.estimated_apart.add(value)
        return False


def _numerator(value: sp.Expr) -> sp.Expr:
    gammas = with_gammas(value).replace(sp.gamma, lambda x: sp.expand_func(sp.gamma(x)))
    above, below = map(expand_within_limits, with_plain_values(gammas).as_numer_denom())
    return above if below != 0 else sp.nan
