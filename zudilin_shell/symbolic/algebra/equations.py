"""Polynomial equations, linear systems, and the reversion of series."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import sympy as sp

from ...engine.algebra import polynomials
from ...engine.algebra.algebraic_numbers import Algebraic
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import Poly
from ...errors import ZudilinError
from ...notes import note
from ..balls.numerics import evalf
from ..balls.radicals import is_zero, radical_normal
from ..expressions.atoms import ROOT_VARIABLE, AnyRoot
from ..expressions.closed_forms import algebraic_value
from ..expressions.conversion import exactly, from_sympy, has_decimals, to_sympy
from ..expressions.printing import describe
from ..expressions.variables import Variables, integer_polynomial
from ..functions.building import computed
from ..numbers import Quantity
from ..series.values import error_term, exponent_of, series_at
from .manipulation import flattened


def _vanishes(expression: sp.Expr) -> bool:
    if (answer := is_zero(expression)) is None:
        raise ZudilinError(f"cannot tell whether {describe(expression)} is 0")
    return answer


def _square_root(value: Poly, variables: Variables) -> sp.Expr:
    """One of the two, with square factors taken out."""
    content, factors = value.factor_squarefree()
    number, rest = sp.sqrt(abs(to_sympy(content))).as_coeff_Mul()
    outside = sp.Mul(*(variables.expanded(factor) ** (int(power) // 2) for factor, power in factors))
    inside = sp.Mul(*(variables.expanded(factor) for factor, power in factors if power % 2))
    return number * outside * sp.sqrt(sp.expand(inside * rest**2 * (1 if content > 0 else -1)))


def _roots_of_factor(factor: Poly, variables: Variables) -> list[sp.Expr]:
    parts = polynomials.coefficients(factor, "x")
    while parts and _vanishes(variables.expanded(parts[-1])):
        parts.pop()
    if len(parts) < 2:
        return []
    if len(parts) == 2:
        return [to_sympy(variables.value(Ratio.of(-parts[0], parts[1])))]
    if len(parts) == 3:
        c, b, a = parts
        root = _square_root(b * b - 4 * a * c, variables)
        return [(variables.expanded(-b) + sign * root) / variables.expanded(2 * a) for sign in (1, -1)]
    polynomial = sp.Add(*(variables.expanded(part) * ROOT_VARIABLE**j for j, part in enumerate(parts)))
    if (whole := integer_polynomial(polynomial, ROOT_VARIABLE)) is not None:
        real = Algebraic.roots_of(whole)
        if len(real) == whole.degree():
            return [to_sympy(algebraic_value(root)) for root in real]
    note(f"{describe(AnyRoot(polynomial))} stands for each of its {len(parts) - 1} roots", once=True)
    return [AnyRoot(polynomial)]


def roots(difference: Quantity, x: sp.Symbol, digits: int) -> list[Quantity]:
    """Of a rational function of x, each as often as it occurs, for generic values of the other names.

    >>> x = sp.Symbol("x")
    >>> roots(x**3 - 2 * x, x, 10)
    [0, sqrt(2), -sqrt(2)]
    """
    expression = exactly(difference)
    variables = Variables.covering({"x": x}, [expression])
    if any(x in part.free_symbols for part in variables.parameters):
        raise ZudilinError(
            f"solve takes equations that are rational in {describe(x)}, and {describe(difference)} is not"
        )
    value = variables.ratio(expression)
    if all(_vanishes(variables.expanded(part)) for part in polynomials.coefficients(value.num, "x")):
        return [x]
    factors = sorted(
        polynomials.factors_of(value.num), key=lambda each: (polynomials.degree(each[0], "x"), str(each[0]))
    )
    found = [root for factor, power in factors for root in _roots_of_factor(factor, variables) * power]
    if not all(part.is_Symbol for part in variables.parameters):  # FLINT cannot see every common factor then.
        below = variables.expanded(value.den)
        found = [root for root in found if root.has(AnyRoot) or not _vanishes(below.xreplace({x: root}))]
    return [
        evalf(from_sympy(root), digits, trim=True) if has_decimals([difference]) else from_sympy(root) for root in found
    ]


def _linear_row(difference: sp.Expr, variables: Variables, roles: Sequence[str]) -> list[Ratio]:
    """The coefficient of each unknown, and last the constant term."""
    value = variables.ratio(difference)
    row, rest = [], value.num
    for role in roles:
        row.append(polynomials.coefficient(rest, role, 1))
        is_linear = polynomials.degree(rest, role) <= 1 and not polynomials.names_in(row[-1]) & {*roles}
        if not is_linear or role in polynomials.names_in(value.den):
            raise ZudilinError(
                f"solve takes several equations only if they are linear, and {describe(difference)} is not"
            )
        rest = polynomials.coefficient(rest, role, 0)
    return [Ratio.of(part) for part in (*row, rest)]


def linear_solution(differences: Sequence[Quantity], names: Sequence[sp.Symbol], digits: int) -> list[Quantity] | None:
    """The value of each name, which is the name itself if it is free. None if there is no solution."""
    expressions, roles = list(map(exactly, differences)), {f"x{i}": name for i, name in enumerate(names)}
    variables = Variables.covering(roles, expressions)
    if stray := next((part for part in variables.parameters if part.free_symbols & {*names}), None):
        raise ZudilinError(f"solve takes several equations only if they are linear, and these hold {describe(stray)}")
    is_free = all(part.is_Symbol for part in variables.parameters)

    def is_present(entry: Ratio) -> bool:
        return bool(entry) and (is_free or not _vanishes(variables.expanded(entry.num)))

    rows = [_linear_row(expression, variables, list(roles)) for expression in expressions]
    pivots: dict[int, list[Ratio]] = {}
    for column in range(len(names)):
        if (index := next((i for i, row in enumerate(rows) if is_present(row[column])), None)) is not None:
            chosen = rows.pop(index)
            pivot = [entry / chosen[column] for entry in chosen]
            for row in (*rows, *pivots.values()):
                row[:] = [entry - row[column] * other for entry, other in zip(row, pivot, strict=True)]
            pivots[column] = pivot
    if any(is_present(row[-1]) for row in rows):
        return None

    def value(column: int, *_: sp.Expr) -> sp.Expr:
        if column not in pivots:
            return names[column]
        others = (entry * variables.ratio(names[j]) for j, entry in enumerate(pivots[column][:-1]) if j != column)
        found = to_sympy(variables.value(-sum(others, pivots[column][-1])))
        return found if is_free else radical_normal(found)

    return [computed(partial(value, column), differences, digits) for column in range(len(names))]


def reversion(left: Quantity, right: Quantity, y: sp.Symbol, order: int, digits: int) -> Quantity:
    """The series y(x) for which two sides agree. If neither has an O term, they are known up to O(y^order).

    >>> x, y = sp.symbols("x y")
    >>> reversion(y - y**2, x, y, 5, 10)
    x + x**2 + 2*x**3 + 5*x**4 + O(x**5)
    """

    def build(first: sp.Expr, second: sp.Expr) -> sp.Expr:
        difference = flattened(first - second)
        error = difference.getO() or error_term(y, sp.Integer(order))
        if error.variables != (y,):
            raise ZudilinError(f"the series must be one in the unknown, {describe(y)}")
        centre, size = error.point[0], exponent_of(error)
        function = difference.removeO().xreplace({y: ROOT_VARIABLE + centre})
        start = function.subs(ROOT_VARIABLE, 0)
        names = second.free_symbols - {y} if y not in second.free_symbols else set()
        if len(names := names or start.free_symbols) != 1:
            raise ZudilinError("to revert a series, set it equal to a name, as in solve(series(f, y) = x, y)")
        (x,) = names
        points = [sp.S.Zero] if start.subs(x, 0) == 0 else list(map(to_sympy, roots(start, x, digits)))
        slope = sp.diff(function, ROOT_VARIABLE).subs(ROOT_VARIABLE, 0)
        if (
            len(points) != 1
            or not size.is_Integer
            or error.has(sp.log)
            or (slope := slope.subs(x, points[0])) == 0
            or slope.has(sp.zoo, sp.nan)
        ):
            raise ZudilinError(
                f"only a series whose term in {describe(y)} is not 0, and that has no pole, can be reverted"
            )
        branch = AnyRoot(function + error_term(ROOT_VARIABLE, size))
        return series_at(centre + branch, x, int(size), points[0])

    return computed(build, [left, right], digits)
