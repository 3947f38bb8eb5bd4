"""The t-transform and its harmonic coefficients, with exponents and bases that may be symbolic."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from ...engine.algebra.rings import K, N
from ...engine.algebra.series import exponential_series
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.expressions.atoms import Cases, Rising, condition
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.expressions.printing import describe, quantity_text
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import Quantity
from ...symbolic.reading.factorials import collected, sign_changes, single_product
from ...symbolic.reading.factors import Factored, origin_of, split
from .. import inputs
from ..inputs import Formula, Name


def t_transform(summand: Formula, *, n: Name = "n", k: Name = "k", t: Name = "t") -> Quantity:
    """ZT: the Zudilin-Straub t-transform. Exponents and bases may be symbolic."""
    n, k, t = inputs.symbols(n=n, k=k, t=t)
    expression = inputs.exact_expression(summand, "the summand")
    if expression.has(t):
        raise ZudilinError(f"the summand already holds {t}: choose another name for the transform's variable")
    return from_sympy(sp.Add(*(_for_every_n(product, n, k, t) for product in split(expression, n, k))))


def _for_every_n(product: Factored, n: sp.Symbol, k: sp.Symbol, t: sp.Symbol) -> sp.Expr:
    """A top that is free of k can change sign as n grows, and the transform then changes its formula.

    Where the late one is simply the definition, it is given alone, and a note has the others.
    """
    changes, late = sign_changes(product, n, k), _transformed(product, n, k, t, None)
    early = [(condition(n, "<", sp.Integer(at)), _transformed(product, n, k, t, at - 1)) for at in changes]
    if any(changes.values()):
        return Cases(*(part for case in early for part in case), late)
    for test, formula in early:
        note(f"for {describe(test)} a top is negative, and the transform is {quantity_text(formula)}")
    return late


def _transformed(product: Factored, n: sp.Symbol, k: sp.Symbol, t: sp.Symbol, at: int | None) -> sp.Expr:
    fixed, powers = collected(product, n, k, at)
    factors = [fixed, *(part.xreplace({k: k + t}) for part in product.plain)]
    for argument, power in powers.items():
        origin, b = origin_of(argument, n, k), argument.diff(k)
        count = argument + 1 - origin
        if origin == 1 and b == 0:
            factors.append(sp.factorial(argument) ** power)
        elif count != 0:
            factors.append(Rising(origin + b * t, count) ** power)
    return sp.Mul(*factors)


def log_derivative(
    summand: sp.Expr, n: sp.Symbol, k: sp.Symbol, r: int, harmonic: Callable[[sp.Expr, int], sp.Expr]
) -> list[sp.Expr]:
    """j [t^j] ln F^/F for j = 1..r, from ln RF(1 + b t, m)/m! = -sum_j (-b t)^j harmonic(m, j)/j."""
    product = single_product(summand, n, k)
    _, powers = collected(product, n, k)
    slope = sp.Add(*(part.diff(k) / part for part in product.plain if part.has(k)))
    derivative = []
    for j in range(1, r + 1):
        terms = [slope / sp.factorial(j - 1)]
        for argument, power in powers.items():
            if (b := argument.diff(k)) != 0:
                origin = origin_of(argument, n, k)
                partial_sum = harmonic(argument, j) - (harmonic(origin - 1, j) if origin != 1 else 0)
                terms.append(-power * (-b) ** j * partial_sum)
        derivative.append(sp.Add(*terms))
        slope = slope.diff(k)
    return derivative


def harmonic_coefficient(
    summand: Formula,
    r: int,
    *,
    harmonic: Callable[[sp.Expr, int], sp.Expr] = sp.harmonic,
    n: Name = "n",
    k: Name = "k",
) -> sp.Expr:
    """CrL: the coefficient of t^r in ZT(F)/F, as a polynomial in harmonic(m, j)."""
    n, k = inputs.symbols(n=n, k=k)
    summand, r = inputs.exact_expression(summand, "the summand"), inputs.power_of_t(r)
    parts = log_derivative(summand, n, k, r, harmonic)
    variables = Variables.covering({K: k, N: n}, parts)
    series = exponential_series([variables.ratio(part) for part in parts], variables.ratio(sp.Integer(1)))
    if series[r].den.is_one():
        return variables.expanded(series[r].num)
    return variables.expanded(series[r].num) / variables.factored(series[r].den)
