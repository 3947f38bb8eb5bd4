"""Double and triple integrals over boxes, by a tanh-sinh rule in each variable, in floats.

Their integrands are singular along faces, edges and corners, where the rule's nodes crowd. So 1 - x is kept beside x,
and products are formed from logarithms. The error is estimated, not bounded.
"""

from __future__ import annotations

import cmath
import math
import operator
from functools import lru_cache, reduce
from itertools import product
from typing import Any

import sympy as sp
from flint import acb, arb

from ..expressions.printing import describe
from .integrals import UnsettledError

Values = list[Any]
"""Floats or complex numbers, one for each node. The last variable runs fastest."""

_REACH = 5
_NODES_IN_A_UNIT = {2: 16, 3: 6}
_ROUNDING = 1e-12
_LOG_OF_ZERO = -1e5


def _logarithms(values: Values) -> Values:
    try:
        return list(map(math.log, values))
    except (ValueError, TypeError):
        return [cmath.log(z) if z else _LOG_OF_ZERO for z in values]


def _exponentials(values: Values) -> Values:
    try:
        return list(map(math.exp, values))
    except TypeError:
        return list(map(cmath.exp, values))


def _number(constant: sp.Expr | complex) -> float | complex:
    value = complex(constant)
    return value if value.imag else value.real


class Cubature:
    """It keeps the values of the bases that it has met, since integrands differ by their powers from one n to the next.

    >>> x, y = sp.symbols("x y")
    >>> print(Cubature(2).enclose(sp.Integral(1 / (1 - x * y), (x, 0, 1), (y, 0, 1))).real.str(9, radius=False))
    1.64493407
    """

    def __init__(self, dimension: int) -> None:
        if dimension not in _NODES_IN_A_UNIT:
            raise UnsettledError("cubature takes double and triple integrals only")
        self._names, density = sp.symbols(f"t:{dimension}", cls=sp.Dummy), _NODES_IN_A_UNIT[dimension]
        steps = [j / density for j in range(-_REACH * density, _REACH * density + 1)]
        self._nodes = [1 / (1 + math.exp(-math.sinh(u))) for u in steps]
        pairs = zip(steps, self._nodes, reversed(self._nodes), strict=True)
        self._log_weights = [math.log(math.cosh(u) * x * rest / density) for u, x, rest in pairs]
        self._logs = lru_cache(maxsize=24)(self._logs_of)

    def enclose(self, integral: sp.Expr) -> acb:
        integrand = self._on_the_unit_cube(integral)
        try:
            terms = reduce(_added, map(self._weighted, sp.Add.make_args(integrand)))
        except OverflowError:
            raise UnsettledError(f"{describe(integral)} is beyond the range of floats") from None
        count, dimension = len(self._nodes), len(self._names)
        sizes, fine = list(map(abs, terms)), sum(terms)
        coarse = 2**dimension * self._total(terms, slice(None, None, 2))
        # The outermost nodes stand for all that lies beyond them, which decays slowly at a power such as x^(-9/10).
        outermost = sum(sizes) - self._total(sizes, slice(1, count - 1))
        error = abs(fine - coarse) + 8 * abs(outermost) + _ROUNDING * sum(sizes)
        if not 1e-290 < error < sum(sizes) / 100:
            raise UnsettledError(f"cubature does not settle on {describe(integral)}")
        return acb(arb(fine.real, error), arb(fine.imag, error) if fine.imag else 0)

    def _total(self, values: Values, kept: slice) -> complex:
        count = len(self._nodes)
        for _ in self._names:
            values = [sum(values[i : i + count][kept]) for i in range(0, len(values), count)]
        total: complex = values[0]
        return total

    def _on_the_unit_cube(self, integral: sp.Expr) -> sp.Expr:
        integrand, limits = flattened(integral)
        if len({x for x, *_ in limits}) < len(limits) or not all(e.is_Rational for _, *ends in limits for e in ends):
            raise UnsettledError(f"cubature needs a box with fractions for its ends, unlike {describe(integral)}")
        moves = {x: low + (high - low) * t for (x, low, high), t in zip(limits, self._names, strict=True)}
        volume = math.prod(high - low for _, low, high in limits)
        return sp.Add(*(volume * term for term in sp.Add.make_args(integrand.xreplace(moves))))

    def _weighted(self, term: sp.Expr) -> Values:
        """Factors in one variable go into its weights, so that few need the whole grid."""
        weights, shared, constant = dict.fromkeys(self._names, self._log_weights), [], 1.0 + 0j
        for factor in sp.Mul.make_args(term):
            names = tuple(name for name in self._names if factor.has(name))
            base, power = factor.as_base_exp()
            if not names:
                constant *= complex(factor)
                continue
            base, times = (factor, 1) if power.free_symbols else (base, _number(power))
            if len(names) == 1:
                weights[names[0]] = _added(weights[names[0]], self._logs(base, names), times)
            else:
                shared.append((self._logs(base, self._names), times))
        total = reduce(lambda left, right: [a + b for a in left for b in right], weights.values())
        for logs, times in shared:
            total = _added(total, logs, times)
        scale = _number(constant)
        return [scale * value for value in _exponentials(total)]

    def _logs_of(self, expression: sp.Expr, names: tuple[sp.Symbol, ...]) -> Values:
        if isinstance(expression, sp.exp):
            return self._values(expression.args[0], names)
        return _logarithms(self._values(expression, names))

    def _values(self, expression: sp.Expr, names: tuple[sp.Symbol, ...]) -> Values:
        is_product = (expression.is_Mul or expression.is_Pow) and expression.has(*names)
        if expression.is_polynomial(*names) and not is_product:
            return self._polynomial(sp.Poly(expression, *names))
        parts = [self._values(part, names) for part in expression.args]
        if expression.is_Add or expression.is_Mul:
            combine = operator.add if expression.is_Add else operator.mul
            return reduce(lambda left, right: list(map(combine, left, right)), parts)
        if expression.is_Pow:
            return _exponentials(list(map(operator.mul, _logarithms(parts[0]), parts[1])))
        if isinstance(expression, (sp.exp, sp.log)):
            return (_exponentials if isinstance(expression, sp.exp) else _logarithms)(parts[0])
        raise UnsettledError("cubature takes only powers, exponentials and logarithms")

    def _polynomial(self, poly: sp.Poly) -> Values:
        """In the basis x^i (1-x)^(d-i), where 1 - x y has no negative term and so nothing cancels."""
        degrees = [max(0, d) for d in poly.degree_list()]
        values: Values = [
            _number(sum(c * _basis_weight(monomial, index, degrees) for monomial, c in poly.terms()))
            for index in product(*(range(d + 1) for d in degrees))
        ]
        for d in degrees:  # Each pass turns the first index into a last one, over the nodes.
            pairs = zip(self._nodes, reversed(self._nodes), strict=True)
            basis = [[x**i * rest ** (d - i) for i in range(d + 1)] for x, rest in pairs]
            stride = len(values) // (d + 1)
            columns = (values[j::stride] for j in range(stride))
            values = [sum(map(operator.mul, column, row)) for column in columns for row in basis]
        return values


def _basis_weight(monomial: tuple[int, ...], index: tuple[int, ...], degrees: list[int]) -> int:
    return math.prod(math.comb(d - m, i - m) if i >= m else 0 for m, i, d in zip(monomial, index, degrees, strict=True))


def _added(left: Values, right: Values, times: float | complex = 1) -> Values:
    return [a + times * b for a, b in zip(left, right, strict=True)]


def flattened(integral: sp.Expr) -> tuple[sp.Expr, tuple[sp.Tuple, ...]]:
    """The integrand and all limits, also where a factor stands between two integral signs."""
    factors = sp.Mul.make_args(integral.function)
    if (inner := next((factor for factor in factors if isinstance(factor, sp.Integral)), None)) is None:
        return integral.function, integral.limits
    integrand, limits = flattened(inner)
    return sp.Mul(integrand, *(factor for factor in factors if factor is not inner)), (*limits, *integral.limits)
