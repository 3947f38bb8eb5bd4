"""value, and the sums, integrals and coefficients that are worked out once their names have values."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from ...errors import ZudilinError
from ...notes import note
from ..calculus.substitution import activated, substitute
from ..checks.typed_terms import MisreadError
from ..expressions.conversion import exactly, to_sympy
from ..expressions.inert import has_forms
from ..expressions.printing import describe
from ..functions.building import computed
from ..numbers import DEFAULT_DIGITS, Quantity
from . import periods


def active(expression: Quantity, digits: int) -> Quantity:
    """With its inert forms made active, from the innermost out."""
    return settled(activated(expression, digits), digits)


def settled(expression: Quantity, digits: int = DEFAULT_DIGITS) -> Quantity:
    """With exact values for the waiting integrals and infinite sums in which no name is left."""
    tried: set[sp.Expr] = set()
    while fresh := sorted(set(_ripe(expression)) - tried, key=sp.default_sort_key):
        tried.update(fresh)
        if known := {form: found for form in fresh if (found := _exact_value(form, digits)) is not None}:
            expression = substitute(to_sympy(expression), known, digits)
    return expression


def _ripe(expression: Quantity) -> Iterator[sp.Expr]:
    for form in expression.atoms(sp.Sum, sp.Integral) if has_forms(expression) else ():
        if type(form) in (sp.Sum, sp.Integral):  # Not the inert subclasses.
            innermost = form.func(form.function, form.limits[0])
            is_infinite = any(end.is_infinite for end in form.limits[0])
            if not innermost.free_symbols and (is_infinite or type(form) is sp.Integral):
                yield innermost
            elif not form.free_symbols and type(form) is sp.Integral:
                yield form


def _exact_value(form: sp.Expr, digits: int) -> Quantity | None:
    try:
        found = periods.exact_value(exactly(form))
    except ZudilinError as error:
        if type(form) is sp.Integral or isinstance(error, MisreadError):
            raise
        note(f"{describe(form)} is left as it is: {error}", once=True)  # Only evalf insists on a value.
        return None
    return None if found is None else computed(lambda _: to_sympy(found), [form], digits)
