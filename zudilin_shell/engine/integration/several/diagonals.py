"""Constant terms of series in several variables. Each variable is far smaller than those that follow it.

Every polynomial but 0 then has a leading term, so its powers are series too. x d/dx of a series has the constant
term 0, and so a certificate leaves nothing behind, for any n.
"""

from __future__ import annotations

from ...algebra.modular_kernels import search_budget
from ...algebra.polynomials import past_roots
from ...algebra.rings import N
from ...sequences.operators import Operator
from ..integrands import Integrand
from .certificates import find_relation
from .products import product_of, require_defined


def diagonal_recurrence(term: Integrand, start: int) -> tuple[Operator, int]:
    """An operator, and an n >= start from which it holds.

    >>> from ...algebra.rational_functions import Ratio
    >>> from ...algebra.rings import ring_of
    >>> x, y, _ = map(Ratio.of, ring_of("x", "y", "n").gens())
    >>> print(diagonal_recurrence(Integrand.of(-1 / (x + y - 1), 1 / (x * y), ("x", "y")), 0)[0])
    (n + 1)*N + (-4*n - 2)
    """
    product = product_of(term)
    require_defined(term, product, start)
    operator, factor = product.operator(find_relation(product, search_budget()).coefficients).primitive()
    return operator, past_roots(factor.den, N, start)
