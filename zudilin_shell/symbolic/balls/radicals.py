"""Constants made of radicals, and whether an expression is 0."""

from __future__ import annotations

import sympy as sp
from flint import ctx

from ..expressions.expansion_size import expand_within_limits
from ..expressions.variables import Variables, generators
from . import numerics

_MOST_ROOTS = 4


def is_radical(part: sp.Expr) -> bool:
    return part is sp.I or bool(part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer)


def multiplied_out(expression: sp.Expr) -> sp.Expr:
    """One fraction, in which SymPy has multiplied the powers of each radical."""
    variables = Variables.covering({}, [expression])
    above, below = variables.numerator_and_denominator(variables.ratio(expression))
    if any(is_radical(part) and part.has(sp.Add) for part in variables.parameters):
        above, below = expand_within_limits(above), expand_within_limits(below)
    return above / below


def radical_normal(expression: sp.Expr) -> sp.Expr:
    """With square roots and I taken out of the denominator, by its conjugates.

    >>> radical_normal((1 + sp.sqrt(2)) ** 2 / (1 - sp.sqrt(2)) + 5 * sp.sqrt(2))
    -7
    """
    above, below = multiplied_out(expression).as_numer_denom()
    for _ in range(_MOST_ROOTS):
        roots = [part for part in generators(below) if is_radical(part) and (part is sp.I or part.exp.q == 2)]
        if not roots:
            break
        root = max(roots, key=lambda part: (sp.count_ops(part), sp.default_sort_key(part)))
        conjugate = below.xreplace({root: -root})
        if is_zero(conjugate) is not False:
            break
        above, below = expand_within_limits(above * conjugate), expand_within_limits(below * conjugate)
    return multiplied_out(above / below)


def is_zero(expression: sp.Expr) -> bool | None:
    """For generic values of the names. None if it looks like 0, but that cannot be shown."""
    if expression.is_Rational:
        return bool(expression == 0)
    if (plain := multiplied_out(expression)) == 0:
        return True
    if all(part.is_Symbol for part in generators(plain)):
        return False
    if plain.has(sp.Order):
        return None
    names = sorted(plain.free_symbols, key=sp.default_sort_key)
    sample = plain.xreplace({name: sp.Rational(37 + 10 * i, 101) for i, name in enumerate(names)})
    if not numerics.is_constant(sample):
        return False if len(sp.Add.make_args(plain)) == 1 and sample != 0 else None
    with ctx.workprec(512):
        return None if numerics.ball_of(sample, {}).contains(0) else False
