"""Formulas that Rec can read only from some later n on."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import sympy as sp
from flint import fmpq

from ....engine.evidence import NoProofError
from ....engine.sequences.operators import Operator
from ....engine.sequences.recurrences import RecurrentSequence
from ....errors import ErrorAtIndex, ZudilinError, explain
from ....symbolic.checks.direct_values import Budget, DirectValues
from ....symbolic.expressions.atoms import Hypergeom
from ....symbolic.expressions.conversion import to_sympy
from ....symbolic.expressions.inert import TaylorCoefficient
from ....symbolic.expressions.printing import describe
from ....symbolic.quadrature.integrals import UnsettledError
from ....symbolic.reading.binomial_coefficients import with_binomial_sums
from ....symbolic.reading.rewritings import Rewriting
from .building import sequence_of
from .combinations import Combination
from .conjugates import by_conjugates, square_roots
from .settings import Setting

_STEPS = 1_000_000


def _sequence(setting: Setting, formula: sp.Expr) -> Combination:
    """The first refusal stands if the other ways fail too."""
    try:
        return sequence_of(setting, formula)
    except NoProofError:
        with suppress(ZudilinError):
            if roots := square_roots(formula, setting.n):
                return by_conjugates(setting, formula, roots, sequence_of)
            has_both = setting.start >= 0 and formula.has(TaylorCoefficient) and formula.has(sp.Sum, Hypergeom)
            if has_both and (sums := with_binomial_sums(formula, setting.parameters)) != formula:
                return sequence_of(setting, sums)
        raise


def rewritten_sequence(setting: Setting, formula: sp.Expr) -> Combination:
    """The terms before the rewriting holds come from the formula itself."""
    rewriting = Rewriting(formula, setting.n, setting.start)
    late = _sequence(replace(setting, start=rewriting.since), rewriting.formula)
    if rewriting.since == setting.start:
        return late
    direct, zeros = DirectValues(Budget(_STEPS)), (fmpq(0),) * (rewriting.since - setting.start)
    parts = [(c, replace(u, start=setting.start, initial=zeros + u.initial)) for c, u in late.parts]
    index = describe(setting.n)
    for i, n in enumerate(range(setting.start, rewriting.since)):
        try:
            term = sequence_of(replace(setting, start=n), to_sympy(direct.of(formula, {setting.n: fmpq(n)})))
        except (UnsettledError, NoProofError) as error:
            raise NoProofError(f"the term for {index} = {n} is out of reach: {error}", place=(index, n)) from None
        except ErrorAtIndex as error:
            raise error.restated(index, n) from None
        except (ZudilinError, ZeroDivisionError) as error:
            raise ErrorAtIndex(explain(error), index, n) from None
        for constant, u in term.parts:
            spike = RecurrentSequence(Operator.one(setting.ring), setting.start, (*zeros[:i], u.initial[0]), n + 1)
            parts.append((constant, spike))
    return replace(Combination.of(parts, late.bound), doubts=late.doubts)
