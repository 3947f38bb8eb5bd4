"""Forms such as Hata's, which are c^n times forms over the fractions, for a quadratic irrational c."""

from __future__ import annotations

import sympy as sp

from ...engine.algebra.gaussians import Quadratic
from ...engine.evidence import Evidence
from ...errors import ZudilinError
from ...notes import note, notes_to
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.reading.surds import as_quadratic_number, is_root, quadratic_value
from ..limits.linear_forms import shares
from ..recurrences.formulas import sequence_recurrence
from ..recurrences.records import Recurrence

_TERMS = 4


def untwisted(record: Recurrence) -> Recurrence:
    """The record times some c^n, if that leaves few enough constants for one limit and the record has too many."""
    if record.expression is None or record.status is not Evidence.PROVED:
        return record
    if len(shares(record)) <= 2 or (step := _step(record)) is None:
        return record
    n, (a, b) = record.variables.n, step.parts
    twist = quadratic_value(Quadratic(a, -b, step.square) / (a.gcd(b) * (1 if (a or -b) > 0 else -1))) ** n
    try:
        with notes_to(lambda _: None):
            found = sequence_recurrence(
                to_sympy(record.expression) * twist, start=record.start, n=n, shift=record.shift
            )
    except ZudilinError:
        return record
    if len(shares(found)) > 2:
        return record
    note(f"the forms are multiplied by {describe(from_sympy(twist))}, which gives them rational coefficients")
    return found


def _step(record: Recurrence) -> Quadratic | None:
    """An irrational quotient of two successive coefficients of one constant."""
    values = record.sequence.terms(record.start, record.start + _TERMS)
    terms = [_by_constants(to_sympy(record.variables.value(value))) for value in values]
    for before, after in zip(terms, terms[1:], strict=False):
        for constant in sorted(before.keys() & after.keys() - {sp.S.One}, key=sp.default_sort_key):
            step = as_quadratic_number(after[constant] / before[constant])
            return step if step is not None and step.im else None
    return None


def _by_constants(term: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    found: dict[sp.Expr, sp.Expr] = {}
    for product in sp.Add.make_args(sp.expand_mul(term, deep=False)):
        weight = sp.Mul(*(factor for factor in sp.Mul.make_args(product) if factor.is_Rational or is_root(factor)))
        found[product / weight] = found.get(product / weight, sp.S.Zero) + weight
    return found
