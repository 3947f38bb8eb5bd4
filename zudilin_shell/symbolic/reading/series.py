"""Read an infinite series, as the limit of its partial sums."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from ...engine.algebra.rings import N
from ...engine.evidence import NoProofError
from ...engine.limits.given_limits import series_limit
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.sequences.least_operators import least_recurrence
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.nested.nested_recurrences import nested_sequence
from ...errors import ZudilinError
from ...steps import step
from ..balls.numerics import is_constant, real_constant
from ..checks.typed_terms import require_as_typed
from ..expressions.inert import as_inert
from ..expressions.printing import describe
from ..expressions.variables import Variables
from .domains import IndexDomain
from .nested_sums import SUMS, NestedReader
from .rewritings import Rewriting
from .roots import with_roots_taken
from .terms import read_term


def _stray(k: sp.Symbol, part: sp.Expr) -> ZudilinError:
    return ZudilinError(f"the term may hold only {k}, fractions and one constant factor, and it holds {describe(part)}")


def _hypergeometric(term: sp.Expr, k: sp.Symbol, first: int) -> tuple[RecurrentSequence, sp.Expr]:
    read = read_term(with_roots_taken(term, IndexDomain.starting(k, first)), k, "the term", drop_constant=True)
    if stray := [*read.variables.parameters, *([] if is_constant(read.dropped) else [read.dropped])]:
        raise _stray(k, stray[0])
    return replace(read, formula=term / read.dropped).sequence(first), read.dropped


@step("Deriving the recurrence of the term")
def _nested(term: sp.Expr, k: sp.Symbol, first: int) -> tuple[RecurrentSequence, sp.Expr]:
    """With harmonic numbers, floors, finite sums or powers of 0."""
    if names := sorted(term.free_symbols - {k}, key=str):
        raise _stray(k, names[0])
    rewriting = Rewriting(as_inert(term), k, first)
    formula = rewriting.formula if rewriting.since == first else as_inert(term)
    reader = NestedReader(formula, k, (), "the term")
    if not (parts := reader.terms(formula)):
        return _hypergeometric(sp.S.Zero, k, first)
    (factor, terms), *others = parts.items()
    if stray := [constant for constant, _ in others] + [factor] * (not is_constant(factor)):
        raise _stray(k, factor if stray[0] == 1 else stray[0])
    sequence = least_recurrence(nested_sequence(terms, reader.ring, first, describe(k)))
    require_as_typed(term / factor, Variables(((N, k),)), sequence)
    return sequence, factor


def read_series(term: sp.Expr, k: sp.Symbol, first: int) -> tuple[RatioLimit, sp.Expr]:
    """The limit of the partial sums from k = first on, and the constant factor that they leave out."""
    try:
        terms, factor = _hypergeometric(term, k, first)
    except NoProofError:
        if not (term.has(*SUMS, sp.floor, sp.ceiling) or any(power.base == 0 for power in term.atoms(sp.Pow))):
            raise
        terms, factor = _nested(term, k, first)
    return series_limit(terms), factor if factor == 1 else real_constant(factor, "the constant factor")
