"""A polynomial equation from one whose unknown stands under roots."""

from __future__ import annotations

import sympy as sp

from ...symbolic.expressions.atoms import ROOT_VARIABLE, AnyRoot

_MAX_DEGREE = 8
"""Of the product of the roots' degrees, by which that of the equation grows."""


def without_radicals(equation: sp.Expr, y: sp.Symbol, x: sp.Symbol) -> sp.Expr | None:
    """It holds for every branch of those roots, and so has more solutions. None if there is no such root, or no way.

    >>> x, y = sp.symbols("x y")
    >>> without_radicals(y - sp.sqrt(1 + x * y), y, x)
    -x*y + y**2 - 1
    """
    degree = 1
    while roots := [part for part in sp.preorder_traversal(equation) if _is_root(part) and y in part.free_symbols]:
        root, w = roots[0], sp.Dummy("w")
        if isinstance(root, AnyRoot):
            relation, equation = root.args[0].xreplace({ROOT_VARIABLE: w}), equation.xreplace({root: w})
        else:
            powers = [part for part in roots if part.is_Pow and part.base == root.base]
            order = sp.ilcm(1, *(part.exp.q for part in powers))
            relation = w**order - root.base
            equation = equation.xreplace({part: w ** (part.exp * order) for part in powers})
        above, relation = (sp.together(each).as_numer_denom()[0] for each in (equation, relation))
        if not (above.is_polynomial(w) and relation.is_polynomial(w)):
            return None
        degree *= int(sp.degree(relation, w))
        if degree > _MAX_DEGREE or max(sp.degree(above, w), sp.count_ops(above) // 10) > 5 * _MAX_DEGREE:
            return None
        equation = sp.expand(sp.resultant(above, relation, w))
    return equation if degree > 1 and equation != 0 and equation.is_rational_function(x, y) else None


def _is_root(part: sp.Expr) -> bool:
    return isinstance(part, AnyRoot) or bool(part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer)
