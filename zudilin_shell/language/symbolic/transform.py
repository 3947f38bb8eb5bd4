"""The t-transform, its harmonic coefficients and its peak, with exponents and x that may be symbolic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy as sp

from ...errors import ZudilinError
from ..notation import describe
from .atoms import ROOT_VARIABLE, Rising, RootOf
from .bridge import Variables
from .expansion_size import expand_within_limits, require_small_fraction
from .factors import Factor, Factored, origin_of, split


def _factorials(factor: Factor, n: Any, k: Any) -> tuple[Any, list[tuple[Any, Any]]]:
    """A constant or sign, and (argument, power) pairs. A first argument that is always negative is reflected."""
    first, second, e = factor.first, factor.second, factor.power
    if factor.kind == "factorial":
        return sp.gamma(origin_of(first, n, k)) ** e, [(first, e)]
    switch = first if factor.kind == "binomial" else first - 1
    a, b, c = switch.diff(n), switch.diff(k), switch.xreplace({n: sp.Integer(0), k: sp.Integer(0)})
    reflect = c.is_Integer and b <= 0 and a <= 0 and (c < 0 or (a < 0 and b == 0))
    if factor.kind == "binomial":
        top = second - first - 1 if reflect else first
        pairs = [(top, e), (second, -e), (top - second, -e)]
    else:
        pairs = [(-first, e), (-first - second, -e)] if reflect else [(first + second - 1, e), (first - 1, -e)]
    return sp.Integer(-1) ** (second * e) if reflect else sp.Integer(1), pairs


def _collected(product: Factored, n: Any, k: Any) -> tuple[Any, dict[Any, Any]]:
    """All that t leaves alone but the rational factor, and the power of each factorial."""
    fixed = sp.Mul(*(base**exponent for base, exponent in product.geometric))
    powers: dict[Any, Any] = defaultdict(lambda: sp.Integer(0))
    for factor in product.factors:
        sign, pairs = _factorials(factor, n, k)
        fixed *= sign
        for argument, power in pairs:
            powers[sp.expand(argument)] += power
    return fixed, {argument: power for argument, power in powers.items() if power != 0}


def t_transform(summand: Any, n: Any, k: Any, t: Any) -> Any:
    if summand.has(t):
        raise ZudilinError(f"the summand already holds {t}: choose another name for the transform's variable")
    terms = []
    for product in split(summand, n, k):
        fixed, powers = _collected(product, n, k)
        factors = [fixed, *(part.xreplace({k: k + t}) for part in product.plain)]
        for argument, power in powers.items():
            origin, b = origin_of(argument, n, k), argument.diff(k)
            count = argument + 1 - origin
            if origin == 1 and b == 0:
                factors.append(sp.factorial(argument) ** power)
            elif count != 0:
                factors.append(Rising(origin + b * t, count) ** power)
        terms.append(sp.Mul(*factors))
    return sp.Add(*terms)


def _single(summand: Any, n: Any, k: Any) -> Factored:
    products = split(summand, n, k)
    if len(products) != 1:
        raise ZudilinError(f"{describe(summand)} is a sum of several products: write it as one product")
    return products[0]


def log_derivative(summand: Any, n: Any, k: Any, r: int, harmonic: Callable[[Any, int], Any]) -> list[Any]:
    """j [t^j] ln F^/F for j = 1..r, from ln RF(1 + b t, m)/m! = -sum_j (-b t)^j harmonic(m, j)/j."""
    product = _single(summand, n, k)
    _, powers = _collected(product, n, k)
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


def harmonic_coefficient(summand: Any, n: Any, k: Any, r: int, harmonic: Callable[[Any, int], Any]) -> Any:
    """[t^r] of F^/F, multiplied out."""
    parts = log_derivative(summand, n, k, r, harmonic)
    require_small_fraction(*parts)
    variables = Variables.covering(k, n, parts)
    derivative, series = [variables.ratio(part) for part in parts], [variables.ratio(sp.Integer(1))]
    for j in range(1, r + 1):
        series.append(sum((derivative[i] * series[j - 1 - i] for i in range(1, j)), derivative[0] * series[-1]) / j)
    if series[r].den.is_one():
        return variables.expanded(series[r].num)
    return variables.expanded(series[r].num) / variables.factored(series[r].den)


def symbolic_peak(summand: Any, n: Any, k: Any) -> Any:
    """The alpha in (0, 1) at which F(n,k+1)/F(n,k) tends to 1, for all positive values of the parameters.

    It is accepted only where that ratio provably falls from above 1 to below 1, so that the
    solution is unique and is the peak.
    """
    product = _single(summand, n, k)
    fixed, powers = _collected(product, n, k)
    positive = {symbol: sp.Dummy(positive=True) for symbol in summand.free_symbols - {n, k}}
    x = sp.Abs(sp.powsimp(sp.expand_power_exp(fixed.xreplace({k: k + 1}) / fixed)).xreplace(positive))
    x = x.xreplace({dummy: symbol for symbol, dummy in positive.items()})
    lines: dict[Any, Any] = defaultdict(lambda: sp.Integer(0))
    low, high = sp.Integer(0), sp.Integer(1)
    for argument, power in powers.items():
        if (b := argument.diff(k)) != 0:
            zero = -argument.diff(n) / b
            low, high = (max(low, zero), high) if b > 0 else (low, min(high, zero))
            lines[zero] += b * power
            x *= abs(b) ** (b * power)
    lines = {zero: power for zero, power in lines.items() if expand_within_limits(power) != 0}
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


def _vanishes_outside(product: Factored, low: Any, high: Any, n: Any, k: Any) -> bool:
    """Whether some factor is 0 wherever k/n is not in low..high. A negative top, for one, does not give 0."""
    lines = (x for f in product.factors for x in (f.first, f.second, f.first - f.second, f.first + f.second))
    crossings = (-line.diff(n) / line.diff(k) for line in lines if line.diff(k) != 0)
    ends = sorted({sp.Integer(0), sp.Integer(1), *(place for place in crossings if 0 < place < 1)})
    places = ((left + right) / 2 for left, right in pairwise(ends))
    return all(low < x < high or any(_is_zero(factor, x, n, k) for factor in product.factors) for x in places)


def _is_zero(factor: Factor, alpha: Any, n: Any, k: Any) -> bool:
    """Whether the factor is 0 or a pole at k = alpha*n, for large n."""

    def is_negative_integer(line: Any) -> bool:
        constant = line.xreplace({n: sp.Integer(0), k: sp.Integer(0)})
        return bool(constant.is_Integer and (line.diff(n) + alpha * line.diff(k), constant) < (0, 0))

    first, second = factor.first, factor.second
    if factor.kind == "binomial":
        return is_negative_integer(second) or (is_negative_integer(first - second) and not is_negative_integer(first))
    if factor.kind == "rising":
        return is_negative_integer(first - 1) != is_negative_integer(first + second - 1)
    return is_negative_integer(first)


def _is_falling(slope: Any, low: Any, high: Any) -> bool:
    """Map (low, high) onto the positive numbers; a fraction without changes of sign keeps its sign."""
    u = sp.Dummy(positive=True)
    above, below = sp.fraction(sp.cancel(sp.together(slope.xreplace({ROOT_VARIABLE: (low + high * u) / (1 + u)}))))
    return bool(sp.expand(above * below).is_negative)
