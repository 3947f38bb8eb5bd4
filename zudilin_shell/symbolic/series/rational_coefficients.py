"""One coefficient of a rational function of several names, without the others. Diagonals are taken this way."""

from __future__ import annotations

import sympy as sp

from ...engine.algebra import polynomials, rings
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import Poly, T
from ..expressions.conversion import to_sympy
from ..expressions.variables import Variables
from .values import require_small_series

_LONG = 60
"""A fraction with more terms than this is left in factors, from which the next coefficient is found much faster."""


def rational_coefficient(function: sp.Expr, x: sp.Symbol, power: int) -> sp.Expr | None:
    """None unless it is a fraction of polynomials in x and other names.

    >>> x, y = sp.symbols("x y")
    >>> rational_coefficient(1 / (1 - x * y) ** 2, x, 3)
    4*y**3
    """
    variables = Variables.covering({T: x}, [function])
    if not variables.parameters or not all(part.is_Symbol for part in variables.parameters):
        return None
    value = variables.ratio(function)
    pole = next(i for i, part in enumerate(polynomials.coefficients(value.den, T)) if part)
    below, last = value.den / rings.variable(value.ring, T) ** pole, power + pole
    if last < 0:
        return sp.S.Zero
    require_small_series(below, variables, last + 1)
    scale, inverse = _scaled_inverse(below, last)
    total = value.ring.constant(0)
    for i, part in reversed(list(enumerate(polynomials.coefficients(value.num, T)[: last + 1]))):
        total = total * scale + part * inverse[last - i]
    found = Ratio.of(total, polynomials.coefficient(below, T, 0) * scale**last)
    is_long = not found.den.is_constant() and len(found.num) + len(found.den) > _LONG
    return variables.factored(found) if is_long else to_sympy(variables.value(found))


def _scaled_inverse(below: Poly, last: int) -> tuple[Poly, list[Poly]]:
    """v and the polynomials g_i for which 1/below is the sum of g_i (t/v)^i, over below's constant term.

    With -below'/below = U/V in lowest terms, F = 1/below has V F' = U F. That is a short recurrence for a power.
    """
    slope = Ratio.of(-below.derivative(T), below)
    zero = slope.ring.constant(0)
    scale, *v = polynomials.coefficients(slope.den, T)
    u = [*polynomials.coefficients(slope.num, T), *[zero] * len(v)]
    weights = [(u[j] * scale**j, v[j] * scale**j) for j in range(min(len(v), last))]
    found = [slope.ring.constant(1)]
    for i in range(last):
        parts = ((a - b * (i - j)) * found[i - j] for j, (a, b) in enumerate(weights[: i + 1]))
        found.append(sum(parts, zero) / (i + 1))
    return scale, found
