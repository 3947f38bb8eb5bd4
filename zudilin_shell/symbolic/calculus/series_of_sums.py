"""series, also of a function that is given by an infinite sum of ever higher powers."""

from __future__ import annotations

from functools import partial

import sympy as sp

from ..algebra import manipulation as algebra
from ..expressions.conversion import to_sympy
from ..expressions.inert import has_forms
from ..numbers import Quantity
from .formal_sums import with_sums_cut
from .substitution import substitute


def series(value: Quantity, x: sp.Symbol, order: int, digits: int, point: Quantity | None = None) -> Quantity:
    """An infinite sum is taken formally, whether or not it converges.

    >>> x, k = sp.symbols("x k")
    >>> series(1 / sp.Sum(sp.factorial(k) * x**k, (k, 0, sp.oo)), x, 4, 10)
    1 - x - x**2 - 3*x**3 + O(x**4)
    """
    if not has_forms(value) or (point is not None and to_sympy(point) != 0):
        return algebra.series(value, x, order, digits, point)
    for cut in with_sums_cut(value, x, order, partial(substitute, digits=digits)):
        result = algebra.series(cut, x, order, digits)
        if to_sympy(algebra.series_order(result)) >= order:
            break
    return result
