"""Where a summand is largest."""

from __future__ import annotations

from itertools import pairwise

import sympy as sp

from ...engine.transform import peak
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.expressions.atoms import ROOT_VARIABLE, RootOf
from ...symbolic.expressions.closed_forms import algebraic_value
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.expressions.expansion_size import expand_within_limits
from ...symbolic.numbers import Quantity
from ...symbolic.reading.factorials import collected, single_product
from ...symbolic.reading.factors import Factor, Factored
from .. import inputs
from ..inputs import Formula, Name
from ..recurrences.summations import read_numeric_summation


def find_peak(
    summand: Formula, *, low: Formula = 0, high: Formula | None = None, n: Name = "n", k: Name = "k"
) -> Quantity | None:
    """FindMaxk: the alpha for which the summand peaks near k = alpha*n. Parameters are taken to be positive."""
    n, k = inputs.symbols(n=n, k=k)
    expression = inputs.exact_expression(summand, "the summand")
    if expression.free_symbols - {n, k}:
        if inputs.quantity(low) != 0 or (high is not None and inputs.quantity(high) != n):
            raise ZudilinError("with parameters, the range must be k = 0..n")
        return from_sympy(_symbolic_peak(expression, n, k))
    summation = read_numeric_summation(expression, n, k, low, high)
    found = peak.find_peak(summation.summand, summation.span)
    if found.remark:
        note(found.remark)
    return None if found.alpha is None else algebraic_value(found.alpha)


def _symbolic_peak(summand: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> sp.Expr:
    """The alpha in (0, 1) at which F(n,k+1)/F(n,k) tends to 1, for all positive values of the parameters.

    It is accepted only where that ratio provably falls from above 1 to below 1, so that the
    solution is unique and is the peak.
    """
    product = single_product(summand, n, k)
    fixed, powers = collected(product, n, k)
    positive = {symbol: sp.Dummy(positive=True) for symbol in summand.free_symbols - {n, k}}
    x = sp.Abs(sp.powsimp(sp.expand_power_exp(fixed.xreplace({k: k + 1}) / fixed)).xreplace(positive))
    x = x.xreplace({dummy: symbol for symbol, dummy in positive.items()})
    slopes = [(int(argument.diff(n)), int(argument.diff(k)), power) for argument, power in powers.items()]
    ratio = peak.limiting_ratio(slopes)
    x *= sp.Mul(*(sp.Integer(abs(b)) ** power for b, power in ratio.constants.items()))
    low = max([sp.Integer(0), *(sp.Rational(-a, b) for a, b, _ in slopes if b > 0)])
    high = min([sp.Integer(1), *(sp.Rational(-a, b) for a, b, _ in slopes if b < 0)])
    lines: dict[sp.Expr, sp.Expr] = {
        sp.Rational(zero): power for zero, power in ratio.zeros.items() if expand_within_limits(power) != 0
    }
    # The ratio is x * prod |alpha - zero|^power. It is infinite at `low` and 0 at `high` if:
    signs = [(-lines.get(low, sp.Integer(0))), lines.get(high, sp.Integer(0))]
    slope = sp.Add(*(power / (ROOT_VARIABLE - zero) for zero, power in lines.items()))
    if not (
        low < high
        and _vanishes_outside(product, low, high, n, k)
        and sp.expand(sp.Add(*lines.values())) == 0
        and all(sign.xreplace(positive).is_positive for sign in signs)
        and _is_falling(slope.xreplace(positive), low, high)
    ):
        raise ZudilinError("the place of the peak may depend on the size of the parameters: give them values first")
    factors = {(ROOT_VARIABLE - zero if zero <= low else zero - ROOT_VARIABLE): power for zero, power in lines.items()}
    if len(lines) == 2:
        odds = sp.powdenest(x ** (1 / lines[high]), force=True)
        return (low + high * odds) / (1 + odds)
    above = sp.Mul(x, *(line**power for line, power in factors.items() if not power.could_extract_minus_sign()))
    below = sp.Mul(*(line**-power for line, power in factors.items() if power.could_extract_minus_sign()))
    return RootOf(above - below, low, high)


def _vanishes_outside(product: Factored, low: sp.Expr, high: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> bool:
    """Whether some factor is 0 wherever k/n is not in low..high. A negative top, for one, does not give 0."""
    lines = (x for f in product.factors for x in (f.first, f.second, f.first - f.second, f.first + f.second))
    crossings = (-line.diff(n) / line.diff(k) for line in lines if line.diff(k) != 0)
    ends = sorted({sp.Integer(0), sp.Integer(1), *(place for place in crossings if 0 < place < 1)})
    places = ((left + right) / 2 for left, right in pairwise(ends))
    return all(low < x < high or any(_is_zero(factor, x, n, k) for factor in product.factors) for x in places)


def _is_zero(factor: Factor, alpha: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> bool:
    """Whether the factor is 0 or a pole at k = alpha*n, for large n."""

    def is_negative_integer(line: sp.Expr) -> bool:
        constant = line.xreplace({n: sp.Integer(0), k: sp.Integer(0)})
        return bool(constant.is_Integer and (line.diff(n) + alpha * line.diff(k), constant) < (sp.S.Zero, sp.S.Zero))

    first, second = factor.first, factor.second
    if factor.kind == "binomial":
        return is_negative_integer(second) or (is_negative_integer(first - second) and not is_negative_integer(first))
    if factor.kind == "rising":
        return is_negative_integer(first - 1) != is_negative_integer(first + second - 1)
    return is_negative_integer(first)


def _is_falling(slope: sp.Expr, low: sp.Expr, high: sp.Expr) -> bool:
    """Map (low, high) onto the positive numbers; a fraction without changes of sign keeps its sign."""
    u = sp.Dummy(positive=True)
    above, below = sp.fraction(sp.cancel(sp.together(slope.xreplace({ROOT_VARIABLE: (low + high * u) / (1 + u)}))))
    return bool(sp.expand(above * below).is_negative)
