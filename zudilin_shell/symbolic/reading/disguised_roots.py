"""D-finite functions that are algebraic, though they are not written so."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import sympy as sp

from ...engine.functions.algebraic_guesses import TERMS, Y, guessed_polynomial
from ...engine.functions.equations import LinearEquation, X
from ...errors import ZudilinError
from ...notes import notes_to
from ..calculus.formal_sums import formal_expansion
from ..checks.direct_values import Budget, DirectValues
from ..expressions.conversion import to_fraction
from ..expressions.variables import Variables
from ..functions.implicit import series_root
from ..series.values import MAX_ORDER

_STEPS = 1_000_000
_MATCHED_TERMS = 12


def proved_root(function: sp.Expr, x: sp.Symbol, equation_of: Callable[[sp.Expr], LinearEquation]) -> sp.Expr | None:
    """The function with a RootOf. The difference solves an equation, and has no power with which a solution starts."""
    at, y = DirectValues(Budget(_STEPS)).of, sp.Dummy("y")
    with suppress(ZudilinError), notes_to(lambda _: None):
        if function.free_symbols != {x} or (found := formal_expansion(function, x, TERMS, at)) is None:
            return None
        low = min(0, found.series.low // found.domain.root)
        terms = [found.coefficient(low + j) for j in range(TERMS)]
        if not all(term.is_Rational for term in terms) or not (poly := guessed_polynomial([*map(to_fraction, terms)])):
            return None
        equation = Variables(((Y, y), (X, x))).expanded(poly)
        root = x**low * series_root(equation, y, x, dict(enumerate(terms[:_MATCHED_TERMS])))
        order = 1 + max([0, *(int(power.floor()) for power in equation_of(function - root).exponents)])
        gap = formal_expansion(function - root, x, order, at) if order <= MAX_ORDER else None
        return root if gap is not None and not gap.domain.trimmed(gap.series).terms else None
    return None
