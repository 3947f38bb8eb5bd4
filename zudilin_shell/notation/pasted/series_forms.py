"""What lines do to generating functions: reversions, solutions of equations, derivatives and integrals."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef

from ...errors import ZudilinError
from ...symbolic.calculus.coefficients import taylor_coefficient
from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.unknowns import derivatives_in
from ...symbolic.functions.implicit import series_root, series_solution
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from ...symbolic.series.expansions import expansion
from .radicals import without_radicals
from .remarks import Remarks

_COMPARED_TERMS = 24
_LATEST_START = 12


def only_variable(function: sp.Expr, operation: str) -> sp.Symbol:
    names = function.free_symbols - {sp.Symbol("n")}
    if len(names) != 1:
        raise ZudilinError(f"{operation} needs a function of one variable, not {describe(function)}")
    return names.pop()


def vanishes_at_zero(function: sp.Expr, x: sp.Symbol) -> bool:
    return all(taylor_coefficient(function, x, sp.Integer(power)) == 0 for power in (0, -1, -2))


def reversion(function: sp.Expr, x: sp.Symbol) -> sp.Expr:
    y = sp.Dummy("y")
    _require_explicit(function, x)
    slope = taylor_coefficient(function, x, sp.S.One)
    if not slope or not vanishes_at_zero(function, x):
        raise ZudilinError(f"{describe(function)} has no reversion: its series must begin with a multiple of {x}")
    return _root(to_sympy(substitute(function, {x: y}, DEFAULT_DIGITS)) - x, y, x, {0: sp.S.Zero, 1: 1 / slope})


def _root(equation: sp.Expr, y: sp.Symbol, x: sp.Symbol, first: Mapping[int, sp.Expr]) -> sp.Expr:
    """A root of the equation without its radicals may belong to their other branches, so it is tried out."""
    if (polynomial := without_radicals(equation, y, x)) is not None:
        with suppress(ZudilinError, ZeroDivisionError):
            root = series_root(polynomial, y, x, first)
            rest = to_sympy(substitute(equation, {y: root}, DEFAULT_DIGITS))
            if (found := expansion(rest, x, _COMPARED_TERMS)) and found.series.valuation >= _COMPARED_TERMS:
                return root
    return series_root(equation, y, x, first)


def composed(series: sp.Expr, x: sp.Symbol, argument: sp.Expr) -> Quantity:
    """A root is told from the others by its series at 0, which says nothing of it elsewhere."""
    if argument.atoms(AppliedUndef) or not vanishes_at_zero(argument, only_variable(argument, "a series")):
        raise ZudilinError(f"a series that an equation defines cannot be taken at {describe(argument)}")
    return substitute(series, {x: argument}, DEFAULT_DIGITS)


def _require_explicit(function: sp.Expr, *names: sp.Symbol) -> None:
    strangers = {call.func.__name__ for call in function.atoms(AppliedUndef)}
    if strangers := strangers | {symbol.name for symbol in function.free_symbols - {*names}}:
        raise ZudilinError(f"the equation for the series holds {min(strangers)}, which the line does not define")


def solution(
    equation: sp.Expr, unknown: sp.Expr, x: sp.Symbol, first: Mapping[int, sp.Expr], remarks: Remarks
) -> sp.Expr:
    """The power series for `unknown`, a name or a call, that makes `equation` 0 and has those coefficients."""
    y = sp.Dummy("y")
    orders = {unknown: 0} if unknown.is_Symbol else derivatives_in(equation, unknown.func.__name__)
    plain = equation.xreplace(dict.fromkeys(orders, y))
    if any(y in form.free_symbols for form in equation.xreplace({unknown: y}).atoms(sp.Sum, sp.Product, sp.Integral)):
        raise ZudilinError("the equation is neither algebraic nor a linear differential equation")
    _require_explicit(plain, x, y)
    if any(orders.values()):
        if any(power.exp.is_negative and power.base.has(*orders) for power in equation.atoms(sp.Pow)):
            equation = sp.together(equation).as_numer_denom()[0]
        is_homogeneous = sp.expand(equation.xreplace(dict.fromkeys(orders, sp.S.Zero))) == 0
        if is_homogeneous and not first:  # The factor that is left open does not change the recurrence.
            remarks.add(f"the equation fixes the terms only up to a factor: {unknown.func}(0) was taken to be 1")
            first = {0: sp.S.One}
        return series_solution(equation, unknown, x, first)
    if y not in plain.free_symbols:
        raise ZudilinError(f"the equation does not determine {describe(unknown)}")
    if not first and plain.is_polynomial(y) and y not in (slope := plain.diff(y)).free_symbols:
        return -plain.xreplace({y: sp.S.Zero}) / slope
    return _root(plain, y, x, first)


def middle_degree(power: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Halfway between the lowest and the highest degree in a power of a polynomial."""
    base, exponent = power.as_base_exp()
    if base.free_symbols == {x} and base.is_polynomial(x) and x not in exponent.free_symbols:
        degrees = [degree for (degree,) in sp.Poly(base, x).monoms()]
        middle = sp.expand((degrees[0] + degrees[-1]) * exponent / 2)
        if middle.is_polynomial() and all(term.as_coeff_Mul()[0].is_Integer for term in sp.Add.make_args(middle)):
            return middle
    raise ZudilinError(f"{describe(power)} has no one central coefficient: write [{x}^m] before it")


def modulus(name: str, argument: sp.Expr, remarks: Remarks) -> sp.Expr:
    """An argument such as 4*sqrt(x) must be the modulus: as the parameter it would give no power series."""
    if len(argument.free_symbols) == 1:
        x = only_variable(argument, name)
        square = expansion(argument**2, x, _LATEST_START)
        if square and square.series.valuation in range(1, _LATEST_START, 2):
            remarks.add(f"the argument of {name} was taken to be the modulus k, which gives a power series in {x}")
            return argument
    raise ZudilinError(
        f'authors differ on the argument of {name}: add "in Maple notation" for the modulus k, '
        'or "in Mathematica notation" for k^2'
    )
